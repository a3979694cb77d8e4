# Maximum product of spacings (Cheng and Amin, 1983), whose criterion is bounded where a threshold's
# likelihood is not. It is the likelihood of one unit in each gap between neighbouring failures.

estimate_by_spacings <- function(family, sample, design, fixed, start, information, penalty) {
  if (!is.null(design) || !all(censoring_kinds(sample) %in% c("exact", "right")) ||
    length(c(sample$entry, sample$cutoff)) || min(sample$lower) == 0) {
    stop_argument(
      "method = \"spacings\" is for exact or right-censored values, with no zeros, truncation or ",
      "covariates."
    )
  }
  found <- estimate_family(
    family, spaced_sample(sample), NULL, fixed, start, "auto", information, penalty
  )
  model <- new_model(family, sample, NULL, fixed)
  found$loglik <- total_loglik(model, working_params(model, found$params))
  found$message <- sub("likelihood", "product of spacings", found$message, fixed = TRUE)
  replace(found, "method", "spacings")
}

# Tied failures share the gap below them, and a censored unit stays as it is.
spaced_sample <- function(sample) {
  weights <- sample$weights %||% rep(1, length(sample$lower))
  failed <- censoring_kinds(sample) == "exact"
  times <- sort(unique(sample$lower[failed]))
  counts <- as.vector(rowsum(weights[failed], match(sample$lower[failed], times)))
  tidy_sample(list(
    lower = c(-Inf, times, sample$lower[!failed]), upper = c(times, rep(Inf, 1L + sum(!failed))),
    weights = c(counts, 1, weights[!failed])
  ), name = sample$name)
}
