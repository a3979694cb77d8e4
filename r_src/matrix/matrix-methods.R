# R's standard accessors and displays for a matrix-variate fit.

# A row for each parameter value, in reading order: parameter, row, column, estimate and se.
matrix_coefficients <- function(fit) {
  places <- rev(expand.grid(rev(fit$labels[-1L]), stringsAsFactors = FALSE))
  reading <- function(values) c(t(values))
  do.call(rbind, lapply(names(fit$params), function(name) {
    per_entry <- name %in% entry_parameters(get_matrix_family(fit$family))
    data.frame(
      parameter = name, row = if (per_entry) places$rows else "",
      column = if (per_entry) places$columns %||% "" else "",
      estimate = reading(fit$params[[name]]), se = reading(fit$se[[name]] %||% NA_real_)
    )
  }))
}

matrix_coefficient_names <- function(table) {
  place <- paste0(table$row, ifelse(nzchar(table$column), ", ", ""), table$column)
  paste0(table$parameter, ifelse(nzchar(place), paste0("[", place, "]"), ""))
}

with_entry_labels <- function(fit, values) {
  labels <- unname(fit$labels[-1L])
  if (length(labels) == 1L) setNames(values, labels[[1L]]) else array(values, fit$shape, labels)
}

#' @export
coef.pybsr_matrix_fit <- function(object, ...) {
  check_no_more("coef", ..., .usual = "complete")
  table <- matrix_coefficients(object)
  setNames(table$estimate, matrix_coefficient_names(table))
}

#' @export
logLik.pybsr_matrix_fit <- function(object, ...) {
  check_no_more("logLik", ..., .usual = "REML")
  fit_loglik(object)
}

#' @export
nobs.pybsr_matrix_fit <- function(object, ...) { # nolint: object_name_linter.
  check_no_more("nobs", ..., .usual = "use.fallback")
  object$nobs
}

#' @export
mean.pybsr_matrix_fit <- function(x, ...) {
  check_no_more("mean", ...)
  with_entry_labels(x, matrix_mean(x))
}

#' @export
median.pybsr_matrix_fit <- function(x, na.rm = FALSE, ...) { # nolint: object_name_linter.
  check_no_more("median", ...)
  with_entry_labels(x, matrix_median(x))
}

#' @export
simulate.pybsr_matrix_fit <- function(object, nsim = 1, seed = NULL, # nolint: object_name_linter.
                                      ...) {
  check_no_more("simulate", ...)
  check_count(nsim, "nsim")
  with_seed(seed, lapply(seq_len(nsim), function(i) matrix_random(object, object$nobs, NULL, 1L)))
}

#' @export
print.pybsr_matrix_fit <- function(x, ...) {
  cat(matrix_heading(x), fit_footing(x), sep = "\n")
  invisible(x)
}

#' @export
summary.pybsr_matrix_fit <- function(object, ...) {
  check_no_more("summary", ...)
  structure(
    list(fit = object, coefficients = matrix_coefficients(object)),
    class = "pybsr_matrix_summary"
  )
}

#' @export
print.pybsr_matrix_summary <- function(x, ...) {
  cat(matrix_summary_lines(x$fit), sep = "\n")
  invisible(x)
}

matrix_summary_lines <- function(fit) {
  table <- matrix_coefficients(fit)
  cells <- cbind(significant(table$estimate, 6L), significant(table$se, 4L))
  cells[!table$parameter %in% names(fit$se), 2L] <- "(fixed)"
  c(
    matrix_heading(fit), "", "Coefficients:",
    aligned_table(cells, matrix_coefficient_names(table), c("Estimate", "Std. Error")), "",
    fit_footing(fit)
  )
}

matrix_heading <- function(fit) {
  paste0(
    get_matrix_family(fit$family)$title, ": ", fit$name, ", ", fit$method, " fit to ",
    counted(fit$nobs, "specimen"), ", each ", shape_text(fit$shape)
  )
}
