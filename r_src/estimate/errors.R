# Standard errors, from the information at the estimate.

# The kind of information for each row of theta.
choose_information <- function(model, theta, information, method) {
  kinked <- logical(nrow(theta))
  for (part in Filter(function(part) !is.null(part$family$kernel$smooth), model$law$parts)) {
    par <- law_par(part$law, mean_slots(model, theta, seq_along(kinked))[part$slots])
    kinked <- kinked | part$family$kernel$kinked(par)
  }
  # With groups there are too few independent scores for their outer product.
  kinked <- kinked & is.null(model$design[["group"]]) & is.null(model$design[["cluster"]])
  if (any(kinked) && information == "observed") {
    stop_argument(
      "'", model$family$name, "' has a kink at its maximum, so the observed information does not ",
      "exist. Use information = \"empirical\" or \"expected\"."
    )
  }
  known_shape <- model$plain && length(model$law$par) > 0L && length(model$law$shapes) == 0L
  preferred <- c(
    setdiff(information, "auto"), algorithm_of(model$family, method)$information,
    if (known_shape) model$family$information
  )
  usual <- ifelse(kinked, "empirical", "observed")
  rep_len(if (length(preferred)) preferred[1L] else usual, nrow(theta))
}

# list(se, vcov) for the free parameters, with a row for each sample. An entry is NaN where the
# usual theory does not hold: for a parameter on its limit, for a location pinned to a density's
# edge, and for everything when there is no maximum.
standard_errors <- function(model, state, params, status, kinds) {
  size <- length(model$free)
  limited <- on_limits(model, state$theta)
  covariance <- matrix(0, length(status), size^2)
  for (kind in if (size > 0L) unique(kinds[is_maximum(status)])) {
    rows <- which(is_maximum(status) & kinds == kind)
    dropped <- limited[rows, , drop = FALSE]
    covariance[rows, ] <- covariance_rows(model, batch_rows(state, rows), kind, dropped)
  }
  undefined <- limited | !is_maximum(status)
  walls <- model$index$extra[vapply(model$free_extras, `[[`, TRUE, "wall")]
  undefined[row_totals(limited[, walls, drop = FALSE]) > 0, model$index$location] <- TRUE

  map <- coordinate_map(model, steps = FALSE)
  if (is.null(model$design)) {
    covariance <- covariance * across(tcrossprod(diag(map)), length(status))
  } else {
    mapped <- function(one) map %*% tcrossprod(matrix(one, size), map)
    covariance[] <- t(apply(covariance, 1L, mapped))
  }
  covariance[outer_rows(undefined, `|`)] <- NaN
  # The slopes are kept apart, so that an error survives in units where its square would overflow.
  slopes <- params[, model$free, drop = FALSE]
  for (j in seq_len(size)) {
    slopes[, j] <- model$predictors[[model$slot[j]]]$scale$slope(slopes[, j]) * model$steps[, j]
  }
  shown <- order(match(model$free, colnames(params)))
  se <- slopes * sqrt(covariance[, diagonal_cells(size), drop = FALSE])
  vcov <- (covariance * outer_rows(slopes))[, c(outer(shown, (shown - 1L) * size, `+`))]
  list(se = se[, shown, drop = FALSE], vcov = matrix(vcov, length(status)))
}
