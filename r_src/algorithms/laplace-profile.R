# The exact maximum for the Laplace and skew-Laplace kernels. For a given location the other
# parameters have a closed form in P and M, the mean positive and negative parts of bend(y - mu).
# That profile has a kink at each observation. All of them are scored at once, and the best few,
# with the gaps beside them, are then worked out exactly.
fit_laplace_profile <- function(model, theta = NULL) {
  data <- plain_data(model)
  mu <- if (length(model$index$location) > 0L) best_laplace_location(model, data) else 0
  theta <- plain_theta(model, laplace_profile_at(model, data, mu))
  list(theta = theta, iterations = 1L)
}

# The best sigma and lambda for each (P, M), and the mean log-density less the link's slope.
laplace_profile <- function(model, positive, negative) {
  sigma <- if (length(model$index$spread) == 0L) exp(model$predictors$spread$start)
  limit <- asinh(largest_slant)
  slant <- if (length(model$free_extras) == 0L) {
    asinh(model$law$par$lambda %||% 0)
  } else if (is.null(sigma)) {
    pmin(pmax((log(positive) - log(negative)) / 4, -limit), limit)
  } else {
    slant_given_spread(positive / sigma, negative / sigma, limit)
  }
  width <- model$kernel$width %||% 1
  loss <- (positive * exp(-slant) + negative * exp(slant)) / width
  sigma <- sigma %||% loss
  list(
    value = -log(2 * width * cosh(slant) * sigma) - loss / sigma, sigma = sigma,
    par = list(lambda = ifelse(abs(slant) == limit, sign(slant) * largest_slant, sinh(slant)))
  )
}

# The profile is concave in asinh(lambda), so bisection on its slope finds every maximum at once.
slant_given_spread <- function(positive, negative, limit) {
  slant <- numeric(length(positive))
  for (width in 16 * 2^-(0:50)) {
    slant <- slant + width * sign(positive * exp(-slant) - negative * exp(slant) - tanh(slant))
  }
  pmin(pmax(slant, -limit), limit)
}

laplace_profile_at <- function(model, data, mu) {
  sums <- 0
  for (rows in chunk_rows(length(data$y))) {
    part <- lapply(data, `[`, rows)
    g <- part$share * model$link$bend(part$y - mu)
    sums <- sums + c(sum(g[g > 0]), -sum(g[g < 0]), mean_log_slope(model$link, part, mu))
  }
  point <- laplace_profile(model, sums[1L], sums[2L])
  point$value <- point$value + sums[3L]
  c(point, list(mu = mu))
}

mean_log_slope <- function(link, data, mu) {
  if (link$curved) sum(data$share * link$log_slope(data$y - mu)) else 0
}

best_laplace_location <- function(model, data) {
  y <- data$y
  count <- length(y)
  if (!model$link$curved && length(model$free_extras) == 0L) {
    # The quantile at the kernel's share below zero, which with no slant is the median. The top may
    # be flat, and its middle is the same in any unit.
    excess <- cumsum(data$share) - plogis(-2 * asinh(model$law$par$lambda %||% 0))
    return(mean(y[c(which.max(excess > -1e-12), which.max(excess > 1e-12))]))
  }
  scan <- laplace_scanner(model, data)
  # Between sparse observations the profile can peak inside a gap, so gaps are sampled too.
  inside <- if (count <= 2000L) y[-count] + outer(diff(y), seq_len(7L) / 8)
  places <- if (is.null(inside)) y else sort(c(y, inside))
  rough <- scan(places)
  high <- which(rough >= max(rough) - 1 / model$nobs)
  beside <- function(step) rough[pmin(pmax(high + step, 1L), length(rough))]
  peaks <- high[rough[high] >= pmax(beside(-1L), beside(1L))]
  best <- utils::head(peaks[order(-rough[peaks])], 4L)

  candidates <- places[best]
  if (!is.null(inside)) {
    for (i in setdiff(c(best - 1L, best), c(0L, length(places)))) {
      candidates <- c(candidates, peak_in_gap(model, data, places[i + 0:1]))
    }
  }
  values <- vapply(candidates, function(mu) laplace_profile_at(model, data, mu)$value, 0)
  candidates[which.max(values)]
}

peak_in_gap <- function(model, data, ends) {
  height <- function(share) laplace_profile_at(model, data, ends[1L] + share * diff(ends))$value
  if (ends[1L] < ends[2L] && height(1e-6) > height(0) && height(1 - 1e-6) > height(1)) {
    ends[1L] + optimize(height, 0:1, maximum = TRUE, tol = 1e-9)$maximum * diff(ends)
  }
}

# A function that gives the profile at many locations in time linear in their number. P and M
# come from running sums, and the link's smooth term from a spline.
laplace_scanner <- function(model, data) {
  y <- data$y
  parts <- separated_bend(model$link, max(abs(y)))
  below <- lapply(parts$of_y, function(f) c(0, cumsum(data$share * f(y))))
  above <- lapply(parts$of_y, function(f) c(rev(cumsum(rev(data$share * f(y)))), 0))
  nodes <- seq(y[1L], y[length(y)], length.out = min(400, 12 + 8 * (y[length(y)] - y[1L])))
  coarse <- if (length(y) > 20000L) binned(data, 4000L) else data
  smooth <- splinefun(nodes, vapply(nodes, mean_log_slope, 0, link = model$link, data = coarse))
  function(mu) {
    passed <- findInterval(mu, y) + 1L
    in_chunks(as.double(seq_along(mu)), function(i) {
      factors <- lapply(parts$of_mu, function(f) f(mu[i]))
      total <- function(sums, at) sums[[1L]][at] * factors[[1L]] - sums[[2L]][at] * factors[[2L]]
      # An observation at mu itself belongs to neither side.
      before <- passed[i] - (y[passed[i] - 1L] == mu[i])
      positive <- pmax(total(above, passed[i]), 0)
      laplace_profile(model, positive, pmax(-total(below, before), 0))$value + smooth(mu[i])
    })
  }
}

# bend(y - mu) = of_y[[1]](y) * of_mu[[1]](mu) - of_y[[2]](y) * of_mu[[2]](mu). The exponential
# form cancels for narrow data, and the hyperbolic one for wide.
separated_bend <- function(link, reach) {
  up <- function(x) exp(x / 2)
  down <- function(x) exp(-x / 2)
  even <- function(x) cosh(x / 2)
  one <- function(x) rep_len(1, length(x))
  if (!link$curved) {
    list(of_y = list(identity, one), of_mu = list(one, identity))
  } else if (reach < 2) {
    list(of_y = list(link$bend, even), of_mu = list(even, link$bend))
  } else {
    list(of_y = list(up, down), of_mu = list(down, up))
  }
}

# Sorted data replaced by their means within bins of equal width.
binned <- function(data, bins) {
  y <- data$y
  last <- unique(c(findInterval(seq(y[1L], y[length(y)], length.out = bins), y), length(y)))
  share <- diff(c(0, cumsum(data$share)[last]))
  list(y = diff(c(0, cumsum(data$share * y)[last])) / share, share = share)
}
