# A batch is a list of matrices and vectors, with a row or an element for each of many problems.

batch_rows <- function(batch, rows) {
  lapply(batch, function(part) if (is.matrix(part)) part[rows, , drop = FALSE] else part[rows])
}

# The inverse of `batch_rows`, for the fields that `some` has.
replace_batch_rows <- function(batch, rows, some) {
  for (name in names(some)) {
    if (is.matrix(batch[[name]])) {
      batch[[name]][rows, ] <- some[[name]]
    } else if (!is.null(batch[[name]])) {
      batch[[name]][rows] <- some[[name]]
    }
  }
  batch
}

# One under another, with the fields of the first. Any may be NULL.
bind_batches <- function(batches) {
  batches <- unname(batches[lengths(batches) > 0L])
  if (length(batches) <= 1L) {
    return(if (length(batches)) batches[[1L]])
  }
  lapply(setNames(nm = names(batches[[1L]])), function(name) {
    do.call(if (is.matrix(batches[[1L]][[name]])) rbind else c, lapply(batches, `[[`, name))
  })
}

# A vector is a batch of one.
as_rows <- function(values) {
  if (is.matrix(values)) values else matrix(values, 1L)
}

# The cells of a matrix of `count` rows that each hold `values`.
across <- function(values, count) {
  if (count == 1L) c(values) else rep.int(values, rep.int(count, length(values)))
}

row_totals <- function(values) {
  size <- dim(values)
  .rowSums(values, size[1L], size[2L])
}

largest_in_rows <- function(values) {
  size <- dim(values)
  if (size[1L] == 1L) {
    return(max(values, 0))
  }
  largest <- numeric(size[1L])
  for (j in seq_len(size[2L])) {
    largest <- pmax.int(largest, values[, j])
  }
  largest
}

# The position of the highest value in each of the groups 1 to `count`; of several, the first.
highest_by <- function(values, group, count = max(group)) {
  if (count == 1L) {
    return(c(which.max(values), 1L)[1L])
  }
  sorted <- order(group, -values, method = "radix")
  sorted[match(seq_len(count), group[sorted])]
}

# The sum for each sample, of values that lie end to end.
member_sums <- function(values, member) {
  sizes <- tabulate(member)
  if (all(sizes == sizes[1L])) {
    return(.colSums(values, sizes[1L], length(sizes)))
  }
  as.vector(rowsum(values, member, reorder = FALSE))
}

# The running sums within each.
member_cumsums <- function(values, member) {
  totals <- cumsum(values)
  totals - c(0, totals[cumsum(tabulate(member))])[member]
}

# The values of a recycled parameter that go with z[cells].
recycled <- function(value, cells) {
  if (length(value) == 1L) value else value[(cells - 1L) %% length(value) + 1L]
}

# Evaluates f(z, par), which wants single parameter values, for parameters recycled along z.
for_each_parameter <- function(z, par, f) {
  count <- max(1L, lengths(par))
  if (count == 1L) {
    z[] <- f(as.vector(z), par)
    return(z)
  }
  par <- lapply(par, rep_len, count)
  first <- first_equal_rows(do.call(cbind, par))
  for (cells in split(seq_along(z), rep_len(first, length(z)))) {
    z[cells] <- f(z[cells], lapply(par, `[`, (cells[1] - 1L) %% count + 1L))
  }
  z
}

# For each row of a matrix, the first row equal to it.
first_equal_rows <- function(values) {
  first <- rep(1L, nrow(values))
  for (j in seq_len(ncol(values))) {
    pair <- first + as.double(nrow(values)) * match(values[, j], values[, j])
    first <- match(pair, pair)
  }
  first
}

row_is_missing <- function(values) {
  if (is.matrix(values)) rowSums(is.na(unclass(values))) > 0 else is.na(values)
}
