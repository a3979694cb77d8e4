# A target is a set of numbers that depend on the parameters, each with a working scale on which
# it is nearly linear and has no bound. Every kind of interval is written once against this:
#
#   estimate           the values at the fit
#   at(params, cells)  the values at other parameters
#   working(theta, order, cells)  a result like that of `loglik`, with a row for each cell at one
#                      theta, or for each row of theta at one cell
#   natural(g, cells)  from the working scale, increasing or decreasing
#   limits(cell)       where the search ends on the working scale
#   wald(radius)       if present, the Wald interval, in place of the delta method's

parameter_target <- function(fit, peak, names) {
  model <- peak$model
  place <- match(names, model$free)
  map <- coordinate_map(model)[place, , drop = FALSE]
  origin <- coordinate_origin(model)[place]
  scales <- coordinate_scales(model)[place]
  natural <- function(g, cell) {
    parameter <- model$parameters[[names[cell]]]
    if (is.infinite(g)) {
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
  each <- function(value) if (length(value) == 1L) rep(value, length(rows)) else value[rows]
  location <- each(fitted[[family$link$location]])
  spread <- each(if (is.null(family$link$spread)) 1 else fitted[[family$link$spread]])
  carriers <- cbind(
    predictor_slopes(model$predictors$location, design$location, rows),
    predictor_slopes(model$predictors$spread, design[["spread"]], rows),
    matrix(1, length(rows), length(model$index$extra))
  )
  list(
    estimate = predicted_values(family, fit$params, quantity, design, rows, points),
    at = function(params, cells) {
      predicted_values(family, params, quantity, design, rows[cells], points[cells])
    },
    working = function(theta, order, cells) {
      theta <- as_rows(theta)
      cells <- rep_len(cells, max(length(cells), nrow(theta)))
      own <- carriers[cells, , drop = FALSE]
      at_cells <- theta[rep_len(seq_len(nrow(theta)), length(cells)), , drop = FALSE]
      moved <- own * (at_cells - across(peak$theta, length(cells)))
      eta <- c(
        lapply(model$index[1:2], function(index) row_totals(moved[, index, drop = FALSE])),
        lapply(model$index$extra, function(j) theta[, j])
      )
      at <- function(eta, order) {
        par <- law_par(model$law, eta)
        location_spread_stencil(function(m, s) {
          along <- rep_len(cells, length(m))
          quantity$working(family, m, spread[along] * exp(s), par, points[along], location[along])
        }, eta[[1L]], eta[[2L]], model$unit, order)
      }
      terms <- with_shape_derivatives(at, eta, model$law$shapes, order, rep(TRUE, length(eta)))
      onto_coordinates(terms, own, model$slot, order)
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
  free %*% predictor$map * predictor$step
}

predicted_values <- function(family, params, quantity, design, rows, points) {
  quantity$value(family, row_params(family, params, design_rows(design, rows)), points)
}

# A prediction depends on theta only through its row's location, its spread and the shapes, so a few
# central differences of `near(m, s)` serve any number of coefficients.
location_spread_stencil <- function(near, m, s, unit, order) {
  h <- 1e-4
  k <- h * unit
  used <- seq_len(c(1L, 5L, 7L)[order + 1L])
  count <- length(m)
  g <- matrix(near(
    m + across(k * c(0, 1, -1, 0, 0, 1, -1)[used], count),
    s + across(h * c(0, 0, 0, 1, -1, 1, -1)[used], count)
  ), count)
  terms <- list(value = g[, 1L])
  if (order >= 1L) {
    terms[c("m", "s")] <- list((g[, 2L] - g[, 3L]) / (2 * k), (g[, 4L] - g[, 5L]) / (2 * h))
  }
  if (order == 2L) {
    bends <- g[, c(2L, 4L, 6L), drop = FALSE] + g[, c(3L, 5L, 7L), drop = FALSE] - 2 * g[, 1L]
    cross <- (bends[, 3L] - bends[, 1L] - bends[, 2L]) / 2
    terms[c("mm", "ms", "ss")] <- list(bends[, 1L] / k^2, cross / (k * h), bends[, 2L] / h^2)
  }
  terms
}

# From derivatives in the slots to those in theta. Each coordinate moves its `slot` by its column of
# `carriers`.
onto_coordinates <- function(terms, carriers, slot, order) {
  found <- list(value = terms$value)
  if (order >= 1L) {
    found$gradient <- carriers * unlist(terms$first[slot])
  }
  if (order == 2L) {
    pairs <- Map(
      function(j, k) terms$second[[max(j, k)]][[min(j, k)]], slot, rep(slot, each = length(slot))
    )
    found$hessian <- outer_rows(carriers) * unlist(pairs)
  }
  found
}
