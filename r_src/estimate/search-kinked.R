# The search for a kernel with a kink, where no exact route applies (censoring, covariates).
# The kink is rounded off, and the rounding is shrunk as the maximum is followed.

rounded_model <- function(model, width) {
  model$kernel <- rounded_kernel(model$kernel, width)
  model
}

search_kinked <- function(model, start = NULL) {
  small <- rounded_model(thin_model(model, thinned_size(model)), 0.05)
  # L-BFGS-B stops at many places along one flat ridge, and Newton's method brings them together.
  peaks <- lapply(rough_peaks(small, start), function(peak) {
    kinked_state(small, approach_peak(small, peak$theta, 1e-4, 1e-10), peak$origin)
  })
  best <- list(value = -Inf)
  for (peak in distinct_peaks(peaks, Inf)) {
    best <- highest(list(sharpen(model, peak, floor = best$value + 1e-9), best))
  }
  # On a straight link a symmetric kinked kernel's likelihood has one peak in the location.
  rugged <- model$link$curved || !model$kernel$symmetric || !is.null(model$kernel$inner)
  if (rugged && is.null(model$design$location) && model$location$size == 1L) {
    best <- visit_kinks(model, best)
  }
  try_inside(model, try_edge(model, best))
}

# `blunt` is the maximum under the widest rounding, the best start for a neighbouring problem. The
# work ends early once the peak is seen to lie below `floor`.
sharpen <- function(model, peak, widths = 10^-c(1.5, 2:5, 7, 9), floor = -Inf) {
  theta <- peak$theta
  trend <- 0
  for (k in seq_along(widths)) {
    rounded <- rounded_model(model, widths[k])
    shrink <- widths[k] - widths[max(k - 1L, 1L)]
    # The maximum nears a kink in proportion to the width. Newton's method alone overshoots it.
    guess <- highest_guess(rounded, list(theta, within_limits(model, theta + trend * shrink)))
    found <- approach_peak(rounded, guess, 0.01 * widths[k], 0.1 * min(widths))
    if (k == 1L) blunt <- found else trend <- (found - theta) / shrink
    theta <- found
    if (floor > -Inf && highest_possible(model, rounded, theta) < floor) break
  }
  c(kinked_state(model, theta, peak$origin), list(blunt = blunt))
}

# At a rounded maximum, what is left to gain is about what the rounding takes off there.
highest_possible <- function(model, rounded, theta) {
  value <- model_loglik(model, theta)$value
  if (value == -Inf) value else value + 4 * abs(value - model_loglik(rounded, theta)$value)
}

# Newton's method, until a short step promises less than `enough`, or any step a `negligible` gain.
# Long steps that gain little follow a ridge, which may lead to a limit of the family.
approach_peak <- function(model, theta, enough, negligible) {
  radius <- 1
  for (iteration in 1:30) {
    state <- newton_state(model, theta, rep(TRUE, length(theta)), extras = TRUE)
    moved <- if (state$gain > 1e-14) line_search(model, state, min(radius, room_for(model, state)))
    if (is.null(moved)) break
    theta <- moved$theta
    radius <- moved$radius
    if (state$gain < negligible || (state$gain < enough && all(abs(state$step) < 0.01))) break
  }
  theta
}

# The longest move before the step meets a limit. Cut off in one coordinate alone, it would leave
# the narrow ridge that it follows.
room_for <- function(model, state) {
  moving <- state$step != 0
  room <- ifelse(state$step > 0, model$upper, model$lower) - state$theta
  (1 + 1e-9) * max(abs(state$step)) * min((room / state$step)[moving])
}

# What `climb_newton` would return, for a point where the likelihood has no Hessian.
kinked_state <- function(model, theta, origin = NULL) {
  list(
    theta = theta, value = model_loglik(model, theta)$value, origin = origin,
    active = theta > model$lower & theta < model$upper, iterations = NA_integer_
  )
}

# The profile in the location has a local peak at many observations, which rounding merges.
# Each one near the best is tried in turn.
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

# A steep slant can stall on the ridge to its limit. Along that ridge the spread shrinks as the
# slant grows, and the location sits on an observation.
try_edge <- function(model, state) {
  j <- model$index$extra[vapply(model$free_extras, `[[`, TRUE, "wall")]
  if (length(j) != 1L || !state$active[j] || abs(state$theta[j]) < model$upper[j] / 3) {
    return(state)
  }
  index <- model$index
  theta <- replace(state$theta, j, if (state$theta[j] > 0) model$upper[j] else model$lower[j])
  theta[index$spread] <- theta[index$spread] - model$spread$level * abs(theta - state$theta)[j]
  if (is.null(model$design$location) && length(index$location)) {
    kinks <- model$blocks[[1L]]$y / model$unit
    theta[1L] <- kinks[which.min(abs(kinks - theta[1L]))]
  }
  trial <- climb_newton(model, theta, held = c(index$location, j))
  if (trial$value < state$value - 1e-6) state else kinked_state(model, trial$theta, state$origin)
}

# Where a shape's limit is Laplace's law, the top there can be flat in the location, and a higher
# peak can hide just inside. Holding the shape off the limit first finds the place to leave from.
try_inside <- function(model, state) {
  j <- limited_extras(model, state$theta)
  walled <- vapply(model$parameters[model$free[j]], `[[`, TRUE, "wall")
  if (length(j) != 1L || any(walled) || state$theta[j] < model$upper[j]) {
    return(state)
  }
  theta <- replace(state$theta, j, model$upper[j] - 0.02)
  inside <- climb_newton(rounded_model(model, 1e-4), theta, held = j, most = 30L)
  trial <- sharpen(model, list(theta = inside$theta, origin = state$origin), 10^-(4:9))
  if (trial$value > state$value + 1e-8) trial else state
}
