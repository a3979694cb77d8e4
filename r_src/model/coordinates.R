# Between theta, the model's coordinates, and the parameters that users see.

# The parameters in their own units: a named column for each, and a row for each row of theta.
natural_params <- function(model, theta, members = 1L) {
  theta <- as_rows(theta)
  for (predictor in model$predictors) {
    index <- predictor$index
    if (length(index) == 0L) next
    coefficients <- predictor_coefficients(predictor, theta[, index, drop = FALSE], members)
    theta[, index] <- if (!is.null(predictor$top)) {
      scale_below(of_members(predictor$top, members))$from(coefficients)
    } else if (predictor$role == "shape") {
      from_working(predictor$shape, coefficients)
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
