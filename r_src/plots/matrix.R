#' Plot the mean shape of a matrix-variate fit
#'
#' With two columns, each row is a landmark, and the mean shape is drawn over the specimens.
#' Otherwise each column is drawn against the row number. A model with no mean shows its median.
#'
#' @param x A result of [fit_matrix()].
#' @param kind `"mean_shape"`.
#' @param others A list of more fits, whose shapes are drawn too.
#' @inheritParams plot.pybsr_fit
#' @return `x`, invisibly.
#' @examples
#' plot(fit_matrix(load_dataset("digit3"), "bs"))
#' @export
plot.pybsr_matrix_fit <- function(x, kind = "mean_shape", ..., others = list()) {
  check_choice(kind, "mean_shape", "kind")
  shapes <- lapply(overlaid(x, others, function(one) one$name), function(one) {
    centre <- mean.pybsr_matrix_fit(one)
    as.matrix(if (all(is.finite(centre))) centre else median.pybsr_matrix_fit(one))
  })
  size <- dim(shapes[[1L]])
  planar <- size[2L] == 2L
  # A missing value lifts the pen between columns.
  outline <- function(shape) {
    shape <- matrix(shape, size[1L])
    if (planar) shape else cbind(c(seq_len(size[1L]), NA), c(rbind(shape, NA)))
  }
  specimens <- lapply(asplit(x$data, 1L), outline)
  shapes <- lapply(shapes, outline)
  all <- do.call(rbind, c(specimens, shapes))
  labels <- if (planar) x$labels$columns else c("Row", "Value")
  new_panel(
    all[, 1L], all[, 2L], list(...),
    xlab = labels[1L], ylab = labels[2L], asp = if (planar) 1 else NA
  )
  lapply(specimens, graphics::lines, col = "grey82")
  colours <- line_colours(length(shapes))
  styles <- seq_along(shapes)
  Map(graphics::lines, shapes, type = "o", col = colours, lty = styles, lwd = 2, pch = 20)
  draw_legend("topright", names(shapes), col = colours, lty = styles, lwd = 2)
  invisible(x)
}
