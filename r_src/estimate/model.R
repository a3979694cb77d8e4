# A model ties a family to a sample and says how the optimiser's vector, `theta`, maps to the
# parameters. `theta` holds the free location coefficients, the free spread coefficients and the
# free extra parameters, in that order. It is centred and scaled by the data, so the optimiser
# meets the same problem in any unit and with covariates centred or not.
#
# design:  NULL, or list(location, offset, spread, spread_offset): model matrices with named
#          columns for log(location) and log(spread), and their offsets. Each may be NULL.
# fixed:   named values that are not estimated.
# penalty: NULL, or function(par) to subtract from the log-likelihood.
new_model <- function(family, sample, design = NULL, fixed = NULL, penalty = NULL) {
  link <- family$link
  parameters <- model_parameters(family, design)
  fixed <- check_values(fixed, parameters, "'fixed'")
  weights <- sample$weights

  response <- centred_response(link, sample, design, fixed)
  location <- response$predictor
  residual <- typical_values(response$lower, response$upper)
  unit <- robust_spread(residual, weights)
  location$map <- location$map * unit
  location$step <- unit
  spread <- spread_predictor(link, design, fixed, unit, length(residual))

  extras <- family$kernel$parameters
  free_extras <- extras[setdiff(names(extras), names(fixed))]
  part <- rep(c("location", "spread", "extra"), c(location$size, spread$size, length(free_extras)))
  limits <- vapply(free_extras, function(one) one$scale$to(one$search), numeric(2))
  # Spreads more than e^30 below the data's own are collapses, not fits.
  least_spread <- if (is.null(spread$basis)) -30 else -Inf
  list(
    family = family, link = link, kernel = family$kernel, sample = sample, design = design,
    parameters = parameters, fixed = fixed, penalty = penalty,
    free = c(location$names, spread$names, names(free_extras)), free_extras = free_extras,
    par = lapply(extras, function(one) if (one$name %in% names(fixed)) fixed[[one$name]]),
    location = location, spread = spread, unit = unit, residual = residual,
    index = split(seq_along(part), factor(part, c("location", "spread", "extra"))),
    lower = unname(c(rep(-Inf, location$size), rep(least_spread, spread$size), limits[1L, ])),
    upper = unname(c(rep(Inf, location$size + spread$size), limits[2L, ])),
    blocks = observation_blocks(response, weights, location, spread),
    constant = jacobian_constant(link, sample),
    plain = is.null(design) && is_uncensored(sample)
  )
}

# The family's parameters, with regression coefficients in place of those that have a design.
model_parameters <- function(family, design = NULL) {
  if (is.null(design)) {
    return(family$parameters)
  }
  link <- family$link
  expanded <- lapply(unname(family$parameters), function(parameter) {
    columns <- if (parameter$name == link$location) {
      design$location
    } else if (identical(parameter$name, link$spread)) {
      design$spread
    }
    if (is.null(columns)) list(parameter) else lapply(colnames(columns), new_parameter)
  })
  by_name(unlist(expanded, recursive = FALSE))
}

# The log-likelihood's term in -log(t), which no parameter touches.
jacobian_constant <- function(link, sample) {
  if (!link$logged) {
    return(0)
  }
  if (is.null(sample$upper)) {
    return(-weighted_sum(log(sample$lower), sample$weights))
  }
  exact <- sample$lower == sample$upper
  -weighted_sum(log(sample$lower[exact]), sample$weights[exact])
}

weighted_sum <- function(values, weights) {
  if (is.null(weights)) sum(values) else sum(weights * values)
}

# The parameters, by name and in their own units.
natural_params <- function(model, theta) {
  link <- model$link
  location <- predictor_coefficients(model$location, theta[model$index$location])
  if (is.null(model$design$location)) {
    location <- from_deviation(link, location, model$location$centre)
  }
  spread <- predictor_coefficients(model$spread, theta[model$index$spread])
  if (is.null(model$design$spread)) {
    spread <- exp(spread)
  }
  extras <- unlist(extra_values(model, theta)[names(model$free_extras)])
  c(setNames(c(location, spread, extras), model$free), model$fixed)[names(model$parameters)]
}

extra_values <- function(model, theta) {
  par <- model$par
  for (i in seq_along(model$free_extras)) {
    parameter <- model$free_extras[[i]]
    at <- model$index$extra[i]
    par[[parameter$name]] <- if (theta[at] == model$lower[at]) {
      parameter$search[1L]
    } else if (theta[at] == model$upper[at]) {
      parameter$search[2L]
    } else {
      parameter$scale$from(theta[at])
    }
  }
  par
}

# The inverse of `natural_params`.
working_params <- function(model, params) {
  location <- params[model$location$names]
  if (is.null(model$design$location)) {
    location <- deviation(model$link, location, model$location$centre)
  }
  spread <- params[model$spread$names]
  if (is.null(model$design$spread)) {
    spread <- log(spread)
  }
  unname(c(
    predictor_coordinates(model$location, location), predictor_coordinates(model$spread, spread),
    vapply(model$free_extras, function(one) one$scale$to(params[[one$name]]), 0)
  ))
}

# d natural / d theta, as diag(slope) %*% map. Kept apart so that a standard error survives in
# units where its square would overflow.
working_jacobian <- function(model, params) {
  index <- model$index
  map <- diag(length(model$free))
  map[index$location, index$location] <- model$location$map
  map[index$spread, index$spread] <- model$spread$map
  slope <- vapply(model$free, function(name) {
    model$parameters[[name]]$scale$slope(params[[name]])
  }, 0)
  list(slope = slope, map = map)
}

within_limits <- function(model, theta) {
  pmin.int(pmax.int(theta, model$lower), model$upper)
}
