# What a plot needs to set the data beside a fit: the `steps` of `empirical_cdf`, the `params` of
# the distribution that they should follow, and the ages at which units were right-`censored`.
#
# In a regression each row is moved to the median scale and spread, keeping its probability.
fitted_steps <- function(fit) {
  family <- get_family(fit$family)
  sample <- fit$sample
  params <- fit$params
  if (!is.null(fit$design)) {
    own <- fitted_params(fit)
    params <- vapply(own, median, 1)
    for (end in time_fields) {
      if (!is.null(sample[[end]])) sample[[end]] <- moved_ages(family, sample[[end]], own, params)
    }
  }
  steps <- empirical_cdf(sample)
  # The data say nothing of failures outside the ages seen, so the fit supplies those shares.
  seen <- c(min(sample$entry %||% -Inf), max(sample$cutoff %||% Inf))
  seen <- exp(both_tails(family, params, seen)$below)
  steps[c("cdf", "position")] <- seen[1L] + diff(seen) * steps[c("cdf", "position")]
  censored <- sample$lower[sample$upper == Inf]
  list(params = params, steps = steps, censored = I(unique(censored)), name = sample$name)
}

moved_ages <- function(family, ages, from, to) {
  link <- family$link
  if (is_compound(family)) {
    # Among the units that fail at all.
    failing <- function(params) {
      replace(params, intersect(names(family$added), c("cure", "zeros")), 0)
    }
    above <- law_logtail(family, failing(from), ages, FALSE)
    moved <- compound_quantile(family, failing(to), above, FALSE)
    return(ifelse(is.finite(ages) & ages != 0, moved, ages))
  }
  if (any(lengths(kernel_par(family, from)) > 1L)) {
    u <- law_deviation(
      family, to, law_logtail(family, from, ages, FALSE), FALSE, to[[link$location]]
    )
    return(ifelse(is.finite(ages), from_deviation(link, u, to[[link$location]]), ages))
  }
  ifelse(is.finite(ages), from_kernel(link, to_kernel(link, ages, from), to), ages)
}
