# Fits a proposal to the posterior by adaptive importance sampling. Every point scored so far is
# kept in a pool and weighted as a draw from the mixture of all the proposals used (Cornuet et al.,
# 2012). The pool holds `x`, `value` (the log posterior), `log_source` (the log of that mixture's
# density times the number of points), `sources`, the `proposal` and its `efficiency`.

# The first round is wide, to find the shoulders that a mode's curvature hides.
start_pool <- function(target, modes, ridges) {
  base <- modes_mixture(c(modes, ridges))
  wide <- c(reshared(base, 0.65), reshared(modes_mixture(modes, 1 + 3 / sqrt(target$size)), 0.35))
  pool <- list(
    base = base, fitted = modes_mixture(modes), proposal = base, efficiency = 0, sources = list(),
    reserve = if (length(ridges)) 0.25 else 0.03
  )
  add_to_pool(pool, scored_draws(target, wide, round_size(target)))
}

round_size <- function(target) {
  max(800L, 100L * target$size)
}

scored_draws <- function(target, proposal, count, progress = NULL) {
  x <- mixture_draws(proposal, count)
  list(
    x = x, value = log_posterior(target, x, progress), log_proposal = mixture_logpdf(proposal, x),
    proposal = proposal
  )
}

add_to_pool <- function(pool, draws) {
  log_count <- log(nrow(draws$x))
  on_new <- log_count + draws$log_proposal
  for (source in pool$sources) {
    on_new <- log_add(on_new, source$log_count + mixture_logpdf(source$proposal, draws$x))
  }
  on_old <- if (!is.null(pool$x)) {
    log_add(pool$log_source, log_count + mixture_logpdf(draws$proposal, pool$x))
  }
  pool$log_source <- c(on_old, on_new)
  pool$x <- rbind(pool$x, draws$x)
  pool$value <- c(pool$value, draws$value)
  pool$sources <- c(pool$sources, list(list(proposal = draws$proposal, log_count = log_count)))
  pool
}

normalised_weights <- function(log_weights) {
  weights <- exp(log_weights - max(log_weights))
  weights / sum(weights)
}

# Draws and refits until the proposal is good, or has stopped getting better.
adapt_proposal <- function(target, pool, rounds = 10L) {
  pool <- refit_pool(pool)
  history <- numeric()
  for (round in seq_len(rounds)) {
    pool <- refit_pool(add_to_pool(pool, scored_draws(target, pool$proposal, round_size(target))))
    history <- c(pool$efficiency, history)
    stalled <- round >= 3L && history[1L] > 0.25 && history[1L] < 1.05 * history[3L]
    if (pool$efficiency > 0.7 || stalled) break
  }
  pool
}

refit_pool <- function(pool) {
  size <- ncol(pool$x)
  log_weights <- pool$value - pool$log_source
  if (all(log_weights == -Inf)) {
    return(pool)
  }
  weights <- tempered_weights(log_weights, 30 * size)
  worth <- 1 / sum(weights^2)
  picked <- rle(pick_by_weight(weights, ppoints(max(1500L, 200L * size))))
  x <- pool$x[picked$values, , drop = FALSE]
  shares <- picked$lengths / sum(picked$lengths)

  fitted <- pool$fitted
  room <- min(14, worth / (4 * (size + 1) * (size + 2))) - length(fitted)
  for (added in seq_len(max(0, min(2, room)))) {
    neglect <- pool$value[picked$values] - mixture_logpdf(fitted, x)
    fitted <- with_component_at(fitted, x[which.max(neglect), ])
  }
  fitted <- refit_mixture(fitted, x, shares, worth)
  # The modes and ridges keep a share, since the fit drops what has too little mass to be sampled.
  proposal <- c(reshared(fitted, 1 - pool$reserve), reshared(pool$base, pool$reserve))
  pool[c("fitted", "proposal")] <- list(fitted, proposal)
  pool$efficiency <- proposal_efficiency(pool, proposal, log_weights)
  pool
}

# Weights so uneven that they are worth under `least` points are flattened by a power. The fit then
# moves part of the way to the posterior, and the next round goes on from there.
tempered_weights <- function(log_weights, least) {
  for (power in 0.7^(0:60)) {
    weights <- normalised_weights(power * log_weights)
    if (1 / sum(weights^2) >= least) break
  }
  weights
}

# The share of a proposal's draws that would count as independent ones: 1 / E[posterior / proposal].
# It cannot be known to be higher than the pool's own weights are able to show.
proposal_efficiency <- function(pool, proposal, log_weights) {
  weights <- normalised_weights(log_weights)
  some <- which(weights > 0)
  density <- mixture_logpdf(proposal, pool$x[some, , drop = FALSE])
  efficiency <- 1 / sum(weights[some]^2 * exp(pool$log_source[some] - density))
  min(efficiency, 1 / sum(weights^2) / (50 * ncol(pool$x)))
}
