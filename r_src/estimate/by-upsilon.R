# Choosing the extra parameters by Upsilon, with the location and spread at their maximum for each
# (Vanegas and Paula, 2016, section 3.2).

# As the paper does, the standard errors take the chosen values as known. `chosen` names them, so
# that they still count in the information criteria.
estimate_by_upsilon <- function(family, sample, design, fixed, start, method, information) {
  refuse_extras(design, "extra = \"upsilon\"", c("group", "smooth", "unknown"))
  model <- new_model(family, sample, design, fixed)
  if (is_compound(family) || length(model$index$regressed)) {
    stop_argument("extra = \"upsilon\" cannot serve a compound family, or a shape with a formula.")
  }
  check_enough_data(model)
  if (length(model$free_extras) == 0L) {
    stop_argument("'", family$name, "' has no free extra parameter to choose by Upsilon.")
  }
  if (!any(sample$lower == (sample$upper %||% sample$lower))) {
    stop_data("extra = \"upsilon\" needs some exact observations, but all are censored.")
  }
  theta <- minimise_upsilon(model)
  chosen <- unlist(extra_values(model, theta)[names(model$free_extras)])
  estimate <- estimate_family(
    family, sample, design, c(model$fixed, chosen), start, method, information
  )
  limited <- model$free[on_limits(model, theta)]
  if (length(limited) && estimate$status == "converged") {
    estimate[c("status", "message")] <- verdict(
      "boundary", "Upsilon is least at the limit of the search for ", toString(limited), "."
    )
  }
  c(estimate, list(chosen = names(chosen)))
}

minimise_upsilon <- function(model) {
  refit <- upsilon_refitter(model)
  extra <- model$index$extra
  first <- start_rows(model, kernel_starts(model)[1L])
  best <- refit(start_theta(model, 0, 1, first$shapes), fresh = TRUE)
  for (j in rep(extra, if (length(extra) > 1L) 2L else 1L)) {
    best <- minimise_upsilon_along(model, refit, best, j)
  }
  if (length(extra) > 1L) {
    # The parameters trade off along a valley, which steps in one at a time cannot follow.
    at <- function(values) refit(within_limits(model, replace(best$theta, extra, values)))
    polished <- at(optim(
      best$theta[extra], function(values) at(values)$upsilon,
      control = list(reltol = 1e-6, maxit = 200L)
    )$par)
    if (polished$upsilon < best$upsilon) best <- polished
  }
  best$theta
}

# function(theta) -> a batch of theta and upsilon, with the location and spread refitted from theta
# or from a fresh start.
upsilon_refitter <- function(model) {
  merged <- collapse_ties(model)
  data <- start_data(merged)
  if (is_kinked(model)) {
    merged <- rounded_model(merged, 1e-3)
  }
  function(theta, fresh = FALSE) {
    if (fresh) {
      start <- new_start(extra_values(model, theta))
      theta <- matched_starts(merged, data, start_rows(merged, list(start), rep(1L, nrow(theta))))
    }
    state <- climb(merged, theta, held = model$index$extra, most = 50L)
    value <- vapply(seq_along(state$value), function(row) {
      if (state$usable[row]) model_upsilon(model, state$theta[row, ]) else NaN
    }, 0)
    list(theta = state$theta, upsilon = ifelse(is.finite(value), value, 1e10))
  }
}

minimise_upsilon_along <- function(model, refit, best, j) {
  at <- function(values) {
    theta <- best$theta[rep(1L, length(values)), , drop = FALSE]
    theta[, j] <- values
    refit(theta, fresh = TRUE)
  }
  grid <- extra_grid(model, j, 17L)
  points <- at(grid)
  lowest <- which.min(points$upsilon)
  around <- grid[c(max(lowest - 1L, 1L), min(lowest + 1L, length(grid)))]
  inside <- at(optimize(function(value) at(value)$upsilon, around, tol = 2e-3)$minimum)
  # Towards a limit the curve is flat to rounding, so a tie goes to the limit.
  candidates <- bind_batches(list(
    batch_rows(points, c(1L, length(grid))), inside, batch_rows(points, lowest), best
  ))
  batch_rows(candidates, which.max(candidates$upsilon <= min(candidates$upsilon) + 1e-8))
}

# Working values from limit to limit, closest together around the kernel's usual start.
extra_grid <- function(model, j, size) {
  parameter <- model$parameters[[model$free[j]]]
  centre <- parameter$scale$to(kernel_starts(model)[[1L]]$par[[parameter$name]])
  ends <- asinh((c(model$lower[j], model$upper[j]) - centre) / 0.6)
  inside <- centre + 0.6 * sinh(seq(ends[1L], ends[2L], length.out = size))
  c(model$lower[j], inside[-c(1L, size)], model$upper[j])
}
