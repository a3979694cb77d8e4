# Integrals over the whole line of a positive function given by its logarithm.

# Cuts the line into panels on which a 12-point Gauss rule is exact to rounding. Masses are
# relative to exp(top). The first cuts are at powers of two, so the function may have any width
# and a kink at 0.
panel_table <- function(logf) {
  reach <- 2^(-30:160)
  ladder <- c(-rev(reach), 0, reach)
  heights <- logf(ladder)
  heights[is.na(heights)] <- -Inf
  shares <- heights + log(abs(ladder))
  top <- max(shares)
  centre <- length(reach) + 1L
  span <- range(which(shares > top - 50), centre) + c(-1L, 1L)
  span <- pmin(pmax(span, 1L), length(ladder))
  flat <- abs(heights - heights[centre]) < 0.01 & shares < top - 3
  keep <- setdiff(span[1]:span[2], setdiff(which(flat), c(span, centre)))

  table <- refine_panels(logf, ladder[keep], top)
  inward <- span + c(1L, -1L)
  table$beyond <- power_remainder(shares[span] - table$top, shares[inward] - table$top)
  table
}

# The mass past the last rung, if the function goes on falling as the power it has there.
power_remainder <- function(last, previous) {
  decay <- (previous - last) / log(2)
  ifelse(last == -Inf, 0, ifelse(decay > 0, exp(last) / decay, Inf))
}

panel_mass <- function(logf, from, to, top) {
  width <- to - from
  width * apply_rule(legendre_rule(12L), length(from), function(node) {
    exp(logf(from + width * node) - top)
  })
}

refine_panels <- function(logf, knots, top) {
  from <- knots[-length(knots)]
  to <- knots[-1L]
  # A narrow peak between two rungs can tower over both.
  probes <- as.vector(from + outer(to - from, seq_len(15L) / 16))
  top <- max(top, logf(probes) + log(abs(probes)), na.rm = TRUE)
  whole <- panel_mass(logf, from, to, top)
  starts <- masses <- numeric()
  for (depth in 1:30) {
    middle <- (from + to) / 2
    halves <- panel_mass(logf, c(from, middle), c(middle, to), top)
    both <- halves[seq_along(from)] + halves[-seq_along(from)]
    rough <- abs(both - whole) > 1e-11 * both + 1e-30 & depth < 30L & length(from) < 2000L
    rough <- rep(rough & !is.na(rough), 2L)
    starts <- c(starts, c(from, middle)[!rough])
    masses <- c(masses, halves[!rough])
    if (!any(rough)) break
    to <- c(middle, to)[rough]
    from <- c(from, middle)[rough]
    whole <- halves[rough]
  }
  sorted <- order(starts)
  list(knots = c(starts[sorted], knots[length(knots)]), masses = masses[sorted], top = top)
}

log_integral <- function(logf) {
  table <- panel_table(logf)
  table$top + log(sum(table$masses, table$beyond))
}
