# The independence Jeffreys prior of `csnbs`: each parameter's Jeffreys prior with the others known.

# That gives 1 / alpha and 1 / beta, whose posterior is improper, so beta is cut off a factor of
# 100 beyond the data.
jeffreys_priors <- function(model) {
  if (!identical(model$kernel$name, "centred_skew_normal") || !is.null(model$design)) {
    stop_argument("priors = \"jeffreys\" is for 'csnbs' with no covariates.")
  }
  times <- c(model$sample$lower, model$sample$upper)
  ends <- range(times[times > 0 & times < Inf]) * c(0.01, 100)
  skewness <- model$parameters$gamma$search
  priors <- list(
    alpha = prior_log_uniform(), beta = prior_log_uniform(ends[1L], ends[2L]),
    gamma = new_prior("jeffreys", list(), skewness[1L], skewness[2L])
  )
  priors[names(priors) %in% model$free]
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
