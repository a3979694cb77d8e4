# Moments, by quadrature against the kernel. The kernel's tails say which exist; the others are
# infinite.

law_moment <- function(family, params, order) {
  if (!is.numeric(order) || length(order) != 1L || !is.finite(order)) {
    stop_argument("'order' must be one finite number.")
  }
  link <- family$link
  if (order == 0) {
    return(1)
  }
  if (!link$logged) {
    return(straight_moment(family, params, order))
  }
  if (!moment_exists(family, params, order)) {
    return(Inf)
  }
  exp(order * log(params[[link$location]]) + log_expectation(family, params, function(u) order * u))
}

# Integrated about the mean: E[T^2] - E[T]^2 would cancel when the spread is small.
law_variance <- function(family, params) {
  link <- family$link
  if (!moment_exists(family, params, 2)) {
    return(Inf)
  }
  mean <- law_moment(family, params, 1)
  centre <- deviation(link, mean, params[[link$location]])
  if (!link$logged) {
    return(exp(log_expectation(family, params, function(u) 2 * log(abs(u - centre)))))
  }
  log_square <- function(u) 2 * (pmax(u - centre, 0) + log1mexp(-abs(u - centre)))
  if (mean == Inf) Inf else exp(2 * log(mean) + log_expectation(family, params, log_square))
}

# log E[exp(log_g(u))]
log_expectation <- function(family, params, log_g) {
  if (is_compound(family)) {
    return(compound_expectation(family, params, log_g))
  }
  par <- kernel_par(family, params)
  sigma <- link_sigma(family$link, params)
  centre <- family$kernel$centre(par)
  log_integral(function(v) {
    log_g(family$link$unbend(sigma * (centre + v))) + family$kernel$logpdf(centre + v, par)
  })
}

moment_exists <- function(family, params, order) {
  if (is_compound(family)) {
    return(compound_moment_exists(family, params, order))
  }
  has_moment(family, link_sigma(family$link, params), kernel_par(family, params), order)
}

has_moment <- function(family, sigma, par, order) {
  link <- family$link
  tails <- family$kernel$tails(par)
  if (link$curved || !link$logged) {
    # On the Birnbaum-Saunders link t grows as the square of z.
    return(abs(order) * (1 + link$curved) < tails$power)
  }
  order == 0 | abs(order) * sigma < tails$rate[1L + (order > 0)]
}

# On the whole line: the positive and the negative responses in turn.
straight_moment <- function(family, params, order) {
  check_count(order, "order", least = 0)
  if (!moment_exists(family, params, order)) {
    # A cure fraction's mass lies at plus infinity alone.
    one_way <- is_compound(family) && compound_masses(family, params)$infinity > -Inf
    return(if (order %% 2 == 0 || one_way) Inf else NaN)
  }
  location <- params[[family$link$location]]
  about_location <- vapply(0:order, function(k) {
    side <- function(sign) {
      exp(log_expectation(family, params, function(u) k * log(pmax(sign * u, 0))))
    }
    if (k == 0L) 1 else side(1) + (-1)^k * side(-1)
  }, 0)
  sum(choose(order, 0:order) * location^(order:0) * about_location)
}
