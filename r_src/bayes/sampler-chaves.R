# The samplers of Chaves et al. (2019), section 3.3. No full conditional is a known law, so each is
# sampled by a Metropolis step.

original_moves <- function(target, root) {
  list(coordinate_move(target, root))
}

# With w = shift + stretch * z, the latent h is half-normal and w given h is normal with mean
# delta * h and variance 1 - delta^2.
augmented_moves <- function(target, root) {
  model <- target$model
  block <- model$blocks[[1L]]
  counts <- block$weights %||% rep(1, length(block$y))
  owner <- rep(seq_along(counts), counts)
  update <- coordinate_move(target, root)
  list(function(state, tuning) {
    now <- augmented_terms(target, state$x)
    latent <- now$noise * positive_normal((now$delta / now$noise * now$w)[, owner, drop = FALSE])
    # Tied observations enter through the sum of their latent values.
    sums <- t(rowsum(t(latent), owner, reorder = FALSE))
    squares <- rowSums(latent^2)
    density <- function(x, at = augmented_terms(target, x)) {
      misfit <- drop(at$w^2 %*% counts) - 2 * at$delta * rowSums(at$w * sums) + at$delta^2 * squares
      at$log_prior + drop(at$log_slope %*% counts) - length(owner) * log(at$noise) -
        misfit / (2 * at$noise^2)
    }
    x <- update(list(x = state$x, value = density(state$x, now)), tuning, density)$x
    list(x = x, value = log_posterior(target, x))
  })
}

augmented_terms <- function(target, x) {
  model <- target$model
  points <- target_points(target, x)
  values <- c(points$values, as.list(model$fixed))
  to <- centring(rep_len(values$gamma, nrow(x)))
  u <- centred_responses(model, points$theta, model$blocks[[1L]]$y)
  noise <- 1 / sqrt(1 + to$lambda^2)
  list(
    w = to$shift + to$stretch / values$alpha * model$link$bend(u), noise = noise,
    delta = to$lambda * noise, log_prior = points$log_prior,
    log_slope = model$link$log_slope(u) + log(to$stretch / values$alpha)
  )
}

# y - mu, with a row for each row of theta, for a model with no covariates.
centred_responses <- function(model, theta, y) {
  mu <- model$unit * rowSums(theta[, model$index$location, drop = FALSE])
  matrix(y, nrow(theta), length(y), byrow = TRUE) - mu
}

# Unit normal draws about `mean`, given that they are positive.
positive_normal <- function(mean) {
  above <- pnorm(mean, log.p = TRUE) - rexp(length(mean))
  pmax(mean + qnorm(above, lower.tail = FALSE, log.p = TRUE), 0)
}
