# Algorithm 2 of Sanchez et al. (2015): Newton's method on the profile score h of the
# Birnbaum-Saunders beta, from sqrt(s r). The paper prints the step as + h / h'; it is - h / h'.
fit_bs_sanchez <- function(model, theta) {
  if (length(model$free) < 2L) {
    stop_argument(
      "method = \"sanchez\" estimates both 'alpha' and 'beta'. Leave 'method' out to fix one."
    )
  }
  data <- plain_data(model)
  average <- function(values) sum(data$share * values)
  centre <- average(data$y)
  t <- exp(data$y - centre)
  s <- average(t)
  r <- 1 / average(1 / t)
  # s - r, in a form that does not cancel when the data barely vary.
  width <- average((t - s)^2 / t) * r / s
  beta <- sqrt(s * r)
  for (iteration in 1:100) {
    k <- 1 / average(1 / (t + beta))
    gap <- beta - r
    h <- gap * (gap - k) + r * width
    step <- h / (gap * (1 - k^2 * average(1 / (t + beta)^2)) + gap - k)
    # Newton's method need not converge. The caller compares its end point with the maximum.
    if (!is.finite(step) || step >= beta) break
    beta <- beta - step
    if (abs(step) < 1e-12 * beta) break
  }
  mu <- centre + log(beta)
  point <- list(mu = mu, sigma = sqrt(average(model$link$bend(data$y - mu)^2)))
  list(theta = plain_theta(model, point), iterations = iteration)
}
