# Many one-way data sets of one design: a matrix with a row for each data set, whose columns run
# group by group. `sizes` gives the groups' sizes.

group_of_column <- function(sizes) {
  rep.int(seq_along(sizes), sizes)
}

# One column for each group.
group_totals <- function(values, sizes) {
  unname(t(rowsum(t(values), group_of_column(sizes), reorder = FALSE)))
}

group_averages <- function(values, sizes) {
  group_totals(values, sizes) / rep(sizes, each = nrow(values))
}

# Repeats each group's column for every observation in the group.
over_groups <- function(values, sizes) {
  values[, group_of_column(sizes), drop = FALSE]
}

row_maxima <- function(values) {
  values[cbind(seq_len(nrow(values)), max.col(values, "first"))]
}

# Reduces each data set to `origin + unit * (centres + residuals)`. The residuals ascend within
# each group and have mean square 1, so an estimator meets the same numbers in any unit and with
# any shift. `flat` marks data whose groups vary by no more than rounding.
standardise_groups <- function(y, sizes) {
  group <- group_of_column(sizes)
  y <- matrix(y[order(row(y), group[col(y)], y)], nrow(y), byrow = TRUE)
  lowest <- y[, cumsum(sizes) - sizes + 1L, drop = FALSE]
  widths <- y[, cumsum(sizes), drop = FALSE] - lowest
  widest <- row_maxima(widths)
  above <- (y - over_groups(lowest, sizes)) / widest
  lift <- group_averages(above, sizes)
  residuals <- above - over_groups(lift, sizes)
  spread <- sqrt(rowMeans(residuals^2))
  list(
    residuals = residuals / spread, centres = ((lowest - y[, 1L]) / widest + lift) / spread,
    origin = y[, 1L], unit = widest * spread,
    flat = rowSums(widths > 4 * .Machine$double.eps * abs(lowest)) == 0
  )
}

# Calls `f(rows)` on blocks small enough for the processor's cache, and stacks the vectors and
# matrices in the lists that it returns.
in_row_blocks <- function(count, width, f, label = NULL) {
  blocks <- split(seq_len(count), (seq_len(count) - 1L) %/% max(1L, 60000L %/% width))
  parts <- lapply(unname(blocks), function(rows) {
    part <- f(rows)
    if (!is.null(label) && length(blocks) > 1L) report_progress(label, max(rows), count)
    part
  })
  stack <- function(...) if (is.matrix(..1)) rbind(...) else c(...)
  do.call(Map, c(list(stack), parts))
}

# The same rows of every vector and matrix in a list.
pick_rows <- function(fields, rows) {
  lapply(fields, function(x) if (is.matrix(x)) x[rows, , drop = FALSE] else x[rows])
}

put_rows <- function(fields, rows, values) {
  for (name in names(values)) {
    if (is.matrix(fields[[name]])) {
      fields[[name]][rows, ] <- values[[name]]
    } else {
      fields[[name]][rows] <- values[[name]]
    }
  }
  fields
}
