# The Jeffreys prior of `bs`, and the independence Jeffreys prior of `csnbs`, which is each
# parameter's Jeffreys prior with the others known.

# Both fall as 1 / (alpha beta) for a large alpha. The likelihood levels off as beta goes to 0 or to
# infinity with alpha growing to match, so the posterior is improper at both ends of beta. It is cut
# off a factor of 100 beyond the data.
jeffreys_priors <- function(model) {
  is_centred <- identical(model$kernel$name, "centred_skew_normal")
  if (!(is_centred || model$family$name == "bs") || !is.null(model$design)) {
    stop_argument("priors = \"jeffreys\" is for 'csnbs' or 'bs', with no covariates.")
  }
  times <- c(model$sample$lower, model$sample$upper)
  ends <- range(times[times > 0 & times < Inf]) * c(0.01, 100)
  priors <- list(alpha = prior_log_uniform(), beta = prior_log_uniform(ends[1L], ends[2L]))
  if (is_centred) {
    skewness <- model$parameters$gamma$search
    priors$gamma <- new_prior("jeffreys", list(), skewness[1L], skewness[2L])
  } else if ("beta" %in% model$free) {
    priors$alpha <- new_prior("jeffreys_bs", list(), 0, Inf)
  }
  priors[names(priors) %in% model$free]
}

# The factor in alpha of the root of the information's determinant. The information is diagonal:
# 2 / alpha^2 on alpha, and 1 / alpha^2 + 1 / 2 - E[1 / (4 + alpha^2 Z^2)] on log(beta).
bs_log_jeffreys <- function(alpha) {
  mills <- exp(pnorm(-2 / alpha, log.p = TRUE) - dnorm(2 / alpha, log = TRUE))
  # The ratio loses its digits only for an alpha so small that the term does not count.
  expectation <- pmin(mills / (2 * alpha), 0.25, na.rm = TRUE)
  log1p(alpha^2 * (0.5 - expectation)) / 2 - 2 * log(alpha)
}

# Half the log of one observation's information on gamma, from a spline through its values.
skewness_log_jeffreys <- function(gamma) {
  kernel <- get_family("csnbs")$kernel
  scale <- kernel$parameters$gamma$scale
  # The information is smooth in the cube root of gamma near 0, and in its logit near the ends.
  spline <- remembered(kernel$cache, "jeffreys", {
    knots <- seq(0, 2.8, length.out = 120L)
    information <- vapply(scale$from(knots^3), skewness_information, 0, kernel)
    splinefun(knots, log(information) / 2)
  })
  spline(abs(scale$to(abs(gamma)))^(1 / 3))
}

# The trapezoid rule, on a grid that crowds at the density's edge.
skewness_information <- function(gamma, kernel) {
  to <- centring(gamma)
  width <- 1 / max(1, to$lambda)
  grid <- seq(-asinh(12), asinh(12 / width), length.out = 400L)
  at <- kernel$score((width * sinh(grid) - to$shift) / to$stretch, list(gamma = gamma))
  sum(exp(at$value) * at$dpar$gamma^2 * cosh(grid)) * (grid[2L] - grid[1L]) * width / to$stretch
}
