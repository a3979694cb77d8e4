#' Summarise a posterior
#'
#' @param object A result of [bayes()].
#' @param parm The parameters' names; by default, all that were sampled.
#' @param level The posterior probability of each interval.
#' @param interval `"equal_tailed"`, or `"hpd"` for the shortest interval.
#' @param ... Ignored.
#' @inheritParams confint.pybsr_fit
#' @return `summary()` gives a data frame with each parameter's `mean`, `sd`, `lower`, `upper`,
#'   `rhat`, `ess_bulk` and `ess_tail`; it needs the package 'posterior'. `confint()` gives the
#'   intervals alone, `coef()` the means and `vcov()` the covariance.
#' @examples
#' post <- bayes(load_dataset("carbon_fibres")$stress, "bs", seed = 1)
#' confint(post, interval = "hpd")
#' if (requireNamespace("posterior", quietly = TRUE)) summary(post)
#' @export
summary.pybsr_posterior <- function(object, level = 0.95, interval = "equal_tailed", ...,
                                    side = "both") {
  check_no_more("summary", ...)
  require_package("posterior", "R-hat and the effective sample size")
  table <- posterior_table(object, level, interval, side)
  measures <- list(
    rhat = posterior::rhat, ess_bulk = posterior::ess_bulk, ess_tail = posterior::ess_tail
  )
  for (name in names(measures)) {
    table[[name]] <- vapply(parameter_draws(object), function(values) {
      # 'posterior' takes draws that differ by under 1e-16 for constant, whatever their unit. Its
      # note that it has capped a size adds nothing.
      standard <- matrix(standardised(values), ncol = object$chains)
      as.double(suppressWarnings(measures[[name]](standard)))
    }, 0, USE.NAMES = FALSE)
  }
  table
}

#' @rdname summary.pybsr_posterior
#' @export
confint.pybsr_posterior <- function(object, parm, level = 0.95, interval = "equal_tailed", ...,
                                    side = "both") {
  check_no_more("confint", ...)
  table <- posterior_table(object, level, interval, side)
  if (!missing(parm) && is.numeric(parm)) check_positions(parm, nrow(table))
  if (!missing(parm) && is.character(parm)) lapply(parm, check_choice, table$name, "parm")
  as.matrix(table[c("lower", "upper")])[if (missing(parm)) TRUE else parm, , drop = FALSE]
}

#' @export
coef.pybsr_posterior <- function(object, ...) {
  check_no_more("coef", ..., .usual = "complete")
  c(vapply(parameter_draws(object), mean, 0), object$fixed)
}

#' @export
vcov.pybsr_posterior <- function(object, ...) {
  check_no_more("vcov", ..., .usual = "complete")
  cov(parameter_draws(object))
}

# The posterior median of each row's median.
#' @export
fitted.pybsr_posterior <- function(object, ...) {
  check_no_more("fitted", ...)
  by_row(object, rep_len(predict(object)$estimate, length(object$sample$lower)))
}

#' @export
nobs.pybsr_posterior <- function(object, ...) { # nolint: object_name_linter.
  check_no_more("nobs", ..., .usual = "use.fallback")
  object$nobs
}

#' @export
print.pybsr_posterior <- function(x, ...) {
  cat(posterior_lines(x), sep = "\n")
  invisible(x)
}

parameter_draws <- function(posterior) {
  posterior$draws[-(1:2)]
}

standardised <- function(values) {
  centred <- values - median(values)
  centred / max(abs(centred), .Machine$double.xmin)
}

posterior_table <- function(posterior, level = 0.95, interval = "equal_tailed", side = "both") {
  draws <- parameter_draws(posterior)
  parameters <- model_parameters(get_family(posterior$family), design_of(posterior))
  figures <- vapply(parameters[names(draws)], function(one) {
    ends <- credible_interval(level, interval, side, c(one$lower, one$upper))
    describe_draws(draws[[one$name]], ends)
  }, draws_figures)
  table <- as.data.frame(t(figures), row.names = names(draws))
  cbind(name = names(draws), table[c("mean", "sd", "lower", "upper")])
}

draws_figures <- c(estimate = 0, lower = 0, upper = 0, mean = 0, sd = 0)

describe_draws <- function(values, ends) {
  if (anyNA(values)) {
    return(draws_figures * NaN)
  }
  # Scaled first, since in an extreme unit the squares overflow.
  size <- max(abs(values), .Machine$double.xmin)
  c(median(values), ends(values), mean(values), if (size < Inf) size * sd(values / size) else Inf)
}

# function(draws) -> the interval's two ends. A one-sided one runs to an end of `range`.
credible_interval <- function(level, interval, side, range) {
  check_probabilities(level, "level", single = TRUE)
  tails <- interval_tails(level, side)
  shortest <- check_choice(interval, c("equal_tailed", "hpd"), "interval") == "hpd"
  if (!shortest || side != "both") {
    return(function(values) {
      ifelse(tails > 0, quantile(values, c(tails[1L], 1 - tails[2L]), names = FALSE), range)
    })
  }
  function(values) {
    sorted <- sort(values)
    span <- max(1L, ceiling(level * length(sorted) - 1e-9) - 1L)
    first <- c(which.min(diff(sorted, span)), 1L)[1L]
    sorted[first + c(0L, span)]
  }
}

posterior_lines <- function(posterior) {
  table <- if (package_installed("posterior")) {
    summary.pybsr_posterior(posterior)
  } else {
    posterior_table(posterior)
  }
  formats <- c(
    mean = "%.5g", sd = "%.3g", lower = "%.5g", upper = "%.5g", rhat = "%.3f", ess_bulk = "%.0f",
    ess_tail = "%.0f"
  )[names(table)[-1L]]
  cells <- do.call(cbind, Map(sprintf, formats, table[-1L]))
  fixed <- posterior$fixed
  c(
    fit_heading(posterior), "", aligned_table(cells, table$name, names(formats)), "",
    "Intervals are 95% and equal-tailed.",
    sprintf(
      "Sampler: %s; %s from %s, after %.0f warm-up steps, thinned by %.0f", posterior$method,
      counted(nrow(posterior$draws), "draw"), counted(posterior$chains, "chain"), posterior$warmup,
      posterior$thin
    ),
    "Priors:", paste0("  ", names(posterior$priors), " ~ ", posterior$priors),
    sprintf("  %s = %.6g (fixed)", names(fixed), as.double(fixed)),
    unlist(lapply(posterior$doubts, function(doubt) strwrap(paste("Warning:", doubt), 80)))
  )
}

check_posterior <- function(posterior) {
  if (!inherits(posterior, "pybsr_posterior")) {
    stop_argument("'posterior' must be a result of bayes().")
  }
}

# The draws as a matrix, with the fixed parameters as columns too.
draws_matrix <- function(posterior) {
  do.call(cbind, c(as.list(parameter_draws(posterior)), as.list(posterior$fixed)))
}
