# The default sampler: independence Metropolis from an adapted mixture. Proposals do not depend on
# the chain, so all are scored in matrix operations before any is accepted. The proposal is fixed
# while draws are kept.
#
# A sampler takes a target and `control` (kept, chains, warmup, thin; the last two may be NULL). It
# returns `x`, with the chains one after another, and the `method`, `warmup` and `thin` it used.

sample_default <- function(target, control) {
  modes <- rough_modes(target)
  quick <- condensed_target(target, telling_points(mixture_draws(modes_mixture(modes), 100L)))
  run <- sample_independence(quick, modes, control)
  if (model_size(quick$model) == model_size(target$model)) {
    return(run)
  }
  seen <- telling_points(run$x)
  if (densities_agree(log_posterior(quick, seen), log_posterior(target, seen), 2e-3)) {
    return(run)
  }
  sample_independence(target, modes, control)
}

sample_independence <- function(target, modes, control) {
  modes <- settled_modes(target, modes)
  ridges <- ridge_pieces(target, modes)
  pool <- adapt_proposal(target, start_pool(target, modes, ridges))
  # A chain lingers on a ridge, so its tail needs more steps than the efficiency suggests.
  least <- if (length(ridges)) 3 else 1
  for (attempt in 1:3) {
    if (pool$efficiency < 0.05) break
    thin <- control$thin %||% min(12, attempt * max(ceiling(0.6 / pool$efficiency^1.5), least))
    run <- independence_chains(target, pool$proposal, control, thin)
    if (run$stay < if (is.null(control$thin)) 2.5 else 6) {
      return(run[c("x", "method", "warmup", "thin")])
    }
    # The chains stuck where the proposal is too thin, and their points show it where.
    pool <- adapt_proposal(target, add_to_pool(pool, run$draws), rounds = 4L)
  }
  sample_hybrid(target, pool, control)
}

# `stay` is the mean, over the draws kept, of the number of times that each is repeated.
independence_chains <- function(target, proposal, control, thin) {
  warmup <- control$warmup %||% (25 * thin)
  steps <- warmup + control$kept * thin
  draws <- scored_draws(target, proposal, steps * control$chains, "Sampling")
  log_weights <- draws$value - draws$log_proposal
  kept <- unlist(lapply(seq_len(control$chains) - 1L, function(chain) {
    path <- accepted_path(log_weights[chain * steps + seq_len(steps)])
    chain * steps + path[warmup + thin * seq_len(control$kept)]
  }))
  stay <- if (all(log_weights[kept] > -Inf)) sum(rle(kept)$lengths^2) / length(kept) else Inf
  list(
    x = draws$x[kept, , drop = FALSE], method = "independence", warmup = warmup, thin = thin,
    stay = stay, draws = draws
  )
}

# Which proposal the chain holds after each step. It starts at the first that is possible.
accepted_path <- function(log_weights) {
  bids <- log_weights + rexp(length(log_weights))
  path <- integer(length(bids))
  at <- which.max(log_weights > -Inf)
  for (step in seq_along(bids)) {
    if (bids[step] > log_weights[at]) at <- step
    path[step] <- at
  }
  path
}

# The fallback where no mixture fits well. Jumps from the mixture carry a chain between modes, and
# random-walk steps free it from the places that the mixture neglects.
sample_hybrid <- function(target, pool, control) {
  weights <- tempered_weights(pool$value - pool$log_source, 5 * control$chains)
  start <- pool$x[pick_by_weight(weights, runif(control$chains)), , drop = FALSE]
  heaviest <- pool$fitted[[which.max(vapply(pool$fitted, `[[`, 0, "share"))]]
  moves <- list(jump_move(target, pool$proposal), walk_move(target, heaviest$root, repeats = 2L))
  c(run_chains(target, start, moves, control), list(method = "hybrid"))
}

jump_move <- function(target, proposal) {
  function(state, tuning) {
    draws <- scored_draws(target, proposal, nrow(state$x))
    correction <- mixture_logpdf(proposal, state$x) - draws$log_proposal
    metropolis_update(state, draws$x, draws$value, correction)
  }
}
