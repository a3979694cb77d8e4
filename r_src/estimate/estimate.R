# Maximum likelihood for one family on one checked sample. The result is a list of plain values:
# params, se, vcov, loglik, status, message, method, information, iterations and trace.
estimate_family <- function(family, sample, design = NULL, fixed = NULL, start = NULL,
                            method = "auto", information = "auto", penalty = NULL, extra = "ml") {
  check_estimation(family, method, information, extra)
  if (extra == "upsilon") {
    return(estimate_by_upsilon(family, sample, design, fixed, start, method, information))
  }
  if (method == "spacings") {
    return(estimate_by_spacings(family, sample, design, fixed, start, information, penalty))
  }
  if (is_uncensored(sample) && is_unadorned(design, fixed, start, penalty, information)) {
    direct <- algorithm_of(family, method)[["direct"]]
    direct <- if (!is.null(direct) && min(sample$lower) > 0) direct(sample)
    if (!is.null(direct)) {
      return(direct)
    }
  }
  build <- function(design) {
    model <- new_model(family, sample, design, fixed, penalty)
    check_enough_data(model)
    model
  }
  found <- if (is_tuned(design)) {
    estimate_tuned(build, design, start, method, information)
  } else {
    model <- build(design)
    estimate_model(model, user_start(model, start), method, information)
  }
  found[c("params", "se")] <- lapply(found[c("params", "se")], function(one) {
    setNames(one[1L, ], as.character(colnames(one)))
  })
  found$vcov <- matrix(found$vcov, length(found$se))
  found
}

check_estimation <- function(family, method, information, extra) {
  if (!identical(method, "auto")) check_choice(method, available_methods(family), "method")
  check_choice(information, c("auto", "observed", "expected", "empirical"), "information")
  check_choice(extra, c("ml", "upsilon"), "extra")
}

# Whether a closed form, which needs no model, would give what was asked for.
is_unadorned <- function(design, fixed, start, penalty, information) {
  length(c(design, fixed, start, penalty)) == 0L && information %in% c("auto", "observed")
}

check_enough_data <- function(model) {
  if (model$nobs < length(model$free)) {
    stop_data(
      "'", model$sample$name, "' has ", counted(model$nobs, "value"), ": too few for the ",
      length(model$free), " parameters of '", model$family$name, "'."
    )
  }
}

# The same for each of a model's samples, as a batch. With no `information` there are no errors.
estimate_model <- function(model, start, method, information, outcome = NULL) {
  outcome <- outcome %||% if (method %in% names(model$family$methods)) {
    run_algorithm(model, start, method)
  } else {
    maximise(model, start, method)
  }
  state <- outcome$state
  params <- natural_params(model, state$theta, state$member)
  loglik <- if (length(model$penalties)) {
    total_loglik(collapse_ties(model), state$theta, state$member)
  } else {
    state$value + model$constant
  }
  errors <- if (!is.null(information)) {
    information <- choose_information(model, state$theta, information, method)
    standard_errors(model, state, params, outcome$status, information)
  }
  singular <- outcome$status == "converged" & !is.finite(rowSums(cbind(errors$se, 0)))
  outcome$status[singular] <- "failed"
  outcome$message[singular] <-
    "The information is singular at the top: these data do not fix every parameter."
  c(list(params = params), errors, list(
    loglik = loglik, status = outcome$status, message = outcome$message, method = outcome$method,
    information = information, iterations = state$iterations, trace = outcome$trace
  ))
}

# The global maximum, by the exact route where there is one: list(state, status, message, method).
maximise <- function(model, start = NULL, method = "auto") {
  model <- collapse_ties(model)
  shortcut <- if (model$plain && length(model$penalties) == 0L) algorithm_of(model$family, method)
  if (isTRUE(shortcut$exact) && length(model$nobs) == 1L) {
    state <- kinked_state(model, shortcut$run(model, start)$theta)
    method <- names(which(model$family$methods == model$family$shortcut))
  } else {
    # The other two are the ways to climb that every family has.
    state <- search_maximum(model, start, list(lbfgsb = lbfgsb_rows)[[method]])
    method <- sub("^auto$", "newton", method)
  }
  c(list(state = state, method = method), judge(model, state))
}

# The same from `params`, where the likelihood has one peak and any start will do. It is NULL if
# that fails for some sample.
maximise_from <- function(model, params) {
  if (may_have_several_peaks(model) || length(model$free) == 0L) {
    return(NULL)
  }
  model <- collapse_ties(model)
  members <- seq_along(model$nobs)
  link <- model$link
  mu <- deviation(link, params[[link$location]], model$predictors$location$centre)
  theta <- start_theta(model, mu, link_sigma(link, params), list(), members)
  state <- climb(model, theta, members = members, enough = 1e-7)
  found <- judge(model, state)
  if (!any(found$status == "failed")) c(list(state = state, method = "newton"), found)
}

# A named algorithm climbs to whichever peak is nearest, and may stall. Its own end point is
# reported, but it is called converged only if the global search ends at the same height.
run_algorithm <- function(model, start, method) {
  if (!model$plain || length(model$penalties)) {
    stop_argument(
      "method = \"", method, "\" is for uncensored data with no covariates or penalty. ",
      "Leave 'method' out for these data."
    )
  }
  model <- collapse_ties(model)
  best <- maximise(model, start)
  shortfall <- function(run) best$state$value - loglik(model, run$theta)$value
  # The start that led the search to its maximum comes first.
  starts <- start %||% unique(rbind(best$state$origin, search_plan(thin_model(model))$usual$theta))
  run <- NULL
  for (row in seq_len(nrow(as_rows(starts)))) {
    attempt <- algorithm_of(model$family, method)$run(model, as_rows(starts)[row, ])
    if (is.null(run) || shortfall(attempt) < shortfall(run)) run <- attempt
    if (shortfall(run) < 1e-5 || best$status != "converged") break
  }
  state <- replace(kinked_state(model, run$theta), "iterations", run$iterations)
  c(
    list(state = state, method = method, trace = run$trace),
    algorithm_verdict(model, best, state, method)
  )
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
