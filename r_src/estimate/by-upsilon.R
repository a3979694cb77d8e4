# Choosing the extra parameters by Upsilon, with the location and spread at their maximum for each
# (Vanegas and Paula, 2016, section 3.2).

# As the paper does, the standard errors take the chosen values as known. `chosen` names them, so
# that they still count in the information criteria.
estimate_by_upsilon <- function(family, sample, design, fixed, start, method, information) {
  model <- new_model(family, sample, design, fixed)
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
  limited <- model$free[limited_extras(model, theta)]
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
  data <- start_data(collapse_ties(model))
  best <- refit(matched_start(model, data, first_start(model)))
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

# function(theta) -> list(theta, upsilon), with the location and spread refitted from theta or
# from a fresh start.
upsilon_refitter <- function(model) {
  merged <- collapse_ties(model)
  data <- start_data(merged)
  if (!is.null(model$kernel$smooth)) {
    merged <- rounded_model(merged, 1e-3)
  }
  function(theta, fresh = FALSE) {
    if (fresh) {
      theta <- matched_start(merged, data, new_start(extra_values(model, theta)))
    }
    state <- climb_newton(merged, theta, held = model$index$extra, most = 40L)
    value <- if (state$usable) model_upsilon(model, state$theta) else NaN
    list(theta = state$theta, upsilon = if (is.finite(value)) value else 1e10)
  }
}

minimise_upsilon_along <- function(model, refit, best, j) {
  grid <- extra_grid(model, j, 17L)
  points <- lapply(grid, function(value) refit(replace(best$theta, j, value), fresh = TRUE))
  values <- vapply(points, `[[`, 0, "upsilon")
  lowest <- which.min(values)
  at <- function(value) refit(replace(points[[lowest]]$theta, j, value), fresh = TRUE)
  around <- grid[c(max(lowest - 1L, 1L), min(lowest + 1L, length(grid)))]
  inside <- at(optimize(function(value) at(value)$upsilon, around, tol = 2e-3)$minimum)
  # Towards a limit the curve is flat to rounding, so a tie goes to the limit.
  candidates <- list(points[[1L]], points[[length(grid)]], inside, points[[lowest]], best)
  values <- vapply(candidates, `[[`, 0, "upsilon")
  candidates[[which.max(values <= min(values) + 1e-8)]]
}

# Working values from limit to limit, closest together around the kernel's usual start.
extra_grid <- function(model, j, size) {
  parameter <- model$parameters[[model$free[j]]]
  centre <- parameter$scale$to(first_start(model)$par[[parameter$name]])
  ends <- asinh((c(model$lower[j], model$upper[j]) - centre) / 0.6)
  inside <- centre + 0.6 * sinh(seq(ends[1L], ends[2L], length.out = size))
  c(model$lower[j], inside[-c(1L, size)], model$upper[j])
}

#' Upsilon against an extra parameter
#'
#' Refits with one extra parameter held at each of several values, and any others held at their
#' fitted values.
#'
#' @param fit A result of [fit()].
#' @param values Values of the parameter. The default is a range around the fitted value.
#' @param name The parameter, if the family has several. The default is the first.
#' @return A data frame with the parameter's values, `upsilon` and `loglik`.
#' @examples
#' upsilon_curve(fit(load_dataset("carbon_fibres")$stress, "log_t"), values = 2:6)
#' @export
upsilon_curve <- function(fit, values = NULL, name = NULL) {
  family <- get_family(fit$family)
  extras <- names(family$kernel$parameters)
  if (length(extras) == 0L) {
    stop_argument("'", family$name, "' has no extra parameter to vary.")
  }
  name <- check_choice(name %||% extras[1L], extras, "name")
  held <- fit$params[union(names(fixed_params(fit)), extras)]
  values <- values %||% values_around(family$parameters[[name]], fit$params[[name]])
  design <- design_of(fit)
  rows <- vapply(values, function(value) {
    refit <- fit_sample(family, fit$sample, design, replace(held, name, value))
    if (refit$status == "converged") c(upsilon(refit), refit$loglik) else c(NaN, NaN)
  }, numeric(2L))
  setNames(data.frame(as.double(values), rows[1L, ], rows[2L, ]), c(name, "upsilon", "loglik"))
}

values_around <- function(parameter, value) {
  limits <- parameter$scale$to(parameter$search)
  reach <- min(1.2, diff(limits) / 3)
  at <- parameter$scale$to(value)
  working <- seq(max(at - reach, limits[1L]), min(at + reach, limits[2L]), length.out = 41L)
  pmin(pmax(parameter$scale$from(working), parameter$search[1L]), parameter$search[2L])
}
