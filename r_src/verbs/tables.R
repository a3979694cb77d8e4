#' Results as data frames
#'
#' `as.data.frame()` gives a result's main table under pybsr's own column names. `tidy()`,
#' `glance()` and `augment()` follow the conventions of 'broom', and work once 'broom' or 'generics'
#' is loaded.
#'
#' | Result of | `as.data.frame()` | `tidy()` | `glance()` | `augment()` |
#' |---|---|---|---|---|
#' | [fit()] | Coefficients | Coefficients | Yes | Median, quantile residual |
#' | [bayes()] | Draws | Posterior means | Yes | Median |
#' | [average()] | Families' weights | The same | Yes | Median |
#' | [skew_anova()] | Groups | ANOVA table | Yes | Group mean, standardised residual |
#' | [fit_matrix()] | Coefficients | Coefficients | Yes | |
#' | [compare()] | Ranking | The same | | |
#' | [lr_test()], [matrix_test()] | The test | The same | The same | |
#'
#' @param x A result.
#' @param row.names,optional As in [as.data.frame()].
#' @param level,conf.level The level of the intervals, which for a fit are Wald's.
#' @param conf.int Whether to add `conf.low` and `conf.high`.
#' @param data The data that were fitted, to keep columns that the model does not use.
#' @param newdata A data frame of covariates to predict for.
#' @param ... Not used.
#' @return A data frame.
#' @seealso [pybsr-formulas], [pybsr-extensions]
#' @examples
#' line <- fit(etch_rate ~ log(power), "bs", data = load_dataset("etch_rate"))
#' as.data.frame(line)
#' if (requireNamespace("generics", quietly = TRUE)) {
#'   print(generics::glance(line))
#'   head(generics::augment(line))
#' }
#' @name pybsr-tables
NULL

# nolint start: object_name_linter.

#' @rdname pybsr-tables
#' @export
as.data.frame.pybsr_fit <- function(x, row.names = NULL, optional = FALSE, ..., level = 0.95) {
  plain_table(coefficient_table(x, level), row.names, ...)
}

#' @export
as.data.frame.pybsr_posterior <- function(x, row.names = NULL, optional = FALSE, ...) {
  plain_table(x$draws, row.names, ...)
}

#' @export
as.data.frame.pybsr_average <- function(x, row.names = NULL, optional = FALSE, ...) {
  plain_table(x$table, row.names, ...)
}

#' @export
as.data.frame.pybsr_anova <- function(x, row.names = NULL, optional = FALSE, ...) {
  plain_table(x$groups, row.names, ...)
}

#' @export
as.data.frame.pybsr_matrix_fit <- function(x, row.names = NULL, optional = FALSE, ...) {
  plain_table(matrix_coefficients(x), row.names, ...)
}

#' @export
as.data.frame.pybsr_lr_test <- function(x, row.names = NULL, optional = FALSE, ...) {
  plain_table(list2DF(unclass(x)), row.names, ...)
}

#' @export
as.data.frame.pybsr_matrix_test <- as.data.frame.pybsr_lr_test

# `data.frame()` passes `stringsAsFactors` to every method.
plain_table <- function(table, row.names, ...) {
  check_no_more("as.data.frame", ..., .usual = "stringsAsFactors")
  as.data.frame(table, row.names = row.names)
}

#' @rdname pybsr-tables
#' @usage \method{tidy}{pybsr_fit}(x, conf.int = FALSE, conf.level = 0.95, ...)
tidy.pybsr_fit <- function(x, conf.int = FALSE, conf.level = 0.95, ...) {
  check_no_more("tidy", ...)
  broom_names(coefficient_table(x, conf.level), conf.int)
}

tidy.pybsr_posterior <- function(x, conf.int = FALSE, conf.level = 0.95, ...) {
  check_no_more("tidy", ...)
  broom_names(posterior_table(x, conf.level), conf.int, c(mean = "estimate", sd = "std.error"))
}

tidy.pybsr_anova <- function(x, ...) {
  check_no_more("tidy", ...)
  setNames(x$table, c("term", "df", "sumsq", "meansq", "statistic", "p.value"))
}

tidy.pybsr_matrix_fit <- function(x, ...) {
  check_no_more("tidy", ...)
  table <- matrix_coefficients(x)
  broom_names(cbind(name = matrix_coefficient_names(table), table))
}

tidy.pybsr_average <- function(x, ...) {
  check_no_more("tidy", ...)
  broom_names(as.data.frame(x))
}

tidy.pybsr_comparison <- tidy.pybsr_average
tidy.pybsr_lr_test <- tidy.pybsr_average
tidy.pybsr_matrix_test <- tidy.pybsr_average

broom_names <- function(table, intervals = FALSE, own = NULL) {
  if (!intervals) table[c("lower", "upper")] <- NULL
  known <- c(
    own,
    name = "term", se = "std.error", z = "statistic", pvalue = "p.value", lower = "conf.low",
    upper = "conf.high"
  )
  names(table) <- ifelse(names(table) %in% names(known), known[names(table)], names(table))
  rownames(table) <- NULL
  table
}

#' @rdname pybsr-tables
#' @usage \method{glance}{pybsr_fit}(x, ...)
glance.pybsr_fit <- function(x, ...) {
  check_no_more("glance", ...)
  data.frame(family = x$family, likelihood_figures(x))
}

glance.pybsr_matrix_fit <- glance.pybsr_fit

glance.pybsr_anova <- function(x, ...) {
  check_no_more("glance", ...)
  data.frame(
    statistic = x$statistic, p.value = x$pvalue, sigma = x$sigma, skew = x$skew,
    likelihood_figures(x)
  )
}

glance.pybsr_posterior <- function(x, ...) {
  check_no_more("glance", ...)
  data.frame(
    family = x$family, algorithm = x$method, pss = nrow(x$draws), chains = x$chains,
    least_ess = x$least_ess, nobs = x$nobs
  )
}

glance.pybsr_average <- function(x, ...) {
  check_no_more("glance", ...)
  data.frame(
    families = sum(!nzchar(x$table$message)), best = names(x$weights)[1L],
    weight = x$weights[[1L]], nobs = x$nobs
  )
}

glance.pybsr_lr_test <- function(x, ...) {
  check_no_more("glance", ...)
  broom_names(as.data.frame(x))
}

glance.pybsr_matrix_test <- glance.pybsr_lr_test

likelihood_figures <- function(x) {
  loglik <- logLik(x)
  list(
    logLik = c(loglik), df = attr(loglik, "df"), AIC = AIC(loglik), BIC = BIC(loglik),
    nobs = x$nobs, status = x$status
  )
}

#' @rdname pybsr-tables
#' @usage \method{augment}{pybsr_fit}(x, data = NULL, newdata = NULL, ...)
augment.pybsr_fit <- function(x, data = NULL, newdata = NULL, ...) {
  check_no_more("augment", ...)
  if (!is.null(newdata)) {
    newdata$.fitted <- rep_len(predict(x, newdata)$estimate, nrow(newdata))
    return(newdata)
  }
  rows <- fitted_rows(x)
  if (!is.null(data) && !(is.data.frame(data) && nrow(data) >= max(rows))) {
    stop_argument("'data' must be the data frame that was fitted. For other rows, use 'newdata'.")
  }
  table <- if (is.null(data)) model.frame(x) else data[rows, , drop = FALSE]
  x$na.action <- NULL
  table$.fitted <- unname(fitted(x))
  if (inherits(x, c("pybsr_fit", "pybsr_anova"))) table$.resid <- unname(residuals(x))
  structure(table, terms = NULL)
}

augment.pybsr_posterior <- augment.pybsr_fit
augment.pybsr_average <- augment.pybsr_fit
augment.pybsr_anova <- augment.pybsr_fit

# nolint end
