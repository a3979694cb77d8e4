# Long-shot starts, which pin the kernel to one feature of the data: see `new_start`.

# theta, or NULL if it is plain that the start's log-likelihood will not reach `floor`.
anchored_start <- function(model, data, start, floor = -Inf) {
  height <- function(theta) max(model_loglik(model, theta)$value, -1e300)
  reaching <- function(theta, floor) if (floor == -Inf || height(theta) >= floor) theta
  if (identical(start$anchor, "range")) {
    ends <- range(data$y)
    return(reaching(start_theta(model, mean(ends), diff(ends) / (2 * start$z), start$par), floor))
  }
  y <- anchor_value(data, start$anchor)
  # A small z is only a margin. Under a vast spread it would carry the location far from the data.
  room <- if (abs(start$z) < 0.01 && model$link$curved) 1 else Inf
  at <- function(log_sigma) {
    sigma <- exp(log_sigma)
    shift <- max(min(model$link$unbend(sigma * start$z), room), -room)
    start_theta(model, y - shift, sigma, start$par)
  }
  if (model$spread$size == 0L) {
    return(reaching(at(mean(model$spread$base)), floor))
  }
  if (floor > -Inf && anchored_ceiling(model, data, start, y, at) < floor) {
    return(NULL)
  }
  widest <- log(max(abs(model$link$bend(range(data$y) - y)), model$unit))
  best <- optimize(
    function(log_sigma) height(at(log_sigma)), c(log(model$unit) - 5, widest + 0.5),
    maximum = TRUE, tol = 0.08
  )
  if (best$objective >= floor) at(best$maximum)
}

# A generous estimate, from one evaluation, of what tuning the spread could reach. The spread is
# guessed from the farther quartile, and the gain left in it is bounded by way of its score.
anchored_ceiling <- function(model, data, start, y, at) {
  side <- which.max(abs(data_quantile(data, c(0.25, 0.75)) - y))
  z <- tail_quantiles(model$kernel, start$par)[1L, side]
  sigma <- model$link$bend(data_quantile(data, side / 2 - 0.25) - y) / (z - start$z)
  if (!isTRUE(sigma > 0 && sigma < Inf) || (model$link$curved && abs(sigma * start$z) > 1.5)) {
    return(Inf)
  }
  found <- model_loglik(model, at(log(sigma)), 1L)
  moves <- at(log(sigma) + 1e-6) - at(log(sigma))
  slope <- sum(found$gradient * moves) * 1e6 / data$n
  if (is.finite(found$value + slope)) found$value + data$n * (0.02 + 4 * slope^2) else Inf
}

cluster_anchors <- c("cluster 0.35", "cluster 0.2")
gap_anchors <- paste("gap", 1:3)

anchor_value <- function(data, anchor) {
  count <- length(data$y)
  if (is.numeric(anchor)) {
    return(data$y[if (anchor > 0) min(anchor, count) else max(count + 1L + anchor, 1L)])
  }
  words <- strsplit(anchor, " ", fixed = TRUE)[[1L]]
  size <- as.double(words[2L])
  if (words[1L] == "gap" && count > 1L) {
    # Gaps in the tails are wide for want of data, so each is weighed by how central it is.
    below <- data$share[-count]
    widest <- order(-diff(data$y) * (below * (1 - below))^2)[min(size, count - 1L)]
    return(mean(data$y[widest + 0:1]))
  }
  from <- c(0, data$share[-count])
  open <- which(from <= max(1 - size, 0))
  tightest <- open[which.min(data_quantile(data, from[open] + size) - data$y[open])]
  data_quantile(data, from[tightest] + size / 2)
}
