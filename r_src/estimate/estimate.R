# Maximum likelihood for one family on one checked sample. The result is a list of plain values:
# params, se, vcov, loglik, status, message, method, information, iterations and trace.
estimate_family <- function(family, sample, design = NULL, fixed = NULL, start = NULL,
                            method = "auto", information = "auto", penalty = NULL, extra = "ml") {
  check_choice(method, available_methods(family), "method")
  if (check_choice(extra, c("ml", "upsilon"), "extra") == "upsilon") {
    return(estimate_by_upsilon(family, sample, design, fixed, start, method, information))
  }
  check_information(information)
  unadorned <- length(c(design, fixed, start, penalty)) == 0L && is_uncensored(sample)
  if (unadorned && !is.null(family$direct) && information %in% c("auto", "observed")) {
    direct <- if (method %in% c("auto", "brent")) family$direct(sample)
    if (!is.null(direct)) {
      return(direct)
    }
  }
  model <- new_model(family, sample, design, fixed, penalty)
  check_enough_data(model)
  estimate_model(model, user_start(model, start), method, information)
}

# What a family's `direct` route returns. `covariance` is that of the parameters' logarithms.
direct_estimate <- function(params, covariance, loglik, iterations) {
  c(list(params = params), scaled_errors(covariance, params), list(
    loglik = loglik, status = "converged", message = "", method = "brent",
    information = "observed", iterations = iterations, trace = NULL
  ))
}

check_enough_data <- function(model) {
  if (model$sample$nobs < length(model$free)) {
    stop_data(
      "'", model$sample$name, "' has ", counted(model$sample$nobs, "value"), ": too few for the ",
      length(model$free), " parameters of '", model$family$name, "'."
    )
  }
}

estimate_model <- function(model, start, method, information) {
  outcome <- if (method %in% c("auto", "lbfgsb")) {
    maximise(model, start, exact = method == "auto")
  } else {
    run_algorithm(model, start, method)
  }
  state <- outcome$state
  params <- natural_params(model, state$theta)
  plain_value <- is.null(model$penalty) && is.null(model$tether)
  information <- choose_information(model, state$theta, information, method)
  c(
    list(params = params),
    standard_errors(model, state, params, outcome$status, information),
    list(
      loglik = if (plain_value) state$value + model$constant else total_loglik(model, state$theta),
      status = outcome$status, message = outcome$message, method = outcome$method,
      information = information, iterations = state$iterations, trace = outcome$trace
    )
  )
}

# The global maximum, by the exact route where there is one: list(state, status, message, method).
maximise <- function(model, start = NULL, exact = TRUE) {
  if (exact && has_exact_route(model)) {
    state <- kinked_state(model, model$family$exact(model, start)$theta)
    method <- "profile"
  } else {
    state <- search_maximum(model, start)
    method <- "lbfgsb"
  }
  c(list(state = state, method = method), judge(model, state))
}

has_exact_route <- function(model) {
  model$plain && is.null(model$penalty) && !is.null(model$family$exact)
}

# A named algorithm climbs to whichever peak is nearest, and may stall. Its own end point is
# reported, but it is called converged only if the global search ends at the same height.
run_algorithm <- function(model, start, method) {
  if (!model$plain || !is.null(model$penalty)) {
    stop_argument(
      "method = \"", method, "\" is for uncensored data with no covariates or penalty. ",
      "Leave 'method' out for these data."
    )
  }
  best <- maximise(model, start)
  merged <- collapse_ties(model)
  shortfall <- function(run) best$state$value - model_loglik(merged, run$theta)$value
  run <- NULL
  for (theta in if (is.null(start)) algorithm_starts(merged, best$state) else list(start)) {
    attempt <- model$family$methods[[method]](merged, theta)
    if (is.null(run) || shortfall(attempt) < shortfall(run)) run <- attempt
    if (shortfall(run) < 1e-5 || best$status != "converged") break
  }
  state <- if (is.null(model$kernel$smooth)) {
    climb_newton(merged, run$theta, most = 1L)
  } else {
    kinked_state(merged, run$theta)
  }
  state$iterations <- run$iterations
  c(
    list(state = state, method = method, trace = run$trace),
    algorithm_verdict(model, best, state, method)
  )
}

# The start that led the search to its maximum comes first.
algorithm_starts <- function(model, state) {
  usual <- search_plan(thin_model(model, search_size))$usual
  unique(c(if (!is.null(state$origin)) list(state$origin), usual))
}

algorithm_verdict <- function(model, best, state, method) {
  if (best$state$value - state$value < 1e-4) {
    return(best[c("status", "message")])
  }
  values <- format(c(state$value, best$state$value) + model$constant, nsmall = 4L, digits = 8L)
  verdict(
    if (best$status == "converged") "failed" else best$status,
    "Method '", method, "' stopped at log-likelihood ", values[1L], ", short of the ", values[2L],
    " that the default method reaches.", if (nzchar(best$message)) " ", best$message
  )
}
