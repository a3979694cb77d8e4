# Draws replicate samples, fits each, and keeps only a summary of it.

# `summarise(replicate)` gets list(sample, rows, design, params, loglik), where `rows` are the
# fit's rows behind the sample's. It may return NULL for a replicate that it cannot use.
# Returns list(values, failed), after a warning if any failed.
refit_replicates <- function(fit, replicates, resample, summarise, seed, workers, label) {
  draw <- if (resample == "cases") case_sampler(fit) else model_sampler(fit)
  # The size of a block decides the random streams, so it depends on the data alone.
  block_size <- max(1, min(50, 1e6 %/% fit$nobs))
  job <- replicate_job(refitter(fit), design_of(fit), draw, summarise, resample == "parametric")
  blocks <- run_blocks(replicates, block_size, job, seed, workers, label)
  reasons <- unlist(lapply(blocks, `[[`, "reasons"))
  if (length(reasons)) {
    warn_fit(
      length(reasons), " of ", counted(replicates, "replicate"), " failed and ",
      if (length(reasons) == 1L) "was" else "were", " left out, which can bias the result. ",
      "The first: ", reasons[1L]
    )
  }
  list(values = do.call(c, lapply(blocks, `[[`, "values")), failed = length(reasons))
}

# function(samples, design) that estimates as `fit` did, so that a parameter chosen by Upsilon is
# chosen afresh.
refitter <- function(fit) {
  family <- get_family(fit$family)
  fixed <- fixed_params(fit)
  options <- list(family = family, fixed = fixed[!names(fixed) %in% fit$chosen])
  options$penalty <- skew_penalty(family, fit$penalty)
  options$extra <- if (length(fit$chosen)) "upsilon"
  rm(fit)
  function(samples, design) {
    do.call(estimate_many, c(options, list(samples = samples, design = design, errors = FALSE)))
  }
}

# `same_rows` says that every replicate has the same rows, and so the same design.
replicate_job <- function(refit, design, draw, summarise, same_rows) {
  design <- design[setdiff(names(design), "scope")]
  force(list(refit, draw, summarise, same_rows))
  function(indices) {
    drawn <- lapply(indices, function(index) {
      tryCatch(checked_replicate(draw(), design, same_rows), pybsr_data_error = conditionMessage)
    })
    reasons <- unlist(Filter(is.character, drawn))
    drawn <- Filter(is.list, drawn)
    fits <- if (length(drawn)) refit(lapply(drawn, `[[`, "sample"), drawn[[1L]]$design)
    fitted <- is_maximum(fits$status)
    values <- lapply(seq_along(drawn), function(i) {
      params <- setNames(fits$params[i, ], colnames(fits$params))
      if (fitted[i]) summarise(c(drawn[[i]], list(params = params, loglik = fits$loglik[i])))
    })
    lost <- lengths(values) == 0L
    reasons <- c(reasons, replace(fits$message, fitted, "It had no usable fit.")[lost])
    list(values = values[!lost], reasons = reasons)
  }
}

# A replicate of a regression's cases keeps every row, and gives those not drawn no weight.
checked_replicate <- function(replicate, design, same_rows) {
  check_variation(replicate$sample)
  replicate$design <- design_rows(design, replicate$rows)
  if (same_rows || is.null(design)) {
    return(replicate)
  }
  for (side in names(design$recipes)) check_rank(replicate$design[[side]])
  list(sample = replicate$reweighted(), design = design)
}

# Units drawn with replacement, each with its censoring, entry and covariates.
case_sampler <- function(fit) {
  sample <- fit$sample
  weights <- whole_weights(sample)
  n <- length(weights)
  rm(fit)
  function() {
    counts <- if (!is.null(sample$weights)) multinomial_counts(weights)
    rows <- if (is.null(counts)) sample.int(n, n, TRUE) else which(counts > 0)
    ends <- list(
      lower = sample$lower[rows], upper = sample$upper[rows], entry = sample$entry[rows],
      weights = counts[rows]
    )
    list(sample = tidy_sample(ends, name = sample$name), rows = rows, reweighted = function() {
      replace(sample, "weights", list(counts %||% as.double(tabulate(rows, n))))
    })
  }
}

multinomial_counts <- function(weights) {
  if (sum(weights) > .Machine$integer.max) {
    stop_argument("The weights stand for more units than can be resampled.")
  }
  as.double(rmultinom(1L, sum(weights), weights))
}

# Lifetimes from the fitted model, observed as the real ones were.
model_sampler <- function(fit) {
  family <- get_family(fit$family)
  units <- unit_sample(fit$sample)
  params <- row_params(family, fit$params, design_rows(design_of(fit), units$rows))
  observe <- observation_scheme(units, family$link$logged)
  rm(fit)
  function() {
    ends <- observe(draw_lifetimes(family, params, units$nobs, units$entry))
    if (!isTRUE(all(ends$lower < Inf & ends$upper > if (family$link$logged) 0 else -Inf))) {
      stop_data("A simulated lifetime was beyond the range of a double.")
    }
    list(sample = tidy_sample(ends, name = units$name), rows = units$rows)
  }
}
