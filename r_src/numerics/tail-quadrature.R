# Log tail probabilities for a kernel whose cdf has no closed form. The work is linear in the
# number of points: one table of panels, then one short rule from each point to its panel's edge.

# `few`, if given, serves where there are too few points for each table to repay it.
quadrature_logtail <- function(logpdf, centre, few = NULL) {
  # A score needs the same few tables for each block of censored observations.
  tables <- new.env(parent = emptyenv())
  function(z, par, lower) {
    if (!is.null(few) && length(z) < 300L * max(lengths(par))) {
      return(few(z, par, lower))
    }
    for_each_parameter(z, par, function(z, par) {
      middle <- centre(par)
      logf <- function(v) logpdf(middle + v, par)
      table_logtail(remembered_for(tables, par, panel_table(logf), 500L), logf, z - middle, lower)
    })
  }
}

# Each point integrates its smaller tail; the larger is the complement.
table_logtail <- function(table, logf, z, lower) {
  knots <- table$knots
  below <- cumsum(c(table$beyond[1], table$masses))
  above <- rev(cumsum(c(table$beyond[2], rev(table$masses))))
  total <- below[1] + above[1]
  left <- z < knots[which.max(below >= above)]
  panel <- findInterval(z, knots)

  mass <- numeric(length(z))
  cells <- which(left & panel >= 1L)
  mass[cells] <- below[panel[cells]] + panel_mass(logf, knots[panel[cells]], z[cells], table$top)
  cells <- which(!left & panel < length(knots))
  edge <- panel[cells] + 1L
  mass[cells] <- above[edge] + panel_mass(logf, z[cells], knots[edge], table$top)

  value <- log(mass / total)
  far <- which(value < -25 & is.finite(z))
  if (length(far)) {
    value[far] <- far_logtail(logf, z[far], ifelse(left[far], -1, 1)) - table$top - log(total)
  }
  other <- which(left != lower)
  value[other] <- log1mexp(value[other])
  value[is.na(z)] <- NA
  value
}

# The log of the mass beyond z, measured relative to the density at z so that nothing underflows.
far_logtail <- function(logf, z, direction) {
  height <- logf(z)
  step <- 1e-7 * abs(z)
  reach <- step / pmax(height - logf(z + direction * step), 1e-7)
  ratio <- apply_rule(exp_sinh_rule(), length(z), function(node) {
    fall <- logf(z + direction * reach * node) - height
    fall[is.na(fall)] <- -Inf
    exp(pmin(fall, 0))
  })
  ifelse(height == -Inf, -Inf, height + log(pmax(reach * ratio, .Machine$double.xmin)))
}
