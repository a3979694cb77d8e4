# A reconstruction of the simulation behind Table 1 of Naderi et al. The paper states neither of
# its two departures: they are inferred from the match with the printed values.

# The mixing variable is BS(alpha, 1), where the model has an exponential with mean 2.
naderi_inferred_samples <- function(scenario, count) {
  size <- scenario$n * count
  w <- from_kernel(link_bs(), rnorm(size), list(alpha = scenario$alpha, beta = 1))
  z <- scenario$lambda * w + sqrt(w) * rnorm(size)
  matrix(from_kernel(link_bs(), z, scenario), scenario$n)
}

# The plain ECM starts at the truth, and stops when the log-likelihood changes by less than 1e-5.
naderi_inferred_fits <- function(data, scenario) {
  x <- t(data)
  params <- t(replicate(nrow(x), unlist(scenario[c("alpha", "beta", "lambda")])))
  height <- rep(-Inf, nrow(x))
  moving <- seq_len(nrow(x))
  for (iteration in 1:5000) {
    cycle <- naderi_ecm_rows(x[moving, , drop = FALSE], params[moving, , drop = FALSE])
    goes_on <- which(abs(cycle$loglik - height[moving]) >= 1e-5)
    height[moving] <- cycle$loglik
    moving <- moving[goes_on]
    if (length(moving) == 0L) break
    params[moving, ] <- cycle$params[goes_on, ]
  }
  params
}

# `skew_laplace_cycle` with a sample in each row. `loglik` is that before the cycle, less a
# constant.
naderi_ecm_rows <- function(x, params) {
  alpha <- params[, "alpha"]
  beta <- params[, "beta"]
  lambda <- params[, "lambda"]
  tau <- sqrt(1 + lambda^2)
  xi <- (x - beta) / sqrt(x * beta)
  size <- pmax(abs(xi) / alpha, 1e-12)
  loglik <- rowSums(lambda * xi / alpha - tau * size + log((x + beta) / (tau * alpha * sqrt(beta))))

  precision <- tau / size
  b <- lambda * rowMeans(xi)
  alpha <- (sqrt(b^2 + 4 * rowMeans(precision * xi^2)) - b) / 2
  lambda <- rowMeans(xi) / (alpha * rowMeans(size / tau + 1 / tau^2))
  # Newton's method on Q in log(beta).
  for (step in 1:3) {
    xi <- (x - beta) / sqrt(x * beta)
    slope <- sqrt(1 + xi^2 / 4)
    pull <- (precision * xi / alpha - lambda) / alpha
    score <- rowMeans(pull * slope - xi / (4 * slope))
    bend <- rowMeans(precision * (slope / alpha)^2 + pull * xi / 4 - 1 / (4 * slope^2))
    beta <- beta * exp(score / bend)
  }
  list(params = cbind(alpha, beta, lambda), loglik = loglik)
}
