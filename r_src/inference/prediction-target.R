# `quantity` (see `predicted_quantities`) for the `rows` of `design`, each at its own `point`.
prediction_target <- function(fit, peak, quantity, design, rows, points) {
  model <- peak$model
  family <- predicted_family(model$family, design)
  fitted <- lapply(row_params(family, fit$params, design), function(value) {
    if (length(value) == 1L) rep(value, length(rows)) else value[rows]
  })
  location <- fitted[[family$link$location]]
  moves <- slot_moves(peak, design, rows)
  moving <- setdiff(model$slot, model$slot[model$index$unknown])
  known <- if (!is.null(family$random)) design[["group"]][rows] > 0
  # A prediction depends on theta only through its row's slots, so a few differences in those serve
  # any number of coefficients.
  terms_at <- function(theta, order, cells) {
    theta <- as_rows(theta)
    cells <- rep_len(cells, max(length(cells), nrow(theta)))
    theta <- theta[rep_len(seq_len(nrow(theta)), length(cells)), , drop = FALSE]
    moved <- moves(theta, cells)
    eta <- lapply(model$predictors, function(one) {
      if (one$role == "shape" && one$size > 0L) {
        return(theta[, one$index])
      }
      from <- if (one$role == "regressed") one$shape$scale$to(fitted[[one$name]][cells]) else 0
      from + row_totals(moved$values[, one$index, drop = FALSE])
    })
    eta[[1L]] <- eta[[1L]] + moved$bent
    at <- function(eta) {
      along <- rep_len(cells, length(eta[[1L]]))
      params <- lapply(fitted, `[`, along)
      for (j in union(1L, moving)) {
        one <- model$predictors[[j]]
        params[[one$name]] <- moved_value(model$link, one, params[[one$name]], eta[[j]])
      }
      if (any(known)) params[[family$random]][known[along]] <- 0
      quantity$working(family, params, points[along], location[along])
    }
    places <- if (order > 0L) slot_places(model, eta, slots = moving)
    if (order > 0L) places[[1L]] <- stencil_places(eta[[1L]], step = 1e-4 * model$unit)
    c(slot_differences(at, eta, places, order), list(carriers = moved$carriers))
  }
  list(
    estimate = predicted_values(family, fit$params, quantity, design, rows, points),
    at = function(params, cells) {
      predicted_values(family, params, quantity, design, rows[cells], points[cells])
    },
    working = function(theta, order, cells) {
      terms <- terms_at(theta, order, cells)
      onto_coordinates(terms, terms$carriers, replace(model$slot, model$index$unknown, 1L), order)
    },
    noise = if (any(known)) {
      errors <- c(0, design$recipes$location[["group"]]$errors)[design[["group"]][rows] + 1]
      function(cells) abs(terms_at(peak$theta, 1L, cells)$first[[1L]]) * errors[cells]
    },
    limits = function(cell) c(-Inf, Inf), explodes = is.null(quantity$point) || is_compound(family),
    natural = function(g, cells) quantity$natural(family$link, g, points[cells], location[cells])
  )
}

# function(theta, cells) -> how far each coordinate has moved its slot from the fit (`values`), how
# fast (`carriers`), and what unknowns add to the location (`bent`).
slot_moves <- function(peak, design, rows) {
  model <- peak$model
  sides <- parameter_designs(model$family, design)
  carriers <- matrix(0, length(rows), length(model$free))
  for (one in Filter(function(one) one$size > 0L && one$role != "unknown", model$predictors)) {
    carriers[, one$index] <- predictor_slopes(one, sides[[one$name]]$columns, rows)
  }
  # A known batch's effect takes up part of any move in the location.
  for (j in if (any(design[["group"]][rows] > 0)) model$index$location) {
    effects <- function(by) group_effects(model, replace(peak$theta, j, peak$theta[j] + by))$centre
    slopes <- c(0, (effects(1e-3) - effects(-1e-3)) / 2e-3)
    carriers[, j] <- carriers[, j] + slopes[design[["group"]][rows] + 1]
  }
  function(theta, cells) {
    own <- carriers[cells, , drop = FALSE]
    moved <- list(
      values = own * (theta - across(peak$theta, length(cells))), carriers = own, bent = 0
    )
    if (is.null(model$rebuild)) {
      moved
    } else {
      bent_moves(moved, model, design_rows(design, rows[cells]), theta)
    }
  }
}

bent_moves <- function(moved, model, design, theta) {
  location <- model$predictors$location
  build <- nonlinear_builder(design)
  coefficients <- natural_params(model, theta)[, colnames(design$location), drop = FALSE]
  change <- function(theta) {
    now <- build(unknown_values(model, theta))
    list(columns = now$columns - design$location, offset = now$offset - (design$offset %||% 0))
  }
  bent <- function(change) row_totals(change$columns * coefficients) + change$offset
  here <- change(theta)
  moved$bent <- bent(here)
  moved$carriers[, location$index] <- moved$carriers[, location$index] +
    predictor_slopes(location, here$columns, seq_len(nrow(theta)))
  for (j in model$index$unknown) {
    step <- 1e-4 * (col(theta) == j)
    moved$carriers[, j] <- (bent(change(theta + step)) - bent(change(theta - step))) / 2e-4
  }
  moved
}

# For a shape, `eta` is its working value, and otherwise the move from the `fitted` value.
moved_value <- function(link, predictor, fitted, eta) {
  switch(predictor$role,
    location = from_deviation(link, eta, fitted),
    spread = fitted * exp(eta),
    within_range(predictor$shape, eta)
  )
}

# How a linear predictor moves with theta, for each of `rows`.
predictor_slopes <- function(predictor, columns, rows) {
  free <- if (is.null(columns)) {
    matrix(1, length(rows), predictor$size)
  } else {
    columns[rows, match(predictor$names, colnames(columns)), drop = FALSE]
  }
  free %*% predictor$map * predictor$step
}

predicted_values <- function(family, params, quantity, design, rows, points) {
  quantity$value(family, row_params(family, params, design_rows(design, rows)), points)
}
