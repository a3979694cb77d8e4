# The search for a kernel with a kink, where no exact route applies (censoring, covariates).
# The kink is rounded off, and the rounding is shrunk as the maximum is followed.

rounded_model <- function(model, width) {
  model$kernel <- rounded_kernel(model$kernel, width)
  model
}

search_kinked <- function(model, start = NULL) {
  small <- rounded_model(thin_model(model, thinned_size(model)), 0.05)
  best <- list(value = -Inf)
  for (peak in rough_peaks(small, start)) {
    best <- highest(list(sharpen(model, peak, floor = best$value + 1e-9), best))
  }
  # On a straight link a symmetric kinked kernel's likelihood has one peak in the location.
  rugged <- model$link$curved || !model$kernel$symmetric || !is.null(model$kernel$inner)
  if (rugged && is.null(model$design$location) && model$location$size == 1L) {
    best <- visit_kinks(model, best)
  }
  best
}

# `blunt` is the maximum under the widest rounding, the best start for a neighbouring problem. The
# work ends early once the peak is seen to lie below `floor`.
sharpen <- function(model, peak, widths = 10^-c(1.5, 2:9), floor = -Inf) {
  theta <- peak$theta
  trend <- 0
  for (k in seq_along(widths)) {
    rounded <- rounded_model(model, widths[k])
    shrink <- widths[k] - widths[max(k - 1L, 1L)]
    # The maximum nears a kink in proportion to the width. Newton's method alone overshoots it.
    guess <- highest_guess(rounded, list(theta, within_limits(model, theta + trend * shrink)))
    state <- if (k < length(widths)) {
      approach_peak(rounded, guess, 0.01 * widths[k])
    } else {
      climb_newton(rounded, guess, most = 30L)
    }
    if (k == 1L) blunt <- state$theta else trend <- (state$theta - theta) / shrink
    theta <- state$theta
    if (floor > -Inf && highest_possible(model, rounded, theta) < floor) break
  }
  c(kinked_state(model, theta, peak$origin), list(blunt = blunt))
}

# At a rounded maximum, what is left to gain is about what the rounding takes off there.
highest_possible <- function(model, rounded, theta) {
  value <- model_loglik(model, theta)$value
  if (value == -Inf) value else value + 4 * abs(value - model_loglik(rounded, theta)$value)
}

highest_guess <- function(model, guesses) {
  guesses <- unique(guesses)
  guesses[[if (length(guesses) > 1L) which.max(vapply(guesses, model_height(model), 0)) else 1L]]
}

# Newton's method, until a short step promises less than `enough`.
approach_peak <- function(model, theta, enough) {
  moved <- list(theta = theta, radius = 1)
  for (iteration in 1:30) {
    state <- newton_state(model, moved$theta, rep(TRUE, length(theta)), TRUE)
    moved <- if (state$gain > 1e-6 * enough) line_search(model, state, moved$radius)
    if (is.null(moved) || (state$gain < enough && all(abs(state$step) < 0.01))) break
  }
  moved %||% state
}

# What `climb_newton` would return, for a point where the likelihood has no Hessian.
kinked_state <- function(model, theta, origin = NULL) {
  list(
    theta = theta, value = model_loglik(model, theta)$value, origin = origin,
    active = theta > model$lower & theta < model$upper, iterations = NA_integer_
  )
}

# The profile in the location has a local peak at many observations, which rounding merges.
# Each one near the best, and the two extremes, is tried in turn.
visit_kinks <- function(model, best) {
  exact <- Filter(function(block) block$kind == "exact", model$blocks)
  kinks <- if (length(exact)) unique(sort(exact[[1L]]$y)) / model$unit else numeric()
  nearest <- findInterval(best$theta[1L], kinks)
  for (run in list(rev(seq_len(nearest)), nearest + seq_len(length(kinks) - nearest))) {
    theta <- best$theta
    for (kink in kinks[utils::head(run, 60L)]) {
      state <- climb_newton(model, replace(theta, 1L, kink), held = 1L, most = 30L)
      if (state$value > best$value) {
        best <- kinked_state(model, state$theta, best$origin)
      }
      if (state$value < best$value - 2) break
      theta <- state$theta
    }
  }
  best
}
