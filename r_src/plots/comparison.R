#' Plot a ranking of families
#'
#' Each ranked family's AIC above the best. The dotted line is at 2, within which families fit
#' about equally well. An open point is a fit on the boundary.
#'
#' @param x A result of [compare()].
#' @inheritParams plot.pybsr_fit
#' @return `x`, invisibly.
#' @examples
#' plot(compare(load_dataset("carbon_fibres")$stress, c("bs", "slap_bs", "weibull")))
#' @export
plot.pybsr_comparison <- function(x, ...) {
  ranked <- which(!is.na(x$delta_aic))
  if (length(ranked) == 0L) {
    stop_argument("No family is ranked, so there is nothing to plot.")
  }
  gap <- x$delta_aic[ranked]
  marks <- ifelse(x$status[ranked] == "converged", 19, 21)
  draw_rows(rownames(x)[ranked], gap, 0, gap, 2, "AIC above the best", list(...), marks)
  invisible(x)
}

#' Plot the weights of an average
#'
#' @param x A result of [average()].
#' @inheritParams plot.pybsr_fit
#' @return `x`, invisibly.
#' @examples
#' plot(average(load_dataset("carbon_fibres")$stress))
#' @export
plot.pybsr_average <- function(x, ...) {
  draw_rows(names(x$weights), x$weights, 0, x$weights, 0, "Weight", list(...))
  invisible(x)
}

# A labelled row for each estimate, with a bar from `lower` to `upper` and a line at `reference`.
draw_rows <- function(labels, estimate, lower, upper, reference, xlab, settings, marks = 19) {
  rows <- rev(seq_along(labels))
  with_room_for(labels, {
    new_panel(
      c(lower, upper, reference), c(0.5, length(rows) + 0.5), settings,
      xlab = xlab, ylab = "", yaxt = "n"
    )
    graphics::axis(2L, rows, labels, las = 1L, gap.axis = -1)
    graphics::abline(v = reference, lty = 3, col = "grey40")
    graphics::segments(lower, rows, upper, rows, col = line_colours(1L), lwd = 2)
    graphics::points(estimate, rows, pch = marks, col = line_colours(1L), bg = "white")
  })
}
