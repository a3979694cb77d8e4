# A posterior often trails off along a low, narrow ridge: towards a limit of the family, or where
# beta runs away. A proposal fitted at the mode would never land on it, so each coordinate that may
# have one is walked along, with the others kept at their best.

# Normal approximations, like those of modes, to the stretches of ridge that `modes` neglect.
ridge_pieces <- function(target, modes) {
  model <- target$model
  runaway <- if (model$link$curved && is.null(model$design)) model$index$location
  if (target$size < 2L) {
    return(list())
  }
  modes <- modes[order(-vapply(modes, `[[`, 0, "log_mass"))]
  top <- modes[[1L]]
  pieces <- list()
  for (mode in utils::head(modes, 4L)) {
    for (j in c(model$index$extra, runaway)) {
      pieces <- c(pieces, walk_ridge(target, mode, j, -1), walk_ridge(target, mode, j, 1))
    }
  }
  Filter(function(piece) {
    expected <- vapply(modes, function(mode) mode$value - mode_distance(mode, piece$centre) / 2, 0)
    piece$value > max(expected) + 2 && piece$log_mass > top$log_mass - 9
  }, pieces)
}

walk_ridge <- function(target, mode, j, side) {
  spread <- sqrt(sum(mode$root[j, ]^2))
  # The frame is turned so that its first column alone moves coordinate j.
  across <- mode$root %*% qr.Q(qr(mode$root[j, ]), complete = TRUE)[, -1L, drop = FALSE]
  across[j, ] <- 0
  stride <- side * 2 * drop(mode$root %*% mode$root[j, ]) / spread
  at <- list(centre = mode$centre, root = across, value = mode$value)
  pieces <- list()
  for (step in 1:12) {
    # A long stride can leave a ridge that bends.
    for (share in c(1, 0.4)) {
      guess <- list(centre = at$centre + share * stride, root = at$root)
      following <- climb_posterior(target, guess, most = 5L, tolerance = 0.2)[[1L]]
      if (isTRUE(following$value > at$value - 7)) break
    }
    stride <- following$centre - at$centre
    piece <- with_mass(replace(following, "root", list(cbind(following$root, stride / 2))))
    if (!isTRUE(piece$log_mass > mode$log_mass - 11)) break
    pieces <- c(pieces, list(piece))
    # Longer strides where the ridge is level.
    stride <- stride * if (following$value > at$value - 1) 1.5 else 1
    at <- following
    # A normal posterior has fallen by 8 here, and has no ridge.
    if (step == 2L && following$value < mode$value - 7.5) break
  }
  pieces
}
