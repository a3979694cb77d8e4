# R's standard accessors and displays for a fit.

#' @export
coef.pybsr_fit <- function(object, ...) {
  check_no_more("coef", ..., .usual = "complete")
  object$params
}

#' @export
vcov.pybsr_fit <- function(object, ...) {
  check_no_more("vcov", ..., .usual = "complete")
  free <- names(object$se)
  matrix(object$vcov, length(free), dimnames = list(free, free))
}

#' @export
logLik.pybsr_fit <- function(object, ...) {
  check_no_more("logLik", ..., .usual = "REML")
  fit_loglik(object)
}

#' @export
nobs.pybsr_fit <- function(object, ...) { # nolint: object_name_linter.
  check_no_more("nobs", ..., .usual = "use.fallback")
  object$nobs
}

# Each row's median.
#' @export
fitted.pybsr_fit <- function(object, ...) {
  check_no_more("fitted", ...)
  half <- rep(0.5, length(object$sample$lower))
  by_row(object, law_quantile(get_family(object$family), fitted_params(object), half))
}

#' @export
deviance.pybsr_fit <- function(object, ...) { # nolint: object_name_linter.
  check_no_more("deviance", ...)
  -2 * object$loglik
}

#' @export
df.residual.pybsr_fit <- function(object, ...) { # nolint: object_name_linter.
  check_no_more("df.residual", ...)
  object$nobs - object$n_params
}

#' @export
weights.pybsr_fit <- function(object, ...) { # nolint: object_name_linter.
  check_no_more("weights", ...)
  napredict(object$na.action, object$sample$weights %||% rep(1, length(object$sample$lower)))
}

# What divides the link's value to give the kernel's variable, as `survreg`'s scale does.
#' @export
sigma.pybsr_fit <- function(object, ...) { # nolint: object_name_linter.
  check_no_more("sigma", ...)
  family <- get_family(object$family)
  if (length(parts_of(family)) > 1L || !isTRUE(family$link$spread %in% names(object$params))) {
    stop_argument("sigma() cannot serve this fit of '", family$name, "', which has no one spread.")
  }
  link_sigma(family$link, object$params)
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
  check_no_more("summary", ...)
  se <- object$se[match(names(object$params), names(object$se))]
  coefficients <- cbind(Estimate = object$params, `Std. Error` = unname(se))
  if (!is.null(object$design)) {
    more <- as.matrix(coefficient_table(object)[c("z", "pvalue", "lower", "upper")])
    coefficients <- cbind(
      coefficients, `colnames<-`(more, c("z value", "Pr(>|z|)", "2.5 %", "97.5 %"))
    )
  }
  structure(list(fit = object, coefficients = coefficients), class = "pybsr_fit_summary")
}

#' @export
print.pybsr_fit_summary <- function(x, ...) {
  cat(fit_summary_lines(x$fit), sep = "\n")
  invisible(x)
}

fit_summary_lines <- function(fit) {
  table <- summary.pybsr_fit(fit)$coefficients
  digits <- c(6L, 4L, 3L, 3L, 5L, 5L)
  cells <- matrix(
    significant(table, across(digits[seq_len(ncol(table))], nrow(table))), nrow(table)
  )
  cells[, -(1:2)][cells[, -(1:2)] == "NA"] <- ""
  cells[!rownames(table) %in% names(fit$se), 2L] <- "(fixed)"
  # A smooth's own coefficients mean little, and are summed up by its degrees of freedom.
  smooths <- design_smooths(fit$design)
  hidden <- lapply(smooths, function(one) fit$design$recipes[[one$side]]$columns[one$columns])
  shown <- !rownames(table) %in% unlist(hidden)
  cluster <- fit$design[["cluster"]]
  source <- if (is.null(cluster)) {
    paste("the", fit$information, "information")
  } else {
    paste("a sandwich over", counted(max(cluster), "cluster"))
  }
  c(
    fit_heading(fit), fit_description(fit), "", "Coefficients:",
    trimws(
      aligned_table(cells[shown, , drop = FALSE], rownames(table)[shown], colnames(table)), "right"
    ),
    sprintf(
      "%s: %.2f effective degrees of freedom", sub("\\.1$", "", vapply(hidden, `[`, "", 1L)),
      vapply(smooths, `[[`, 0, "edf")
    ),
    "", sprintf("Method: %s; standard errors from %s", fit$method, source), fit_footing(fit)
  )
}

# The formulas, the censoring and the penalty, where there are any.
fit_description <- function(fit) {
  link <- get_family(fit$family)$link
  sample <- fit$sample
  weights <- sample$weights %||% rep(1, length(sample$lower))
  formulas <- vapply(names(fit$design$recipes), function(side) {
    name <- side_parameter(link, side)
    parameter <- get_family(fit$family)$parameters[[name]]
    scale <- c("", "log", "logit")[1L + is.finite(parameter$lower) + is.finite(parameter$upper)]
    recipe <- fit$design$recipes[[side]]
    right <- paste0(
      sub("^~", "~ ", recipe$formula),
      sprintf(" + (1 | %s)", recipe[["group"]]$label %||% character()),
      sprintf(" + cluster(%s)", recipe[["cluster"]]$label %||% character())
    )
    paste(if (nzchar(scale)) paste0(scale, "(", name, ")") else name, right)
  }, "", USE.NAMES = FALSE)
  counts <- if (!is_uncensored(sample)) {
    kinds <- censoring_kinds(sample)
    total <- function(chosen) sum(weights[chosen])
    c(
      exact = total(kinds == "exact"), `right-censored` = total(kinds == "right"),
      `left-censored` = total(kinds == "left"), `interval-censored` = total(kinds == "interval"),
      `entered late` = total(sample$entry > -Inf),
      `seen only up to a cutoff` = total(sample$cutoff < Inf)
    )
  }
  c(
    formulas, if (length(counts)) toString(sprintf("%.10g %s", counts, names(counts))[counts > 0]),
    if (isTRUE(fit$penalty)) "The skew is penalised; the log-likelihood leaves the penalty out."
  )
}
