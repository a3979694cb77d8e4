# The quantities of `predicted_quantities` for a unit that has reached `age`, whose survival is
# S(t) / S(age). The hazard is that of a new unit.
aged_quantities <- function(age) {
  survived <- function(family, params, points) {
    law_logtail(family, params, age + numeric(length(points)), FALSE)
  }
  # A life is worked on as the log of its lead over `age`, so no interval reaches back before it.
  life <- function(point, lead) {
    by_working(
      point, function(family, params, points, location) log(pmax(lead(family, params, points), 0)),
      function(link, g, points, location) from_deviation(link, exp(g), age)
    )
  }
  tail <- function(lower) {
    by_working("time", function(family, params, points, location) {
      above <- pmin(
        law_logtail(family, params, points, FALSE) - survived(family, params, points), 0
      )
      normal_score(log1mexp(above), above)
    }, tail_quantity(lower)$natural)
  }
  list(
    quantile = life("p", function(family, params, p) {
      law_deviation(family, params, log1p(-p) + survived(family, params, p), FALSE, age)
    }),
    mean = life(NULL, function(family, params, points) {
      law_mean_deviation(family, params, age + points, age)
    }),
    survival = tail(FALSE), cdf = tail(TRUE)
  )
}
