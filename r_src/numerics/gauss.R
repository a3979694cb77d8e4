# Fixed quadrature rules, as lists of nodes and weights.

# Golub and Welsch (1969): the nodes are the eigenvalues of the recurrence's Jacobi matrix.
gauss_rule <- function(diagonal, off_diagonal) {
  jacobi <- diag(diagonal)
  jacobi[row(jacobi) == col(jacobi) + 1L] <- off_diagonal
  decomposition <- eigen(jacobi, symmetric = TRUE)
  list(nodes = rev(decomposition$values), weights = rev(decomposition$vectors[1, ]^2))
}

built_rules <- new.env(parent = emptyenv())

# On (0, 1).
legendre_rule <- function(size) {
  k <- seq_len(size - 1L)
  remembered(
    built_rules, paste0("legendre", size), gauss_rule(rep(0.5, size), k / sqrt(16 * k^2 - 4))
  )
}

# On (0, Inf), against exp(-x).
laguerre_rule <- function(size) {
  remembered(
    built_rules, paste0("laguerre", size), gauss_rule(2 * seq_len(size) - 1, seq_len(size - 1L))
  )
}

# On (0, Inf), for an integrand that decays on a scale near 1, as a power or faster.
exp_sinh_rule <- function() {
  remembered(built_rules, "exp_sinh", {
    grid <- seq(-3.8, 5.2, by = 1 / 16)
    nodes <- exp(pi / 2 * sinh(grid))
    list(nodes = nodes, weights = nodes * pi / 2 * cosh(grid) / 16)
  })
}

# The sum over a rule's nodes of weight * f(node), where f returns a vector of `size` values.
# Short vectors take every node in one call; long ones go node by node, to bound memory.
apply_rule <- function(rule, size, f) {
  if (size <= 2000L) {
    values <- f(rep(rule$nodes, each = size))
    dim(values) <- c(size, length(rule$nodes))
    return(drop(values %*% rule$weights))
  }
  total <- 0
  for (i in seq_along(rule$nodes)) {
    total <- total + rule$weights[i] * f(rule$nodes[i])
  }
  total
}

# Many integrals at once, each from 0 to its `reach`, on equal panels no wider than `width`.
# `f(t, cells)` is the integrand of those that are numbered `cells`, which are recycled along t.
ranged_integrals <- function(f, reach, width) {
  panels <- pmax.int(ceiling(reach / width), 1)
  cells <- rep.int(seq_along(reach), panels)
  step <- (reach / panels)[cells]
  from <- step * (sequence(panels) - 1L)
  parts <- apply_rule(legendre_rule(24L), length(cells), function(node) {
    f(from + step * node, cells)
  })
  member_sums(parts * step, cells)
}

# Gauss's rule for the standard normal law. The weights come from the recurrence, since the far ones
# are below the rounding of an eigenvector.
hermite_rule <- function(size) {
  remembered(built_rules, paste0("hermite", size), new_hermite_rule(size))
}

new_hermite_rule <- function(size) {
  nodes <- gauss_rule(numeric(size), sqrt(seq_len(size - 1L)))$nodes
  nodes <- (nodes - rev(nodes)) / 2
  before <- 0
  total <- current <- rep(1, size)
  for (k in seq_len(size - 1L)) {
    following <- (nodes * current - sqrt(k - 1) * before) / sqrt(k)
    before <- current
    current <- following
    total <- total + current^2
  }
  list(nodes = nodes, weights = 1 / total)
}
