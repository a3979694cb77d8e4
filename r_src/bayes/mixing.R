# Whether the chains can be trusted. This check runs on every result, so it uses base R alone:
# loading `posterior`, which gives the figures that are reported, takes longer than most runs.

# Split R-hat and the effective sample size (Vehtari et al., 2021), from a matrix with a column for
# each chain.
chain_mixing <- function(draws) {
  half <- nrow(draws) %/% 2L
  scores <- cbind(draws[seq_len(half), ], draws[nrow(draws) - half + seq_len(half), ])
  means <- colMeans(scores)
  padded <- matrix(0, nextn(2L * half), ncol(scores))
  padded[seq_len(half), ] <- scores - rep(means, each = half)
  power <- rowMeans(Mod(mvfft(padded))^2)
  covariance <- Re(fft(power, inverse = TRUE))[seq_len(half)] / (nrow(padded) * half)
  within <- covariance[1L] * half / (half - 1)
  if (!isTRUE(within > 1e-20)) {
    return(c(rhat = Inf, ess = 1))
  }
  total <- covariance[1L] + var(means)
  correlation <- c(1, 1 - (within - covariance[-1L]) / total)
  pairs <- colSums(matrix(correlation[seq_len(half - half %% 2L)], 2L))
  time <- 2 * sum(cummin(pmax(pairs, 0))) - 1
  c(rhat = sqrt(total / within), ess = length(draws) / max(time, 0.5))
}

# By parameter, the worse of each figure for the draws and for their distances from the median, both
# as normal scores. That R-hat is the one that `posterior` reports.
draws_mixing <- function(draws, chains) {
  scored <- function(values) {
    values <- matrix(values, ncol = chains)
    # The middle draw of a chain of odd length belongs to neither half.
    if (nrow(values) %% 2L) values <- values[-ceiling(nrow(values) / 2), , drop = FALSE]
    chain_mixing(array(qnorm((rank(values) - 3 / 8) / (length(values) + 1 / 4)), dim(values)))
  }
  vapply(draws, function(values) {
    bulk <- scored(values)
    folded <- scored(abs(standardised(values)))
    c(rhat = max(bulk[["rhat"]], folded[["rhat"]]), ess = min(bulk[["ess"]], folded[["ess"]]))
  }, c(rhat = 0, ess = 0))
}

mixing_doubt <- function(mixing, method) {
  poor <- mixing["rhat", ] > 1.01 | mixing["ess", ] < 400
  if (any(poor)) {
    paste0(
      "The chains have not mixed for ", quoted(colnames(mixing)[poor]), ": R-hat is up to ",
      sprintf("%.3f", max(mixing["rhat", ])), " and the effective sample size down to ",
      round(min(mixing["ess", ])), ", where at most 1.01 and at least 400 are wanted. Raise ",
      "'draws' or 'thin'", if (method != "auto") ", or leave 'method' out", "."
    )
  }
}

# A default prior is meant to have no say. It has one where draws stray as far as its own width.
default_prior_doubt <- function(model, vague, theta) {
  # A spread may trade off against an extra parameter without any change to the law.
  judged <- setdiff(which(vague$used), if (length(model$free_extras)) model$index$spread)
  strays <- vapply(judged, function(j) {
    mean(abs(theta[, j] - median(theta[, j])) > vague$width[j]) > 0.01 ||
      abs(median(theta[, j]) - vague$centre[j]) > 3 * vague$width[j]
  }, TRUE)
  if (any(strays)) {
    names <- model$free[model$slot %in% model$slot[judged[strays]]]
    paste0(
      "These data barely hold ", quoted(names), ", so the result depends on the default prior. ",
      "State what you know in 'priors'."
    )
  }
}

# An improper prior lets a chain wander off wherever the likelihood levels off.
improper_prior_doubt <- function(target, theta) {
  model <- target$model
  improper <- vapply(names(target$axes), function(name) {
    prior <- target$axes[[name]]$prior
    !is.null(prior) && !is_proper_prior(prior, model$parameters[[name]])
  }, TRUE)
  if (any(improper) && !all(within_reach(model, 8 * theta))) {
    paste0(
      "The chains run off without end, so the posterior seems to be improper. Give ",
      quoted(names(which(improper))), " a proper prior."
    )
  }
}

spike_doubt <- function(model, theta) {
  spread <- model$index$spread
  tie <- if (length(spread)) collapsing_ties(collapse_ties(model)) else NA
  if (!is.na(tie) && mean(theta[, spread] < -4) > 0.01) {
    paste0(
      "A heavy tail lets the density collapse to ", tie, ". If the data are rounded, give them as ",
      "intervals."
    )
  }
}
