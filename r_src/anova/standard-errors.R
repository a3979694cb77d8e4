# Standard errors of one fit. They are scaled by the residual standard deviation on N - a degrees
# of freedom, so that at zero skew they are the classical ones.

# Large-sample variances for one observation with sigma = 1, from the influence functions. A
# group's location errs by its mean of `own`, less `lever` times the overall mean of `scale`.
oneway_variances <- function(method, skew) {
  steep <- max(1, abs(skew))
  grid <- seq(-1, 1, length.out = 801L) * asinh(10 * steep)
  z <- sinh(grid) / steep
  at <- skew_normal_score(z, skew)
  mass <- exp(at$value) * cosh(grid)
  expect <- function(values) sum(mass * values) / sum(mass)
  shift <- skew_normal_mean(skew)
  if (method == "ls") {
    own <- z - shift
    lever <- shift
    scale <- (own^2 / skew_normal_variance(skew) - 1) / 2
  } else {
    weight <- -skew_normal_curvature(skew, at)
    own <- -at$dz / expect(weight)
    lever <- expect(weight * z) / expect(weight)
    score <- (lever - z) * at$dz - 1
    scale <- if (method == "ira") {
      (z^2 - 1 - 2 * shift * own) / (2 - 2 * shift * lever)
    } else {
      score / expect(score^2)
    }
  }
  list(
    own = expect(own^2), sigma = expect(scale^2), location = expect((own - lever * scale)^2),
    mean = expect((own + (shift - lever) * scale)^2)
  )
}

# Everything that gets a standard error, with a row for each data set.
oneway_quantities <- function(fit, method) {
  locations <- fit$location + fit$effects
  list(
    mu = cbind(oneway_mu(fit, method)), sigma = cbind(fit$sigma), effects = fit$effects,
    locations = locations, means = locations + fit$sigma * skew_normal_mean(fit$skew)
  )
}

# This and the next two give the quantities' variances, in squares of the residual SD.
asymptotic_spread <- function(model, skew, theory = model$method) {
  total <- sum(model$sizes)
  unit <- lapply(oneway_variances(theory, skew), `/`, skew_normal_variance(skew))
  effects <- unit$own * (1 / model$sizes - 1 / total)
  list(
    mu = (if (model$method == "ls") unit$mean else unit$location) / total,
    sigma = unit$sigma / total, effects = effects, locations = effects + unit$location / total,
    means = effects + unit$mean / total
  )
}

simulated_spread <- function(model, null) {
  lapply(oneway_quantities(null, model$method), function(draws) {
    apply(draws, 2L, var) / mean(null$sd^2)
  })
}

# What estimating the skew adds: its variance, from the profile's curvature, times the square of
# each quantity's rate of change along the profile.
skew_spread <- function(y, model, skew) {
  sizes <- model$sizes
  r <- standardise_groups(y, sizes)$residuals
  step <- 1e-3 * max(abs(skew), 0.1)
  sides <- lapply(skew + c(-step, step), function(value) {
    fit <- fit_oneway(r, oneway_model(sizes, value, model$method))
    slope <- skew_point(r, sizes, value, model$penalty)$slope / value
    c(lapply(oneway_quantities(fit, model$method), `/`, fit$sd), list(skew = value, slope = slope))
  })
  rates <- Map(function(low, high) drop(high - low) / (2 * step), sides[[1L]], sides[[2L]])
  information <- -rates$slope
  lapply(rates, function(rate) rate^2 / if (isTRUE(information > 1e-12)) information else NA)
}

oneway_errors <- function(y, fit, model, tested, sampling) {
  sampled <- is_sampled(tested$test)
  if (!is.null(model$skew)) {
    spread <- if (sampled) {
      simulated_spread(model, tested$null %||% simulate_oneway(model, sampling))
    } else {
      asymptotic_spread(model, fit$skew)
    }
    return(lapply(spread, function(variance) fit$sd * sqrt(variance)))
  }
  # A small sample cannot claim the precision that a steep skew would give if it were known.
  spread <- asymptotic_spread(model, fit$skew, if (sampled) "ls" else model$method)
  added <- skew_spread(y, model, fit$skew)
  errors <- Map(function(own, more) fit$sd * sqrt(own + more), spread, added[names(spread)])
  c(errors, list(skew = sqrt(added$skew)))
}
