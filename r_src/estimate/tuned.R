# Models that are tuned as they are fitted: the values about which unknowns are linearised, the
# weights of smooths, and the number of quadrature nodes. The `design` of the estimate has them all.

is_tuned <- function(design) {
  !is.null(design) && any(names(design_extras(design)) != "cluster")
}

# `build(design)` gives the model.
estimate_tuned <- function(build, design, start, method, information) {
  if (method != "auto" && method != "newton") {
    refuse_extras(design, paste0("method = \"", method, "\""), c("group", "smooth", "unknown"))
  }
  design <- first_tuning(build, design_at(design, start))
  model <- collapse_ties(build(design))
  if (length(model$index$unknown)) {
    found <- best_unknowns(build, model, user_start(model, start))
    model <- found$model
    state <- climb_tuned(model, found$theta)
  } else {
    found <- NULL
    state <- search_maximum(model, user_start(model, start))
  }
  for (round in 1:25) {
    following <- retuned(model, state$theta[1L, ])
    if (is.null(following)) break
    model <- collapse_ties(build(following$design))
    state <- climb_tuned(model, following$theta)
  }
  state <- polished_state(model, state)
  outcome <- c(
    list(state = state, method = "newton"), found$verdict %||% tuned_verdict(model, state)
  )
  estimate <- estimate_model(model, NULL, "auto", information, outcome)
  c(estimate, list(design = finished_design(model, state$theta[1L, ], estimate$params[1L, ])))
}

first_tuning <- function(build, design) {
  if (!is.null(design[["group"]])) design$recipes$location$group$nodes <- 3L
  if (length(design_smooths(design))) {
    design <- with_smooths(design, "smoothing", even_smoothing(build(design)) / 10)
  }
  if (!is.null(design[["group"]])) {
    model <- build(design)
    shaped <- length(shape_parameters(model$family)) > 0L
    design$recipes$location$group$nodes <- if (is_kinked(model)) 51L else if (shaped) 9L else 3L
  }
  design
}

climb_tuned <- function(model, theta) {
  state <- climb_from(model, theta)
  if (is_kinked(model)) state else highest_peaks(model, probe_limits(model, NULL, state, 0))
}

# list(design, theta) to climb on from, or NULL if the tuning suits this peak.
retuned <- function(model, theta) {
  design <- model$design
  changed <- FALSE
  if (!is.null(model$penalties$smooths)) {
    chosen <- chosen_smoothing(model, theta)
    changed <- chosen$gain > 1e-5
    if (changed) design <- with_smooths(design, "smoothing", chosen$weights)
  }
  if (!is.null(model$nodes)) {
    count <- enough_nodes(model, theta)$count
    design$recipes$location$group$nodes <- count
    # The likelihood is level at a standard deviation of 0, even where that is a minimum.
    j <- model$predictors[[random_slot(model)]]$index
    inside <- replace(theta, j, 0.01)
    stuck <- isTRUE(theta[j] == 0) &&
      loglik(model, inside)$value > loglik(model, theta)$value + 1e-9
    if (stuck) theta <- inside
    changed <- changed || stuck || count > model$nodes
  }
  if (changed) list(design = design, theta = theta)
}

# Nodes that move with theta leave the gradient a little at odds with the value, so the last steps
# are taken with the nodes held still.
polished_state <- function(model, state) {
  if (is.null(model$nodes) || is_kinked(model) || state$settled || !state$usable) {
    return(state)
  }
  linear <- if (is.null(model$rebuild)) model else linear_model_at(model, state$theta)
  model$frozen <- adapted_nodes(linear, state$theta)
  polished <- climb_on(model, state, held = !state$active, most = 10L)
  if (polished$settled && polished$value - state$value < 0.01) polished else state
}

tuned_verdict <- function(model, state) {
  found <- judge(model, state)
  error <- if (isTRUE(model$nodes > 51L)) enough_nodes(model, state$theta)$error else 0
  if (is_maximum(found$status) && error > 0.02) {
    return(verdict(
      "failed",
      "The random intercept could not be integrated out: the log-likelihood is uncertain by ",
      signif(error, 2), ". Try a family with a smoother density."
    ))
  }
  found
}

# With the unknowns at their estimates, each smooth's `edf`, and each group's predicted effect.
finished_design <- function(model, theta, params) {
  design <- design_at(model$design, params)
  if (!is.null(model$penalties$smooths)) {
    design <- with_smooths(design, "edf", smooth_degrees(model, theta))
  }
  if (!is.null(model$nodes)) {
    effects <- group_effects(model, theta)
    design$recipes$location$group[c("effects", "errors")] <- effects
    design$effect <- effects$centre[design[["group"]]]
  }
  design
}
