# The log-likelihood of each of one sample's `rows` (in full, for a weight of one) under each row of
# theta. With `scores` and one theta, also its gradient, with a row for each observation, and its
# `pull`, the derivative in the location.
observation_terms <- function(model, theta, scores = TRUE, rows = seq_along(model$sample$lower)) {
  theta <- as_rows(theta)
  if (!is.null(model$rebuild)) {
    return(nonlinear_terms(model, theta, scores, rows))
  }
  value <- matrix(0, nrow(theta), length(rows))
  score <- if (scores) matrix(0, length(rows), ncol(theta) + 1L)
  for (whole in model$blocks) {
    places <- if (is.null(whole$rows)) rows else findInterval(rows, whole$rows)
    present <- if (is.null(whole$rows)) TRUE else whole$rows[pmax.int(places, 1L)] == rows
    for (own in in_batches(seq_along(rows)[present], nrow(theta))) {
      block <- block_rows(whole, places[own])
      terms <- block_terms(model, block, theta, as.integer(scores))
      logged <- block$kind == "exact" && model$link$logged
      constant <- if (logged) across(log(model$sample$lower[rows[own]]), nrow(theta)) else 0
      value[, own] <- value[, own] + block$sign * (terms$value - constant)
      if (scores) score[own, ] <- score[own, ] + block$sign * block_scores(model, block, terms)
    }
  }
  if (!scores) {
    return(list(value = value))
  }
  list(value = value, score = score[, -1L, drop = FALSE], pull = score[, 1L])
}

# The derivative in the location, and then in each coordinate.
block_scores <- function(model, block, terms) {
  scores <- matrix(0, block$size, length(model$slot) + 1L)
  scores[, 1L] <- terms$first[[1L]] %||% 0
  for (j in intersect(model$slot, seq_len(model$law$size))) {
    one <- model$predictors[[j]]
    scores[, one$index + 1L] <- one$step * terms$first[[j]] * (block$basis[[j]] %||% 1)
  }
  scores
}
