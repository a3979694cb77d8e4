#' Likelihood-ratio test of nested fits
#'
#' Where the null puts a parameter on the edge of its range, as `bs` does to `nu` in `bs_t`, the
#' statistic follows an equal mixture of two chi-squared laws (Self and Liang, 1987). Where another
#' parameter loses its meaning under the null, or several are on an edge, no such law holds and the
#' null fit is bootstrapped.
#'
#' @inheritParams gof
#' @param null,alternative Fits of the same data, the first a special case of the second.
#' @param method `"auto"`, or `"bootstrap"` to simulate even where a chi-squared law holds.
#' @param replicates The number of simulated samples in a bootstrap.
#' @return A `pybsr_lr_test`: a list with `statistic`, `df`, `pvalue`, `null_distribution`, and the
#'   bootstrap's `replicates` and how many `failed`.
#' @references
#' Self, S. G. and Liang, K.-Y. (1987). Asymptotic properties of maximum likelihood estimators and
#' likelihood ratio tests under nonstandard conditions. *Journal of the American Statistical
#' Association* 82, 605-610. \doi{10.1080/01621459.1987.10478472}
#' @seealso [anova.pybsr_fit()], and [compare()] for families that are not nested.
#' @examples
#' stress <- load_dataset("carbon_fibres")$stress
#' lr_test(fit(stress, "bs"), fit(stress, "bs_t"))
#' @export
lr_test <- function(null, alternative, method = "auto", replicates = 999, seed = NULL,
                    workers = NULL) {
  check_choice(method, c("auto", "bootstrap"), "method")
  check_count(replicates, "replicates")
  check_testable(null, "null")
  check_testable(alternative, "alternative")
  refuse_extras(alternative$design, "lr_test()", "cluster", " Use wald_test() or score_test().")
  nesting <- describe_nesting(null, alternative)
  if (alternative$loglik < null$loglik - 1e-3) {
    warn_fit("The null fits better: it lies outside the range that the alternative searches.")
  }
  statistic <- likelihood_ratio(null$loglik, alternative$loglik)
  result <- if (method == "bootstrap" || nesting$irregular) {
    run <- refit_replicates(
      null, replicates, "parametric", replicate_ratio, seed, workers, "Testing", alternative
    )
    list(
      pvalue = monte_carlo_pvalue(statistic, matrix(as.double(unlist(run$values)), 1L)),
      null_distribution = "parametric bootstrap", replicates = replicates, failed = run$failed
    )
  } else {
    c(chi_squared_law(statistic, nesting), list(replicates = 0, failed = 0))
  }
  structure(c(list(statistic = statistic, df = nesting$df), result), class = "pybsr_lr_test")
}

#' Wald and score tests of nested fits
#'
#' The Wald statistic measures the alternative's estimates from the null, in the parameters' own
#' units. The score statistic measures the alternative's slope at the null's estimates, by the
#' expected information where that is known (Vanegas and Paula, 2016, section 3.2). Both allow for
#' `cluster()`. Neither serves a null on the edge of the alternative's range; [lr_test()] does.
#'
#' @inheritParams lr_test
#' @return As for [lr_test()].
#' @examples
#' stress <- load_dataset("carbon_fibres")$stress
#' null <- fit(stress, "lognormal", fixed = c(eta = 3))
#' wald_test(null, fit(stress, "lognormal"))
#' score_test(null, fit(stress, "lognormal"))
#' @export
wald_test <- function(null, alternative) {
  regular_test(null, alternative, "Wald", wald_statistic)
}

#' @rdname wald_test
#' @export
score_test <- function(null, alternative) {
  regular_test(null, alternative, "Score", score_statistic)
}

regular_test <- function(null, alternative, name, statistic_of) {
  check_testable(null, "null")
  check_testable(alternative, "alternative")
  nesting <- describe_nesting(null, alternative)
  renamed <- null$family != alternative$family && length(nesting$values) == 0L &&
    canonical_name(null$family) != canonical_name(alternative$family)
  if (nesting$irregular || nesting$on_boundary > 0L || renamed) {
    stop_argument(
      tolower(name),
      "_test() cannot serve this null, under which its statistic has no chi-squared ",
      "law. Use lr_test()."
    )
  }
  statistic <- statistic_of(null, alternative, nesting$values)
  if (is.na(statistic)) {
    warn_fit(
      "The parameters under test have no standard errors, so there is no ", name, " statistic."
    )
  }
  law <- if (is.na(statistic)) {
    list(pvalue = NaN, null_distribution = "")
  } else {
    chi_squared_law(statistic, nesting)
  }
  result <- c(
    list(statistic = statistic, df = nesting$df), law, list(replicates = 0, failed = 0, test = name)
  )
  structure(result, class = "pybsr_lr_test")
}

check_testable <- function(fit, name) {
  check_fit(fit, name)
  # Where the likelihood levels off, the height that it nears serves as its maximum.
  if (!has_finite_top(fit)) {
    stop_argument("The ", name, " fit has status '", fit$status, "', so it has no maximum to test.")
  }
  if (isTRUE(fit$penalty) || length(fit$chosen) || identical(fit$method, "spacings")) {
    stop_argument(
      "The ", name, " fit does not maximise the likelihood. Fit it with no penalty, and with ",
      "extra = \"ml\" and the default method."
    )
  }
}

# A search that ends at a limit such as nu = 1e8 is at the null, to rounding.
likelihood_ratio <- function(null, alternative) {
  statistic <- 2 * (alternative - null)
  if (statistic < 1e-6) 0 else statistic
}

chi_squared_law <- function(statistic, nesting) {
  df <- nesting$df - seq(nesting$on_boundary, 0)
  laws <- paste0(if (length(df) > 1L) "0.5 ", "chi2(", df, ")", collapse = " + ")
  tails <- if (statistic == 0) 1 else pchisq(statistic, df, lower.tail = FALSE)
  list(pvalue = mean(tails), null_distribution = laws)
}

replicate_ratio <- function(fits, ...) {
  Map(likelihood_ratio, fits$loglik, fits$rival)
}

#' @export
print.pybsr_lr_test <- function(x, ...) {
  cat(sprintf(
    "%s %.4f on %.4g df, p = %.4g, from %s\n",
    if (is.null(x$test)) "Likelihood ratio" else paste(x$test, "statistic"), x$statistic,
    as.double(x$df), x$pvalue, x$null_distribution
  ))
  invisible(x)
}
