# The likelihood where the location's model matrix depends on unknowns. Its coefficients keep the
# coordinates that they have at the design's own values, and derivatives in the unknowns are
# differences.

# A step in an unknown moves the location by about one unit.
unknown_predictors <- function(design, location, fixed, unit) {
  unknowns <- design_unknowns(design)
  build <- if (length(unknowns)) nonlinear_builder(design)
  lapply(names(unknowns), function(name) {
    nudge <- 1e-6 * (abs(unknowns[[name]]) + (unknowns[[name]] == 0))
    moved <- build(replace(unknowns, name, unknowns[[name]] - nudge))
    rate <- sd(location_shift(design, location, fixed, moved)) / nudge
    predictor <- constant_predictor(name, !name %in% names(fixed), scale_identity())
    step <- if (isTRUE(rate > 0)) min(unit / rate, 1e6 * nudge) else 1e6 * nudge
    predictor[c("origin", "step", "role", "name")] <- list(unknowns[[name]], step, "unknown", name)
    predictor
  })
}

# How far the location's start moves, in each row, when the design's columns become those `moved`.
location_shift <- function(design, location, fixed, moved) {
  coefficients <- c(
    setNames(as.double(location$origin)[seq_len(location$size)], location$names), fixed
  )
  drop((moved$columns - design$location) %*% coefficients[colnames(moved$columns)]) +
    moved$offset - (design$offset %||% 0)
}

# The values of all the unknowns, as a list, for each row of theta.
unknown_values <- function(model, theta) {
  values <- as.list(design_unknowns(model$design))
  for (j in model$index$unknown) {
    one <- model$predictors[[model$slot[j]]]
    values[[one$name]] <- one$origin + one$step * theta[, j]
  }
  values
}

# The linear model that one theta's unknowns give.
linear_model_at <- function(model, theta) {
  location <- model$predictors$location
  moved <- model$rebuild(unknown_values(model, theta))
  basis <- if (location$size) unname(moved$columns[, location$names, drop = FALSE] %*% location$map)
  base <- location_shift(model$design, location, model$fixed, moved)
  model$blocks <- lapply(model$blocks, function(block) {
    rows <- block$rows %||% TRUE
    block$basis[1L] <- list(if (!is.null(basis)) basis[rows, , drop = FALSE])
    block$base[[1L]] <- base[rows]
    block
  })
  model$rebuild <- NULL
  model
}

nonlinear_loglik <- function(model, theta, order, member, slots) {
  index <- model$index$unknown[slots[model$slot[model$index$unknown]]]
  at <- function(theta, order) {
    linear <- linear_model_at(model, theta)
    if (!all(is.finite(linear$blocks[[1L]]$base[[1L]]))) {
      return(lapply(blank_loglik(dim(theta), order), `+`, NaN))
    }
    structured_loglik(linear, theta, order, member, slots)
  }
  total <- at(theta, order)
  if (order == 0L || length(index) == 0L) {
    return(total)
  }
  near <- NULL
  terms <- slot_differences(function(eta) {
    points <- do.call(cbind, eta)[-1L, , drop = FALSE]
    near <<- lapply(
      seq_len(nrow(points)), function(i) at(replace(theta, index, points[i, ]), order - 1L)
    )
    c(total$value, vapply(near, `[[`, 0, "value"))
  }, as.list(theta[index]), lapply(theta[index], stencil_places), order)
  total$gradient[index] <- unlist(terms$first)
  if (order == 2L) {
    hessian <- matrix(total$hessian, ncol(theta))
    for (i in seq_along(index)) {
      twist <- (near[[2L * i]]$gradient - near[[2L * i - 1L]]$gradient) / 2e-4
      hessian[index[i], -index] <- hessian[-index, index[i]] <- twist[-index]
      hessian[index[i], index[seq_len(i)]] <- hessian[index[seq_len(i)], index[i]] <- unlist(
        terms$second[[i]][seq_len(i)]
      )
    }
    total$hessian[] <- hessian
  }
  total
}

# `observation_terms` for one theta.
nonlinear_terms <- function(model, theta, scores, rows) {
  found <- observation_terms(linear_model_at(model, theta), theta, scores, rows)
  coefficients <- natural_params(model, theta)[1L, colnames(model$design$location)]
  location <- function(theta) {
    at <- model$rebuild(unknown_values(model, theta))
    (drop(at$columns %*% coefficients) + at$offset)[rows]
  }
  for (j in if (scores) model$index$unknown) {
    move <- 1e-4 * (col(theta) == j)
    found$score[, j] <- found$pull * (location(theta + move) - location(theta - move)) / 2e-4
  }
  found
}
