# A posterior as a density on the whole of R^d. Samplers move `x`, a matrix with a row for each
# point. It is the model's own `theta`, except that a coordinate whose prior has an end is stretched
# over the line. Three scales are involved:
#
#   value         the parameter as users see it
#   coefficient   its logarithm or working scale, which is origin + map %*% theta
#   x             theta, or a bounded coefficient on `unbounded_scale`

new_target <- function(model, priors) {
  axes <- Map(function(parameter, scale) {
    prior <- priors$each[[parameter$name]]
    support <- prior_support(prior, parameter)
    ends <- scale$to(support)
    list(
      scale = scale, prior = prior, support = support, ends = ends,
      stretch = unbounded_scale(ends[1L], ends[2L])
    )
  }, model$parameters[model$free], coordinate_scales(model))
  list(
    model = collapse_ties(model), axes = axes, size = length(axes), joint = priors$joint,
    locate = target_points, map = coordinate_map(model), origin = coordinate_origin(model),
    bounded = which(vapply(axes, function(axis) any(is.finite(axis$ends)), TRUE))
  )
}

# list(theta, values, log_prior), where the prior is a density in x.
target_points <- function(target, x) {
  theta <- x
  map <- target$map
  log_prior <- 0
  held <- list()
  # The map is triangular, so each bounded coefficient fixes its theta given the later ones.
  for (j in rev(target$bounded)) {
    stretch <- target$axes[[j]]$stretch
    held[[j]] <- stretch$from(x[, j])
    theta[, j] <- 0
    theta[, j] <- (held[[j]] - target$origin[j] - theta %*% map[j, ]) / map[j, j]
    log_prior <- log_prior + log(pmax.int(stretch$slope(held[[j]]), 0))
  }
  coefficients <- tcrossprod(theta, map)
  values <- target$axes
  for (j in seq_along(values)) {
    axis <- target$axes[[j]]
    coefficient <- if (j %in% target$bounded) held[[j]] else coefficients[, j] + target$origin[j]
    value <- axis$scale$from(coefficient)
    value[!(value > axis$support[1L] & value < axis$support[2L])] <- NA
    if (!is.null(axis$prior)) {
      log_prior <- log_prior + prior_logpdf(axis$prior, value) + log(axis$scale$slope(value))
    }
    values[[j]] <- value
  }
  joint <- target$joint
  if (!is.null(joint)) {
    away <- theta[, joint$index, drop = FALSE] - rep(joint$centre, each = nrow(x))
    log_prior <- log_prior - rowSums((away %*% joint$root)^2) / 2
  }
  list(theta = theta, values = values, log_prior = log_prior)
}

# The coefficients of a list of values by name, as a matrix.
target_coefficients <- function(target, values) {
  do.call(cbind, lapply(names(target$axes), function(name) {
    target$axes[[name]]$scale$to(values[[name]])
  }))
}

# The x that goes with a matrix of coefficients.
target_position <- function(target, coefficients) {
  x <- coefficient_coordinates(target$model, coefficients)
  for (j in target$bounded) {
    x[, j] <- target$axes[[j]]$stretch$to(coefficients[, j])
  }
  x
}

# The log of the posterior density at each row of x, up to a constant.
log_posterior <- function(target, x, progress = NULL) {
  model <- target$model
  points <- target$locate(target, x)
  value <- rep(-Inf, nrow(x))
  usable <- which(is.finite(points$log_prior) & within_reach(model, points$theta))
  for (rows in in_batches(usable, model_size(model), 2L * chunk_size)) {
    value[rows] <- points$log_prior[rows] + loglik(model, points$theta[rows, , drop = FALSE])$value
    if (!is.null(progress)) report_progress(progress, rows[length(rows)], usable[length(usable)])
  }
  value[!is.finite(value)] <- -Inf
  value
}

# Further out z overflows, and the likelihood has long been zero.
within_reach <- function(model, theta) {
  reach <- rowSums(abs(theta[, model$index$spread, drop = FALSE]))
  if (model$link$logged) {
    reach <- reach + model$unit * rowSums(abs(theta[, model$index$location, drop = FALSE])) / 4
  }
  reach < 150
}
