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
  estimate_at_choice(model, minimise_upsilon(model), sample, start, method, information)
}

estimate_at_choice <- function(model, theta, sample, start, method, information) {
  chosen <- unlist(extra_values(model, theta)[names(model$free_extras)])
  estimate <- estimate_family(
    model$family, sample, model$design, c(model$fixed, chosen), start, method, information
  )
  limited <- model$free[on_limits(model, theta)]
  if (length(limited) && estimate$status == "converged") {
    estimate[c("status", "message")] <- verdict(
      "boundary", "Upsilon is least at the limit of the search for ", toString(limited), "."
    )
  }
  c(estimate, list(chosen = names(chosen)))
}

# A row of theta for each sample. Several samples must be bare and of one length, and have one free
# extra parameter.
minimise_upsilon <- function(model) {
  refit <- upsilon_refitter(model)
  extra <- model$index$extra
  best <- refit$afresh(kernel_starts(model)[1L])
  for (j in rep(extra, if (length(extra) > 1L) 2L else 1L)) {
    best <- minimise_upsilon_along(model, refit, best, j)
  }
  if (length(extra) > 1L) {
    # The parameters trade off along a valley, which steps in one at a time cannot follow.
    at <- function(values) refit$from(within_limits(model, replace(best$theta, extra, values)), 1L)
    polished <- at(optim(
      best$theta[extra], function(values) at(values)$value,
      control = list(reltol = 1e-6, maxit = 200L)
    )$par)
    if (polished$value < best$value) best <- polished
  }
  best$theta
}

# Two ways to a batch of theta and its Upsilon as `value`, with the location and spread refitted:
# `from(theta, members)`, and `afresh(starts)` for every sample at each of a kernel's starts.
upsilon_refitter <- function(model) {
  merged <- collapse_ties(model)
  data <- start_data(merged)
  climbed <- if (is_kinked(model)) rounded_model(merged, 1e-3) else merged
  from <- function(theta, members) {
    state <- climb(climbed, theta, model$index$extra, members, most = 50L, enough = 1e-8)
    rows <- which(state$usable)
    value <- rep(NaN, nrow(theta))
    value[rows] <- upsilon_rows(merged, state$theta[rows, , drop = FALSE], members[rows])
    list(theta = state$theta, value = ifelse(is.finite(value), value, 1e10))
  }
  list(from = from, afresh = function(starts) {
    rows <- start_rows(climbed, starts)
    from(matched_starts(climbed, data, rows), rows$member)
  })
}

minimise_upsilon_along <- function(model, refit, best, j) {
  count <- length(best$value)
  grid <- extra_grid(model, j, 17L)
  points <- refit$afresh(lapply(grid, function(value) {
    new_start(extra_values(model, replace(best$theta[1L, ], j, value)))
  }))
  points$x <- points$theta[, j] <- across(grid, count)
  at <- function(k) batch_rows(points, seq_len(count) + (k - 1L) * count)
  lowest <- max.col(-matrix(points$value, count), "first")
  inside <- narrow_brackets(
    function(x, near, members) {
      near$theta[, j] <- x
      refit$from(near$theta, members)
    },
    at(pmax(lowest - 1L, 1L)), at(lowest), at(pmin(lowest + 1L, length(grid))), 1e-3
  )
  # Towards a limit the curve is flat to rounding, so a tie goes to the limit.
  candidates <- bind_batches(lapply(list(at(1L), at(length(grid)), inside, best), `[`, names(best)))
  values <- matrix(candidates$value, count)
  first <- max.col(values <= apply(values, 1L, min) + 1e-8, "first")
  batch_rows(candidates, seq_len(count) + (first - 1L) * count)
}

# Working values from limit to limit, closest together around the kernel's usual start.
extra_grid <- function(model, j, size) {
  parameter <- model$parameters[[model$free[j]]]
  centre <- parameter$scale$to(kernel_starts(model)[[1L]]$par[[parameter$name]])
  ends <- asinh((c(model$lower[j], model$upper[j]) - centre) / 0.6)
  inside <- centre + 0.6 * sinh(seq(ends[1L], ends[2L], length.out = size))
  c(model$lower[j], inside[-c(1L, size)], model$upper[j])
}
