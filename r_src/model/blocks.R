# Observations that enter the likelihood in the same way form a block:
#
#   exact     log f(y)             right  log S(y)
#   interval  log(F(y2) - F(y))    left   log F(y)
#   zero      log P(t = 0)
#
# Truncation divides by the chance of being seen, which is such a term with its `sign` reversed.
#
# A block holds its own part of everything: `y`, `y2`, `weights`, its `rows` in the sample (NULL for
# all), and by slot the predictors' `basis` and `base`. With several samples, `y`, `y2` and
# `weights` may be matrices with a row for each, where a weight of zero marks an empty place.
observation_blocks <- function(response, sample, predictors, group = NULL) {
  all <- list(
    kind = "exact", sign = 1, size = length(response$lower), y = response$lower,
    weights = sample$weights, member = sample$member, group = group,
    basis = lapply(unname(predictors), `[[`, "basis"),
    base = lapply(unname(predictors), `[[`, "base")
  )
  lower <- response$lower
  upper <- response$upper
  some <- function(kind, y, chosen, y2 = NULL, sign = 1) {
    if (any(chosen)) {
      all[c("kind", "y", "y2", "sign")] <- list(kind, y, y2, sign)
      block_rows(all, which(chosen))
    }
  }
  zero <- response$zero %||% FALSE
  blocks <- if (is.null(upper)) {
    list(if (any(zero)) some("exact", lower, !zero) else all)
  } else {
    list(
      some("exact", lower, lower == upper & !zero),
      some("right", lower, upper == Inf),
      some("left", upper, lower == -Inf & !zero),
      some("interval", lower, lower < upper & lower > -Inf & upper < Inf, y2 = upper)
    )
  }
  from <- response$entry %||% -Inf
  to <- response$cutoff %||% Inf
  blocks <- c(blocks, list(
    some("zero", numeric(length(lower)), zero),
    some("right", from, from > -Inf & to == Inf, sign = -1),
    some("left", to, from == -Inf & to < Inf, sign = -1),
    some("interval", from, from > -Inf & to < Inf, y2 = to, sign = -1)
  ))
  blocks[lengths(blocks) > 0L]
}

block_rows <- function(block, rows) {
  own <- function(values) if (is.matrix(values)) values[, rows, drop = FALSE] else values[rows]
  # Joined samples repeat the rows of the one design.
  shared <- function(values) {
    if (!is.null(values)) take_rows(values, (rows - 1L) %% NROW(values) + 1L)
  }
  joined <- !is.null(block$member)
  list(
    kind = block$kind, sign = block$sign, size = length(rows), y = own(block[["y"]]),
    y2 = own(block[["y2"]]), weights = own(block$weights), member = block$member[rows],
    basis = if (joined) block$basis else lapply(block$basis, shared),
    base = if (joined) block$base else lapply(block$base, shared),
    group = block$group[rows], rows = if (is.null(block$rows)) rows else block$rows[rows]
  )
}

# Whether the law's slots differ from one of the block's observations to another.
has_predictors <- function(block) {
  any(lengths(c(block$basis, block$base)) > 0L)
}

nonzero_blocks <- function(model) {
  Filter(function(block) block$kind != "zero", model$blocks)
}

model_size <- function(model) {
  sum(vapply(model$blocks, `[[`, 0L, "size"))
}

# The same likelihood with each block sorted and its ties merged into weights, and with a row for
# each of several samples. `rows` no longer covers the sample, so the result is for sums only.
collapse_ties <- function(model) {
  if (isTRUE(model$collapsed)) {
    return(model)
  }
  count <- length(model$nobs)
  model$blocks <- lapply(model$blocks, function(block) {
    if (has_predictors(block)) {
      n <- length(model$residual) %/% count
      return(if (count > 1L) aligned_block(block, count, n) else block)
    }
    block <- merged_block(block)
    if (count > 1L) packed_block(block, count) else block
  })
  model$collapsed <- TRUE
  model
}

merged_block <- function(block) {
  keys <- list(block$member, block[["y"]], block[["y2"]])
  keys <- keys[lengths(keys) > 0L]
  single <- length(keys) == 1L
  sorted <- if (!single || is.unsorted(block$y)) do.call(order, c(keys, method = "radix"))
  if (is.unsorted(sorted)) {
    block <- block_rows(block, sorted)
    keys <- lapply(keys, `[`, sorted)
  }
  if (single && !is.unsorted(block$y, strictly = TRUE)) {
    return(block)
  }
  changes <- Reduce(`|`, lapply(keys, function(key) key[-1L] != key[-block$size]))
  last <- c(which(changes), block$size)
  if (length(last) == block$size) block else merge_runs(block, last, last)
}

# Keeps the rows `kept`, each with the total weight of the run that ends at the matching `last`.
merge_runs <- function(block, kept, last) {
  totals <- if (is.null(block$weights)) last else cumsum(block$weights)[last]
  block <- block_rows(block, kept)
  block$weights <- diff(c(0, totals))
  block
}

# Each sample's observations from the left of its row.
packed_block <- function(block, count) {
  sizes <- tabulate(block$member, count)
  spread_block(block, count, sequence(sizes), max(sizes))
}

# Each observation in the column of its row of the design.
aligned_block <- function(block, count, n) {
  row <- ((block$rows %||% seq_len(block$size)) - 1L) %% n + 1L
  used <- sort(unique(row))
  for (part in c("basis", "base")) {
    block[[part]] <- lapply(block[[part]], function(one) if (!is.null(one)) take_rows(one, used))
  }
  spread_block(block, count, match(row, used), length(used))
}

spread_block <- function(block, count, column, size) {
  cells <- block$member + (column - 1L) * count
  laid <- function(values, empty) replace(matrix(empty, count, size), cells, values)
  full <- length(cells) == count * size && is.null(block$weights)
  list(
    kind = block$kind, sign = block$sign, size = size, y = laid(block[["y"]], 0),
    y2 = if (block$kind == "interval") laid(block$y2, 1),
    weights = if (!full) laid(block$weights %||% 1, 0), basis = block$basis, base = block$base
  )
}

# One sample's model as several, each with one row of `weights` for its observations.
reweighted_model <- function(model, weights) {
  model$blocks <- lapply(model$blocks, function(block) {
    replace(block, "weights", list(weights[, block$rows %||% TRUE, drop = FALSE]))
  })
  model$nobs <- rowSums(weights)
  model
}

# A close and cheap copy of a large model, for searching. Runs of neighbouring values are each
# replaced by their middle one. Runs shrink to single points at the ends, since the extremes
# decide where a skewed density's edge can lie.
thin_model <- function(model) {
  linear <- (length(model$free) - length(model$index$extra)) %/% length(model$law$parts)
  size <- if (length(model$law$parts) > 1L && is.null(model$design)) {
    250L
  } else {
    600L * max(1L, linear - 1L)
  }
  model$blocks <- lapply(model$blocks, function(block) {
    n <- block$size
    if (n <= size || length(model$nobs) > 1L || !is.null(block$group)) {
      return(block)
    }
    if (is.unsorted(block$y)) {
      block <- block_rows(block, order(block$y))
    }
    outer <- unique(round(1.15^seq(0, log(n / 2, 1.15))))
    last <- sort(unique(c(outer, n - outer, round(seq_len(size) * n / size))))
    merge_runs(block, (c(0, last[-length(last)]) + last + 1) %/% 2, last)
  })
  model
}
