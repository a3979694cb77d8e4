# A prior is a list of plain values: its `kind`, the `values` that pick a member of that kind, and
# the ends of its support.

#' Priors for [bayes()]
#'
#' `lower` and `upper` cut a prior off, except that a beta prior is stretched between them. A prior
#' is also cut off at the ends of its parameter's own range.
#'
#' @param shape,rate,scale The gamma law has mean `shape / rate`. The inverse gamma law is that of
#'   the reciprocal of a gamma variable whose rate is `scale`.
#' @param power The law is that of the parameter raised to this power: `-2` puts it on `1 / zeta^2`.
#' @param meanlog,sdlog The mean and standard deviation of the parameter's logarithm.
#' @param mean,sd The mean and standard deviation.
#' @param a,b The beta law's two shapes.
#' @param lower,upper The ends of the support.
#' @return A `pybsr_prior`. `prior_log_uniform()` is proportional to one over the parameter. It and
#'   `prior_uniform()` are improper when an end is left open, and the posterior may then be too.
#' @examples
#' stress <- load_dataset("carbon_fibres")$stress
#' priors <- list(alpha = prior_gamma(2, 4), beta = prior_lognormal(1, 0.5))
#' bayes(stress, "bs", priors = priors, seed = 1)
#' @name priors
NULL

#' @rdname priors
#' @export
prior_gamma <- function(shape, rate, lower = 0, upper = Inf, power = 1) {
  new_prior("gamma", list(shape = shape, rate = rate, power = power), lower, upper)
}

#' @rdname priors
#' @export
prior_inverse_gamma <- function(shape, scale, lower = 0, upper = Inf) {
  new_prior("inverse_gamma", list(shape = shape, scale = scale), lower, upper)
}

#' @rdname priors
#' @export
prior_lognormal <- function(meanlog, sdlog, lower = 0, upper = Inf) {
  new_prior("lognormal", list(meanlog = meanlog, sdlog = sdlog), lower, upper)
}

#' @rdname priors
#' @export
prior_normal <- function(mean, sd, lower = -Inf, upper = Inf) {
  new_prior("normal", list(mean = mean, sd = sd), lower, upper)
}

#' @rdname priors
#' @export
prior_uniform <- function(lower = -Inf, upper = Inf) {
  new_prior("uniform", list(), lower, upper)
}

#' @rdname priors
#' @export
prior_log_uniform <- function(lower = 0, upper = Inf) {
  new_prior("log_uniform", list(), lower, upper)
}

#' @rdname priors
#' @export
prior_beta <- function(a, b, lower = 0, upper = 1) {
  new_prior("beta", list(a = a, b = b), lower, upper)
}

# Each kind's log-density, up to a constant, and the least value that it allows.
prior_kinds <- list(
  gamma = list(least = 0, logpdf = function(x, p) {
    (p$shape * p$power - 1) * log(x) - p$rate * x^p$power
  }),
  inverse_gamma = list(least = 0, logpdf = function(x, p) -(p$shape + 1) * log(x) - p$scale / x),
  lognormal = list(least = 0, logpdf = function(x, p) {
    -log(x) - ((log(x) - p$meanlog) / p$sdlog)^2 / 2
  }),
  normal = list(least = -Inf, logpdf = function(x, p) -((x - p$mean) / p$sd)^2 / 2),
  uniform = list(least = -Inf, logpdf = function(x, p) 0 * x),
  log_uniform = list(least = 0, logpdf = function(x, p) -log(x)),
  beta = list(least = -Inf, logpdf = function(x, p) {
    (p$a - 1) * log(x - p$lower) + (p$b - 1) * log(p$upper - x)
  }),
  jeffreys = list(least = -Inf, logpdf = function(x, p) skewness_log_jeffreys(x)),
  jeffreys_bs = list(least = 0, logpdf = function(x, p) bs_log_jeffreys(x))
)

new_prior <- function(kind, values, lower, upper) {
  prior <- c(list(kind = check_choice(kind, names(prior_kinds), "kind")), values)
  for (name in names(values)) {
    signed <- name %in% c("mean", "meanlog", "power")
    prior[[name]] <- check_value(values[[name]], new_parameter(name, if (signed) -Inf else 0))
  }
  if (identical(prior$power, 0)) {
    stop_argument("'power' must not be 0.")
  }
  least <- prior_kinds[[kind]]$least
  ends <- c(lower, upper)
  ordered <- is.numeric(ends) && length(ends) == 2L && isTRUE(least <= lower && lower < upper)
  if (!ordered || (kind == "beta" && !all(is.finite(ends)))) {
    stop_argument(
      "A ", kind, " prior needs two ", if (kind == "beta") "finite ", "numbers with ",
      if (least == 0) "0 <= ", "lower < upper, not ", toString(format(ends), width = 40), "."
    )
  }
  structure(c(prior, list(lower = as.double(lower), upper = as.double(upper))),
    class = "pybsr_prior"
  )
}

prior_values <- function(prior) {
  unclass(prior)[setdiff(names(prior), c("kind", "lower", "upper"))]
}

# For values inside the support.
prior_logpdf <- function(prior, x) {
  prior_kinds[[prior$kind]]$logpdf(x, prior)
}

# The ends of the range that both a prior and its parameter allow.
prior_support <- function(prior, parameter) {
  c(max(prior$lower, parameter$lower), min(prior$upper, parameter$upper))
}

is_proper_prior <- function(prior, parameter) {
  support <- prior_support(prior, parameter)
  switch(prior$kind,
    uniform = all(is.finite(support)),
    jeffreys_bs = ,
    log_uniform = all(is.finite(log(support))),
    TRUE
  )
}

#' @export
format.pybsr_prior <- function(x, ...) {
  values <- unlist(prior_values(x))
  ends <- c(lower = x$lower, upper = x$upper)
  shown <- c(
    values[names(values) != "power" | values != 1],
    ends[ends != c(prior_kinds[[x$kind]]$least, Inf)]
  )
  paste0(x$kind, "(", toString(sprintf("%s=%.6g", names(shown), shown)), ")")
}

#' @export
print.pybsr_prior <- function(x, ...) {
  cat(format.pybsr_prior(x), "\n", sep = "")
  invisible(x)
}
