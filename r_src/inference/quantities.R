# What can be predicted. Each quantity has:
#
#   point    the argument that says where: "p", "time" or NULL
#   value(family, params, points)  the prediction itself
#   working(family, shift, spread, par, points, location)  on its working scale, with the fitted
#            `location` moved by `shift`. It works relative to `location`, so the unit drops out.
#   natural(link, g, points, location)  back from that scale
predicted_quantities <- function() {
  list(
    quantile = list(
      point = "p", value = function(family, params, points) law_quantile(family, params, points),
      working = working_quantile,
      natural = function(link, g, points, location) from_deviation(link, g, location)
    ),
    survival = tail_quantity(FALSE),
    cdf = tail_quantity(TRUE),
    hazard = list(
      point = "time", value = law_hazard, working = working_hazard,
      natural = function(link, g, points, location) if (link$logged) exp(g) / points else exp(g)
    ),
    mean = list(
      value = function(family, params, points) {
        spread <- if (is.null(family$link$spread)) 1 else params[[family$link$spread]]
        g <- working_mean(family, numeric(length(points)), spread, kernel_par(family, params))
        from_deviation(family$link, g, params[[family$link$location]])
      },
      working = working_mean,
      natural = function(link, g, points, location) from_deviation(link, g, location)
    )
  )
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

working_quantile <- function(family, shift, spread, par, points, location) {
  kernel <- family$kernel
  count <- max(1L, lengths(par))
  distinct <- unique(points)
  find <- function() kernel_quantile(kernel, across(distinct, count), par)
  # Many kernels invert their cdf numerically, and a profile asks for one quantile again and again.
  z <- if (length(par) && length(distinct) * count == 1L) {
    remembered_for(remembered(kernel$cache, "recent", new.env()), c(distinct, par), find())
  } else {
    find()
  }
  cells <- (match(points, distinct) - 1L) * count + rep_len(seq_len(count), length(points))
  shift + family$link$unbend(z[cells] * spread_sigma(family$link, spread))
}

spread_sigma <- function(link, spread) {
  if (is.null(link$spread)) 1 else spread^link$power
}

# A probability's working scale is its normal quantile.
tail_quantity <- function(lower) {
  list(
    point = "time",
    value = function(family, params, points) exp(law_logtail(family, params, points, lower)),
    working = function(family, shift, spread, par, points, location) {
      z <- moved_deviation(family$link, shift, spread, points, location)$z
      tail <- function(lower) kernel_logtail(family$kernel, z, par, lower)
      normal_score(tail(TRUE), tail(FALSE))
    },
    natural = function(link, g, points, location) pnorm(g, lower.tail = lower)
  )
}

# The normal quantile of a probability, from whichever of its two log tails is the smaller.
normal_score <- function(below, above) {
  ifelse(below < above, 1, -1) * qnorm(pmin(below, above), log.p = TRUE)
}

moved_deviation <- function(link, shift, spread, points, location) {
  u <- deviation(link, if (link$logged) pmax(points, 0) else points, location) - shift
  list(u = u, z = link$bend(u) / spread_sigma(link, spread))
}

# The log of the hazard on the response scale.
working_hazard <- function(family, shift, spread, par, points, location) {
  link <- family$link
  at <- moved_deviation(link, shift, spread, points, location)
  z <- replace(at$z, !is.finite(at$z), 0)
  value <- family$kernel$logpdf(z, par) - family$kernel$logtail(z, par, FALSE) +
    link$log_slope(at$u) - log(spread_sigma(link, spread))
  replace(value, !is.finite(at$z), -Inf)
}

working_mean <- function(family, shift, spread, par, ...) {
  sigma <- rep_len(spread_sigma(family$link, spread), length(shift))
  shift + mean_deviation(family, sigma, par, -Inf)
}
