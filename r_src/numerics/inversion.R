# Quantiles for a kernel that has no closed form for them.

numeric_quantile <- function(logtail, logpdf, centre) {
  function(logp, par, lower) {
    inner <- logp > -log(2)
    target <- ifelse(inner, log1mexp(logp), logp)
    shared <- all(lengths(par) == 1L)
    z <- rep(NA_real_, length(logp))
    for (side in c(1, -1)) {
      # The upper tail is the lower tail of the mirrored law.
      cells <- which((inner != lower) == (side == 1))
      z[cells] <- -side * Inf
      cells <- cells[target[cells] > -Inf]
      if (length(cells) == 0L) next
      own <- function(open) if (shared) par else lapply(par, recycled, cells[open])
      logcdf <- function(z, open = NULL) logtail(side * z, own(open), side == 1)
      bracket <- if (shared) {
        ladder_bracket(logcdf, target[cells])
      } else {
        wide_bracket(rep_len(side * centre(own(TRUE)), length(cells)))
      }
      z[cells] <- side * invert_logcdf(
        target[cells], bracket, logcdf, function(z, open) logpdf(side * z, own(open))
      )
    }
    z
  }
}

# Newton's method on the log cdf, kept inside a bracket that it halves when a step strays. The two
# functions take the points and which of the targets they are for.
invert_logcdf <- function(target, bracket, logcdf, logpdf) {
  z <- rep(-Inf, length(target))
  open <- which(!is.na(bracket$guess))
  low <- bracket$low[open]
  high <- bracket$high[open]
  guess <- bracket$guess[open]
  earlier <- rep(Inf, length(target))
  for (iteration in 1:200) {
    if (length(open) == 0L) break
    value <- logcdf(guess, open)
    miss <- value - target[open]
    under <- miss < 0
    low[which(under)] <- guess[which(under)]
    high[which(!under)] <- guess[which(!under)]
    following <- guess - miss * exp(value - logpdf(guess, open))
    # The last step squares what is left.
    close <- abs(miss) <= pmax.int(1e-13 * abs(value), 1e-8) & is.finite(value)
    slow <- iteration %% 4L == 0L & !abs(miss) < earlier[open] / 4
    if (iteration %% 4L == 0L) earlier[open] <- abs(miss)
    strayed <- which(is.na(following) | following < low | following > high | (slow & !close))
    if (length(strayed)) {
      following[strayed] <- ifelse(close, guess, sinh((asinh(low) + asinh(high)) / 2))[strayed]
    }
    z[open] <- following
    going <- which(!close & !is.na(miss) & high - low > 1e-15 * abs(guess))
    open <- open[going]
    guess <- following[going]
    low <- low[going]
    high <- high[going]
  }
  z
}

# Where each target has a law of its own, a ladder for each would cost more than it saves.
wide_bracket <- function(guess) {
  list(low = rep(-1e300, length(guess)), high = rep(1e300, length(guess)), guess = guess)
}

# A target below the lowest rung has no guess.
ladder_bracket <- function(logcdf, target) {
  ladder <- bracketing_ladder(logcdf, min(target))
  rung <- findInterval(target, ladder$logcdf)
  low <- c(NA, ladder$z)[rung + 1L]
  high <- ladder$z[pmin(rung + 1L, length(ladder$z))]
  list(low = low, high = high, guess = (low + high) / 2)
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
