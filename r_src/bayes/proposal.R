# A proposal is a mixture: a list of components, each list(share, centre, root, whiten, log_volume).
# A component is nearly normal, with a small part of its mass on a wider Student law, so that the
# posterior's tails are covered even where the fit has seen little of them.

new_component <- function(share, centre, covariance) {
  # Through the correlations, since the coordinates' spreads can differ by many powers of ten.
  spread <- sqrt(diag(covariance))
  size <- length(centre)
  upper <- chol(covariance / tcrossprod(spread) + diag(1e-12, size)) * rep(spread, each = size)
  list(
    share = share, centre = centre, root = upper, whiten = backsolve(upper, diag(size)),
    log_volume = sum(log(diag(upper)))
  )
}

component_layers <- function(size) {
  list(share = c(0.92, 0.08), degrees = c(10 + 3 * size, 3), width = c(1, 1 + 1.5 / sqrt(size)))
}

reshared <- function(mixture, total) {
  sum <- sum(vapply(mixture, `[[`, 0, "share"))
  lapply(mixture, function(one) replace(one, "share", total * one$share / sum))
}

# Shares are evened out, since a normal approximation can misjudge a mode's mass.
modes_mixture <- function(modes, width = 1) {
  mass <- vapply(modes, `[[`, 0, "log_mass")
  reshared(Map(function(mode, share) {
    new_component(share, mode$centre, width^2 * tcrossprod(mode$root))
  }, modes, exp((mass - max(mass)) / 4)), 1)
}

mixture_draws <- function(mixture, count) {
  size <- length(mixture[[1L]]$centre)
  layers <- component_layers(size)
  layer <- 1L + (runif(count) > layers$share[1L])
  degrees <- layers$degrees[layer]
  x <- matrix(rnorm(count * size), count) *
    (layers$width[layer] * sqrt(degrees / rchisq(count, degrees)))
  member <- pick_by_weight(vapply(mixture, `[[`, 0, "share"), runif(count))
  for (k in unique(member)) {
    rows <- which(member == k)
    x[rows, ] <- x[rows, , drop = FALSE] %*% mixture[[k]]$root +
      rep(mixture[[k]]$centre, each = length(rows))
  }
  x
}

# The item whose share of the total weight covers each of `levels`.
pick_by_weight <- function(weights, levels) {
  total <- cumsum(weights)
  findInterval(levels * total[length(total)], total, left.open = TRUE) + 1L
}

squared_distance <- function(component, x) {
  centred <- x - rep(component$centre, each = nrow(x))
  .rowSums((centred %*% component$whiten)^2, nrow(x), ncol(x))
}

mixture_logpdf <- function(mixture, x) {
  size <- ncol(x)
  layers <- component_layers(size)
  degrees <- layers$degrees
  reach <- degrees * layers$width^2
  height <- log(layers$share) + lgamma((degrees + size) / 2) - lgamma(degrees / 2) -
    size / 2 * log(pi * reach)
  # Relative to the first component's peak. The Student tails keep the sum from underflowing.
  top <- height[1L] - mixture[[1L]]$log_volume
  total <- 0
  for (one in mixture) {
    distance <- squared_distance(one, x)
    for (i in 1:2) {
      fall <- (degrees[i] + size) / 2 * log1p(distance / reach[i])
      total <- total + one$share * exp(height[i] - one$log_volume - top - fall)
    }
  }
  top + log(total)
}

# EM for a normal mixture on weighted points that are worth `worth` independent ones. Each
# covariance is drawn towards its last value, which keeps a small component from collapsing.
refit_mixture <- function(mixture, x, weights, worth, iterations = 6L) {
  anchors <- lapply(mixture, function(one) crossprod(one$root))
  inertia <- 2 * ncol(x) + 2
  for (iteration in seq_len(iterations)) {
    heights <- lapply(mixture, function(one) {
      log(one$share) - one$log_volume - squared_distance(one, x) / 2
    })
    top <- do.call(pmax.int, heights)
    heights <- lapply(heights, function(height) exp(height - top))
    per_height <- worth * weights / Reduce(`+`, heights)
    mixture <- Map(function(one, height, anchor) {
      own <- height * per_height
      count <- sum(own)
      centre <- (drop(own %*% x) + one$centre) / (count + 1)
      scatter <- crossprod((x - rep(centre, each = nrow(x))) * sqrt(own))
      covariance <- (scatter + inertia * anchor) / (count + inertia)
      new_component((count + 1e-3) / worth, centre, covariance)
    }, mixture, heights, anchors)
  }
  reshared(Filter(function(one) one$share * worth > 1, mixture), 1)
}

# Adds a small copy of the nearest component at a point that the mixture neglects.
with_component_at <- function(mixture, point) {
  distance <- vapply(mixture, function(one) squared_distance(one, t(point)) + 2 * one$log_volume, 0)
  nearest <- mixture[[which.min(distance)]]
  share <- 0.5 / (length(mixture) + 1)
  c(reshared(mixture, 1 - share), list(new_component(share, point, crossprod(nearest$root))))
}
