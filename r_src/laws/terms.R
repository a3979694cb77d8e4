# Each observation's log-likelihood and its derivatives, written once for every link and kernel.
# Derivatives are in mu (`m`), in s = log(sigma) (`s`) and in the extra parameters (`dpar`).
#
# With q = bend'(u) / sigma and c the link's curvature:
#   dz/dm = -q    dz/ds = -z    d2z/dm2 = c z    d2z/dm ds = q    d2z/ds2 = z

# `order` is 0 for values, 1 to add first derivatives and 2 to add second ones in m and s. Those
# in the `shapes` can be left out.
exact_terms <- function(law, u, s, par, order, shapes = TRUE) {
  curved <- law$link$curved
  shrink <- exp(-s)
  q <- shrink
  jacobian <- -s
  if (curved) {
    u <- law$link$bend(u)
    slope <- sqrt(1 + u * u / 4)
    q <- slope * shrink
    jacobian <- log(slope) - s
  }
  z <- u * shrink
  if (order == 0L) {
    return(list(value = law$kernel$logpdf(z, par) + jacobian))
  }
  at <- if (shapes) law$kernel$score(z, par) else law$kernel$slope(z, par)
  dz_q <- at$dz * q
  dz_z <- at$dz * z
  terms <- list(
    value = at$value + jacobian, m = if (curved) -dz_q - u / (4 * slope) else -dz_q, s = -1 - dz_z,
    dpar = at$dpar
  )
  if (order == 2L) {
    bend <- law$kernel$curvature(z, par, at)
    bend_z <- bend * z
    terms$mm <- if (curved) bend * q * q + (dz_z + 1 / (slope * slope)) / 4 else bend * q * q
    terms$ms <- bend_z * q + dz_q
    terms$ss <- bend_z * z + dz_z
    twists <- if (shapes && !is.null(law$kernel$twists)) law$kernel$twists(z, par, at)
    if (!is.null(twists)) terms$twists <- list(-q * twists$dz_dv, -z * twists$dz_dv, twists$dv_dv)
  }
  terms
}

censored_terms <- function(law, block, mu, s, par, order) {
  link <- law$link
  law$kernel <- law$kernel$sharp %||% law$kernel
  shrink <- exp(-s)
  ends <- lapply(c(list(block$y), if (block$kind == "interval") list(block$y2)), function(y) {
    g <- link$bend(y - mu)
    list(z = g * shrink, q = if (link$curved) sqrt(1 + g * g / 4) * shrink else shrink)
  })
  terms <- list(value = censored_log_mass(law$kernel, block$kind, ends, par))
  if (order == 0L) {
    return(terms)
  }
  signs <- switch(block$kind, right = -1, left = 1, interval = c(-1, 1))
  parts <- lapply(seq_along(ends), function(i) {
    end_terms(law, ends[[i]], signs[i], terms$value, par, order)
  })
  terms <- c(terms, if (length(parts) == 1L) parts[[1L]] else Map(`+`, parts[[1L]], parts[[2L]]))
  if (order == 2L) {
    terms$mm <- terms$mm - terms$m * terms$m
    terms$ms <- terms$ms - terms$m * terms$s
    terms$ss <- terms$ss - terms$s * terms$s
  }
  terms
}

# One end's share of the derivatives of a probability P, divided by P.
end_terms <- function(law, end, sign, log_mass, par, order) {
  z <- end$z
  q <- end$q
  at <- if (order == 2L) law$kernel$slope(z, par) else list(value = law$kernel$logpdf(z, par))
  rate <- sign * exp(at$value - log_mass)
  terms <- list(m = -rate * q, s = -rate * z)
  if (order == 2L) {
    at$dz[rate == 0] <- 0
    growth <- 1 + at$dz * z
    terms$mm <- rate * (at$dz * q * q + law$link$curvature * z)
    terms$ms <- -terms$m * growth
    terms$ss <- -terms$s * growth
  }
  terms
}

censored_log_mass <- function(kernel, kind, ends, par) {
  if (kind == "interval") {
    return(interval_log_mass(kernel, ends[[1L]]$z, ends[[2L]]$z, par))
  }
  kernel_logtail(kernel, ends[[1L]]$z, par, kind == "left")
}

# log P(from < Z <= to), as a difference of whichever tails are the smaller.
interval_log_mass <- function(kernel, from, to, par) {
  below <- kernel_logtail(kernel, from, par, TRUE)
  value <- log_subtract(kernel_logtail(kernel, to, par, TRUE), below)
  upper <- which(below > -log(2))
  if (length(upper)) {
    above <- function(z) kernel_logtail(kernel, z[upper], lapply(par, recycled, upper), FALSE)
    value[upper] <- log_subtract(above(from), above(to))
  }
  # In a very short interval those tails cancel, and the midpoint rule is exact instead.
  short <- which(value < pmin(below, log1mexp(below)) - 14)
  if (length(short)) {
    middle <- (from[short] + to[short]) / 2
    height <- kernel$logpdf(middle, lapply(par, recycled, short))
    value[short] <- height + log(to[short] - from[short])
  }
  value
}
