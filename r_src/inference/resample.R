# Draws replicate samples, fits each, and keeps only a summary of it.

# `summarise(replicate)` gets list(sample, rows, design, params, loglik), where `rows` are the
# fit's rows behind the sample's. It may return NULL for a replicate that it cannot use.
# With a `rival` fit of the same data, it also gets that model's maximum as `rival`.
# `resample` is "cases", "parametric", or "units" for the same with a row for every unit.
# Returns list(values, failed), after a warning if any failed.
refit_replicates <- function(fit, replicates, resample, summarise, seed, workers, label,
                             rival = NULL) {
  draw <- if (resample == "cases") case_sampler(fit) else model_sampler(fit, resample != "units")
  # The size of a block decides the random streams, so it depends on the data alone.
  failures <- sum((fit$sample$weights %||% 1) * (fit$sample$upper %||% fit$sample$lower < Inf))
  size <- if (resample == "units") fit$nobs else length(fit$sample$lower) + failures
  block_size <- max(1, min(50, 1e6 %/% size))
  rules <- rules_of(get_family(fit$family), fixed_params(fit))
  job <- replicate_job(
    lapply(list(fit, rival)[c(TRUE, !is.null(rival))], block_refitter), draw, summarise, rules
  )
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
  options$method <- if (identical(fit$method, "spacings")) fit$method
  rm(fit)
  function(samples, design) {
    do.call(estimate_many, c(options, list(samples = samples, design = design, errors = FALSE)))
  }
}

# A fit's `design`, and `refit(drawn)` for a list of replicates. They go together if they share
# their rows.
block_refitter <- function(fit) {
  refit <- refitter(fit)
  design <- design_of(fit)
  if (is.null(design_unknowns(design))) design <- design[setdiff(names(design), "scope")]
  rm(fit)
  list(design = design, refit = function(drawn) {
    rows <- lapply(drawn, `[[`, "rows")
    shared <- is.null(design) ||
      (!is_tuned(design) && all(vapply(rows, identical, TRUE, rows[[1L]])))
    bind_batches(lapply(split(drawn, if (shared) 1L else seq_along(drawn)), function(some) {
      own <- design_rows(design, some[[1L]]$rows %||% TRUE)
      own$group <- some[[1L]]$group %||% own[["group"]]
      refit(lapply(some, `[[`, "sample"), own)
    }))
  })
}

replicate_job <- function(models, draw, summarise, rules) {
  force(list(models, draw, summarise, rules))
  function(indices) {
    drawn <- lapply(indices, function(index) {
      tryCatch(
        checked_replicate(draw(), models[[1L]]$design, rules), pybsr_data_error = conditionMessage
      )
    })
    reasons <- unlist(Filter(is.character, drawn))
    drawn <- Filter(is.list, drawn)
    if (length(drawn) == 0L) {
      return(list(values = list(), reasons = reasons))
    }
    all <- lapply(models, function(model) model$refit(drawn))
    fits <- all[[1L]]
    rival <- all[[length(all)]]
    fitted <- is_maximum(fits$status) & is_maximum(rival$status)
    values <- lapply(seq_along(drawn), function(i) {
      params <- setNames(fits$params[i, ], colnames(fits$params))
      found <- list(params = params, loglik = fits$loglik[i], rival = rival$loglik[i])
      if (fitted[i]) summarise(c(drawn[[i]], found))
    })
    lost <- lengths(values) == 0L
    messages <- ifelse(is_maximum(fits$status), rival$message, fits$message)
    reasons <- c(reasons, replace(messages, fitted, "It had no usable fit.")[lost])
    list(values = values[!lost], reasons = reasons)
  }
}

# A replicate of a regression's cases keeps every row, and gives those not drawn no weight.
checked_replicate <- function(replicate, design, rules) {
  check_variation(replicate$sample, rules)
  replicate$design <- design_rows(design, replicate$rows)
  if (is.null(replicate$reweighted) || is.null(design) || is_tuned(design)) {
    return(replicate)
  }
  for (side in names(design$recipes)) check_rank(replicate$design[[side]])
  list(sample = replicate$reweighted(), design = design)
}

# Units drawn with replacement, each with its censoring, entry and covariates.
case_sampler <- function(fit) {
  sample <- fit$sample
  groups <- fit$design[["cluster"]] %||% fit$design[["group"]]
  if (!is.null(groups)) {
    return(cluster_sampler(sample, groups, !is.null(fit$design[["group"]])))
  }
  weights <- whole_weights(sample)
  n <- length(weights)
  rm(fit)
  function() {
    counts <- if (!is.null(sample$weights)) multinomial_counts(weights)
    rows <- if (is.null(counts)) sample.int(n, n, TRUE) else which(counts > 0)
    ends <- list(
      lower = sample$lower[rows], upper = sample$upper[rows], entry = sample$entry[rows],
      weights = counts[rows], cutoff = sample$cutoff[rows]
    )
    list(sample = tidy_sample(ends, name = sample$name), rows = rows, reweighted = function() {
      replace(sample, "weights", list(counts %||% as.double(tabulate(rows, n))))
    })
  }
}

# Whole clusters instead. A batch that is drawn twice is two `random` ones.
cluster_sampler <- function(sample, groups, random) {
  members <- unname(split(seq_along(groups), groups))
  force(list(sample, random))
  function() {
    drawn <- members[sample.int(length(members), replace = TRUE)]
    rows <- unlist(drawn)
    weights <- (sample$weights %||% 1) * tabulate(rows, length(groups))
    list(
      sample = sample_rows(sample, rows), rows = rows,
      group = if (random) as.double(rep.int(seq_along(drawn), lengths(drawn))),
      reweighted = function() sample_rows(sample, TRUE, weights)
    )
  }
}

multinomial_counts <- function(weights) {
  if (sum(weights) > .Machine$integer.max) {
    stop_argument("The weights stand for more units than can be resampled.")
  }
  as.double(rmultinom(1L, sum(weights), weights))
}
