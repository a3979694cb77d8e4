# What can be predicted. Each quantity has:
#
#   point    the argument that says where: "p", "time" or NULL
#   value(family, params, points)  the prediction itself
#   working(family, params, points, location)  on its working scale. That is relative to the fitted
#            `location`, so the unit drops out.
#   natural(link, g, points, location)  back from that scale
predicted_quantities <- function() {
  life <- function(link, g, points, location) from_deviation(link, g, location)
  list(
    quantile = list(
      point = "p", value = function(family, params, points) law_quantile(family, params, points),
      working = function(family, params, points, location) {
        law_deviation(family, params, log(points), TRUE, location)
      },
      natural = life
    ),
    survival = tail_quantity(FALSE),
    cdf = tail_quantity(TRUE),
    hazard = list(
      point = "time", value = law_hazard, working = working_hazard,
      natural = function(link, g, points, location) if (link$logged) exp(g) / points else exp(g)
    ),
    mean = by_working(NULL, function(family, params, points, location) {
      law_mean_deviation(family, params, points - Inf, location)
    }, life)
  )
}

# A quantity whose value comes from its working scale.
by_working <- function(point, working, natural) {
  value <- function(family, params, points) {
    location <- params[[family$link$location]]
    natural(family$link, working(family, params, points, location), points, location)
  }
  list(point = point, working = working, natural = natural, value = value)
}

# The quantity of that `kind`, for a new unit or for one that has reached `age`.
predicted_quantity <- function(kind, age, link) {
  quantities <- predicted_quantities()
  quantity <- quantities[[check_choice(kind, names(quantities), "kind")]]
  if (is.null(age)) {
    return(quantity)
  }
  least <- if (link$logged) 0 else -Inf
  age <- check_value(age, new_parameter("age", least, closed = c(link$logged, FALSE)))
  if (age == least) quantity else c(aged_quantities(age)[[kind]] %||% quantity, list(age = age))
}

# A probability's working scale is its normal quantile.
tail_quantity <- function(lower) {
  list(
    point = "time",
    value = function(family, params, points) exp(law_logtail(family, params, points, lower)),
    working = function(family, params, points, location) {
      tail <- function(lower) law_logtail(family, params, points, lower)
      normal_score(tail(TRUE), tail(FALSE))
    },
    natural = function(link, g, points, location) pnorm(g, lower.tail = lower)
  )
}

# The normal quantile of a probability, from whichever of its two log tails is the smaller.
normal_score <- function(below, above) {
  ifelse(below < above, 1, -1) * qnorm(pmin(below, above), log.p = TRUE)
}

# The log of the hazard on the response scale.
working_hazard <- function(family, params, points, location) {
  value <- law_logpdf(family, params, points) - law_logtail(family, params, points, FALSE)
  if (family$link$logged) value <- value + log(pmax(points, 0))
  replace(value, is.infinite(points), -Inf)
}
