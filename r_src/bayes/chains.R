# Runs chains step by step, all of them at once as the rows of a matrix.
#
# A move is function(state, tuning) -> state, where state is list(x, value) and `value` is the log
# posterior. `tuning` is NULL once draws are kept. During warm-up it holds `gain`, the size of the
# changes that a move may make to its own step, and now and then `recent`, the latest draws.

run_chains <- function(target, start, moves, control) {
  warmup <- control$warmup %||% max(600, 60 * target$size)
  warmed <- warm_up(list(x = start, value = log_posterior(target, start)), moves, warmup)
  thin <- control$thin %||% if (warmup < 50) 1 else thinning_needed(warmed$recent)
  state <- warmed$state
  kept <- array(0, c(control$kept, dim(start)))
  for (draw in seq_len(control$kept)) {
    for (move in rep(moves, thin)) state <- move(state, NULL)
    kept[draw, , ] <- state$x
    if (draw %% 50L == 0L || draw == control$kept) report_progress("Sampling", draw, control$kept)
  }
  list(x = matrix(kept, ncol = target$size), warmup = warmup, thin = thin)
}

# The last `state`, and the later half of the steps as `recent`: step by chain by coordinate.
warm_up <- function(state, moves, steps) {
  history <- array(0, c(steps, dim(state$x)))
  later_half <- function(step) history[step %/% 2 + seq_len(step %/% 2), , , drop = FALSE]
  for (step in seq_len(steps)) {
    tuning <- list(gain = 1 / sqrt(1 + step / 10))
    if (step %% 100L == 0L && step < 0.9 * steps) {
      tuning$recent <- matrix(later_half(step - 1L), ncol = ncol(state$x))
    }
    for (move in moves) state <- move(state, tuning)
    history[step, , ] <- state$x
  }
  list(state = state, recent = later_half(steps))
}

# Enough for the draws kept to be worth about a quarter of their number.
thinning_needed <- function(history) {
  worth <- apply(history, 3L, function(draws) chain_mixing(draws)[["ess"]])
  # No thinning helps chains that do not move.
  if (min(worth) <= 1) 1 else min(15, ceiling(prod(dim(history)[1:2]) / min(worth) / 4))
}

# `correction` is the log of the proposal's density backwards over its density forwards.
metropolis_update <- function(state, x, value, correction = 0) {
  moved <- which(value - state$value + correction > -rexp(length(value)))
  state$x[moved, ] <- x[moved, ]
  state$value[moved] <- value[moved]
  state$accepted <- length(moved) / length(value)
  state
}

# A random walk on every coordinate at once. Its steps vary in length, since the best length
# differs from place to place in a skewed posterior.
walk_move <- function(target, root, repeats = 1L) {
  stride <- 2.4 / sqrt(target$size)
  function(state, tuning) {
    count <- nrow(state$x)
    if (!is.null(tuning$recent)) {
      trust <- nrow(tuning$recent) / (nrow(tuning$recent) + 20 * target$size^2)
      root <<- new_component(
        1, state$x[1L, ], trust * cov(tuning$recent) + (1 - trust) * crossprod(root)
      )$root
    }
    for (again in seq_len(repeats)) {
      steps <- matrix(rnorm(length(state$x)), count) %*% root * (stride * exp(rnorm(count) / 2))
      x <- state$x + steps
      state <- metropolis_update(state, x, log_posterior(target, x))
      if (!is.null(tuning)) stride <<- stride * exp(tuning$gain * (state$accepted - 0.27))
    }
    state
  }
}

# A random walk on each of the coordinates `which` in turn. It takes the density as a third
# argument, so that it also serves a density that changes with latent variables.
coordinate_move <- function(target, root, which = seq_len(target$size)) {
  strides <- 2.4 / sqrt(rowSums(backsolve(root, diag(target$size))^2))
  function(state, tuning, density = function(x) log_posterior(target, x)) {
    for (j in which) {
      x <- state$x
      x[, j] <- x[, j] + strides[j] * rnorm(nrow(x))
      state <- metropolis_update(state, x, density(x))
      if (!is.null(tuning)) strides[j] <<- strides[j] * exp(tuning$gain * (state$accepted - 0.44))
    }
    state
  }
}

# A paper's sampler is function(target, root) -> a list of moves. Each sweep of them ends with one
# joint step on the posterior itself: given the latent variables an extra parameter can barely
# move, and without that step a chain takes thousands of sweeps to cross the posterior.
sample_by_sweeps <- function(target, control, method, joint = TRUE) {
  modes <- modes_mixture(settled_modes(target, rough_modes(target)))
  root <- modes[[which.max(vapply(modes, `[[`, 0, "share"))]]$root
  moves <- c(paper_samplers()[[method]]$moves(target, root), if (joint) walk_move(target, root))
  candidates <- scored_draws(target, modes, 25L * control$chains)
  weights <- tempered_weights(candidates$value - candidates$log_proposal, 5 * control$chains)
  start <- candidates$x[pick_by_weight(weights, runif(control$chains)), , drop = FALSE]
  c(run_chains(target, start, moves, control), list(method = method))
}
