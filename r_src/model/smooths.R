# The penalty on the smooths' coefficients, and the choice of its weights.

# Each smooth, with its penalty beta' S beta as the sum of squares of `start` + `slopes` %*% theta,
# and the `place` of its coefficients.
smooth_quadratics <- function(model) {
  map <- coordinate_map(model)
  origin <- coordinate_origin(model)
  lapply(design_smooths(model$design), function(smooth) {
    names <- colnames(model$design[[smooth$side]])[smooth$columns]
    place <- match(names, model$free)
    if (anyNA(place)) {
      stop_argument("The coefficients of ", smooth$label, " cannot be fixed.")
    }
    # As a sum of squares, which a heavy weight cannot round below zero.
    parts <- eigen(matrix(smooth$penalty, length(place)), symmetric = TRUE)
    used <- seq_len(smooth$rank)
    root <- t(parts$vectors[, used, drop = FALSE]) * sqrt(parts$values[used])
    c(
      smooth,
      list(
        place = place, slopes = root %*% map[place, , drop = FALSE],
        start = drop(root %*% origin[place])
      )
    )
  })
}

smooth_penalty <- function(model, quadratics = smooth_quadratics(model)) {
  weights <- sqrt(unlist(lapply(quadratics, function(one) rep(one$smoothing %||% 0, one$rank))))
  slopes <- weights * do.call(rbind, lapply(quadratics, `[[`, "slopes"))
  start <- weights * unlist(lapply(quadratics, `[[`, "start"))
  hessian <- crossprod(slopes)
  function(theta, order, ...) {
    roughness <- tcrossprod(theta, slopes) + across(start, nrow(theta))
    list(
      value = row_totals(roughness^2) / 2, gradient = roughness %*% slopes,
      hessian = if (order == 2L) across(hessian, nrow(theta))
    )
  }
}

# Weights under which the penalty and the data have about equal say.
even_smoothing <- function(model) {
  vapply(smooth_quadratics(model), function(one) model$nobs / median(svd(one$slopes)$d)^2, 0)
}

# The likelihood alone, near theta: its gradient and its information on the coordinates that are
# free to move, with any upward curvature reversed.
unpenalised_quadratic <- function(model, theta) {
  if (is_kinked(model)) model <- rounded_model(model, sqrt(length(theta) / model$nobs) / 2)
  model$penalties$smooths <- NULL
  at <- loglik(model, theta, 2L)
  free <- !c(on_limits(model, theta))
  parts <- eigen(matrix(-at$hessian, length(theta))[free, free], symmetric = TRUE)
  list(
    free = free, gradient = at$gradient[free],
    information = parts$vectors %*% (t(parts$vectors) * pmax(abs(parts$values), 1e-8))
  )
}

# The weights that maximise Laplace's approximation to the marginal likelihood, with the likelihood
# taken as quadratic about theta. Also the `gain` in that criterion.
chosen_smoothing <- function(model, theta) {
  local <- unpenalised_quadratic(model, theta)
  quadratics <- smooth_quadratics(model)
  slopes <- lapply(quadratics, function(one) one$slopes[, local$free, drop = FALSE])
  roughness <- lapply(quadratics, function(one) one$start + drop(one$slopes %*% theta))
  ranks <- vapply(quadratics, `[[`, 0, "rank")
  criterion <- function(log_weights) {
    total <- function(f) {
      Reduce(`+`, Map(function(i, weight) weight * f(i), seq_along(slopes), exp(log_weights)))
    }
    root <- chol(local$information + total(function(i) crossprod(slopes[[i]])))
    gradient <- local$gradient - total(function(i) drop(roughness[[i]] %*% slopes[[i]]))
    step <- backsolve(root, backsolve(root, gradient, transpose = TRUE))
    rise <- sum(local$gradient * step) - sum(step * (local$information %*% step)) / 2
    penalty <- total(function(i) sum((roughness[[i]] + slopes[[i]] %*% step)^2))
    rise - penalty / 2 + sum(ranks * log_weights) / 2 - sum(log(diag(root)))
  }
  even <- log(even_smoothing(model))
  now <- best <- log(vapply(quadratics, `[[`, 0, "smoothing"))
  # The criterion levels off towards a straight line, and may have a second peak there.
  for (i in rep(seq_along(best), min(length(best), 3L))) {
    along <- function(value) criterion(replace(best, i, value))
    grid <- even[i] + seq(-14, 14, 2)
    top <- grid[which.max(vapply(grid, along, 0))]
    best[i] <- optimize(along, top + c(-2, 2), maximum = TRUE, tol = 1e-3)$maximum
  }
  list(weights = exp(best), gain = criterion(best) - criterion(now))
}

# Each smooth's effective degrees of freedom: its share of the trace of the hat matrix.
smooth_degrees <- function(model, theta) {
  local <- unpenalised_quadratic(model, theta)
  free <- local$free
  penalties <- lapply(
    smooth_quadratics(model),
    function(one) one$smoothing * crossprod(one$slopes[, free, drop = FALSE])
  )
  covariance <- chol2inv(chol(local$information + Reduce(`+`, penalties)))
  lengths(lapply(design_smooths(model$design), `[[`, "columns")) -
    vapply(penalties, function(one) sum(covariance * one), 0)
}
