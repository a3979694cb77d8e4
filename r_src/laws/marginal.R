# The law of a unit from a new batch: the `inner` family, with a normal effect on its location that
# has the standard deviation `random`.
marginal_family <- function(inner, random) {
  family <- inner
  family$parameters[[random]] <- new_parameter(random, 0, closed = c(TRUE, FALSE))
  family[c("inner", "random", "form")] <- list(inner, random, list(
    logpdf = function(family, params, x) {
      over_effects(family, params, x, function(params, x) law_logpdf(inner, params, x))
    },
    logtail = function(family, params, x, lower) {
      pmin(
        over_effects(family, params, x, function(params, x) law_logtail(inner, params, x, lower)), 0
      )
    },
    quantile = marginal_quantile, mean = marginal_mean
  ))
  family
}

# By the trapezoid rule, whose nodes must be close enough to resolve the inner law.
effect_grid <- function(family, params, x) {
  params <- as.list(params)
  count <- max(length(x), lengths(params))
  sd <- params[[family$random]]
  step <- 0.5
  for (part in if (any(sd > 0)) parts_of(family$inner)) {
    own <- lapply(part_params(part, params), median)
    width <- diff(
      law_deviation(part$family, own, log(c(0.25, 0.75)), TRUE, own[[part$family$link$location]])
    )
    # In whole octaves, so that neighbouring parameters share a rule.
    step <- min(step, max(2^floor(log2(0.2 * width / max(sd))), 2^-6, na.rm = TRUE))
  }
  nodes <- if (any(sd > 0)) seq(-8, 8, step) else 0
  params <- lapply(params, function(value) if (length(value) > 1L) rep_len(value, count) else value)
  location <- family$link$location
  params[[location]] <- from_deviation(family$link, across(nodes, count) * sd, params[[location]])
  log_weights <- log(dnorm(nodes) / sum(dnorm(nodes)))
  list(
    params = params, x = rep_len(x, count * length(nodes)),
    log_weights = across(log_weights, count), count = count
  )
}

# The log of the mean over the effects of exp(f(params, x)).
over_effects <- function(family, params, x, f) {
  grid <- effect_grid(family, params, x)
  log_row_totals(matrix(f(grid$params, grid$x) + grid$log_weights, grid$count))
}

marginal_quantile <- function(family, params, logp, lower) {
  link <- family$link
  params <- as.list(params)
  logp <- rep_len(logp, max(length(logp), lengths(params)))
  flip <- logp > -log(2)
  target <- ifelse(flip, log1mexp(logp), logp)
  u <- law_deviation(family$inner, params, logp, lower, params[[link$location]])
  for (side in c(1, -1)) {
    cells <- which((flip != lower) == (side == 1) & is.finite(u) & params[[family$random]] > 0)
    own <- function(open) lapply(params, recycled, cells[open])
    at <- function(f) {
      function(u, open) f(own(open), from_deviation(link, side * u, own(open)[[link$location]]))
    }
    reach <- 9 * own(TRUE)[[family$random]]
    guess <- side * u[cells]
    u[cells] <- side * invert_logcdf(
      target[cells], list(low = guess - reach, high = guess + reach, guess = guess),
      at(function(params, t) law_logtail(family, params, t, side == 1)),
      at(function(params, t) law_logpdf(family, params, t) + if (link$logged) log(t) else 0)
    )
  }
  from_deviation(link, u, params[[link$location]])
}

marginal_mean <- function(family, params, age) {
  grid <- effect_grid(family, params, age)
  centre <- grid$params[[family$link$location]]
  survived <- matrix(
    law_logtail(family$inner, grid$params, grid$x, FALSE) + grid$log_weights, grid$count
  )
  means <- from_deviation(
    family$link, law_mean_deviation(family$inner, grid$params, grid$x, centre), centre
  )
  weights <- exp(survived - log_row_totals(survived))
  row_totals(replace(weights * means, weights == 0, 0))
}
