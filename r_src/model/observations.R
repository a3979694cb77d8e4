# The log-likelihood of each of one sample's `rows` (in full, for a weight of one) under each row of
# theta. With `scores` and one theta, also its gradient, with a row for each observation, and its
# `pull`, the derivative in the location.
observation_terms <- function(model, theta, scores = TRUE, rows = seq_along(model$sample$lower)) {
  theta <- as_rows(theta)
  if (!is.null(model$rebuild)) {
    return(nonlinear_terms(model, theta, scores, rows))
  }
  value <- matrix(0, nrow(theta), length(rows))
  score <- if (scores) matrix(0, length(rows), ncol(theta))
  pull <- if (scores) numeric(length(rows))
  for (whole in model$blocks) {
    places <- if (is.null(whole$rows)) rows else findInterval(rows, whole$rows)
    present <- if (is.null(whole$rows)) TRUE else whole$rows[pmax.int(places, 1L)] == rows
    for (own in in_batches(seq_along(rows)[present], nrow(theta))) {
      block <- block_rows(whole, places[own])
      terms <- block_terms(model, block, theta, as.integer(scores))
      logged <- block$kind == "exact" && model$link$logged
      constant <- if (logged) across(log(model$sample$lower[rows[own]]), nrow(theta)) else 0
      value[, own] <- value[, own] + block$sign * (terms$value - constant)
      if (scores) pull[own] <- pull[own] + block$sign * (terms$first[[1L]] %||% 0)
      for (j in if (scores) intersect(model$slot, seq_len(model$law$size))) {
        one <- model$predictors[[j]]
        score[own, one$index] <- score[own, one$index] +
          block$sign * one$step * terms$first[[j]] * (block$basis[[j]] %||% 1)
      }
    }
  }
  list(value = value, score = score, pull = pull)
}
