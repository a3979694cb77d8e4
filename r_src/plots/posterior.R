#' Plot a posterior
#'
#' @param x A result of [bayes()].
#' @param kind `"trace"` for each parameter's chains, `"posterior"` for its histogram, `"overview"`
#'   for the two side by side, or `"pairs"` for the draws of each two parameters.
#' @param names The parameters to show. The default is the first six.
#' @inheritParams plot.pybsr_fit
#' @return `x`, invisibly.
#' @examples
#' plot(bayes(load_dataset("carbon_fibres")$stress, "bs", seed = 1))
#' @export
plot.pybsr_posterior <- function(x, kind = "overview", ..., names = NULL) {
  check_choice(kind, c("overview", "trace", "posterior", "pairs"), "kind")
  sampled <- colnames(x$draws)[-(1:2)]
  names <- vapply(names %||% utils::head(sampled, 6L), check_choice, "", sampled, "names")
  if (kind == "pairs") {
    if (length(names) < 2L) stop_argument("kind = \"pairs\" needs two parameters or more.")
    graphics::pairs(x$draws[names], pch = 20, cex = 0.3, col = line_colours(1L), ...)
    return(invisible(x))
  }
  shape <- if (kind == "overview") c(length(names), 2L) else grDevices::n2mfrow(length(names))
  if (prod(shape) > 1L) {
    saved <- graphics::par(c("mfrow", "cex", "mar", "mgp"))
    on.exit(graphics::par(saved))
    graphics::par(mfrow = shape, mar = c(3.2, 3.5, 1, 1), mgp = c(2, 0.7, 0))
  }
  for (name in names) {
    chains <- split(x$draws[[name]], x$draws$chain)
    if (kind != "posterior") draw_trace(chains, name, list(...))
    if (kind != "trace") draw_marginal(chains, name, list(...))
  }
  invisible(x)
}

draw_trace <- function(chains, name, settings) {
  new_panel(c(1, lengths(chains)), unlist(chains), settings, xlab = "Draw", ylab = name)
  Map(graphics::lines, chains, col = line_colours(length(chains)), lwd = 0.5)
}

# A histogram, which unlike a smoothed density puts no mass beyond a parameter's bounds.
draw_marginal <- function(chains, name, settings) {
  ends <- quantile(unlist(chains), c(0.002, 0.998), names = FALSE)
  # Chains that never moved have no width.
  ends <- ends + (ends[1L] == ends[2L]) * c(-1e-3, 1e-3) * max(abs(ends[1L]), 1e-300)
  breaks <- seq(ends[1L], ends[2L], length.out = 31L)
  height <- function(draws) {
    tabulate(findInterval(draws, breaks, TRUE), 30L) / length(draws) / diff(breaks)
  }
  heights <- lapply(chains, height)
  new_panel(breaks, c(0, unlist(heights)), settings, xlab = name, ylab = "Density")
  graphics::rect(
    breaks[-31L], 0, breaks[-1L], height(unlist(chains)),
    col = "grey88", border = "white"
  )
  middles <- (breaks[-1L] + breaks[-31L]) / 2
  Map(graphics::lines, list(middles), heights, col = line_colours(length(chains)))
}
