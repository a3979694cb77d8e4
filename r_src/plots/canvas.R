# What the base-graphics plots share.

# Okabe and Ito's colours, which stay distinct under colour blindness.
line_colours <- function(count) {
  rep_len(c("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000"), count)
}

# Opens a panel that holds `x` and `y`. The user's `settings`, such as main or xlim, override ours.
new_panel <- function(x, y, settings, ...) {
  logged <- settings[["log"]] %||% list(...)[["log"]] %||% ""
  span <- function(values, axis) {
    values <- values[is.finite(values) & (values > 0 | !grepl(axis, logged))]
    if (length(values)) range(values) else c(1, 1)
  }
  ours <- list(x = span(x, "x"), y = span(y, "y"), type = "n", bty = "l", ...)
  do.call(graphics::plot.default, utils::modifyList(ours, settings), quote = TRUE)
}

# An end that never closes runs off the panel. Opaque, since not every device has transparency.
draw_band <- function(x, lower, upper) {
  edges <- graphics::grconvertY(c(-0.1, 1.1), "npc")
  known <- !is.na(lower + 0 * x) & !is.na(upper)
  y <- pmin(pmax(c(lower[known], rev(upper[known])), edges[1L]), edges[2L])
  graphics::polygon(c(x[known], rev(x[known])), y, col = "#D5E7F2", border = NA)
}

# One line for each of a named list of `curves`, with a legend if there are several.
draw_curves <- function(x, curves, corner) {
  colours <- line_colours(length(curves))
  for (i in seq_along(curves)) {
    graphics::lines(x, curves[[i]], col = colours[i], lty = i, lwd = 2)
  }
  if (length(curves) > 1L) {
    draw_legend(corner, names(curves), col = colours, lty = seq_along(curves), lwd = 2)
  }
}

draw_legend <- function(corner, labels, ...) {
  graphics::legend(corner, legend = labels, bty = "n", cex = 0.85, ...)
}

# The plotted result and those in `others`, named for a legend by `label` unless named already.
overlaid <- function(x, others, label) {
  if (inherits(others, class(x))) {
    others <- list(others)
  }
  all <- c(list(x), others)
  if (!all(vapply(all, inherits, TRUE, class(x)))) {
    stop_argument("'others' must be a list of results of the same kind as the one plotted.")
  }
  given <- names(all) %||% character(length(all))
  setNames(all, ifelse(nzchar(given), given, vapply(all, label, "")))
}

# Runs `code` with a left margin wide enough for horizontal `labels`.
with_room_for <- function(labels, code) {
  margins <- graphics::par("mai")
  needed <- max(graphics::strwidth(labels, "inches")) + 0.35
  saved <- graphics::par(mai = replace(margins, 2L, min(needed, graphics::par("fin")[1L] / 2)))
  on.exit(graphics::par(saved))
  code
}
