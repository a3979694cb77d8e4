# Starts for a model with a random intercept, from the fits that ignore the groups.
grouped_plan <- function(model) {
  plain <- ungrouped_model(model)
  small <- thin_model(plain)
  starts <- place_for_shapes(small, search_plan(small)$usual$theta)
  theta <- utils::head(distinct_peaks(small, starts, Inf)$theta, 3L)
  # Each start's residuals say how much of their variance lies between the groups.
  split <- do.call(
    rbind, lapply(seq_len(nrow(theta)), function(row) variance_split(model, theta[row, ]))
  )
  narrower <- theta
  spread <- model$predictors$spread
  narrower[, spread$index] <- theta[, spread$index] +
    outer(log1p(-split[, "share"]) / 2, spread$level)
  sd <- sqrt(split[, "share"] * split[, "variance"]) / model$unit
  if (length(plain$index$extra)) {
    narrower <- rbind(narrower, search_maximum(plain)$theta)
    sd <- c(sd, 0)
  }
  others <- matrix(0, length(sd), length(model$free) - ncol(theta))
  others[, seq_len(model$predictors[[random_slot(model)]]$size)] <- sd
  list(usual = list(theta = cbind(narrower, others), member = rep(1L, length(sd))))
}

variance_split <- function(model, theta) {
  seen <- bind_batches(lapply(nonzero_blocks(model), function(block) {
    location <- block_slots(model, block, as_rows(theta))[[1L]]
    list(residual = typical_values(block$y, block$y2) - location, group = block$group)
  }))
  group <- match(seen$group, unique(seen$group))
  means <- c(rowsum(seen$residual, group)) / tabulate(group)
  within <- sum((seen$residual - means[group])^2) / max(length(group) - length(means), 1)
  variance <- var(seen$residual)
  c(share = min(max(1 - within / variance, 0.1, na.rm = TRUE), 0.999), variance = variance)
}
