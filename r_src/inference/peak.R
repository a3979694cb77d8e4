# A fit, back in the optimiser's coordinates, where every interval is worked out.

# list(model, theta, covariance, undefined). A parameter on its limit is taken as known, and
# `undefined` marks the other coordinates that have no standard error. The `naive` covariance
# ignores any clusters.
fit_peak <- function(fit) {
  model <- model_of(fit)
  theta <- within_limits(model, working_params(model, fit$params))
  limited <- c(on_limits(model, theta))
  covariance <- naive <- matrix(0, length(theta), length(theta))
  if (is_maximum(fit$status) && !all(limited)) {
    at <- function(...) {
      covariance_rows(
        model, list(theta = as_rows(theta), member = 1L), fit$information, as_rows(limited), ...
      )
    }
    covariance[] <- at()
    naive[] <- if (is.null(model$design[["cluster"]])) covariance else at(robust = FALSE)
  }
  undefined <- unname(is.na(fit$se[model$free])) & !limited
  list(model = model, theta = theta, covariance = covariance, naive = naive, undefined = undefined)
}

# The delta method, for a gradient in each row.
delta_errors <- function(peak, gradient) {
  se <- sqrt(pmax(rowSums((gradient %*% peak$covariance) * gradient), 0))
  se[rowSums(gradient[, peak$undefined, drop = FALSE] != 0) > 0] <- NaN
  se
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
    check_positions(names, length(fit$params))
    names <- names(fit$params)[names]
  }
  unknown <- setdiff(names, free)
  if (length(unknown)) {
    stop_argument(quoted(unknown), " was not estimated. The fit estimated ", quoted(free), ".")
  }
  names %||% free
}

check_positions <- function(parm, count) {
  if (!all(abs(parm) %in% seq_len(count))) {
    stop_argument(
      "'parm' must be names or positions of parameters, not ", toString(parm), ". Give a ",
      "confidence level by name, as level = 0.9."
    )
  }
}
