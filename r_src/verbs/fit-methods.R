# R's standard accessors and displays for a fit.

#' @export
coef.pybsr_fit <- function(object, ...) {
  object$params
}

#' @export
vcov.pybsr_fit <- function(object, ...) {
  free <- names(object$se)
  matrix(object$vcov, length(free), dimnames = list(free, free))
}

#' @export
logLik.pybsr_fit <- function(object, ...) {
  fit_loglik(object)
}

#' @export
nobs.pybsr_fit <- function(object, ...) { # nolint: object_name_linter.
  object$nobs
}

#' @export
print.pybsr_fit <- function(x, ...) {
  cat(fit_heading(x), "\n", sep = "")
  print(signif(x$params, 6))
  cat(fit_footing(x), sep = "\n")
  invisible(x)
}

#' @export
summary.pybsr_fit <- function(object, ...) {
  se <- object$se[match(names(object$params), names(object$se))]
  coefficients <- cbind(Estimate = object$params, `Std. Error` = unname(se))
  structure(list(fit = object, coefficients = coefficients), class = "pybsr_fit_summary")
}

#' @export
print.pybsr_fit_summary <- function(x, ...) {
  cat(fit_summary_lines(x$fit), sep = "\n")
  invisible(x)
}

fit_summary_lines <- function(fit) {
  table <- summary.pybsr_fit(fit)$coefficients
  cells <- cbind(significant(table[, 1L], 6L), significant(table[, 2L], 4L))
  cells[!rownames(table) %in% names(fit$se), 2L] <- "(fixed)"
  c(
    fit_heading(fit), fit_description(fit), "", "Coefficients:",
    aligned_table(cells, rownames(table), colnames(table)),
    "", sprintf("Method: %s; standard errors from the %s information", fit$method, fit$information),
    fit_footing(fit)
  )
}

# The formulas, the censoring and the penalty, where there are any.
fit_description <- function(fit) {
  link <- get_family(fit$family)$link
  sample <- fit$sample
  weights <- sample$weights %||% rep(1, length(sample$lower))
  formulas <- vapply(names(fit$design$recipes), function(side) {
    name <- link[[side]]
    right <- sub("^~", "~ ", fit$design$recipes[[side]]$formula)
    paste(if (side == "spread" || link$logged) paste0("log(", name, ")") else name, right)
  }, "", USE.NAMES = FALSE)
  counts <- if (!is_uncensored(sample)) {
    kinds <- censoring_kinds(sample)
    total <- function(chosen) sum(weights[chosen])
    c(
      exact = total(kinds == "exact"), `right-censored` = total(kinds == "right"),
      `left-censored` = total(kinds == "left"), `interval-censored` = total(kinds == "interval"),
      `entered late` = total(sample$entry > -Inf)
    )
  }
  c(
    formulas, if (length(counts)) toString(sprintf("%.10g %s", counts, names(counts))[counts > 0]),
    if (isTRUE(fit$penalty)) "The skew is penalised; the log-likelihood leaves the penalty out."
  )
}
