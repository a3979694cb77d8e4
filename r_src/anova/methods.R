# R's standard accessors and displays for a skew-normal ANOVA.

#' @export
coef.pybsr_anova <- function(object, ...) {
  check_no_more("coef", ..., .usual = "complete")
  effects <- setNames(object$groups$effect, paste0("effect[", object$groups$level, "]"))
  c(mu = object$mu, effects, sigma = object$sigma, skew = object$skew)
}

#' @export
logLik.pybsr_anova <- function(object, ...) {
  check_no_more("logLik", ..., .usual = "REML")
  df <- nrow(object$groups) + 1L + object$skew_estimated
  structure(object$loglik, df = df, nobs = object$nobs, class = "logLik")
}

#' @export
nobs.pybsr_anova <- function(object, ...) { # nolint: object_name_linter.
  check_no_more("nobs", ..., .usual = "use.fallback")
  object$nobs
}

#' @export
fitted.pybsr_anova <- function(object, ...) {
  check_no_more("fitted", ...)
  by_row(object, object$groups$mean[object$data$group])
}

#' @export
residuals.pybsr_anova <- function(object, ...) {
  check_no_more("residuals", ...)
  by_row(object, (object$data$response - object$groups$location[object$data$group]) / object$sigma)
}

#' @export
sigma.pybsr_anova <- function(object, ...) { # nolint: object_name_linter.
  check_no_more("sigma", ...)
  object$sigma
}

#' @export
deviance.pybsr_anova <- function(object, ...) { # nolint: object_name_linter.
  check_no_more("deviance", ...)
  -2 * object$loglik
}

#' @export
df.residual.pybsr_anova <- function(object, ...) { # nolint: object_name_linter.
  check_no_more("df.residual", ...)
  object$df[[2L]]
}

#' @export
print.pybsr_anova <- function(x, ...) {
  cat(anova_table_lines(x), anova_status_lines(x), sep = "\n")
  invisible(x)
}

#' @export
summary.pybsr_anova <- function(object, ...) {
  check_no_more("summary", ...)
  structure(list(fit = object), class = "pybsr_anova_summary")
}

#' @export
print.pybsr_anova_summary <- function(x, ...) {
  cat(anova_summary_lines(x$fit), sep = "\n")
  invisible(x)
}

anova_table_lines <- function(fit) {
  table <- fit$table
  band <- findInterval(fit$pvalue, c(0.001, 0.01, 0.05, 0.1), left.open = TRUE)
  stars <- c("***", "**", "*", ".", "")[band + 1L]
  cells <- cbind(
    significant(table$Df, 15L), significant(table$`Sum Sq`, 6L), significant(table$`Mean Sq`, 6L),
    c(significant(fit$statistic, 5L), ""), c(significant(fit$pvalue, 4L), ""), c(stars, "")
  )
  origin <- if (fit$skew_estimated) paste0(if (fit$penalty) "penalised ", "estimate") else "given"
  c(
    "Analysis of Variance Table, skew-normal errors", "", paste("Response:", fit$response_name),
    sprintf("Method: %s; skew: %s (%s)", fit$method, significant(fit$skew, 5L), origin),
    trimws(aligned_table(cells, table$source, c(names(table)[-1L], "")), "right"), "---",
    "Signif. codes:  0 '***' 0.001 '**' 0.01 '*' 0.05 '.' 0.1 ' ' 1",
    strwrap(anova_test_note(fit), 80)
  )
}

anova_test_note <- function(fit) {
  count <- fit$sampling$replicates
  origin <- switch(fit$test,
    f = "the F distribution",
    asymptotic = "the F distribution, after rescaling F for large groups",
    simulated = counted(count, "simulated data set"),
    permutation = counted(count, "permutation")
  )
  sampled <- is_sampled(fit$test)
  paste0(
    "The p-value is from ", origin,
    if (sampled && fit$skew_estimated) ", with the skew estimated again in each", ".",
    if (sampled && fit$pvalue * (count + 1) < 1.5) " It is the smallest that they can give.",
    if (fit$test == "f" && fit$skew_estimated && fit$method != "ls") {
      " It does not allow for estimating the skew."
    }
  )
}

anova_status_lines <- function(fit) {
  c(paste("Status:", fit$status), if (nzchar(fit$message)) strwrap(fit$message, 80))
}

anova_summary_lines <- function(fit) {
  shared <- c(mu = fit$mu, sigma = fit$sigma, skew = fit$skew)
  errors <- c(significant(fit$se, 4L), if (!fit$skew_estimated) "(fixed)")
  groups <- do.call(cbind, Map(significant, fit$groups[-1L], c(15L, rep(c(6L, 4L), 3L))))
  headings <- c("n", "Effect", "SE", "Location", "SE", "Mean", "SE")
  c(
    anova_table_lines(fit), "",
    aligned_table(cbind(significant(shared, 6L), errors), names(shared), c("Estimate", "SE")), "",
    aligned_table(groups, fit$groups$level, headings), "", strwrap(anova_notes(fit), 80),
    sprintf("Log-likelihood: %.4f", fit$loglik), anova_status_lines(fit)
  )
}

anova_notes <- function(fit) {
  gap <- significant(fit$sigma * skew_normal_mean(fit$skew), 6L)
  c(
    if (fit$method == "ls") {
      paste0("With ls, mu is the grand mean, not a location: mean - location = ", gap, ".")
    } else {
      paste0("mu is a location, not a mean: mean - location = ", gap, ".")
    },
    if (isTRUE(fit$skew_pvalue < 1)) {
      sprintf(
        "In this design normal errors give a skew this far from 0 with probability %.2g.",
        fit$skew_pvalue
      )
    }
  )
}
