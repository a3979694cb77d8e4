# New samples from a fitted model, observed in the way that the real one was.

# The sample with one row for each unit, and the `rows` that they came from.
unit_sample <- function(sample) {
  weights <- whole_weights(sample)
  if (sample$nobs > 2e7) {
    stop_argument(
      "The weights stand for ", counted(sample$nobs, "unit"), ": too many to simulate one by one."
    )
  }
  rows <- rep.int(seq_along(sample$lower), weights)
  replace(sample_rows(sample, rows, NULL), "rows", list(rows))
}

whole_weights <- function(sample) {
  weights <- sample$weights %||% rep(1, length(sample$lower))
  if (any(weights != round(weights))) {
    stop_argument("Resampling takes the weights as counts of units, so they must be whole numbers.")
  }
  weights
}

# A lifetime for each of the `units`, given that it could be seen. `share` says how far through that
# law each lies, and is otherwise drawn.
draw_lifetimes <- function(family, params, units, share = NULL) {
  n <- length(units$lower)
  window <- seen_window(family, params, units)
  if (is.null(window) && is.null(share)) {
    return(law_random(family, params, n))
  }
  share <- if (is.null(share)) log1mexp(-rexp(n)) else log(share)
  below <- log_add(window$from$below %||% -Inf, share + (window$mass %||% 0))
  above <- log_add(window$to$above %||% -Inf, log1mexp(share) + (window$mass %||% 0))
  t <- numeric(n)
  for (lower in unique(below < above)) {
    own <- which((below < above) == lower)
    some <- lapply(as.list(params), recycled, own)
    centre <- some[[family$link$location]]
    u <- law_deviation(family, some, (if (lower) below else above)[own], lower, centre)
    t[own] <- from_deviation(family$link, u, centre)
  }
  pmin(pmax(t, units$entry %||% -Inf), units$cutoff %||% Inf)
}

# A sampler (see drawn.R) of lifetimes from a fit, observed as the real ones were. Of a `crowd` of
# survivors in one row only those that fail are drawn, and the rest stay one row.
model_sampler <- function(fit, crowds = TRUE) {
  family <- get_family(fit$family)
  sample <- fit$sample
  counts <- whole_weights(sample)
  crowd <- which(crowds & sample$upper == Inf & counts > 20)
  single <- unit_sample(replace(sample, c("weights", "nobs"), list(
    replace(counts, crowd, 0), sum(counts) - sum(counts[crowd])
  )))
  design <- design_of(fit)
  if (!is.null(design[["group"]])) {
    return(grouped_sampler(fit))
  }
  params <- lapply(fitted_params(fit), rep_len, length(counts))
  params_at <- function(rows) {
    lapply(params, function(one) if (all(one == one[1L])) one[1L] else one[rows])
  }
  scheme <- observation_scheme(sample, family$link$logged)
  chances <- exp(probability_ends(family, params_at(crowd), sample_rows(sample, crowd))$from$below)
  rm(fit)
  lifetimes <- function(rows, share = NULL) {
    draw_lifetimes(family, params_at(rows), sample_rows(sample, rows, NULL), share)
  }
  least <- if (family$link$logged && !isTRUE(family$link$zeros)) 0 else -Inf
  function(count) {
    rows <- rep.int(single$rows, count)
    units <- list(rows = rows, member = across(seq_len(count), length(single$rows)))
    units$t <- lifetimes(rows)
    if (length(crowd)) {
      crowds <- list(rows = rep.int(crowd, count), member = across(seq_len(count), length(crowd)))
      early <- earliest_shares(counts[crowds$rows], rep.int(chances, count), scheme$failures)
      failed <- batch_rows(crowds, rep.int(seq_along(early), lengths(early)))
      failed$t <- if (length(failed$rows)) lifetimes(failed$rows, unlist(early))
      left <- counts[crowds$rows] - lengths(early)
      weights <- c(rep(1, length(rows) + length(failed$rows)), left)
      units <- bind_batches(list(units, failed, c(crowds, list(t = left + Inf))))
      units <- batch_rows(c(units, list(weights = weights)), order(units$member))
      units <- batch_rows(units, units$weights > 0)
    }
    ends <- c(scheme$observe(units$t, units$rows, units$member), list(weights = units$weights))
    lost <- !(ends$lower < Inf & ends$upper > least) %in% TRUE
    faults <- rep(NA_character_, count)
    faults[units$member[lost]] <- "A simulated lifetime was beyond the range of a double."
    ends$lower[lost] <- ends$upper[lost] <- 1
    new_drawn(ends, units$rows, tabulate(units$member, count), sample$name, faults = faults)
  }
}

# For each crowd, how far through their law the units lie that may be seen to fail: those below its
# `chance`, or else the first `failures`.
earliest_shares <- function(counts, chances, failures) {
  Map(function(count, chance) {
    if (is.null(failures)) {
      return(chance * runif(rbinom(1L, count, chance)))
    }
    left <- count - seq_len(min(count, failures)) + 1
    -expm1(-cumsum(rexp(length(left)) / left))
  }, counts, chances)
}

with_new_effects <- function(design, params) {
  if (!is.null(design[["group"]])) {
    design$effect <- rnorm(max(design$group), 0, params[[random_name(design)]])[design$group]
  }
  design
}

# Each replicate has new effects, which are then as good as an offset.
grouped_sampler <- function(fit) {
  force(fit)
  function(count) {
    bind_drawn(lapply(seq_len(count), function(i) {
      fit$design <- with_new_effects(fit$design, fit$params)
      fit$design$group <- NULL
      model_sampler(fit)(1L)
    }))
  }
}
