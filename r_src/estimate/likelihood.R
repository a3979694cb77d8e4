# The log-likelihood of a model at `theta`, and its derivatives there. Values leave out
# `model$constant`, so they do not depend on the data's unit; `total_loglik` has it.

# list(value), with `gradient` if `order` is 1, and `hessian` too if it is 2. Without `extras`
# the Hessian's rows for the extra parameters are left at zero, which saves most of its cost.
model_loglik <- function(model, theta, order = 0L, extras = TRUE) {
  par <- extra_values(model, theta)
  value <- gradient <- hessian <- 0
  for (whole in model$blocks) {
    for (rows in block_chunks(whole)) {
      block <- if (is.null(rows)) whole else block_rows(whole, rows)
      terms <- terms_at(model, block, theta, par, order)
      value <- value + block$sign * weighted_sum(terms$value, block$weights)
      if (order >= 1L) {
        gradient <- gradient + block$sign * block_gradient(model, block, terms, par)
      }
      if (order == 2L) {
        hessian <- hessian + block$sign * block_hessian(model, block, terms)
      }
    }
  }
  if (!is.null(model$penalty)) {
    value <- value - model$penalty(par)
    gradient <- gradient - penalty_gradient(model, par)
  }
  # A profile likelihood ties some function of theta to a value: see `tethered_model`.
  if (!is.null(model$tether)) {
    pull <- model$tether(theta, order)
    value <- value - pull$value
    gradient <- gradient - pull$gradient
    hessian <- hessian - pull$hessian
  }
  if (order == 2L && extras) {
    hessian <- with_extra_rows(model, theta, hessian, gradient)
  }
  list(value = if (is.finite(value)) value else -Inf, gradient = gradient, hessian = hessian)
}

model_height <- function(model) {
  function(theta) model_loglik(model, theta)$value
}

highest_guess <- function(model, guesses) {
  guesses <- unique(guesses)
  guesses[[if (length(guesses) > 1L) which.max(vapply(guesses, model_height(model), 0)) else 1L]]
}

# With every constant, and no penalty.
total_loglik <- function(model, theta) {
  model$penalty <- model$tether <- NULL
  model_loglik(model, theta)$value + model$constant
}

terms_at <- function(model, block, theta, par, order) {
  mu <- model$unit * along_basis(block$x, theta[model$index$location])
  s <- block$s + along_basis(block$z, theta[model$index$spread])
  block_terms(model, block, mu, s, par, order)
}

along_basis <- function(basis, theta) {
  if (is.null(basis)) sum(theta) else drop(basis %*% theta)
}

onto_basis <- function(basis, values, weights) {
  if (!is.null(weights)) {
    values <- values * weights
  }
  if (is.null(basis)) sum(values) else drop(crossprod(basis, values))
}

block_gradient <- function(model, block, terms, par) {
  weights <- block$weights
  gradient <- c(
    if (model$location$size > 0L) model$unit * onto_basis(block$x, terms$m, weights),
    if (model$spread$size > 0L) onto_basis(block$z, terms$s, weights)
  )
  for (one in model$free_extras) {
    total <- weighted_sum(terms$dpar[[one$name]], weights)
    gradient <- c(gradient, total * one$scale$slope(par[[one$name]]))
  }
  as.double(gradient)
}

block_hessian <- function(model, block, terms) {
  cross <- function(left, right, values) {
    values <- rep_len(values, length(block$y))
    if (is.null(left)) {
      onto_basis(right, values, block$weights)
    } else {
      onto_basis(left, if (is.null(right)) values else right * values, block$weights)
    }
  }
  m <- model$index$location
  s <- model$index$spread
  hessian <- matrix(0, length(model$free), length(model$free))
  if (length(m)) hessian[m, m] <- model$unit^2 * cross(block$x, block$x, terms$mm)
  if (length(s)) hessian[s, s] <- cross(block$z, block$z, terms$ss)
  if (length(m) && length(s)) {
    hessian[m, s] <- model$unit * cross(block$x, block$z, terms$ms)
    hessian[s, m] <- t(hessian[m, s, drop = FALSE])
  }
  hessian
}

# The extra parameters' rows are differences of the analytic gradient.
with_extra_rows <- function(model, theta, hessian, gradient) {
  for (j in model$index$extra) {
    ends <- c(max(theta[j] - 1e-4, model$lower[j]), min(theta[j] + 1e-4, model$upper[j]))
    slopes <- lapply(ends, function(end) {
      if (end == theta[j]) gradient else model_loglik(model, replace(theta, j, end), 1L)$gradient
    })
    hessian[j, ] <- hessian[, j] <- (slopes[[2L]] - slopes[[1L]]) / (ends[2L] - ends[1L])
  }
  hessian
}

penalty_gradient <- function(model, par) {
  slopes <- vapply(model$free_extras, function(one) {
    parameter_derivative(model$penalty, par, one) * one$scale$slope(par[[one$name]])
  }, 0, USE.NAMES = FALSE)
  c(numeric(length(model$free) - length(slopes)), slopes)
}

# Each observation's log-likelihood (in full, for a weight of one) and its score in `theta`.
observation_terms <- function(model, theta, scores = TRUE) {
  par <- extra_values(model, theta)
  sample <- model$sample
  n <- length(sample$lower)
  value <- numeric(n)
  score <- if (scores) matrix(0, n, length(theta))
  for (whole in model$blocks) {
    for (chunk in chunk_rows(length(whole$y))) {
      block <- block_rows(whole, chunk)
      terms <- terms_at(model, block, theta, par, as.integer(scores))
      rows <- block$rows
      constant <- if (block$kind == "exact" && model$link$logged) log(sample$lower[rows]) else 0
      value[rows] <- value[rows] + block$sign * (terms$value - constant)
      if (scores) {
        score[rows, ] <- score[rows, ] + block$sign * block_scores(model, block, terms, par)
      }
    }
  }
  list(value = value, score = score)
}

block_scores <- function(model, block, terms, par) {
  extras <- lapply(model$free_extras, function(one) {
    terms$dpar[[one$name]] * one$scale$slope(par[[one$name]])
  })
  do.call(cbind, c(
    if (model$location$size > 0L) list(model$unit * terms$m * (block$x %||% 1)),
    if (model$spread$size > 0L) list(terms$s * (block$z %||% 1)),
    extras
  ))
}
