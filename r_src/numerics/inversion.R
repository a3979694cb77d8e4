# Quantiles for a kernel that has no closed form for them.

numeric_quantile <- function(logtail, logpdf) {
  function(logp, par, lower) {
    inner <- logp > -log(2)
    target <- ifelse(inner, log1mexp(logp), logp)
    z <- rep(NA_real_, length(logp))
    for (side in c(1, -1)) {
      # The upper tail is the lower tail of the mirrored law.
      cells <- which((inner != lower) == (side == 1))
      z[cells] <- side * invert_logcdf(
        target[cells], function(z) logtail(side * z, par, side == 1),
        function(z) logpdf(side * z, par)
      )
    }
    z
  }
}

# Newton's method on the log cdf, kept inside a bracket that it halves when a step strays.
invert_logcdf <- function(target, logcdf, logpdf) {
  z <- rep(-Inf, length(target))
  open <- which(target > -Inf)
  if (length(open) == 0L) {
    return(z)
  }
  ladder <- bracketing_ladder(logcdf, min(target[open]))
  rung <- findInterval(target[open], ladder$logcdf)
  open <- open[rung > 0L]
  low <- ladder$z[rung]
  high <- ladder$z[pmin(rung[rung > 0L] + 1L, length(ladder$z))]
  guess <- (low + high) / 2
  for (iteration in 1:200) {
    if (length(open) == 0L) break
    value <- logcdf(guess)
    miss <- value - target[open]
    low <- ifelse(miss < 0, guess, low)
    high <- ifelse(miss < 0, high, guess)
    following <- guess - miss * exp(value - logpdf(guess))
    close <- abs(miss) <= 1e-13 * abs(value) & is.finite(value)
    strayed <- which(is.na(following) | following < low | following > high | iteration %% 8L == 0L)
    following[strayed] <- ifelse(close, guess, sinh((asinh(low) + asinh(high)) / 2))[strayed]
    z[open] <- following
    going <- which(!close & high - low > 1e-15 * abs(guess))
    open <- open[going]
    guess <- following[going]
    low <- low[going]
    high <- high[going]
  }
  z
}

bracketing_ladder <- function(logcdf, lowest) {
  z <- c(-2^(5:-8), 0, 2^(-8:5))
  values <- logcdf(z)
  if (values[1] > lowest || values[length(z)] < -log(2)) {
    far <- 2^c(6:15, seq(16, 1022, length.out = 60L))
    z <- c(-rev(far), z, far)
    values <- logcdf(z)
  }
  values[is.na(values)] <- -Inf
  list(z = z, logcdf = cummax(values))
}
