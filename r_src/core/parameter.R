# A parameter has a domain, which distributions and `fixed=` may use in full, and a narrower
# search range for estimation. The optimiser moves on `scale`.
#
# closed:    whether each end of the domain belongs to it.
# wall:      at the ends of its search range the density has a vertical edge, so the location is
#            pinned to an observation and has no ordinary standard error.
# retreat:   function(working, limits) -> where a peak may hide that a climb to `working` has been
#            swept past, or NA.
# widens:    on a link with no spread parameter, this is the one that sets the spread.
# slant:     for a skew, function(value) -> the slant that a penalty acts on.
# plausible: a proper prior for averaging, as the value at each standard normal score. The default
#            is a unit normal on `scale` about the kernel's first start.
# prior:     for `bayes`, list(kind, values) of a prior on the search range, in place of the
#            default.
# step:      on `scale`, for derivatives by differences.
# untold:    the advice if the data cannot tell it from the lower end of its range, which then
#            counts as a fit on the boundary.
# pole:      the advice if the likelihood only rises to the upper end of its range, where it may be
#            unbounded. A peak inside the range is preferred, however low.
new_parameter <- function(name, lower = -Inf, upper = Inf, search = c(lower, upper),
                          scale = unbounded_scale(lower, upper), closed = c(FALSE, FALSE),
                          wall = FALSE, retreat = if (wall) retreat_from_wall, widens = FALSE,
                          slant = NULL, plausible = NULL, prior = NULL, untold = NULL,
                          pole = NULL, step = if (widens) 1e-5 else 1e-4) {
  list(
    name = name, lower = lower, upper = upper, search = search, limits = scale$to(search),
    scale = scale, closed = closed, wall = wall, retreat = retreat, widens = widens, slant = slant,
    plausible = plausible, prior = prior, untold = untold, pole = pole, step = step
  )
}

# A steep but finite skew can be a peak of its own.
retreat_from_wall <- function(working, limits) {
  ifelse(abs(working) > 0.7 * limits[2L], 0.28 * working, NA)
}

# The value at `working`, which at the `limits` is exactly the end of the search range.
from_working <- function(parameter, working) {
  value <- parameter$scale$from(working)
  if (any(working == parameter$limits[1L] | working == parameter$limits[2L], na.rm = TRUE)) {
    for (end in 1:2) value[working == parameter$limits[end]] <- parameter$search[end]
  }
  value
}

# The same, with `working` kept within the limits.
within_range <- function(parameter, working) {
  from_working(parameter, pmin.int(pmax.int(working, parameter$limits[1L]), parameter$limits[2L]))
}

# Below 0.5 a heavy tail can collapse on a few close points; at 1e8 it is the normal law.
parameter_degrees <- function(name) {
  new_parameter(
    name,
    lower = 0, search = c(0.5, 1e8), scale = scale_degrees(),
    plausible = function(score) 0.5 + 7.5 * exp(0.8 * score),
    # Juarez and Steel (2010)
    prior = list(kind = "gamma", values = list(shape = 2, rate = 0.1, power = 1))
  )
}

largest_slant <- 1e4

# `typical` is the prior's standard deviation on the working scale.
parameter_slant <- function(name = "lambda", typical = 1.5) {
  new_parameter(
    name,
    search = c(-1, 1) * largest_slant, scale = scale_asinh(), wall = TRUE, slant = identity,
    plausible = function(score) sinh(typical * score)
  )
}

# A scale is increasing. `slope` is d value / d working, given the value.
new_scale <- function(to, from, slope) {
  list(to = to, from = from, slope = slope)
}

scale_identity <- function() {
  new_scale(identity, identity, function(value) rep(1, length(value)))
}

# Linear within `knee` of zero and logarithmic beyond.
scale_asinh <- function(knee = 1) {
  new_scale(
    function(value) asinh(value / knee), function(working) knee * sinh(working),
    function(value) sqrt(knee^2 + value^2)
  )
}

# Like log(nu) for heavy tails and like -1 / nu for light ones. On the log scale alone the
# likelihood flattens towards the normal limit, and an optimiser stalls there.
scale_degrees <- function() {
  new_scale(
    function(value) -log1p(4 / value),
    function(working) 4 / expm1(-working),
    function(value) value * (value + 4) / 4
  )
}

# The second derivative of the value in the working value, over the first.
scale_growth <- function(scale, value) {
  step <- 1e-4 * scale$slope(value)
  (scale$slope(value + step) - scale$slope(value - step)) / ((value + step) - (value - step))
}

# Linear near 0, which it reaches, and logarithmic towards `top`, which it does not.
scale_below <- function(top = 1) {
  new_scale(
    function(value) -log1p(-value / top), function(working) -top * expm1(-working),
    function(value) top - value
  )
}

# The scale that maps a domain onto the whole line.
unbounded_scale <- function(lower, upper) {
  if (is.finite(lower) && is.finite(upper)) {
    new_scale(
      function(value) log((value - lower) / (upper - value)),
      function(working) lower + (upper - lower) * plogis(working),
      function(value) (value - lower) * (upper - value) / (upper - lower)
    )
  } else if (is.finite(lower)) {
    new_scale(
      function(value) log(value - lower),
      function(working) lower + exp(working),
      function(value) value - lower
    )
  } else if (is.finite(upper)) {
    new_scale(
      function(value) -log(upper - value),
      function(working) upper - exp(-working),
      function(value) upper - value
    )
  } else {
    scale_identity()
  }
}

in_domain <- function(parameter, value) {
  above <- value > parameter$lower | (parameter$closed[1] & value == parameter$lower)
  below <- value < parameter$upper | (parameter$closed[2] & value == parameter$upper)
  is.finite(value) & above & below
}

# Checks values that a user gave by name, and returns them as a named vector.
check_values <- function(values, parameters, argument) {
  if (length(values) == 0L) {
    return(NULL)
  }
  given <- names(values)
  if (is.null(given) || !all(nzchar(given)) || anyDuplicated(given)) {
    stop_argument("Each value in ", argument, " needs its own name: ", quoted(names(parameters)))
  }
  unknown <- setdiff(given, names(parameters))
  if (length(unknown)) {
    stop_argument(
      "Unknown parameter ", quoted(unknown), " in ", argument, ". The parameters are ",
      quoted(names(parameters)), "."
    )
  }
  vapply(given, function(name) check_value(values[[name]], parameters[[name]]), 0)
}

check_value <- function(value, parameter) {
  if (!is.numeric(value) || length(value) != 1L || !in_domain(parameter, value)) {
    stop_argument(
      "'", parameter$name, "' must be one number in ", if (parameter$closed[1]) "[" else "(",
      format(parameter$lower), ", ", format(parameter$upper),
      if (parameter$closed[2]) "]" else ")", ", not ", toString(format(value), width = 40), "."
    )
  }
  as.double(value)
}

renamed_parameters <- function(parameters, suffix) {
  by_name(lapply(parameters, function(one) replace(one, "name", paste0(one$name, suffix))))
}

# A shape with covariates is linear on the scale that users expect: itself, its log or its logit.
regressed_parameter <- function(parameter) {
  scale <- unbounded_scale(parameter$lower, parameter$upper)
  replace(parameter, c("scale", "limits"), list(scale, scale$to(parameter$search)))
}

by_name <- function(parameters) {
  setNames(parameters, vapply(parameters, `[[`, "", "name"))
}
