# The search for the global maximum: climb from every start, settle the best few, and try the
# limits of the family.

search_size <- 600L

# Returns a Newton state (see `climb_newton`) with `origin`, the start that led to it.
search_maximum <- function(model, start = NULL) {
  if (length(model$free) == 0L) {
    return(climb_newton(model, numeric()))
  }
  model <- collapse_ties(model)
  if (!is.null(model$kernel$smooth)) {
    return(search_kinked(model, start))
  }
  small <- thin_model(model, thinned_size(model))
  peaks <- lapply(rough_peaks(small, start), function(peak) settle(small, peak))
  if (model_size(small) < model_size(model)) {
    # A thinned copy ranks its peaks only roughly; the whole sample decides among them.
    peaks <- lapply(peaks, function(peak) {
      replace(peak, "value", model_loglik(model, peak$theta)$value)
    })
    margin <- if (is.null(model$design)) 3 else 3 + 0.002 * model$sample$nobs
    peaks <- lapply(distinct_peaks(peaks, margin), function(peak) settle(model, peak))
  }
  highest(peaks)
}

thinned_size <- function(model) {
  search_size * max(1L, model$location$size + model$spread$size - 1L)
}

peak_values <- function(peaks) {
  vapply(peaks, `[[`, 0, "value")
}

highest <- function(peaks) {
  peaks[[which.max(peak_values(peaks))]]
}

# The distinct places, best first, where L-BFGS-B ends near the top.
rough_peaks <- function(model, start = NULL) {
  plan <- search_plan(model)
  peaks <- list()
  climb <- function(theta) {
    peak <- climb_lbfgsb(model, theta, known = peaks)
    peaks <<- c(peaks, list(c(peak, list(origin = theta))))
  }
  for (theta in c(plan$usual, if (!is.null(start)) list(start))) {
    climb(theta)
  }
  # An anchor is placed less well among censored values, and with covariates hardly at all.
  slack <- if (model$plain) 1 else if (is.null(model$design)) 3 else Inf
  reach <- slack * (6 + 0.5 * sqrt(model$sample$nobs))
  for (long_shot in plan$anchored) {
    theta <- anchored_start(model, plan$data, long_shot, max(peak_values(peaks)) - reach)
    if (!is.null(theta)) {
      # At a density's edge L-BFGS-B is too badly scaled to move until Newton has placed the edge.
      climb(climb_newton(model, theta, held = model$index$extra, most = 25L)$theta)
    }
  }
  # A climb can be swept past a steep but finite slant on its way to the edge.
  top <- highest(peaks)$theta
  for (j in model$index$extra) {
    if (model$parameters[[model$free[j]]]$wall && abs(top[j]) > 0.7 * model$upper[j]) {
      inside <- new_start(extra_values(model, replace(top, j, 0.28 * top[j])))
      theta <- matched_start(model, plan$data, inside)
      climb(climb_newton(model, theta, held = model$index$extra, most = 25L)$theta)
    }
  }
  distinct_peaks(peaks, 1)
}

distinct_peaks <- function(peaks, margin) {
  values <- peak_values(peaks)
  kept <- list()
  left <- which(values >= max(values) - margin)
  while (length(left)) {
    best <- peaks[[left[which.max(values[left])]]]
    kept <- c(kept, list(best))
    left <- left[!vapply(peaks[left], function(peak) is_beside(peak$theta, best), TRUE)]
  }
  kept
}

is_beside <- function(theta, peak) {
  all(abs(theta - peak$theta) < 0.02)
}

settle <- function(model, peak) {
  state <- try_limits(model, climb_newton(model, peak$theta))
  state$iterations <- state$iterations + peak$iterations
  state$origin <- peak$origin
  state
}

# The likelihood often flattens towards a limit of the family, and an ascent stops short of it.
# So each extra parameter that the data barely hold is tried at the limit it leans to.
try_limits <- function(model, state) {
  held <- integer()
  for (j in model$index$extra) {
    for (limit in doubtful_limits(model, state, j)) {
      trial <- walk_to(model, state, j, limit, held)
      if (trial$value >= state$value - 1e-8) {
        released <- climb_newton(model, trial$theta, held)
        better <- released$value > trial$value + 1e-8
        state <- if (better) released else climb_newton(model, trial$theta, c(held, j))
        held <- c(held, j[!better])
        break
      }
    }
  }
  state
}

doubtful_limits <- function(model, state, j) {
  limits <- c(model$lower[j], model$upper[j])
  distance <- abs(limits - state$theta[j])
  if (!state$usable || !state$active[j]) {
    return(numeric())
  }
  se <- if (state$settled) sqrt(state_covariance(state)[j, j]) else Inf
  near <- is.finite(limits) & (distance < 0.3 * se | se > 3)
  limits[near][order(distance[near])]
}

# The inverse of the observed information on the active coordinates, and zero elsewhere.
state_covariance <- function(state) {
  active <- state$active
  covariance <- matrix(0, length(active), length(active))
  covariance[active, active] <- invert_information(-state$hessian[active, active, drop = FALSE])
  covariance
}

# NaN unless the information is positive definite.
invert_information <- function(information) {
  if (length(information) == 0L || !all(is.finite(information)) || any(diag(information) <= 0)) {
    return(information * NaN)
  }
  scale <- tcrossprod(1 / sqrt(diag(information)))
  parts <- eigen(information * scale, symmetric = TRUE)
  if (min(parts$values) <= 1e-13) {
    return(information * NaN)
  }
  scale * (parts$vectors %*% (t(parts$vectors) / parts$values))
}

# Follows the profile likelihood of coordinate j to `target`, in growing strides, and gives up
# once it has clearly fallen.
walk_to <- function(model, state, j, target, held = integer()) {
  stride <- 1
  trend <- 0
  floor <- state$value - 0.5
  while (state$theta[j] != target && state$value > floor) {
    gap <- target - state$theta[j]
    move <- sign(gap) * min(stride, abs(gap))
    goal <- if (abs(gap) <= stride) target else state$theta[j] + move
    guesses <- lapply(list(0, trend * move), function(shift) {
      within_limits(model, replace(state$theta + shift, j, goal))
    })
    following <- climb_newton(model, highest_guess(model, guesses), c(held, j), most = 40L)
    trend <- (following$theta - state$theta) / move
    state <- following
    stride <- 2 * stride
  }
  state
}
