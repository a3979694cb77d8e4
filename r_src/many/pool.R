# A pool holds many samples end to end, so that ragged lengths cost no padding until a block of
# like lengths is cut from it.
#
# values: the observations, with nothing missing.
# size:   how many of them each sample has: 0 for a sample that is censored or weighted.
# nobs:   each sample's number of observations, as far as is known before it is checked.
# sample: function(i, positive) that gives sample i, checked, for the one-sample search.
new_pool <- function(values, size, nobs, sample) {
  structure(
    list(
      values = values, size = size, before = cumsum(as.double(size)) - size, nobs = nobs,
      sample = sample
    ),
    class = "pybsr_pool"
  )
}

as_pool <- function(samples) {
  if (inherits(samples, "pybsr_pool")) {
    return(samples)
  }
  if (is.matrix(samples)) {
    return(pool_values(samples, rep(nrow(samples), ncol(samples))))
  }
  values <- lapply(samples, function(one) {
    if (is_uncensored(one) && is.null(one$weights)) one$lower
  })
  new_pool(
    as.double(unlist(values, use.names = FALSE)), lengths(values, FALSE),
    vapply(samples, `[[`, 0, "nobs", USE.NAMES = FALSE), function(i, positive) samples[[i]]
  )
}

# From unchecked values, of which sample i has the next `size[i]`, missing ones included.
pool_values <- function(values, size, name = "x") {
  storage.mode(values) <- "double"
  before <- cumsum(as.double(size)) - size
  sample <- function(i, positive) exact_sample(values[before[i] + seq_len(size[i])], name, positive)
  if (!anyNA(values)) {
    return(new_pool(values, size, size, sample))
  }
  present <- !is.na(values)
  nobs <- diff(c(0L, cumsum(present))[c(0, before + size) + 1])
  new_pool(values[present], nobs, nobs, sample)
}

# The same for values with any of event, upper, entry and weights, which are `given` alike.
pool_observations <- function(values, size, name, given) {
  before <- cumsum(as.double(size)) - size
  new_pool(numeric(), integer(length(size)), size, function(i, positive) {
    rows <- before[i] + seq_len(size[i])
    observed_sample(values[rows], lapply(given, `[`, rows), name, positive)
  })
}

# Small enough for a block's many temporary matrices to stay in the processor's cache.
pool_block_cells <- 32768L

# A longer sample gains nothing from company, and the one-sample search can thin it.
longest_pooled <- 4096L

# The samples' numbers, in blocks whose lengths differ by less than half.
pool_blocks <- function(pool, shortest) {
  chosen <- which(pool$size >= shortest & pool$size <= longest_pooled)
  classes <- split(chosen, as.integer(log(pool$size[chosen], 1.5)))
  blocks <- lapply(unname(classes), function(members) {
    rows <- pool_block_cells %/% max(pool$size[members])
    lapply(seq.int(1L, length(members), rows), function(first) {
      members[first:min(first + rows - 1L, length(members))]
    })
  })
  unlist(blocks, recursive = FALSE)
}

# list(t, n, mask): a row for each sample. A short one is padded with its last value, so that
# every term is finite wherever the sample's own are; `mask`, if not NULL, is 0 on the padding.
pool_batch <- function(pool, members) {
  n <- pool$size[members]
  width <- max(n)
  before <- pool$before[members]
  if (min(n) == width && before[length(n)] - before[1L] == (length(n) - 1L) * width) {
    run <- pool$values[(before[1L] + 1):(before[1L] + length(n) * width)]
    dim(run) <- c(width, length(n))
    return(list(t = t(run), n = n, mask = NULL))
  }
  place <- .col(c(length(n), width))
  values <- pool$values[before + pmin.int(place, n)]
  dim(values) <- dim(place)
  list(t = values, n = n, mask = if (min(n) < width) (place <= n) + 0)
}

# Some rows of every matrix, and the matching elements of every vector, in a list.
batch_rows <- function(parts, rows) {
  lapply(parts, function(part) if (is.matrix(part)) part[rows, , drop = FALSE] else part[rows])
}

# The inverse of `batch_rows`, for the fields that `some` has.
replace_batch_rows <- function(parts, rows, some) {
  for (name in intersect(names(some), names(parts))) {
    if (is.matrix(parts[[name]])) {
      parts[[name]][rows, ] <- some[[name]]
    } else {
      parts[[name]][rows] <- some[[name]]
    }
  }
  parts
}

# `terms` is a matrix like the batch, or one value for each row that all its observations share.
batch_sums <- function(batch, terms) {
  if (!is.matrix(terms)) {
    return(terms * batch$n)
  }
  if (!is.null(batch$mask)) {
    terms <- terms * batch$mask
  }
  .rowSums(terms, nrow(terms), ncol(terms))
}

largest_in_rows <- function(values) {
  Reduce(pmax.int, lapply(seq_len(ncol(values)), function(j) values[, j]))
}
