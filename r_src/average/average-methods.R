#' Predict from an average of families
#'
#' @param object,x A result of [average()].
#' @inheritParams predict.pybsr_fit
#' @param ... For `quantile()`, `side` and `age`.
#' @return A data frame with a line for each `row` and each `p` or `time`: `estimate`, which is the
#'   median of the pooled posterior, `lower` and `upper`.
#' @examples
#' answer <- average(load_dataset("carbon_fibres")$stress)
#' quantile(answer, 0.1, side = "lower")
#' predict(answer, kind = "survival", times = 3, age = 2)
#' @export
predict.pybsr_average <- function(object, newdata = NULL, kind = "quantile", p = NULL, times = NULL,
                                  level = 0.95, side = "both", age = NULL, ..., type = NULL,
                                  interval = "confidence") {
  check_no_more("predict", ...)
  kind <- predicted_kind(kind, type, missing(kind))
  if (check_choice(interval, c("confidence", "prediction", "none"), "interval") != "confidence") {
    table <- predict.pybsr_average(object, newdata, kind, p, times, NA, age = age)
    if (interval == "none") {
      return(table)
    }
    return(with_prediction_interval(table, object, object$parts, newdata, level, side, age))
  }
  quantity <- predicted_quantity(kind, age, link_log())
  cells <- prediction_cells(object, newdata, quantity, prediction_points(quantity, kind, p, times))
  weights <- pooled_weights(object$parts)
  tails <- if (!wants_no_interval(level)) interval_tails(level, side)
  levels <- c(estimate = 0.5, lower = tails[1L], upper = 1 - tails[2L])
  open <- c(FALSE, tails == 0)
  limits <- c(NA, quantity_range(quantity, link_log()))
  predicted_table(object$parts, quantity, cells, levels, function(values) {
    replace(weighted_quantile(values, weights, levels), open, limits[which(open)])
  })
}

#' @rdname predict.pybsr_average
#' @export
quantile.pybsr_average <- function(x, probs = 0.5, level = 0.95, # nolint: object_name_linter.
                                   newdata = NULL, ...) {
  newdata <- quantile_rows(x, newdata)
  predict.pybsr_average(x, newdata, "quantile", probs, NULL, level, ...)
}

#' @export
fitted.pybsr_average <- function(object, ...) {
  fitted.pybsr_posterior(object, ...)
}

#' @export
nobs.pybsr_average <- function(object, ...) { # nolint: object_name_linter.
  check_no_more("nobs", ..., .usual = "use.fallback")
  object$nobs
}

#' @export
summary.pybsr_average <- function(object, ...) {
  check_no_more("summary", ...)
  object$table
}

#' @export
print.pybsr_average <- function(x, ...) {
  cat(average_lines(x), sep = "\n")
  invisible(x)
}

average_lines <- function(average) {
  table <- average$table
  used <- !nzchar(table$message)
  cells <- cbind(sprintf("%.3f", table$weight), sprintf("%.3f", table$prior))
  quantiles <- if (is.null(average$design)) {
    found <- predict.pybsr_average(average, p = c(0.01, 0.1, 0.5, 0.9, 0.99))
    columns <- c("estimate", "lower", "upper")
    figures <- vapply(found[columns], significant, character(5L), 5L)
    shares <- paste0(100 * found$p, "%")
    c("", "Quantiles, with 95% intervals:", aligned_table(figures, shares, columns))
  }
  notes <- c(
    sprintf("Left out %s: %s", table$family, table$message)[!used],
    sprintf("Warning: %s", as.character(average$doubts))
  )
  c(
    paste0(
      "Average of ", sum(used), if (sum(used) == 1L) " family" else " families", " for ",
      counted(average$nobs, "observation"), " of ", average$sample$name
    ),
    "", aligned_table(cells[used, , drop = FALSE], table$family[used], c("weight", "prior")),
    quantiles, strwrap(notes, 80, exdent = 2)
  )
}
