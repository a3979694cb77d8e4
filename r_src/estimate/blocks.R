# Observations that enter the likelihood in the same way form a block:
#
#   exact     log f(y)             right  log S(y)
#   interval  log(F(y2) - F(y))    left   log F(y)
#   entry     -log S(y): a right-censored term with the sign reversed
#
# A block holds its own rows of everything: `y`, `y2`, `weights`, the two bases `x` and `z`, the
# base of log(sigma) as `s`, and its `rows` in the sample (NULL for all).
observation_blocks <- function(response, weights, location, spread) {
  all <- list(
    kind = "exact", sign = 1, y = response$lower, weights = weights, x = location$basis,
    z = spread$basis, s = spread$base, rows = NULL
  )
  lower <- response$lower
  upper <- response$upper
  some <- function(kind, y, chosen, ...) {
    block <- utils::modifyList(all, list(kind = kind, y = y, ...))
    if (any(chosen)) block_rows(block, which(chosen))
  }
  blocks <- if (is.null(upper)) {
    list(all)
  } else {
    list(
      some("exact", lower, lower == upper),
      some("right", lower, upper == Inf),
      some("left", upper, lower == -Inf),
      some("interval", lower, lower < upper & lower > -Inf & upper < Inf, y2 = upper)
    )
  }
  if (!is.null(response$entry)) {
    blocks <- c(blocks, list(some("right", response$entry, response$entry > -Inf, sign = -1)))
  }
  blocks[lengths(blocks) > 0L]
}

block_rows <- function(block, rows) {
  part <- function(values) if (length(values) > 1L) values[rows] else values
  list(
    kind = block$kind, sign = block$sign, y = block[["y"]][rows], y2 = block[["y2"]][rows],
    weights = block$weights[rows], s = part(block[["s"]]),
    x = if (!is.null(block$x)) block$x[rows, , drop = FALSE],
    z = if (!is.null(block$z)) block$z[rows, , drop = FALSE],
    rows = if (is.null(block$rows)) rows else block$rows[rows]
  )
}

# The rows of each piece of a long block, or a single NULL for the whole of a short one.
block_chunks <- function(block) {
  if (length(block$y) <= chunk_size) list(NULL) else chunk_rows(length(block$y))
}

model_size <- function(model) {
  sum(vapply(model$blocks, function(block) length(block$y), 0L))
}

# The same likelihood with each block sorted and its ties merged into weights. `rows` no longer
# covers the sample, so the result is for sums only.
collapse_ties <- function(model) {
  model$blocks <- lapply(model$blocks, function(block) {
    if (!is.null(block$x) || !is.null(block$z) || length(block$s) > 1L) {
      return(block)
    }
    sorted <- if (is.null(block$y2)) order(block$y, method = "radix") else order(block$y, block$y2)
    block <- block_rows(block, sorted)
    if (is.null(block$y2) && !is.unsorted(block$y, strictly = TRUE)) {
      return(block)
    }
    changes <- block$y[-1L] != block$y[-length(sorted)]
    if (!is.null(block$y2)) {
      changes <- changes | diff(block$y2) != 0
    }
    last <- c(which(changes), length(sorted))
    if (length(last) == length(sorted)) block else merge_runs(block, last, last)
  })
  model
}

# Keeps the rows `kept`, each with the total weight of the run that ends at the matching `last`.
merge_runs <- function(block, kept, last) {
  totals <- if (is.null(block$weights)) last else cumsum(block$weights)[last]
  block <- block_rows(block, kept)
  block$weights <- diff(c(0, totals))
  block
}

# A close and cheap copy of a large model, for searching. Runs of neighbouring values are each
# replaced by their middle one. Runs shrink to single points at the ends, since the extremes
# decide where a skewed density's edge can lie.
thin_model <- function(model, size) {
  model$blocks <- lapply(model$blocks, function(block) {
    n <- length(block$y)
    if (n <= size) {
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
