# The posterior's modes, each with a normal approximation: list(centre, root, log_mass), where
# root %*% t(root) is the covariance. Curvature is measured over a good part of a standard
# deviation, so a kink or an edge in the density does no harm.

# They are found on a thinned copy of a large sample, and `settled_modes` then moves them.
rough_modes <- function(target) {
  small <- target
  small$model <- thin_model(target$model)
  starts <- posterior_starts(small)
  guesses <- Map(first_guess, list(small), split(starts$theta, row(starts$theta)), starts$long_shot)
  heights <- function(modes) vapply(modes, `[[`, 0, "value")
  modes <- list()
  for (first in guesses[order(-heights(guesses))]) {
    hopeless <- first$long_shot && first$value < max(-Inf, heights(modes)) - 20
    if (first$value > -Inf && !hopeless) {
      modes <- c(modes, climb_posterior(small, first, modes))
    }
  }
  if (length(modes) == 0L) {
    stop_data(
      "The posterior density of '", target$model$family$name, "' is zero, to machine precision, ",
      "at every start. Check that the priors and the fixed values are in the data's unit."
    )
  }
  modes
}

settled_modes <- function(target, modes) {
  modes <- Reduce(function(found, mode) c(found, climb_posterior(target, mode, found)), modes, NULL)
  mass <- vapply(modes, `[[`, 0, "log_mass")
  modes[mass > max(mass) - 12]
}

# The starts of the likelihood's search.
posterior_starts <- function(target) {
  model <- target$model
  starts <- starting_points(model)
  if (!is.null(model$design) && !is_compound(model$family)) {
    # With many coefficients the analytic derivatives are far cheaper than differences.
    climbed <- climb(smoothed_model(model), starts$theta, held = model$index$extra, most = 20L)
    starts$theta[climbed$settled, ] <- climbed$theta[climbed$settled, ]
    # What is still far from the top after that is not worth the cost of a climb.
    starts$long_shot <- starts$long_shot | climbed$settled | target$size > 8L
  }
  starts
}

# A start, moved inside the priors' support.
first_guess <- function(target, theta, long_shot) {
  model <- target$model
  coefficients <- target$origin + drop(target$map %*% theta)
  for (j in target$bounded) {
    ends <- target$axes[[j]]$ends
    margin <- min(0.02 * diff(ends), 0.02 * abs(target$map[j, j]))
    coefficients[j] <- min(max(coefficients[j], ends[1L] + margin), ends[2L] - margin)
  }
  centre <- target_position(target, t(coefficients))
  # Steps of about one standard error in theta, carried over to x.
  root <- diag(1 / sqrt(model$nobs), target$size)
  for (j in target$bounded) {
    row <- drop(target$map[j, ] %*% diag(1 / sqrt(model$nobs), target$size)) /
      target$axes[[j]]$stretch$slope(coefficients[j])
    root[j, ] <- row / max(1, abs(row))
  }
  list(
    centre = drop(centre), root = root, value = log_posterior(target, centre),
    long_shot = long_shot
  )
}

# A step in one of many coefficients crosses too few kinks to show a curvature, so they are rounded
# over about the width that the posterior itself blurs them.
smoothed_model <- function(model) {
  if (!is_kinked(model) || is.null(model$design)) {
    return(model)
  }
  rounded_model(model, sqrt(length(model$free) / model$nobs) / 2)
}

# Returns a list of one mode, or of none if the climb runs into a mode that is already `known`. It
# moves only along the columns of `root`.
climb_posterior <- function(target, mode, known = list(), most = 60L, tolerance = 0.01) {
  surface <- posterior_surface(target, mode)
  size <- ncol(mode$root)
  is_known <- function(u) any(vapply(known, mode_distance, 0, c(surface$place(u))) < 0.5)
  top <- climb(surface, numeric(size), most = most, done = function(state, open) {
    is_known(state$theta) || state$gain < tolerance * size
  })
  if (is_known(top$theta)) {
    return(list())
  }
  list(with_mass(list(
    centre = c(surface$place(top$theta)), root = surface$root(), value = top$value
  )))
}

# The log posterior as an objective for `climb`, on axes that are four of `mode`'s standard
# deviations long. Its derivatives are differences in the frame of the best point's own normal
# approximation, which is measured again until it agrees with itself.
posterior_surface <- function(target, mode) {
  target$model <- smoothed_model(target$model)
  axes <- 4 * mode$root
  size <- ncol(axes)
  best <- list(value = -Inf, frame = diag(0.25, size))
  place <- function(u) t(mode$centre + tcrossprod(axes, u))
  evaluate <- function(surface, u, order, ...) {
    if (order == 0L) {
      return(list(value = log_posterior(target, place(u))))
    }
    frame <- best$frame
    for (attempt in 1:12) {
      local <- local_quadratic(target, c(place(u)), axes %*% frame)
      if (local$value < max(best$value, -.Machine$double.xmax)) break
      if (!all(local$usable)) {
        frame[, !local$usable] <- frame[, !local$usable] / 4
        next
      }
      gradient <- solve(t(frame), local$gradient, tol = 0)
      parts <- eigen(local$information, symmetric = TRUE)
      curvature <- pmax(abs(parts$values), 0.1)
      # The symmetric root, since the eigenvectors' signs and order are at the mercy of rounding.
      frame <- frame %*% parts$vectors %*% (t(parts$vectors) / sqrt(curvature))
      best <<- list(value = local$value, frame = frame, gradient = gradient)
      far <- sum((gradient %*% frame)^2) > 1
      if (any(far, attempt >= 8L, all(curvature > 0.4 & curvature < 2.5))) break
    }
    found <- local$value == best$value && local$value > -Inf
    list(
      value = local$value, gradient = as_rows(if (found) best$gradient else rep(NaN, size)),
      hessian = as_rows(-c(crossprod(solve(best$frame, tol = 0))))
    )
  }
  list(
    evaluate = evaluate, place = place, root = function() axes %*% best$frame, nobs = 1,
    lower = rep(-Inf, size), upper = rep(Inf, size)
  )
}

with_mass <- function(mode) {
  mode$log_mass <- mode$value + sum(log(abs(diag(qr.R(qr(mode$root, tol = 0))))))
  mode
}

# The squared distance, in standard deviations.
mode_distance <- function(mode, point) {
  sum(solve(mode$root, point - mode$centre, tol = 0)^2)
}

# The slope and curvature along the columns of `root`, by differences over half of each.
local_quadratic <- function(target, centre, root) {
  size <- ncol(root)
  pairs <- which(upper.tri(diag(size)), arr.ind = TRUE)
  steps <- cbind(root, root[, pairs[, 1L], drop = FALSE] + root[, pairs[, 2L], drop = FALSE]) / 2
  values <- log_posterior(target, t(centre + cbind(0, steps, -steps)))
  ahead <- values[1L + seq_len(ncol(steps))]
  behind <- values[1L + ncol(steps) + seq_len(ncol(steps))]
  bends <- 4 * (2 * values[1L] - ahead - behind)
  own <- bends[seq_len(size)]
  information <- diag(own, size)
  information[pairs] <- information[pairs[, 2:1, drop = FALSE]] <-
    (bends[-seq_len(size)] - own[pairs[, 1L]] - own[pairs[, 2L]]) / 2
  usable <- is.finite(own) & abs(own) < 200
  list(
    value = values[1L], gradient = (ahead - behind)[seq_len(size)], information = information,
    usable = if (all(usable)) is.finite(rowSums(information)) else usable
  )
}
