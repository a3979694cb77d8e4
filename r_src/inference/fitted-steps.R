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
    for (end in c("lower", "upper", "entry")) {
      sample[[end]] <- moved_ages(family$link, sample[[end]], own, params)
    }
  }
  steps <- empirical_cdf(sample)
  if (!is.null(sample$entry)) {
    # The data say nothing of failures before the first entry, so the fit supplies that share.
    unseen <- exp(law_logtail(family, params, min(sample$entry), TRUE))
    steps[c("cdf", "position")] <- unseen + (1 - unseen) * steps[c("cdf", "position")]
  }
  censored <- sample$lower[sample$upper == Inf]
  list(params = params, steps = steps, censored = I(unique(censored)), name = sample$name)
}

moved_ages <- function(link, ages, from, to) {
  if (!is.null(ages)) {
    ifelse(is.finite(ages), from_kernel(link, to_kernel(link, ages, from), to), ages)
  }
}
