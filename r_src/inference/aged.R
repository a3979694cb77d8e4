# The quantities of `predicted_quantities` for a unit that has reached `age`, whose survival is
# S(t) / S(age). The hazard is that of a new unit.
aged_quantities <- function(age) {
  reached <- function(family, shift, spread, par, location) {
    at <- moved_deviation(family$link, shift, spread, rep_len(age, length(shift)), location)
    c(at, list(survived = kernel_logtail(family$kernel, at$z, par, FALSE)))
  }
  # A life is worked on as the log of its lead over `age`, so no interval reaches back before it.
  life <- function(point, deviation_of) {
    by_working(point, function(family, shift, spread, par, points, location) {
      from <- reached(family, shift, spread, par, location)
      sigma <- spread_sigma(family$link, spread)
      log(pmax(deviation_of(family, sigma, par, points, from) - from$u, 0))
    }, function(link, g, points, location) from_deviation(link, exp(g), age))
  }
  tail <- function(lower) {
    by_working("time", function(family, shift, spread, par, points, location) {
      z <- moved_deviation(family$link, shift, spread, points, location)$z
      from <- reached(family, shift, spread, par, location)
      above <- pmin(kernel_logtail(family$kernel, z, par, FALSE) - from$survived, 0)
      normal_score(log1mexp(above), above)
    }, tail_quantity(lower)$natural)
  }
  list(
    quantile = life("p", function(family, sigma, par, p, from) {
      family$link$unbend(sigma * family$kernel$quantile(log1p(-p) + from$survived, par, FALSE))
    }),
    mean = life(NULL, function(family, sigma, par, points, from) {
      mean_deviation(family, sigma, par, from$z)
    }),
    survival = tail(FALSE), cdf = tail(TRUE)
  )
}

# A quantity whose value comes from its working scale.
by_working <- function(point, working, natural) {
  value <- function(family, params, points) {
    link <- family$link
    location <- params[[link$location]]
    spread <- if (is.null(link$spread)) 1 else params[[link$spread]]
    g <- working(family, 0 * points, spread, kernel_par(family, params), points, location)
    natural(link, g, points, location)
  }
  list(point = point, working = working, natural = natural, value = value)
}
