# A target is a set of numbers that depend on the parameters, each with a working scale on which
# it is nearly linear and has no bound. Every kind of interval is written once against this:
#
#   estimate           the values at the fit
#   at(params, cells)  the values at other parameters
#   working(theta, order, cells)  list(value, gradient), the gradient with a row for each cell. For
#                      one cell and `order` 2 it adds the `hessian` in the location and spread.
#   natural(g, cells)  from the working scale, increasing or decreasing
#   limits(cell)       where the search ends on the working scale
#   wald(radius)       if present, the Wald interval, in place of the delta method's

parameter_target <- function(fit, peak, names) {
  model <- peak$model
  place <- match(names, model$free)
  map <- working_jacobian(model, fit$params)$map[place, , drop = FALSE]
  origin <- c(model$location$origin, model$spread$origin, numeric(length(model$free_extras)))
  natural <- function(g, cell) {
    parameter <- model$parameters[[names[cell]]]
    if (is.infinite(g)) {
      return(if (g > 0) parameter$upper else parameter$lower)
    }
    value <- origin[place[cell]] + g
    centred <- place[cell] %in% model$index$location && is.null(model$design$location)
    if (centred) from_deviation(model$link, value, model$location$centre) else
      parameter$scale$from(value)
  }
  list(
    estimate = unname(fit$params[names]),
    at = function(params, cells) unname(params[names[cells]]),
    working = function(theta, order, cells) {
      gradient <- map[cells, , drop = FALSE]
      list(value = drop(gradient %*% theta), gradient = gradient, hessian = 0)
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
  each <- function(value) if (length(value) == 1L) rep(value, length(rows)) else value[rows]
  location <- each(fitted[[family$link$location]])
  spread <- each(if (is.null(family$link$spread)) 1 else fitted[[family$link$spread]])
  slopes <- list(
    location = predictor_slopes(model$location, design$location, rows),
    spread = predictor_slopes(model$spread, design[["spread"]], rows)
  )
  list(
    estimate = predicted_values(family, fit$params, quantity, design, rows, points),
    at = function(params, cells) {
      predicted_values(family, params, quantity, design, rows[cells], points[cells])
    },
    working = function(theta, order, cells) {
      own <- lapply(slopes, take_rows, cells)
      moved <- theta - peak$theta
      shift <- drop(own$location %*% moved[model$index$location])
      stretch <- drop(own$spread %*% moved[model$index$spread])
      near <- function(m, s, par) {
        n <- length(cells) * length(m)
        quantity$working(
          family, shift + rep(m, each = length(cells)),
          spread[cells] * exp(stretch + rep(s, each = length(cells))), par,
          rep_len(points[cells], n), rep_len(location[cells], n)
        )
      }
      stencil_derivatives(model, near, extra_values(model, theta), own, order)
    },
    natural = function(g, cells) quantity$natural(family$link, g, points[cells], location[cells]),
    limits = function(cell) c(-Inf, Inf)
  )
}

# How a linear predictor moves with theta, for each of `rows`.
predictor_slopes <- function(predictor, columns, rows) {
  free <- if (is.null(columns)) {
    matrix(1, length(rows), predictor$size)
  } else {
    columns[rows, match(predictor$names, colnames(columns)), drop = FALSE]
  }
  free %*% predictor$map
}

predicted_values <- function(family, params, quantity, design, rows, points) {
  quantity$value(family, row_params(family, params, design_rows(design, rows)), points)
}

# A prediction depends on theta only through its row's location, its spread and the extra
# parameters, so a few central differences serve any number of coefficients. `near(m, s, par)` is
# its value with the first two moved by m and s.
stencil_derivatives <- function(model, near, par, slopes, order) {
  if (order == 0L) {
    return(list(value = near(0, 0, par)))
  }
  h <- 1e-4
  k <- h * model$unit
  used <- seq_len(if (order == 2L) 7L else 5L)
  m <- c(0, 1, -1, 0, 0, 1, -1)[used]
  s <- c(0, 0, 0, 1, -1, 1, -1)[used]
  g <- matrix(near(m * k, s * h, par), ncol = length(used))
  extras <- lapply(unname(model$free_extras), function(one) {
    parameter_derivative(function(par) near(0, 0, par), par, one, h) *
      one$scale$slope(par[[one$name]])
  })
  result <- list(value = g[, 1L], gradient = do.call(cbind, c(list(
    slopes$location * (g[, 2L] - g[, 3L]) / (2 * k), slopes$spread * (g[, 4L] - g[, 5L]) / (2 * h)
  ), extras)))
  if (order == 2L) {
    bends <- g[c(2L, 4L, 6L)] + g[c(3L, 5L, 7L)] - 2 * g[1L]
    cross <- (bends[3L] - bends[1L] - bends[2L]) / 2
    map <- matrix(0, 2L, length(model$free))
    map[1L, model$index$location] <- slopes$location / k
    map[2L, model$index$spread] <- slopes$spread / h
    result$hessian <- crossprod(map, matrix(c(bends[1L], cross, cross, bends[2L]), 2L) %*% map)
  }
  result
}
