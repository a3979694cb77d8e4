# Long-shot starts, which pin the kernel to one feature of the data: see `new_start`.

# A batch of theta and member, without the starts whose log-likelihood plainly will not reach their
# sample's `floor`.
anchored_starts <- function(model, data, starts, floor = -Inf) {
  if (length(starts) == 0L) {
    return(NULL)
  }
  spanning <- function(start) identical(start$anchor, "range")
  # Among censored values a law with two edges must reach beyond the data.
  beyond <- if (!is.null(model$sample$upper)) Filter(spanning, starts)
  reaches <- rep(0:1, c(length(starts), length(beyond)))
  starts <- c(starts, beyond)
  rows <- start_rows(model, starts)
  members <- rows$member
  count <- length(model$nobs)
  y <- unlist(lapply(starts, function(start) anchor_values(data, start$anchor)))
  z <- across(vapply(starts, `[[`, 0, "z"), count)
  spans <- across(vapply(starts, spanning, TRUE), count)
  width <- (data$y[data$last] - data$y[data$first])[members]
  if (length(beyond)) {
    seen <- observed_shares(model)
    unseen <- across(reaches, count) * width / pmax(1 - seen$left - seen$right, 0.05)
    y <- y + unseen * (seen$right - seen$left) / 2
    width <- width + unseen * (seen$right + seen$left)
  }
  # A small z is only a margin. Under a vast spread it would carry the location far from the data.
  room <- replace(1 / (abs(z) < 0.01 & model$link$curved), spans, 0)
  at <- function(log_sigma, open) {
    shift <- model$link$unbend(exp(log_sigma) * z[open])
    mu <- y[open] - pmax.int(pmin.int(shift, room[open]), -room[open])
    start_theta(model, mu, exp(log_sigma), lapply(rows$shapes, `[`, open), members[open])
  }
  height <- function(log_sigma, open) {
    pmax.int(loglik(model, at(log_sigma, open), 0L, members[open])$value, -1e300)
  }

  guess <- log(anchored_spread(model, data, rows, y, z))
  guess[spans] <- log(width[spans] / (2 * z[spans]))
  free <- length(model$index$spread) > 0L
  if (!free) {
    guess[] <- mean_slots(model, 0 * model$lower, members)$spread
  }
  floor <- of_members(floor, members) - 0.01 * model$nobs[members]
  best <- tune_spreads(height, guess, which(!spans & free), floor)
  kept <- which(best$value >= floor)
  if (length(kept)) list(theta = at(best$at[kept], kept), member = members[kept])
}

# The spread that puts the kernel's quartile on the data's, on the side further from the anchor.
anchored_spread <- function(model, data, rows, y, z) {
  low <- data_quantile(data, 0.25, rows$member) - y
  high <- data_quantile(data, 0.75, rows$member) - y
  further <- seq_along(y) + length(y) * (abs(high) >= abs(low))
  sigma <- model$link$bend(c(low, high)[further]) / (rows$quantiles[, c(1L, 9L)][further] - z)
  lost <- which(!(is.finite(sigma) & sigma > 0))
  replace(sigma, lost, of_members(model$unit, rows$member[lost]))
}

# Maximises `height(at, rows)` roughly for the `open` rows, by steps either way that shrink once
# they bracket the top. A row is left as soon as it is plain which side of its `floor` that top is.
tune_spreads <- function(height, at, open, floor) {
  value <- NULL
  width <- rep(0.5, length(at))
  for (round in 1:12) {
    first <- if (round == 1L) seq_along(at)
    trials <- c(at[open] - width[open], at[open] + width[open], at[first])
    found <- height(trials, c(open, open, first))
    value <- value %||% found[2L * length(open) + first]
    down <- found[seq_along(open)]
    up <- found[length(open) + seq_along(open)]
    moves <- pmax.int(down, up) > value[open]
    left <- (up - down)^2 / (8 * (2 * value[open] - up - down))
    plain <- (left >= 0 & value[open] + 3 * left < floor[open]) |
      (!moves & value[open] - 1 > floor[open])
    at[open] <- at[open] + moves * sign(up - down) * width[open]
    value[open] <- pmax.int(value[open], down, up)
    width[open] <- width[open] * (0.3 + moves * (0.7 + 0.3 * (width[open] >= 0.5)))
    open <- open[!plain %in% TRUE & width[open] > 0.1]
    if (length(open) == 0L) break
  }
  list(at = at, value = value)
}

# Where each sample has that anchor.
anchor_values <- function(data, anchor) {
  if (is.numeric(anchor)) {
    rank <- if (anchor > 0) data$first + anchor - 1L else data$last + anchor + 1L
    return(data$y[pmax.int(pmin.int(rank, data$last), data$first)])
  }
  if (anchor == "range") {
    return((data$y[data$first] + data$y[data$last]) / 2)
  }
  words <- strsplit(anchor, " ", fixed = TRUE)[[1L]]
  size <- as.double(words[2L])
  member <- data$member
  count <- length(data$size)
  below <- data$share - 2 * member
  if (words[1L] == "gap") {
    following <- replace(c(data$y[-1L], 0), data$last, data$y[data$last])
    # Gaps in the tails are wide for want of data, so each is weighed by how central it is.
    sorted <- order(member, (data$y - following) * (below * (1 - below))^2, method = "radix")
    widest <- sorted[data$first + pmax.int(pmin.int(size, data$size - 1L), 1L) - 1L]
    return((data$y[widest] + following[widest]) / 2)
  }
  from <- replace(c(0, below[-length(below)]), data$first, 0)
  width <- data_quantile(data, pmin.int(from + size, 1), member) - data$y
  tightest <- highest_by(replace(-width, from > 1 - size + 1e-9, -Inf), member, count)
  data_quantile(data, from[tightest] + size / 2, seq_len(count))
}
