# The information about theta at each row of a state, laid out as in row-algebra.R.
information_rows <- function(model, state, kind) {
  if (kind == "observed") {
    # A kink has no curvature of its own, but many have a mean one.
    smooth <- if (is_kinked(model)) rounded_model(model, min(model$nobs^-0.3, 0.3)) else model
    return(
      -(state$hessian %||% loglik(collapse_ties(smooth), state$theta, 2L, state$member)$hessian)
    )
  }
  refuse_extras(
    model$design, paste0("information = \"", kind, "\""),
    c("group", if (kind == "expected") "unknown")
  )
  information <- if (kind == "expected") {
    expected_information(model, state$theta, state$member)
  } else {
    do.call(rbind, lapply(seq_along(state$member), function(row) {
      c(empirical_information(member_model(model, state$member[row]), state$theta[row, ]))
    }))
  }
  smooths <- model$penalties$smooths
  if (is.null(smooths)) information else information + smooths(state$theta, 2L)$hessian
}

# The inverse information, on the coordinates that are not `dropped`. With clusters it is the bread
# of a sandwich, whose meat is the outer product of the clusters' scores.
covariance_rows <- function(model, state, kind, dropped, robust = TRUE) {
  covariance <- invert_rows(information_rows(model, state, kind), dropped)
  cluster <- model$design[["cluster"]]
  if (!is.null(cluster) && robust) {
    scores <- observation_terms(model, state$theta)$score * (model$sample$weights %||% 1)
    covariance[] <- crossprod(rowsum(scores, cluster) %*% matrix(covariance, ncol(dropped)))
  }
  covariance
}

# One of the samples of a model that has no design, on the same coordinates.
member_model <- function(model, member) {
  if (length(model$nobs) == 1L) {
    return(model)
  }
  sample <- sample_rows(model$sample, model$sample$member == member)
  new_model(model$family, sample, NULL, model$fixed)
}

empirical_information <- function(model, theta) {
  crossprod(observation_terms(model, theta)$score * sqrt(model$sample$weights %||% 1))
}

# By quadrature of the squared score. On a straight link sigma only rescales the location, so rows
# with the same extra parameters share one quadrature.
expected_information <- function(model, theta, members) {
  varying <- vapply(model$predictors[-1L], function(one) length(c(one$basis, one$base)) > 0L, TRUE)
  if (is_compound(model$family)) {
    stop_argument("information = \"expected\" cannot serve '", model$family$name, "'.")
  }
  if (!is_uncensored(model$sample) || any(varying)) {
    stop_argument(
      "The expected information needs uncensored data and a constant spread, since otherwise it ",
      "depends on how the test was run. Use information = \"observed\" or \"empirical\"."
    )
  }
  count <- nrow(theta)
  slots <- mean_slots(model, theta, members)
  sigma <- exp(slots$spread)
  par <- lapply(law_par(model$law, slots), rep_len, count)
  used <- if (model$link$curved) sigma else rep(1, count)
  first <- first_equal_rows(do.call(cbind, c(par, list(used))))
  lines <- c("m", "s", names(model$law$shapes))[model$slot]
  each <- do.call(rbind, lapply(unique(first), function(row) {
    c(kernel_information(model$kernel, batch_rows(par, row), model$link, used[row])[lines, lines])
  }))
  slopes <- do.call(cbind, c(
    list(of_members(model$unit, members) * used / sigma, 1),
    lapply(model$law$shapes, function(one) one$scale$slope(par[[one$name]]))
  ))
  each[match(first, unique(first)), , drop = FALSE] *
    outer_rows(slopes[, model$slot, drop = FALSE]) * carrier_products(model, members)
}

# The weighted sums of products of the coordinates' bases.
carrier_products <- function(model, members) {
  basis <- model$predictors$location$basis
  if (is.null(basis)) {
    return(model$nobs[members])
  }
  carriers <- cbind(basis, matrix(1, nrow(basis), length(model$free) - ncol(basis)))
  c(crossprod(carriers * sqrt(model$sample$weights %||% 1)))
}
