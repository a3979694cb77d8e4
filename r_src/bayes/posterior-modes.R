# The posterior's modes, each with a normal approximation: list(centre, root, log_mass), where
# root %*% t(root) is the covariance. Curvature is measured over a good part of a standard
# deviation, so a kink or an edge in the density does no harm.

# They are found on a thinned copy of a large sample, and `settled_modes` then moves them.
rough_modes <- function(target) {
  small <- target
  small$model <- thin_model(target$model, thinned_size(target$model))
  guesses <- lapply(starting_points(small$model), first_guess, target = small)
  modes <- list()
  for (first in guesses[order(-peak_values(guesses))]) {
    hopeless <- first$long_shot && first$value < max(-Inf, peak_values(modes)) - 20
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

# A start of the likelihood's search, moved inside the priors' support.
first_guess <- function(target, start) {
  model <- target$model
  theta <- start$theta
  if (!is.null(model$design)) {
    # With many coefficients the analytic derivatives are far cheaper than differences.
    climbed <- climb_newton(smoothed_model(model), theta, held = model$index$extra, most = 15L)
    if (climbed$settled) theta <- climbed$theta
    # What is still far from the top after that is not worth the cost of a climb.
    start$long_shot <- start$long_shot || climbed$settled || target$size > 8L
  }
  coefficients <- target$origin + drop(target$map %*% theta)
  for (j in target$bounded) {
    ends <- target$axes[[j]]$ends
    margin <- min(0.02 * diff(ends), 0.02 * abs(target$map[j, j]))
    coefficients[j] <- min(max(coefficients[j], ends[1L] + margin), ends[2L] - margin)
  }
  centre <- target_position(target, t(coefficients))
  # Steps of about one standard error in theta, carried over to x.
  root <- diag(1 / sqrt(model$sample$nobs), target$size)
  for (j in target$bounded) {
    row <- drop(target$map[j, ] %*% diag(1 / sqrt(model$sample$nobs), target$size)) /
      target$axes[[j]]$stretch$slope(coefficients[j])
    root[j, ] <- row / max(1, abs(row))
  }
  list(
    centre = drop(centre), root = root, value = log_posterior(target, centre),
    long_shot = start$long_shot
  )
}

# A step in one of many coefficients crosses too few kinks to show a curvature, so they are rounded
# over about the width that the posterior itself blurs them.
smoothed_model <- function(model) {
  if (is.null(model$kernel$smooth) || is.null(model$design)) {
    return(model)
  }
  rounded_model(model, sqrt(length(model$free) / model$sample$nobs) / 2)
}

# Newton's method, in the frame of the latest approximation. Returns a list of one mode, or of none
# if the climb runs into a mode that is already `known`. It moves only along the columns of `root`.
climb_posterior <- function(target, mode, known = list(), most = 60L, tolerance = 0.01) {
  target$model <- smoothed_model(target$model)
  idle <- 0L
  lengths <- c(8, 4, 2, 1, 0.5, 0.2, 0.05, 0.01, 0)
  for (iteration in seq_len(most)) {
    if (any(vapply(known, mode_distance, 0, mode$centre) < 0.5)) {
      return(list())
    }
    local <- local_quadratic(target, mode$centre, mode$root)
    mode$value <- local$value
    if (!all(local$usable)) {
      mode$root[, !local$usable] <- mode$root[, !local$usable] / 4
      next
    }
    parts <- eigen(local$information, symmetric = TRUE)
    curvature <- pmax(abs(parts$values), 0.1)
    along <- drop(crossprod(parts$vectors, local$gradient)) / sqrt(curvature)
    turned <- mode$root %*% (parts$vectors / rep(sqrt(curvature), each = length(curvature)))
    trials <- t(mode$centre + outer(drop(turned %*% along), lengths))
    values <- log_posterior(target, trials)
    best <- which.max(values)
    # The symmetric root, since the eigenvectors' signs and order are at the mercy of rounding.
    mode <- list(
      centre = trials[best, ], root = tcrossprod(turned, parts$vectors), value = values[best]
    )
    idle <- if (values[best] - local$value < tolerance * length(along)) idle + 1L else 0L
    if (idle >= if (all(curvature > 0.4 & curvature < 2.5)) 1L else 8L) break
  }
  list(with_mass(mode))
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
