# A link carries the response t to the kernel's variable z in three steps:
#
#   y = log(t), or t itself       the response scale
#   u = y - mu                    mu is log(location), or the location itself
#   z = bend(u) / sigma           sigma is spread ^ power
#
# `bend` solves g'' = curvature * g with g(0) = 0 and g'(0) = 1. That covers the straight links
# (curvature 0) and the Birnbaum-Saunders one (1/4), and gives every derivative in one form.
# A link with no spread parameter has sigma = 1 and leaves the shape to its kernel.
new_link <- function(name, location, spread, power, logged = TRUE, curved = FALSE,
                     spread_first = FALSE) {
  parameters <- list(new_parameter(location, lower = if (logged) 0 else -Inf))
  if (!is.null(spread)) {
    parameters <- append(parameters, list(new_parameter(spread, lower = 0)), 1L - spread_first)
  }
  list(
    name = name, location = location, spread = spread, power = power, logged = logged,
    parameters = by_name(parameters), curved = curved, curvature = if (curved) 0.25 else 0,
    bend = if (curved) function(u) 2 * sinh(u / 2) else identity,
    unbend = if (curved) function(g) 2 * asinh(g / 2) else identity,
    log_slope = if (curved) function(u) log_cosh(u / 2) else function(u) 0
  )
}

link_bs <- function() {
  new_link("bs", "beta", "alpha", power = 1, curved = TRUE, spread_first = TRUE)
}

link_log <- function(location = "eta", spread = "phi", power = 0.5, spread_first = FALSE) {
  new_link("log", location, spread, power, spread_first = spread_first)
}

link_identity <- function(location = "mu", spread = "sigma") {
  new_link("identity", location, spread, power = 1, logged = FALSE)
}

# The same link, with `suffix` on the names of its parameters.
renamed_link <- function(link, suffix) {
  for (role in c("location", "spread")) {
    if (!is.null(link[[role]])) link[[role]] <- paste0(link[[role]], suffix)
  }
  replace(link, "parameters", list(renamed_parameters(link$parameters, suffix)))
}

# u for responses `t` about a location given in the response's own unit.
deviation <- function(link, t, location) {
  if (!link$logged) {
    return(t - location)
  }
  # The ratio keeps the digits of data that barely vary; logs take over where it overflows.
  u <- log(t / location)
  if (max(u, 0, na.rm = TRUE) > 700 || min(u, 0, na.rm = TRUE) < -700) {
    extreme <- which(abs(u) > 700)
    u[extreme] <- (log(t) - log(location))[extreme]
  }
  u
}

from_deviation <- function(link, u, location) {
  if (link$logged) location * exp(u) else location + u
}

link_sigma <- function(link, params) {
  if (is.null(link$spread)) 1 else params[[link$spread]]^link$power
}

to_kernel <- function(link, t, params) {
  if (link$logged) {
    t[which(t < 0)] <- 0
  }
  link$bend(deviation(link, t, params[[link$location]])) / link_sigma(link, params)
}

from_kernel <- function(link, z, params) {
  from_deviation(link, link$unbend(z * link_sigma(link, params)), params[[link$location]])
}

# log(dz / dt), for t inside the support.
log_jacobian <- function(link, t, params) {
  value <- link$log_slope(deviation(link, t, params[[link$location]])) -
    log(link_sigma(link, params))
  if (link$logged) value - log(t) else value
}
