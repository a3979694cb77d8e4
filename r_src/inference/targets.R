# A target is a set of numbers that depend on the parameters, each with a working scale on which
# it is nearly linear and has no bound. Every kind of interval is written once against this:
#
#   estimate           the values at the fit
#   at(params, cells)  the values at other parameters
#   working(theta, order, cells)  a result like that of `loglik`, with a row for each cell at one
#                      theta, or for each row of theta at one cell
#   natural(g, cells)  from the working scale, increasing or decreasing
#   limits(cell)       where the search ends on the working scale
#   explodes           whether it can be infinite at finite parameters
#   wald(radius)       if present, the Wald interval, in place of the delta method's

parameter_target <- function(fit, peak, names) {
  model <- peak$model
  place <- match(names, model$free)
  map <- coordinate_map(model)[place, , drop = FALSE]
  origin <- coordinate_origin(model)[place]
  scales <- coordinate_scales(model)[place]
  natural <- function(g, cell) {
    parameter <- model$parameters[[names[cell]]]
    if (isTRUE(is.infinite(g))) {
      return(if (g > 0) parameter$upper else parameter$lower)
    }
    scales[[cell]]$from(origin[cell] + g)
  }
  list(
    estimate = unname(fit$params[names]),
    at = function(params, cells) unname(params[names[cells]]),
    working = function(theta, order, cells) {
      value <- c(tcrossprod(as_rows(theta), map[cells, , drop = FALSE]))
      gradient <- map[rep_len(cells, length(value)), , drop = FALSE]
      list(value = value, gradient = gradient, hessian = 0)
    },
    natural = function(g, cells) as.double(mapply(natural, g, cells)),
    limits = function(cell) {
      extra <- place[cell] %in% model$index$extra
      if (extra) c(model$lower[place[cell]], model$upper[place[cell]]) else c(-Inf, Inf)
    },
    wald = function(radius) {
      t(vapply(names, function(name) {
        bounded_wald(model$parameters[[name]], fit$params[[name]], fit$se[[name]], radius)
      }, numeric(2), USE.NAMES = FALSE))
    }
  )
}

bounded_wald <- function(parameter, value, se, radius) {
  scale <- unbounded_scale(parameter$lower, parameter$upper)
  scale$from(scale$to(value) + c(-1, 1) * radius * se / scale$slope(value))
}

# `quantity` (see `predicted_quantities`) for the `rows` of `design`, each at its own `point`.
prediction_target <- function(fit, peak, quantity, design, rows, points) {
  model <- peak$model
  family <- model$family
  fitted <- row_params(family, fit$params, design)
  fitted <- lapply(fitted, function(value) if (length(value) == 1L) rep(value, length(rows)) else value[rows])
  location <- fitted[[family$link$location]]
  sides <- parameter_designs(family, design)
  moving <- unique(model$slot)
  carriers <- do.call(cbind, c(list(matrix(0, length(rows), 0L)), lapply(model$predictors[moving], function(one) {
    predictor_slopes(one, sides[[one$name]]$columns, rows)
  })))
  # A prediction depends on theta only through its row's slots, so a few differences in those serve
  # any number of coefficients.
  working <- function(theta, order, cells) {
    theta <- as_rows(theta)
    cells <- rep_len(cells, max(length(cells), nrow(theta)))
    theta <- theta[rep_len(seq_len(nrow(theta)), length(cells)), , drop = FALSE]
    own <- carriers[cells, , drop = FALSE]
    moved <- own * (theta - across(peak$theta, length(cells)))
    eta <- lapply(model$predictors, function(one) {
      if (one$role == "shape" && one$size > 0L) {
        return(theta[, one$index])
      }
      from <- if (one$role == "regressed") one$shape$scale$to(fitted[[one$name]][cells]) else 0
      from + row_totals(moved[, one$index, drop = FALSE])
    })
    at <- function(eta) {
      along <- rep_len(cells, length(eta[[1L]]))
      params <- lapply(fitted, `[`, along)
      for (j in moving) {
        one <- model$predictors[[j]]
        params[[one$name]] <- moved_value(model$link, one, params[[one$name]], eta[[j]])
      }
      quantity$working(family, params, points[along], location[along])
    }
    terms <- slot_differences(at, eta, if (order > 0L) slot_places(model, eta), order)
    onto_coordinates(terms, own, model$slot, order)
  }
  list(
    estimate = predicted_values(family, fit$params, quantity, design, rows, points),
    at = function(params, cells) {
      predicted_values(family, params, quantity, design, rows[cells], points[cells])
    },
    working = working, limits = function(cell) c(-Inf, Inf),
    explodes = is.null(quantity$point) || is_compound(family),
    natural = function(g, cells) quantity$natural(family$link, g, points[cells], location[cells])
  )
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
