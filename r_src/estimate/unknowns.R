# Climbs the profile likelihood of the unknowns, with the model built afresh at each value: on fixed
# coordinates its ridge is narrow and curved. Returns that `model`, its `theta`, and a `verdict` if
# the profile has no top.
best_unknowns <- function(build, model, start) {
  index <- model$index$unknown
  first <- model
  smooth <- function(model) if (is_kinked(model)) rounded_model(model, 0.01) else model
  model_at <- function(u) {
    values <- unknown_values(first, replace(t(0 * first$slot), index, u))
    tryCatch(collapse_ties(build(design_at(first$design, values))), error = function(error) NULL)
  }
  best <- list(value = -Inf)
  profile <- function(objective, u, order, ...) {
    model <- model_at(u)
    peak <- if (!is.null(model)) climb(smooth(model), best$theta, index, most = 50L)
    if (!isTRUE(peak$usable)) {
      return(lapply(blank_loglik(dim(u), order), `-`, Inf))
    }
    value <- peak$value + model$constant
    if (value >= best$value) best <<- list(value = value, theta = peak$theta, model = model, u = u)
    c(
      list(value = value),
      if (order > 0L) {
        profile_derivatives(smooth(model), peak, first$steps[index] / model$steps[index])
      }
    )
  }
  objective <- list(
    evaluate = profile, lower = rep(-Inf, length(index)), upper = rep(Inf, length(index)),
    nobs = model$nobs
  )
  u <- numeric(length(index))
  # The second search is for a peak in the shapes that the first values hid.
  for (round in seq_len(1L + (length(model$index$extra) > 0L))) {
    held <- with_predictors(model, model$law, model$predictors[seq_len(model$slot[index[1L]] - 1L)])
    held[c("rebuild", "penalties")] <- list(NULL)
    found <- search_maximum(held, if (round > 1L) best$theta[-index] else start[-index])
    best <- list(value = -Inf, theta = c(found$theta, 0 * index), model = model, u = u)
    top <- climb(objective, u, most = 40L)
    model <- best$model
    u <- best$u
  }
  runs <- max(abs(top$theta)) > 30 &&
    !isTRUE(top$concave && top$longest < 0.01 * max(abs(top$theta)))
  way <- paste(
    model$free[index], ifelse(top$theta > 0, "grows", "falls")
  )[which.max(abs(top$theta))]
  list(model = model, theta = best$theta, verdict = if (runs) {
    verdict(
      "no_maximum", "The likelihood has no maximum: it keeps rising as ", way,
      ". The values shown are where the search stopped."
    )
  })
}

# Of the profile in the unknowns, whose coordinates are to be stretched by `scale`.
profile_derivatives <- function(model, peak, scale) {
  index <- model$index$unknown
  at <- loglik(model, peak$theta, 2L)
  hessian <- matrix(at$hessian, length(model$free))
  across <- hessian[index, , drop = FALSE]
  inner <- invert_information(-hessian, !c(peak$active))
  if (anyNA(inner)) inner[] <- 0
  list(
    gradient = t(at$gradient[index] * scale),
    hessian = t(
      c((hessian[index, index] + across %*% tcrossprod(inner, across)) * tcrossprod(scale))
    )
  )
}
