# A model is a law, blocks of observations, a predictor for each of the law's slots, and penalties.
# `theta` holds the predictors' coordinates side by side, with a row for each point to be scored. It
# is centred and scaled by the data, so a search meets the same problem in any unit and with
# covariates centred or not.
#
# sample:  one sample, or several joined by `join_samples`. Each row of theta then belongs to one of
#          these `members`, and the model must go through `collapse_ties` before it is evaluated.
# design:  NULL, or list(location, offset, spread, spread_offset, shapes): model matrices with named
#          columns for log(location), log(spread) and, by name, any shape's working value; and the
#          offsets. Each may be NULL. The members share it.
# fixed:   named values that are not estimated.
# penalty: NULL, or what `skew_penalty` gives.
new_model <- function(family, sample, design = NULL, fixed = NULL, penalty = NULL) {
  link <- family$link
  parameters <- model_parameters(family, design)
  fixed <- check_values(fixed, parameters, "'fixed'")
  law <- link_kernel_law(family, fixed)

  response <- centred_response(link, sample, design, fixed)
  residual <- typical_values(response$lower, response$upper)
  unit <- robust_spread(residual, if (is.null(design)) sample$member)
  response$predictor$step <- unit
  predictors <- placed_predictors(c(
    list(response$predictor, spread_predictor(link, design, fixed, unit)),
    lapply(unname(law$shapes), shape_predictor, design, fixed)
  ))
  names(predictors) <- law$slots
  sizes <- vapply(predictors, `[[`, 0L, "size", USE.NAMES = FALSE)
  limits <- vapply(predictors, `[[`, numeric(2L), "limits", USE.NAMES = FALSE)
  slot <- rep.int(seq_along(sizes), sizes)
  count <- length(unit)
  constant <- vapply(predictors, function(one) is.null(one$basis), TRUE, USE.NAMES = FALSE)
  model <- list(
    family = family, link = link, kernel = family$kernel, law = law, sample = sample,
    design = design, parameters = parameters, fixed = fixed, predictors = predictors,
    free = as.character(unlist(lapply(predictors, `[[`, "names"), use.names = FALSE)), slot = slot,
    lower = limits[1L, slot], upper = limits[2L, slot], cells = hessian_cells(slot, length(sizes)),
    steps = matrix(c(rep.int(unit, sizes[1L]), rep(1, count * sum(sizes[-1L]))), count),
    # `extra` are the shapes that have no covariates, which are the coordinates with a search range.
    index = list(
      location = which(slot == 1L), spread = which(slot == 2L),
      extra = which(slot > 2L & constant[slot])
    ),
    free_extras = law$shapes[constant[-(1:2)] & sizes[-(1:2)] > 0L],
    unit = unit, residual = residual, nobs = sample$nobs,
    blocks = observation_blocks(response, sample, predictors),
    constant = jacobian_constant(link, sample), plain = is.null(design) && is_uncensored(sample)
  )
  model$penalties <- if (!is.null(penalty)) list(skew = shape_penalty(model, penalty))
  model
}

# Gives each predictor its `index` in theta.
placed_predictors <- function(predictors) {
  before <- 0L
  for (j in seq_along(predictors)) {
    predictors[[j]]$index <- before + seq_len(predictors[[j]]$size)
    before <- before + predictors[[j]]$size
  }
  predictors
}

# For each pair of slots, the Hessian's cells for their coordinates and then the mirrored cells.
hessian_cells <- function(slot, count) {
  place <- matrix(seq_len(length(slot)^2), length(slot))
  mirror <- t(place)
  lapply(seq_len(count), function(j) {
    lapply(seq_len(j), function(k) c(place[slot == j, slot == k], mirror[slot == j, slot == k]))
  })
}

# The family's parameters, with regression coefficients in place of those that have a design.
model_parameters <- function(family, design = NULL) {
  if (is.null(design)) {
    return(family$parameters)
  }
  columns <- parameter_columns(family$link, design)
  by_name(unlist(lapply(unname(family$parameters), function(parameter) {
    own <- columns[[parameter$name]]
    if (is.null(own)) list(parameter) else lapply(colnames(own), new_parameter)
  }), recursive = FALSE))
}

# The log-likelihood's term in -log(t), which no parameter touches.
jacobian_constant <- function(link, sample) {
  if (!link$logged) {
    return(0)
  }
  exact <- if (!is.null(sample$upper)) sample$lower == sample$upper
  terms <- log(if (is.null(exact)) sample$lower else replace(sample$lower, !exact, 1))
  if (is.null(sample$member)) {
    return(-weighted_sum(terms, sample$weights))
  }
  -member_sums(terms * (sample$weights %||% 1), sample$member)
}

# The parameters in their own units: a named column for each, and a row for each row of theta.
natural_params <- function(model, theta, members = 1L) {
  theta <- as_rows(theta)
  for (predictor in model$predictors) {
    index <- predictor$index
    if (length(index) == 0L) next
    coefficients <- predictor_coefficients(predictor, theta[, index, drop = FALSE], members)
    shape <- model$free_extras[[predictor$names[1L]]]
    theta[, index] <- if (!is.null(shape)) {
      from_working(shape, coefficients)
    } else if (!is.null(predictor$centre)) {
      from_deviation(model$link, coefficients, of_members(predictor$centre, members))
    } else {
      predictor$scale$from(coefficients)
    }
  }
  params <- cbind(theta, matrix(as.double(model$fixed), nrow(theta), length(model$fixed), TRUE))
  colnames(params) <- c(model$free, names(model$fixed))
  params[, names(model$parameters), drop = FALSE]
}

# The inverse of `natural_params`, for one sample. `params` is a named vector, or a list of them.
working_params <- function(model, params) {
  scales <- coordinate_scales(model)
  coefficients <- lapply(seq_along(scales), function(j) scales[[j]]$to(params[[model$free[j]]]))
  theta <- coefficient_coordinates(model, do.call(cbind, coefficients))
  if (is.list(params)) theta else as.vector(theta)
}

coefficient_coordinates <- function(model, coefficients) {
  if (length(model$free) == 0L) {
    return(matrix(0, 1L, 0L))
  }
  t(backsolve(coordinate_map(model), t(coefficients) - coordinate_origin(model)))
}

coordinate_scales <- function(model) {
  lapply(unname(model$predictors), `[[`, "scale")[model$slot]
}

# One sample's coefficients are `coordinate_origin` plus this upper triangle times theta.
coordinate_map <- function(model, steps = TRUE) {
  map <- diag(length(model$free))
  for (predictor in model$predictors) {
    map[predictor$index, predictor$index] <- predictor$map * if (steps) predictor$step else 1
  }
  map
}

coordinate_origin <- function(model) {
  as.double(unlist(lapply(model$predictors, function(one) rep_len(one$origin, one$size))))
}

# Each slot's value for each row of theta, averaged over the observations.
mean_slots <- function(model, theta, members = 1L) {
  theta <- as_rows(theta)
  lapply(model$predictors, function(one) {
    along <- drop(theta[, one$index, drop = FALSE] %*% one$level) * of_members(one$step, members)
    along + of_members(one$start, members) + if (is.null(one$base)) 0 else mean(one$base)
  })
}

# The kernel's parameters for each row of theta.
extra_values <- function(model, theta) {
  law_par(model$law, mean_slots(model, theta))
}

within_limits <- function(model, theta) {
  count <- length(theta) %/% max(length(model$lower), 1L)
  theta[] <- pmin.int(pmax.int(theta, across(model$lower, count)), across(model$upper, count))
  theta
}

# Which of the extra parameters are at an end of their search range, as a matrix like theta.
on_limits <- function(model, theta) {
  theta <- as_rows(theta)
  count <- nrow(theta)
  (theta <= across(model$lower, count) | theta >= across(model$upper, count)) &
    across(seq_along(model$free) %in% model$index$extra, count)
}

# The model with its kernel's kink rounded off over `width`.
rounded_model <- function(model, width) {
  model$law$kernel <- rounded_kernel(model$kernel, width)
  model
}

# Known shapes may give a member that is smooth, though others in its family are not.
is_kinked <- function(model) {
  kernel <- model$kernel
  par <- model$law$par
  !is.null(kernel$smooth) && (length(model$law$shapes) > 0L || kernel$kinked(par) ||
    abs(kernel$curvature(0, par, kernel$score(0, par))) > 1e6)
}
