# Linear algebra on many small symmetric matrices at once. Each is one row, laid out by columns.

diagonal_cells <- function(size) {
  seq.int(1L, size^2, size + 1L)
}

# The cells of column j, or of row j.
line_cells <- function(j, size, across = FALSE) {
  if (across) seq.int(j, size^2, size) else (j - 1L) * size + seq_len(size)
}

# Each row's products of every element of `vectors` with every other.
outer_rows <- function(vectors, combine = `*`) {
  index <- seq_len(ncol(vectors))
  combine(
    vectors[, rep(index, ncol(vectors)), drop = FALSE],
    vectors[, rep(index, each = ncol(vectors)), drop = FALSE]
  )
}

multiply_rows <- function(matrices, vectors) {
  size <- ncol(vectors)
  Reduce(`+`, lapply(seq_len(size), function(j) {
    matrices[, line_cells(j, size), drop = FALSE] * vectors[, j]
  }))
}

# The rows and columns that are `dropped` become those of the identity, so that the inverse is
# that of what remains.
without_lines <- function(matrices, dropped) {
  matrices[outer_rows(dropped, `|`)] <- 0
  diagonal <- diagonal_cells(ncol(dropped))
  matrices[, diagonal] <- matrices[, diagonal] + dropped
  matrices
}

# By the sweep operator. A matrix that is not clearly positive definite gives NaN.
invert_rows <- function(matrices) {
  size <- round(sqrt(ncol(matrices)))
  least <- 1e-9 * abs(matrices[, diagonal_cells(size), drop = FALSE])
  for (j in seq_len(size)) {
    line <- matrices[, line_cells(j, size), drop = FALSE]
    pivot <- ifelse(line[, j] > least[, j], line[, j], NaN)
    matrices <- matrices - outer_rows(line) / pivot
    line[, j] <- -1
    matrices[, line_cells(j, size)] <- matrices[, line_cells(j, size, TRUE)] <- line / pivot
  }
  -matrices
}
