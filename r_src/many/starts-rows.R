# The starts of `starting_points`, for every row of a batch at once.

# Adds `y`, each row sorted and about its own median, with that `centre` and the `unit` of `theta`.
standardise_rows <- function(link, batch) {
  t <- batch$t
  if (!is.null(batch$mask)) {
    t[batch$mask == 0] <- Inf
  }
  t <- matrix(t[order(row(t), t, method = "radix")], nrow(t), byrow = TRUE)
  if (!is.null(batch$mask)) {
    t <- t[cbind(c(row(t)), pmin.int(col(t), batch$n))]
    dim(t) <- dim(batch$mask)
  }
  batch$y <- t
  batch$centre <- row_quantiles(batch, 0.5)
  batch$y <- deviation(link, t, batch$centre)
  batch$unit <- (row_quantiles(batch, 0.84) - row_quantiles(batch, 0.16)) / 2
  batch[names(batch) != "t"]
}

row_quantiles <- function(batch, p) {
  row_ranks(batch, ceiling(batch$n * p))
}

# The kth smallest value of each row, or for negative k the kth largest.
row_ranks <- function(batch, k) {
  k <- ifelse(rep_len(k, length(batch$n)) < 0, batch$n + 1L + k, k)
  batch$y[cbind(seq_along(k), pmax.int(pmin.int(k, batch$n), 1L))]
}

# A list of list(theta, value, long_shot).
starting_rows <- function(model, batch) {
  n <- max(batch$n)
  starts <- kernel_starts(model, n)
  if (length(model$free_extras) < length(model$par)) {
    starts <- c(unique(starts), anchored_spread(starts[[1L]]$par, list(y = seq_len(n))))
  }
  lapply(starts, function(start) {
    find <- if (is.null(start$anchor)) matched_rows else anchored_rows
    c(find(model, batch, start), list(long_shot = !is.null(start$anchor)))
  })
}

rows_theta <- function(model, batch, mu, sigma, par) {
  extras <- lapply(model$free_extras, function(one) one$scale$to(par[[one$name]]))
  theta <- do.call(cbind, c(list(mu / batch$unit, log(sigma / batch$unit)), unname(extras)))
  rows_within_limits(model, theta)
}

# Matches the quartiles, and the extremes, and takes the likelier.
matched_rows <- function(model, batch, start) {
  quantiles <- tail_quantiles(model$kernel, start$par)
  extreme <- which.min(abs(log(tail_levels * (max(batch$n) + 1))))
  matched <- function(p, z) {
    low <- row_quantiles(batch, p)
    high <- row_quantiles(batch, 1 - p)
    mu <- (low * z[2L] - high * z[1L]) / (z[2L] - z[1L])
    width <- model$link$bend(high - mu) - model$link$bend(low - mu)
    rows_theta(model, batch, mu, width / (z[2L] - z[1L]), start$par)
  }
  candidates <- list(matched(0.25, quantiles[1L, ]), matched(0, quantiles[extreme, ]))
  likeliest_rows(model, batch, candidates)
}

# list(theta, value): for each row, the best of several candidates for `theta`.
likeliest_rows <- function(model, batch, candidates) {
  best <- list(theta = candidates[[1L]], value = rep(-Inf, length(batch$n)))
  for (theta in candidates) {
    other <- list(theta = theta, value = rows_loglik(model, batch, theta)$value)
    rows <- which(other$value > best$value)
    best <- replace_batch_rows(best, rows, batch_rows(other, rows))
  }
  best
}

# Centred on the anchor, with the kernel's quartiles `reach` either side of it.
anchored_rows <- function(model, batch, start) {
  words <- strsplit(as.character(start$anchor), " ", fixed = TRUE)[[1L]]
  if (words[1L] == "range") {
    ends <- cbind(row_ranks(batch, 1L), row_ranks(batch, -1L))
    sigma <- (ends[, 2L] - ends[, 1L]) / (2 * start$z)
    theta <- rows_theta(model, batch, rowMeans(ends), sigma, start$par)
    return(likeliest_rows(model, batch, list(theta)))
  }
  place <- switch(words[1L],
    cluster = tightest_rows(batch, as.double(words[2L])),
    gap = about_rows(batch, gap_rows(batch, as.double(words[2L]))),
    about_rows(batch, row_ranks(batch, start$anchor))
  )
  quartile <- diff(tail_quantiles(model$kernel, start$par)[1L, ]) / 2
  sigma <- model$link$bend(place$reach) / quartile
  # A cluster or a gap says less about the spread than a rank does.
  likeliest_rows(model, batch, lapply(if (is.numeric(start$anchor)) 1 else 3^(-1:1), function(k) {
    rows_theta(model, batch, place$mu, k * sigma, start$par)
  }))
}

# About half of each row is within `reach` of `mu`.
about_rows <- function(batch, mu) {
  half <- (row_quantiles(batch, 0.75) - row_quantiles(batch, 0.25)) / 2
  list(mu = mu, reach = pmax.int(abs(mu), half))
}

tightest_rows <- function(batch, share) {
  from <- seq(0.025, 1 - share, 0.05)
  at <- function(shift) do.call(cbind, lapply(from + shift, row_quantiles, batch = batch))
  widths <- at(share) - at(0)
  tightest <- cbind(seq_along(batch$n), max.col(-widths, "first"))
  list(mu = at(share / 2)[tightest], reach = pmax.int(widths[tightest], batch$unit / 20))
}

# The middle of the kth widest gap, each weighed by how central it is.
gap_rows <- function(batch, k) {
  left <- batch$y[, -ncol(batch$y), drop = FALSE]
  gaps <- batch$y[, -1L, drop = FALSE] - left
  below <- col(gaps) / batch$n
  scores <- gaps * (below * (1 - below))^2
  for (rank in seq_len(k)) {
    widest <- cbind(seq_along(batch$n), max.col(scores, "first"))
    scores[widest[!is.na(widest[, 2L]), , drop = FALSE]] <- -1
  }
  left[widest] + gaps[widest] / 2
}
