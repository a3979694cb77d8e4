# A fit, back in the optimiser's coordinates, where every interval is worked out.

# list(model, theta, covariance, undefined). A parameter on its limit is taken as known, and
# `undefined` marks the other coordinates that have no standard error.
fit_peak <- function(fit) {
  model <- model_of(fit)
  theta <- within_limits(model, working_params(model, fit$params))
  inside <- !seq_along(theta) %in% limited_extras(model, theta)
  covariance <- matrix(0, length(theta), length(theta))
  if (is_maximum(fit$status) && any(inside)) {
    information <- information_kinds()[[fit$information]](model, list(theta = theta))
    covariance[inside, inside] <- invert_information(information[inside, inside, drop = FALSE])
  }
  undefined <- unname(is.na(fit$se[model$free])) & inside
  list(model = model, theta = theta, covariance = covariance, undefined = undefined)
}

is_maximum <- function(status) {
  status %in% c("converged", "boundary")
}

# The delta method, for a gradient in each row.
delta_errors <- function(peak, gradient) {
  se <- sqrt(pmax(rowSums((gradient %*% peak$covariance) * gradient), 0))
  se[rowSums(gradient[, peak$undefined, drop = FALSE] != 0) > 0] <- NaN
  se
}

# The nearest peak from `theta`, whether or not the kernel has a kink. `blunting` is how far
# rounding the kink moved a neighbouring peak, and a peak below `floor` need not be placed exactly.
climb_from <- function(model, theta, blunting = NULL, floor = -Inf) {
  if (is.null(model$kernel$smooth)) {
    return(climb_newton(model, theta, most = 60L))
  }
  widths <- 10^-c(1.5, 2.5, 3.5, 5, 6.5)
  guesses <- list(theta, within_limits(model, theta + (blunting %||% 0)))
  start <- highest_guess(rounded_model(model, widths[1L]), guesses)
  sharpen(model, list(theta = start), widths, floor)
}

check_fit <- function(fit, name = "fit") {
  if (!inherits(fit, "pybsr_fit")) {
    stop_argument("'", name, "' must be the result of fit().")
  }
}

warn_unless_maximum <- function(fit, consequence) {
  if (!is_maximum(fit$status)) {
    warn_fit("The fit has status '", fit$status, "', so ", consequence, ".")
  }
}

check_coverage <- function(level) {
  if (!is.numeric(level) || length(level) != 1L || !isTRUE(level > 0 && level < 1)) {
    stop_argument("'level' must be one number between 0 and 1, such as 0.95.")
  }
  level
}

# The names of estimated parameters, given by name or by position.
estimated_names <- function(fit, names = NULL) {
  free <- as.character(names(fit$se))
  if (is.numeric(names)) {
    names <- names(fit$params)[names]
  }
  unknown <- setdiff(names, free)
  if (length(unknown)) {
    stop_argument(quoted(unknown), " was not estimated. The fit estimated ", quoted(free), ".")
  }
  names %||% free
}
