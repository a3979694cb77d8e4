# Tail probabilities of the skew-normal law. Phi(z) - 2 T(z, lambda) cancels in the short tail,
# so that tail is integrated directly and the others are built from it by adding positive terms.

skew_normal_logtail <- function(z, lambda, lower) {
  skewed_logtail(z, lambda, lower, skew_normal_short_tail)
}

# For any skewing of Student's law on `nu` degrees of freedom, or of the normal. `short_tail(h,
# lambda)` is log P(Z < -h) for h, lambda >= 0.
skewed_logtail <- function(z, lambda, lower, short_tail, nu = Inf) {
  # Mirror so that the slant is positive; the short tail is then the lower one.
  lambda <- rep_len(lambda, length(z))
  mirrored <- lambda < 0
  z[mirrored] <- -z[mirrored]
  h <- abs(z)
  short <- short_tail(h, abs(lambda))
  both <- log(2) + pt(-h, nu, log.p = TRUE)
  long <- both + log1p(-exp(pmin.int(short - both, -log(2), na.rm = TRUE)))

  wants_lower <- mirrored != lower
  value <- long
  value[which(z <= 0)] <- short[which(z <= 0)]
  other <- which((z <= 0) != wants_lower)
  value[other] <- log1mexp(value[other])
  # Just above 0 under a large slant, the lower tail is small and no complement would be exact.
  small <- which(z > 0 & wants_lower & long > -log(2))
  if (length(small)) {
    value[small] <- log_add(short[small], pf(h[small]^2, 1, recycled(nu, small), log.p = TRUE))
  }
  value
}

# log P(Z < -h) for h, lambda >= 0: the integral over x > lambda of
# exp(-h^2 (1 + x^2) / 2) / (pi (1 + x^2)).
skew_normal_short_tail <- function(h, lambda) {
  value <- h
  value[which(h == Inf)] <- -Inf
  far <- h * lambda > 2.5
  ways <- list(short_tail_far, short_tail_mild, short_tail_steep)
  way <- (h < Inf) * (1L + (!far) * (1L + (lambda > 1)))
  for (k in 1:3) {
    cells <- which(way == k)
    if (length(cells)) value[cells] <- ways[[k]](h[cells], lambda[cells])
  }
  value
}

# Substituting s = h^2 (x^2 - lambda^2) / 2 leaves a smooth integrand against exp(-s).
short_tail_far <- function(h, lambda) {
  integral <- apply_rule(laguerre_rule(32L), length(h), function(s) {
    square <- lambda^2 + 2 * s / h^2
    1 / (sqrt(square) * (1 + square))
  })
  log(integral / pi) - 2 * log(h) - h^2 * (1 + lambda^2) / 2
}

short_tail_mild <- function(h, lambda) {
  log(1 / inverse_mills(-h) / sqrt(2 * pi) - scaled_owen(h, lambda)) - h^2 / 2
}

# Owen's reflection exchanges a slant above 1 for its reciprocal.
short_tail_steep <- function(h, lambda) {
  k <- h * lambda
  log(exp(-k^2 / 2) * scaled_owen(k, 1 / lambda) - pnorm(-k) * pchisq(h^2, 1))
}

# 2 T(h, a) exp(h^2 / 2), where T is Owen's function, for a <= 1 and a h <= 2.5.
scaled_owen <- function(h, a) {
  a / pi * apply_rule(legendre_rule(16L), length(h), function(node) {
    x <- a * node
    exp(-(h * x)^2 / 2) / (1 + x * x)
  })
}
