# Integrates a `flat_target` by importance sampling on a fixed lattice. Nothing is random, so the
# same data give the same answer.

# The target, made as cheap as it can be, with a `proposal` at its mode and Laplace's `log_mass`.
approximate_posterior <- function(model, pilot) {
  if (is_compound(model$family) || length(model$index$regressed)) {
    return(irregular_posterior(model))
  }
  target <- flat_target(collapse_ties(model), pilot$anchor)
  mode <- flat_guess(target, pilot)
  if (model_size(target$model) > 300L) {
    small <- replace(target, "model", list(thin_model(target$model)))
    mode <- climb_posterior(small, mode)[[1L]]
    near <- lattice_draws(target, mode_proposal(mode), 64L)$x
    target <- condensed_target(target, telling_points(near))
  }
  mode <- climb_posterior(target, mode)[[1L]]
  if (!is.finite(mode$log_mass)) {
    stop_data("Its likelihood is zero, to machine precision, near the data.")
  }
  list(
    target = target, proposal = mode_proposal(mode),
    log_mass = mode$log_mass + target$size * log_root_2pi
  )
}

mode_proposal <- function(mode) {
  new_component(1, mode$centre, tcrossprod(mode$root))
}

refine_posterior <- function(posterior) {
  for (round in if (is.null(posterior$finished)) 1:6) {
    posterior <- with_moved_proposal(weigh_draws(posterior, max(192L, 32L * posterior$target$size)))
    if (posterior$worth > (0.55 - 0.1 * round) * length(posterior$log_weights)) break
  }
  posterior
}

# Moves the proposal to the posterior's own mean and covariance, which a skewed one's mode misses.
with_moved_proposal <- function(posterior) {
  size <- posterior$target$size
  weights <- tempered_weights(posterior$log_weights, 8 * size)
  # The old proposal counts as a few points, which matters only when the weights are uneven.
  trust <- 1 / (1 + (size + 2) * sum(weights^2))
  centre <- drop(weights %*% posterior$x)
  scatter <- crossprod((posterior$x - across(centre, length(weights))) * sqrt(weights))
  covariance <- trust * scatter + (1 - trust) * crossprod(posterior$proposal$root)
  replace(posterior, "proposal", list(new_component(1, centre, covariance)))
}

# The draws for a family with this `share` of the whole weight. Many draws can show a shoulder that
# the few before them missed, and are then made again.
final_draws <- function(posterior, share) {
  if (!is.null(posterior$finished)) {
    return(posterior)
  }
  count <- final_count(posterior, share)
  posterior <- weigh_draws(posterior, count)
  if (posterior$worth > count / 4) posterior else weigh_draws(with_moved_proposal(posterior), count)
}

# Adds `count` draws `x`, their `log_weights`, and how many independent ones they are `worth`.
weigh_draws <- function(posterior, count) {
  draws <- lattice_draws(posterior$target, posterior$proposal, count)
  with_draws(posterior, draws$x, log_posterior(posterior$target, draws$x) - draws$log_density)
}

with_draws <- function(posterior, x, log_weights) {
  top <- max(log_weights)
  if (top == -Inf) {
    stop_data("Its likelihood is zero, to machine precision, near the data.")
  }
  posterior[c("x", "log_weights")] <- list(x, log_weights)
  posterior$log_mass <- top + log(mean(exp(log_weights - top)))
  posterior$worth <- 1 / sum(normalised_weights(log_weights)^2)
  posterior
}

# Normal scores of a Kronecker lattice and of its mirror image, stretched by a sinh so that the
# proposal's tails are heavier than the posterior's.
lattice_draws <- function(target, proposal, count) {
  size <- target$size
  half <- count %/% 2L
  index <- matrix(seq_len(half), half, size)
  if (target$model$kernel$tabulated) {
    # The shapes come first and the root is triangular, so these take only 62 distinct values.
    index[, target$axes$extra] <- index[, target$axes$extra] %% 31L + 1L
  }
  uniform <- (0.5 + index * rep(lattice_steps(size), each = half)) %% 1
  uniform[, size] <- (index[, size] - 0.5) / (2 * max(index[, size]))
  scores <- qnorm(uniform)
  scores <- rbind(scores, -scores)
  stretch <- 0.8 / sqrt(size + 1)
  # In a small sample a shape gives the posterior shoulders.
  width <- 1 + 0.35 * (length(target$axes$extra) > 0L) / (1 + target$model$nobs / 200)
  steps <- width * sinh(stretch * scores) / stretch
  list(
    x = steps %*% proposal$root + across(proposal$centre, 2L * half),
    log_density = rowSums(dnorm(scores, log = TRUE) - log_cosh(stretch * scores)) -
      proposal$log_volume - size * log(width)
  )
}

# The golden ratio, and then the square roots of the other primes.
lattice_steps <- function(size) {
  primes <- c(2, 3, 5)
  candidate <- 7
  while (length(primes) <= size) {
    if (all(candidate %% primes != 0)) primes <- c(primes, candidate)
    candidate <- candidate + 2
  }
  c((sqrt(5) - 1) / 2, sqrt(primes[-3L]))[seq_len(size)]
}

# A long sample gets fewer draws, to bound the work; its posterior is close to normal, so its
# weights are even.
final_count <- function(posterior, share) {
  affordable <- max(512, 2e7 / model_size(posterior$target$model))
  wanted <- 2048 * min(posterior$target$size, 4) * share
  64L * as.integer(ceiling(max(128, min(wanted, affordable)) / 64))
}

# The weighted draws as a part (see `posterior_parts`), with each one's `cutoff`.
drawn_part <- function(posterior, share) {
  model <- posterior$target$model
  weights <- normalised_weights(posterior$log_weights)
  kept <- which(weights > 1e-9)
  points <- posterior$target$locate(posterior$target, posterior$x[kept, , drop = FALSE])
  list(
    family = model$family$name, draws = as.data.frame(natural_params(model, points$theta)),
    weights = share * weights[kept] / sum(weights[kept]), cutoff = points$cutoff
  )
}

# Where the prior's cutoff varies over the posterior, the answer depends on it.
cutoff_doubt <- function(parts) {
  weights <- pooled_weights(parts)
  cutoff <- unlist(lapply(parts, `[[`, "cutoff"), use.names = FALSE)
  if (sum(weights * (cutoff - sum(weights * cutoff))^2) > 0.1) {
    paste(
      "These data barely determine the distribution, so the result depends on where the flat prior",
      "is cut off. Collect more failures, or state what you know in the priors of bayes()."
    )
  }
}
