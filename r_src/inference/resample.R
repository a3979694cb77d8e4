# Draws replicate samples, fits each, and keeps only a summary of it.

# `summarise(fits, drawn, design)` gets a batch of `params` and `loglik` with the `drawn` replicates
# that they belong to (see drawn.R), and gives a list with a value for each. With a `rival` fit of
# the same data, the batch also has that model's maximum as `rival`.
# `resample` is "cases", "parametric", or "units" for the same with a row for every unit.
# Returns list(values, failed), after a warning if any failed.
refit_replicates <- function(fit, replicates, resample, summarise, seed, workers, label,
                             rival = NULL) {
  draw <- if (resample == "cases") case_sampler(fit) else model_sampler(fit, resample != "units")
  fits <- list(fit, rival)[c(TRUE, !is.null(rival))]
  rules <- rules_of(get_family(fit$family), fixed_params(fit))
  job <- replicate_job(lapply(fits, block_refitter, resample == "cases"), draw, summarise, rules)
  blocks <- run_blocks(replicates, replicate_block_size(fits, resample), job, seed, workers, label)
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

# The size of a block decides the random streams, so it depends on the data and the models alone.
# With only a location and a spread to fit, a small block would be mostly overhead.
replicate_block_size <- function(fits, resample) {
  sample <- fits[[1L]]$sample
  failures <- sum((sample$weights %||% 1) * (sample$upper %||% sample$lower < Inf))
  size <- if (resample == "units") sample$nobs else length(sample$lower) + failures
  quick <- all(vapply(fits, function(fit) is.null(fit$design) && length(fit$params) <= 2L, TRUE))
  max(1, min(50, 1e6 %/% size), if (quick) min(500, 1e5 %/% size))
}

# function(samples, design) that estimates as `fit` did, so that a parameter chosen by Upsilon is
# chosen afresh.
refitter <- function(fit) {
  family <- get_family(fit$family)
  fixed <- fixed_params(fit)
  options <- list(family = family, fixed = fixed[!names(fixed) %in% fit$chosen])
  options$penalty <- skew_penalty(family, fit$penalty)
  options$extra <- if (length(fit$chosen)) "upsilon"
  options$method <- if (identical(fit$method, "spacings")) fit$method
  options$near <- if (is.null(fit$design)) fit$params
  rm(fit)
  function(samples, design) {
    do.call(estimate_many, c(options, list(samples = samples, design = design, errors = FALSE)))
  }
}

# A fit's `design`, and `refit(drawn)`. Replicates go together if they share their rows, and so a
# replicate of a regression's `cases` keeps every row, and gives those not drawn no weight.
block_refitter <- function(fit, cases) {
  refit <- refitter(fit)
  design <- design_of(fit)
  if (is.null(design_unknowns(design))) design <- design[setdiff(names(design), "scope")]
  whole <- if (cases && !is.null(design) && !is_tuned(design)) fit$sample
  rm(fit)
  list(design = design, reweights = !is.null(whole), refit = function(drawn) {
    if (is.null(design)) {
      return(refit(pool_joined(drawn$sample, drawn$size), NULL))
    }
    each <- lapply(seq_along(drawn$size), drawn_replicate, drawn = drawn)
    if (!is.null(whole)) {
      return(refit(lapply(each, reweighted_sample, whole), design))
    }
    rows <- lapply(each, `[[`, "rows")
    shared <- !is_tuned(design) && all(vapply(rows, identical, TRUE, rows[[1L]]))
    bind_batches(lapply(split(each, if (shared) 1L else seq_along(each)), function(some) {
      own <- design_rows(design, some[[1L]]$rows)
      own$group <- some[[1L]]$group %||% own[["group"]]
      refit(lapply(some, `[[`, "sample"), own)
    }))
  })
}

reweighted_sample <- function(replicate, whole) {
  weights <- numeric(length(whole$lower))
  counts <- rep_len(replicate$sample$weights %||% 1, length(replicate$rows))
  weights[unique(replicate$rows)] <- rowsum(counts, replicate$rows, reorder = FALSE)
  sample_rows(whole, TRUE, weights)
}

replicate_job <- function(models, draw, summarise, rules) {
  force(list(models, draw, summarise, rules))
  function(indices) {
    drawn <- draw(length(indices))
    faults <- replicate_faults(drawn, rules, if (models[[1L]]$reweights) models[[1L]]$design)
    reasons <- faults[!is.na(faults)]
    if (length(reasons) == length(indices)) {
      return(list(values = list(), reasons = reasons))
    }
    drawn <- drawn_members(drawn, is.na(faults))
    all <- lapply(models, function(model) model$refit(drawn))
    fits <- all[[1L]]
    rival <- all[[length(all)]]
    fitted <- is_maximum(fits$status) & is_maximum(rival$status)
    found <- batch_rows(c(fits[c("params", "loglik")], list(rival = rival$loglik)), fitted)
    list(
      values = if (any(fitted)) summarise(found, drawn_members(drawn, fitted), models[[1L]]$design),
      reasons = c(reasons, ifelse(is_maximum(fits$status), rival$message, fits$message)[!fitted])
    )
  }
}

# Why each replicate cannot be fitted, or NA. Its rows of any `design` must be of full rank.
replicate_faults <- function(drawn, rules, design = NULL) {
  sample <- drawn$sample
  member <- row_members(sample)
  upper <- sample$upper %||% sample$lower
  has <- function(chosen) tabulate(member[chosen], length(drawn$size)) > 0L
  ordinary <- has(upper < Inf & sample$lower > -Inf) &
    has(sample$lower != sample$lower[cumsum(drawn$size)][member])
  faults <- rep_len(drawn$faults %||% NA_character_, length(drawn$size))
  for (i in which(is.na(faults) & (!ordinary | !is.null(design)))) {
    replicate <- drawn_replicate(drawn, i)
    faults[i] <- tryCatch(
      {
        check_variation(replicate$sample, rules)
        own <- design_rows(design, replicate$rows)
        for (side in names(design$recipes)) check_rank(own[[side]])
        NA
      },
      pybsr_data_error = conditionMessage
    )
  }
  faults
}

# A `summarise` from `f(params, sample)`, which takes one replicate and its rows' parameters.
each_replicate <- function(family, f) {
  force(list(family, f))
  function(fits, drawn, design) {
    lapply(seq_along(drawn$size), function(i) {
      replicate <- drawn_replicate(drawn, i)
      params <- setNames(fits$params[i, ], colnames(fits$params))
      f(row_params(family, params, design_rows(design, replicate$rows)), replicate$sample)
    })
  }
}
