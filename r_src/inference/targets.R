# A target is a set of numbers that depend on the parameters, each with a working scale on which
# it is nearly linear and has no bound. Every kind of interval is written once against this:
#
#   estimate           the values at the fit
#   at(params, cells)  the values at other parameters
#   working(theta, order, cells)  a result like that of `loglik`, with a row for each cell at one
#                      theta, or for each row of theta at one cell
#   natural(g, cells)  from the working scale, increasing or decreasing
#   limits(cell)       where the search ends on the working scale
#   noise(cells)       if present, a standard error on the working scale that is not theta's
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
