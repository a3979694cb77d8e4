# A likelihood is the integral of a function of y against the data's own distribution. Where that
# function is smooth, Gauss's rule for that distribution gives it from a few weighted nodes, so the
# cost of a draw stops growing with n. The rule is used only where it is seen to match the full sum.

rule_nodes <- 20L

# The cheapest copy of the target that is true to it at the rows of `x`.
condensed_target <- function(target, x) {
  exact <- NULL
  for (panels in c(1L, 2L, 4L, 16L, 64L)) {
    copy <- target
    copy$model$blocks <- lapply(target$model$blocks, condense_block, panels)
    if (model_size(copy$model) > model_size(target$model) / 2) break
    exact <- exact %||% log_posterior(target, x)
    if (densities_agree(log_posterior(copy, x), exact, 5e-4)) {
      return(copy)
    }
  }
  target
}

# An error in the log-density matters less where there is less density.
densities_agree <- function(rough, exact, tolerance) {
  best <- which.max(exact)
  error <- abs(rough - exact - (rough[best] - exact[best]))
  isTRUE(all((error < tolerance * exp((exact[best] - exact) / 2))[exact > -Inf | rough > -Inf]))
}

# The rows of x that are extreme in some coordinate, and a few others.
telling_points <- function(x) {
  rows <- c(apply(x, 2L, which.min), apply(x, 2L, which.max), spaced(seq_len(nrow(x)), 12L))
  x[unique(rows), , drop = FALSE]
}

# For a sorted block. Each panel holds as many values as the next.
condense_block <- function(block, panels) {
  n <- length(block$y)
  if (has_predictors(block) || block$kind == "interval" || n < 2L * panels * rule_nodes) {
    return(block)
  }
  weights <- block$weights %||% rep(1, n)
  rules <- lapply(in_batches(seq_len(n), 1L, ceiling(n / panels)), function(rows) {
    empirical_rule(block$y[rows], weights[rows])
  })
  block[c("y", "weights")] <- do.call(Map, c(list(c), unname(rules)))
  replace(block, "size", length(block$y))
}

# Lanczos's recurrence gives the Jacobi matrix, whose eigenvalues are the nodes.
empirical_rule <- function(y, weights) {
  if (length(y) <= rule_nodes) {
    return(list(y, weights))
  }
  middle <- mean(range(y))
  y <- y - middle
  jacobi <- matrix(0, rule_nodes + 1L, rule_nodes)
  current <- sqrt(weights / sum(weights))
  behind <- 0
  for (k in seq_len(rule_nodes)) {
    ahead <- y * current - behind
    jacobi[k, k] <- sum(ahead * current)
    ahead <- ahead - jacobi[k, k] * current
    jacobi[k + 1L, k] <- size <- max(sqrt(sum(ahead^2)), .Machine$double.xmin)
    behind <- size * current
    current <- ahead / size
  }
  parts <- eigen(jacobi[seq_len(rule_nodes), ], symmetric = TRUE)
  list(middle + parts$values, sum(weights) * parts$vectors[1L, ]^2)
}
