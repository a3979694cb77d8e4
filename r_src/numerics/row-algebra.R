# Linear algebra on many small symmetric matrices at once. Each is one row, laid out by columns.

diagonal_cells <- function(size) {
  seq.int(1L, by = size + 1L, length.out = size)
}

# Each row's products of every element of `vectors` with every other.
outer_rows <- function(vectors, combine = `*`) {
  size <- dim(vectors)[2L]
  index <- seq_len(size)
  combine(
    vectors[, rep.int(index, size), drop = FALSE], vectors[, rep(index, each = size), drop = FALSE]
  )
}

multiply_rows <- function(matrices, vectors) {
  size <- dim(vectors)
  products <- matrices * vectors[, rep(seq_len(size[2L]), each = size[2L]), drop = FALSE]
  vectors[] <- .rowSums(products, size[1L] * size[2L], size[2L])
  vectors
}

# The rows and columns that are `dropped` become those of the identity, so that the inverse is
# that of what remains.
without_lines <- function(matrices, dropped) {
  if (any(dropped)) {
    matrices[outer_rows(dropped, `|`)] <- 0
    diagonal <- diagonal_cells(ncol(dropped))
    matrices[, diagonal] <- matrices[, diagonal] + dropped
  }
  matrices
}

# By the sweep operator. A matrix that is not clearly positive definite gives NaN.
sweep_rows <- function(matrices, size) {
  index <- seq_len(size)
  down <- rep.int(index, size)
  along <- rep(index, each = size)
  least <- 1e-7 * abs(matrices[, diagonal_cells(size), drop = FALSE])
  for (j in index) {
    cells <- (j - 1L) * size + index
    line <- matrices[, cells, drop = FALSE]
    pivot <- line[, j]
    pivot[pivot <= least[, j]] <- NaN
    scaled <- line / pivot
    matrices <- matrices - line[, down, drop = FALSE] * scaled[, along, drop = FALSE]
    scaled[, j] <- -1 / pivot
    matrices[, cells] <- matrices[, (index - 1L) * size + j] <- scaled
  }
  -matrices
}

# The inverses, with the sign of any negative eigenvalue reversed, and which were `definite`. The
# sweep serves most rows in one pass, and eigenvalues decide the rest.
absolute_inverses <- function(matrices, size) {
  inverse <- sweep_rows(matrices, size)
  definite <- is.finite(row_totals(inverse))
  for (row in which(!definite)) {
    one <- matrices[row, ]
    if (!all(is.finite(one))) next
    scale <- tcrossprod(1 / sqrt(pmax.int(abs(one[diagonal_cells(size)]), 1e-12)))
    parts <- eigen(one * scale, symmetric = TRUE)
    roots <- parts$vectors / rep(sqrt(pmax.int(abs(parts$values), 1e-13)), each = size)
    inverse[row, ] <- scale * tcrossprod(roots)
    definite[row] <- parts$values[size] > 1e-13
  }
  list(inverse = inverse, definite = definite)
}

# The inverse on the coordinates that are not `dropped`, and zero elsewhere. It is NaN unless the
# information there is positive definite.
invert_rows <- function(information, dropped) {
  found <- absolute_inverses(without_lines(information, dropped), ncol(dropped))
  inverse <- found$inverse
  inverse[!found$definite, ] <- NaN
  replace(inverse, outer_rows(dropped, `|`), 0)
}

# The same for one ordinary matrix.
invert_information <- function(information, dropped = logical(nrow(information))) {
  information[] <- invert_rows(as_rows(as.vector(information)), as_rows(dropped))
  information
}
