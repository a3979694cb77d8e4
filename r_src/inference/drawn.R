# A sampler is function(count), which gives that many replicates of a fit's sample as `drawn`:
#
#   sample  all of them, joined
#   size    how many rows each has
#   rows    the fit's row behind each row
#   group   each row's batch, where the batches were drawn too
#   faults  why each cannot be used, or NA; NULL if all can

# `ends` are a sample's fields, for the replicates end to end.
new_drawn <- function(ends, rows, size, name, group = NULL, faults = NULL) {
  sample <- joined_sample(tidy_sample(ends, name = name), size)
  list(sample = sample, size = size, rows = rows, group = group, faults = faults)
}

# Those that are `kept`, by a logical for each.
drawn_members <- function(drawn, kept) {
  if (all(kept)) {
    return(drawn)
  }
  own <- kept[row_members(drawn$sample)]
  new_drawn(
    sample_rows(drawn$sample, own), drawn$rows[own], drawn$size[kept], drawn$sample$name,
    drawn$group[own]
  )
}

drawn_replicate <- function(drawn, i) {
  own <- sum(drawn$size[seq_len(i - 1L)]) + seq_len(drawn$size[i])
  list(
    sample = tidy_sample(sample_rows(drawn$sample, own), name = drawn$sample$name),
    rows = drawn$rows[own], group = drawn$group[own]
  )
}

bind_drawn <- function(parts) {
  field <- function(name) unlist(lapply(parts, `[[`, name))
  new_drawn(
    join_samples(lapply(parts, `[[`, "sample")), field("rows"), field("size"),
    parts[[1L]]$sample$name, field("group"), field("faults")
  )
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
  sorted <- order(sample$lower)
  rm(fit)
  function(count) {
    rows <- if (is.null(sample$weights)) sample.int(n, n * count, TRUE)
    if (length(rows) && is_uncensored(sample)) {
      # Bare samples have routes of their own. The rest are shorter as counts.
      return(new_drawn(sample_rows(sample, rows), rows, rep.int(n, count), sample$name))
    }
    counts <- if (is.null(rows)) {
      multinomial_counts(weights, count)
    } else {
      matrix(tabulate(rows + across(n * (seq_len(count) - 1L), n), n * count), n)
    }
    counts <- counts[sorted, , drop = FALSE]
    seen <- counts > 0
    rows <- rep.int(sorted, count)[seen]
    ends <- sample_rows(sample, rows, as.double(counts[seen]))
    new_drawn(ends, rows, as.integer(colSums(seen)), sample$name)
  }
}

# Whole clusters instead. A batch that is drawn twice is two `random` ones.
cluster_sampler <- function(sample, groups, random) {
  members <- unname(split(seq_along(groups), groups))
  force(list(sample, random))
  function(count) {
    drawn <- members[sample.int(length(members), length(members) * count, TRUE)]
    rows <- unlist(drawn)
    size <- as.integer(colSums(matrix(lengths(drawn), length(members))))
    group <- if (random) as.double(rep.int(rep.int(seq_along(members), count), lengths(drawn)))
    new_drawn(sample_rows(sample, rows), rows, size, sample$name, group)
  }
}

multinomial_counts <- function(weights, count) {
  if (sum(weights) > .Machine$integer.max) {
    stop_argument("The weights stand for more units than can be resampled.")
  }
  rmultinom(count, sum(weights), weights)
}
