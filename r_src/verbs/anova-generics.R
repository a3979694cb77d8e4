#' Tables, intervals and predictions from a skew-normal ANOVA
#'
#' Intervals are the estimate plus or minus a Student quantile, on the residual degrees of freedom,
#' times the standard error; that of `sigma` is on the log scale. For differences between groups use
#' [anova_contrasts()], and for the skew's profile likelihood [skew_profile()].
#'
#' @param object A result of [skew_anova()].
#' @param parm Names or positions among `coef(object)`. The default is all that were estimated.
#' @param level The confidence level.
#' @param newdata A data frame with the factor. The default is the rows that were fitted.
#' @param ... Not used.
#' @return `predict()` gives each row's group mean as `estimate`, with `lower` and `upper`.
#' @examples
#' etch <- skew_anova(etch_rate ~ power, load_dataset("etch_rate"), skew = 1)
#' anova(etch)
#' confint(etch)
#' predict(etch, data.frame(power = 180))
#' @export
anova.pybsr_anova <- function(object, ...) {
  check_no_more("anova", ...)
  structure(
    object$table[-1L],
    row.names = object$table$source, class = c("anova", "data.frame"),
    heading = c(
      "Analysis of Variance Table, skew-normal errors\n", paste("Response:", object$response_name),
      strwrap(anova_test_note(object), 80)
    )
  )
}

#' @rdname anova.pybsr_anova
#' @export
confint.pybsr_anova <- function(object, parm = NULL, level = 0.95, ...) {
  check_no_more("confint", ...)
  estimate <- coef.pybsr_anova(object)
  se <- c(object$se[["mu"]], object$groups$effect_se, object$se[-1L])
  names(se) <- names(estimate)[seq_along(se)]
  names <- estimated_names(list(params = estimate, se = se), parm)
  ends <- student_interval(object, estimate[names(se)], se, level)
  ends["sigma", ] <- object$sigma * exp(ends["sigma", ] / object$sigma - 1)
  ends[names, , drop = FALSE]
}

#' @rdname anova.pybsr_anova
#' @export
predict.pybsr_anova <- function(object, newdata = NULL, level = 0.95, ...) {
  check_no_more("predict", ...)
  group <- object$data$group
  if (!is.null(newdata)) {
    formula <- formula.pybsr_fit(object)
    scope <- list2env(list(C = function(x, ...) x), parent = environment(formula))
    values <- evaluate_variable(formula[[3L]], native_columns(newdata), scope)
    group <- as.integer(known_levels(values, object$groups$level, object$group_name))
  }
  means <- object$groups$mean[group]
  ends <- student_interval(object, means, object$groups$mean_se[group], level)
  data.frame(row = seq_along(group), estimate = means, ends)
}

student_interval <- function(object, estimate, se, level) {
  reach <- qt((1 + check_coverage(level)) / 2, object$df[[2L]]) * se
  cbind(lower = estimate - reach, upper = estimate + reach)
}

#' @export
model.frame.pybsr_anova <- function(formula, ...) { # nolint: object_name_linter.
  check_no_more("model.frame", ...)
  object <- formula
  levels <- object$groups$level
  columns <- list(object$data$response, factor(levels[object$data$group], levels))
  names(columns) <- c(object$response_name, object$group_name)
  labelled_frame(object, columns, if (!is.null(object$frame)) terms.pybsr_fit(object))
}

# A column for `mu` and for each effect, as in `coef`.
#' @export
model.matrix.pybsr_anova <- function(object, ...) { # nolint: object_name_linter.
  check_no_more("model.matrix", ...)
  design <- cbind(1, diag(nrow(object$groups))[object$data$group, ])
  names <- names(coef.pybsr_anova(object))
  dimnames(design) <- list(row_labels(object), names[seq_len(ncol(design))])
  design
}
