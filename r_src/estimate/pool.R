# A pool holds many samples, of which a block of like lengths is fitted at a time.
#
# values: the observations of the `bare` samples end to end, with nothing missing. A bare sample is
#         neither censored nor weighted.
# size:   how many rows each sample has.
# nobs:   each sample's number of observations, as far as is known before it is checked.
# sample: function(i, rules) that gives sample i, checked.
# joined: if they are checked already, function(members) that gives those samples as one.
new_pool <- function(values, size, bare, nobs, sample, joined = NULL) {
  bare <- rep_len(bare, length(size))
  structure(
    list(
      values = values, size = size, bare = bare, before = cumsum(as.double(size * bare)) - size,
      nobs = nobs, sample = sample, joined = joined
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
  values <- lapply(unname(samples), `[[`, "lower")
  bare <- vapply(samples, function(one) is_uncensored(one) && is.null(one$weights), TRUE)
  new_pool(
    as.double(unlist(values[bare])), lengths(values), unname(bare),
    vapply(samples, `[[`, 0, "nobs", USE.NAMES = FALSE), function(i, rules) samples[[i]]
  )
}

# From unchecked values, of which sample i has the next `size[i]`, missing ones included.
pool_values <- function(values, size, name = "x") {
  storage.mode(values) <- "double"
  before <- cumsum(as.double(size)) - size
  sample <- function(i, rules) exact_sample(values[before[i] + seq_len(size[i])], name, rules)
  if (!anyNA(values)) {
    return(new_pool(values, size, TRUE, size, sample))
  }
  present <- !is.na(values)
  nobs <- diff(c(0L, cumsum(present))[c(0, before + size) + 1])
  new_pool(values[present], nobs, TRUE, nobs, sample)
}

# The same for values with any of event, upper, entry, cutoff and weights, which are `given` alike.
pool_observations <- function(values, size, name, given) {
  before <- cumsum(as.double(size)) - size
  new_pool(numeric(), size, FALSE, size, function(i, rules) {
    rows <- before[i] + seq_len(size[i])
    observed_sample(values[rows], lapply(given, `[`, rows), name, rules)
  })
}

# From checked samples that are joined.
pool_joined <- function(sample, size) {
  if (is_uncensored(sample) && is.null(sample$weights)) {
    return(pool_values(sample$lower, size, sample$name))
  }
  before <- cumsum(size) - size
  joined <- function(members) {
    rows <- sequence(size[members], before[members] + 1L)
    some <- tidy_sample(sample_rows(sample, rows), name = sample$name)
    joined_sample(some, size[members], sample$nobs[members])
  }
  new_pool(numeric(), size, FALSE, sample$nobs, function(i, rules) joined(i), joined)
}

# A longer sample gains nothing from company, and alone it can be thinned.
longest_pooled <- 4096L

# The numbers of the `chosen` samples, in blocks whose lengths differ by less than twofold.
pool_blocks <- function(pool, chosen, cells) {
  chosen <- which(chosen & pool$size <= longest_pooled)
  classes <- split(chosen, as.integer(log2(max(pool$size[chosen], 1) / pool$size[chosen])))
  blocks <- lapply(unname(classes), function(all) in_batches(all, max(pool$size[all]), cells))
  unlist(blocks, recursive = FALSE)
}

# Those of the `members` that pass their checks, joined as one `sample`.
pool_sample <- function(pool, members, rules, any_order) {
  if (!is.null(pool$joined)) {
    return(list(members = members, sample = pool$joined(members)))
  }
  if (!all(pool$bare[members])) {
    samples <- lapply(members, function(i) {
      tryCatch(pool$sample(i, rules), pybsr_data_error = function(error) NULL)
    })
    valid <- lengths(samples) > 0L
    return(list(members = members[valid], sample = join_samples(samples[valid])))
  }
  size <- pool$size[members]
  values <- pool$values[sequence(size, pool$before[members] + 1)]
  member <- rep.int(seq_along(members), size)
  varied <- tabulate(member[values != values[cumsum(size)][member]], length(members)) > 0L
  outside <- !is.finite(values) | (rules$positive & (values < 0 | (values == 0 & !rules$zeros)))
  wrong <- tabulate(member[outside], length(members)) > 0L
  valid <- varied & !wrong
  # Sorted once here, they are found to be in order at every later step.
  if (any_order) values <- values[order(member, values, method = "radix")]
  list(
    members = members[valid],
    sample = joined_sample(new_sample(values[valid[member]]), size[valid])
  )
}

# list(t, n, mask): a row for each bare sample. A short one is padded with its last value, so that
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
