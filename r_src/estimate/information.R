# Standard errors, from the information at the estimate.

information_kinds <- function() {
  list(
    observed = function(model, state) {
      -(state$hessian %||% model_loglik(model, state$theta, 2L)$hessian)
    },
    expected = function(model, state) expected_information(model, state$theta),
    empirical = function(model, state) {
      score <- observation_terms(model, state$theta)$score
      crossprod(score * sqrt(model$sample$weights %||% 1))
    }
  )
}

check_information <- function(information) {
  check_choice(information, c("auto", "observed", "expected", "empirical"), "information")
}

# The setting of Vanegas and Paula (2016): a log-symmetric family with its extra parameters known.
has_known_shape <- function(model) {
  model$plain && length(model$par) > 0L && length(model$free_extras) == 0L &&
    !is.null(model$family$methods$scoring)
}

choose_information <- function(model, theta, information, method) {
  kinked <- model$kernel$kinked(extra_values(model, theta))
  if (kinked && information == "observed") {
    stop_argument(
      "'", model$family$name, "' has a kink at its maximum, so the observed information does not ",
      "exist. Use information = \"empirical\" or \"expected\"."
    )
  }
  if (information != "auto") {
    information
  } else if (method == "scoring" || has_known_shape(model)) {
    "expected"
  } else if (kinked) {
    "empirical"
  } else {
    "observed"
  }
}

# list(se, vcov) for the free parameters. An entry is NaN where the usual theory does not hold:
# for a parameter on its limit, for a location pinned to a density's edge, and for everything
# when there is no maximum.
standard_errors <- function(model, state, params, status, information) {
  count <- length(model$free)
  covariance <- matrix(0, count, count)
  undefined <- rep(!status %in% c("converged", "boundary"), count)
  limited <- limited_extras(model, state$theta)
  if (!all(undefined)) {
    inside <- setdiff(seq_len(count), limited)
    matrix <- information_kinds()[[information]](model, state)
    covariance[inside, inside] <- invert_information(matrix[inside, inside, drop = FALSE])
  }
  undefined[limited] <- TRUE
  if (any(vapply(model$parameters[model$free[limited]], `[[`, TRUE, "wall"))) {
    undefined[model$index$location] <- TRUE
  }
  jacobian <- working_jacobian(model, params)
  covariance <- jacobian$map %*% covariance %*% t(jacobian$map)
  covariance[undefined, ] <- covariance[, undefined] <- NaN
  shown <- order(match(model$free, names(params)))
  scaled_errors(covariance[shown, shown, drop = FALSE], jacobian$slope[shown])
}

# From a covariance on the working scales and each parameter's slope (named) on its scale.
scaled_errors <- function(covariance, slope) {
  list(se = slope * sqrt(diag(covariance)), vcov = covariance * tcrossprod(slope))
}
