# What a distribution looks like: entropy, modes, the hazard's shape and quantile measures.

# H(T) = H(Z) - E[log dz/dt]. NaN if the mean of log(T) does not exist.
law_entropy <- function(family, params) {
  if (is_compound(family)) {
    return(compound_entropy(family, unshifted(family, params)))
  }
  link <- family$link
  par <- kernel_par(family, params)
  nodes <- kernel_nodes(family$kernel, par)
  sigma <- link_sigma(link, params)
  u <- link$unbend(sigma * nodes$z)
  heights <- family$kernel$logpdf(nodes$z, par) + link$log_slope(u)
  value <- log(sigma) - sum(nodes$weights * heights)
  if (!link$logged) {
    return(value)
  }
  if (!link$curved && family$kernel$tails(par)$power <= 1) {
    return(NaN)
  }
  side <- function(sign) exp(log_expectation(family, params, function(u) log(pmax(sign * u, 0))))
  value + log(params[[link$location]]) + if (family$kernel$symmetric) 0 else side(1) - side(-1)
}

# A threshold only moves a distribution.
unshifted <- function(family, params) {
  if (is.null(family$added$threshold)) params else replace(params, "threshold", 0)
}

# NaN if there is an atom.
compound_entropy <- function(family, params) {
  if (compound_masses(family, params)$between < 0) {
    return(NaN)
  }
  side <- function(sign) {
    exp(log_expectation(family, params, function(u) {
      t <- from_deviation(family$link, u, params[[family$link$location]])
      height <- law_logpdf(family, params, t)
      log(pmax(sign * replace(height, !is.finite(height), 0), 1e-300))
    }))
  }
  side(-1) - side(1)
}

# The slope of the log-density of t in u, which has the sign of its slope in t.
density_slope <- function(family, params, u) {
  link <- family$link
  if (!is_compound(family)) {
    s <- log(link_sigma(link, params))
    return(-exact_terms(family, u, s, kernel_par(family, params), 1L)$m - link$logged)
  }
  t <- from_deviation(link, u, params[[link$location]])
  masses <- compound_masses(family, params)
  total <- law_logpdf(family, params, t) - masses$between
  Reduce(`+`, Map(function(part, share) {
    own <- part_params(part, params)
    weight <- exp(share + law_logpdf(part$family, own, t) - total)
    slope <- density_slope(part$family, own, deviation(link, t, params[[part$link$location]]))
    replace(weight * slope, weight == 0, 0)
  }, family$parts, masses$shares))
}

# Values of u close enough to show every turn of the density or the hazard.
shape_grid <- function(family, params) {
  if (is_compound(family)) {
    return(sort(unlist(lapply(family$parts, function(part) {
      shape_grid(part$family, part_params(part, params)) +
        deviation(part$link, params[[part$link$location]], params[[family$link$location]])
    }))))
  }
  link <- family$link
  z <- kernel_nodes(family$kernel, kernel_par(family, params))$z
  far <- mean(range(z)) + outer(diff(range(z)) * 1.05^(-14:120), c(-1, 1))
  u <- c(link$unbend(link_sigma(link, params) * c(z, far)), if (link$curved) seq(-30, 30, 0.05))
  sort(unique(if (link$logged) u[abs(u) < 600] else u))
}

# The points where `slope(u)` changes sign, and whether it was rising before each stretch ended.
turning_points <- function(slope, u, values = slope(u)) {
  known <- which(!is.na(values) & values != 0)
  u <- u[known]
  rising <- values[known] > 0
  turns <- which(diff(rising) != 0)
  at <- vapply(turns, function(i) {
    ends <- u[i + 0:1]
    # Bisection on the sign alone also finds a kink.
    for (step in 1:60) {
      ends[1L + (isTRUE(slope(mean(ends)) > 0) != rising[i])] <- mean(ends)
    }
    mean(ends)
  }, 0)
  list(u = at, rising = rising[c(turns, length(rising))])
}

# Every interior peak of the density. A density that only falls has its mode at 0.
law_modes <- function(family, params) {
  start <- if (is_compound(family)) compound_masses(family, params)$threshold else 0
  params <- unshifted(family, params)
  turns <- turning_points(function(u) density_slope(family, params, u), shape_grid(family, params))
  peaks <- turns$u[turns$rising[seq_along(turns$u)]]
  start +
    if (length(peaks)) from_deviation(family$link, peaks, params[[family$link$location]]) else 0
}

# Judged out to a survival probability of exp(-1e5), past which rounding hides the hazard's slope.
law_hazard_shape <- function(family, params) {
  link <- family$link
  params <- unshifted(family, params)
  slope <- function(u) {
    t <- from_deviation(link, u, params[[link$location]])
    log_survival <- law_logtail(family, params, t, FALSE)
    rate <- exp(law_logpdf(family, params, t) + (if (link$logged) log(t) else 0) - log_survival)
    value <- density_slope(family, params, u) + rate
    noise <- (rate + link$logged) * (1e-10 - 2e-14 * log_survival)
    ifelse(abs(value) > noise & log_survival > -1e5, value, NA)
  }
  rising <- turning_points(slope, shape_grid(family, params))$rising
  stretches <- paste(ifelse(rising, "increasing", "decreasing"), collapse = ", ")
  switch(stretches,
    "increasing, decreasing" = "upside-down bathtub",
    "decreasing, increasing" = "bathtub",
    if (nzchar(stretches)) stretches else "constant"
  )
}

# The quantile measures of Vanegas and Paula (2016), section 2.2, which exist when moments do not.
law_shape_summary <- function(family, params, q = 0.25) {
  if (!is.numeric(q) || length(q) != 1L || !isTRUE(q > 0 && q < 0.5)) {
    stop_argument("'q' must be one number between 0 and 0.5.")
  }
  octile <- law_quantile(family, params, 1:7 / 8)
  pair <- c(law_quantile(family, params, q), law_quantile(family, params, q, FALSE))
  iqr <- octile[6L] - octile[2L]
  c(
    median = octile[4L], iqr = iqr, quartile_variation = iqr / (octile[6L] + octile[2L]),
    skewness = (sum(pair) - 2 * octile[4L]) / diff(pair),
    kurtosis = (octile[7L] - octile[5L] + octile[3L] - octile[1L]) / iqr
  )
}
