# The Wald and score statistics (Vanegas and Paula, 2016, section 3.2), from the null fit as a point
# of the alternative's model.

# function(null's params) -> the same distributions, as values of the alternative's parameters.
# `values` are those that reduce its family to the null's.
null_embedding <- function(null, alternative, values) {
  small <- get_family(null$family)
  large <- get_family(alternative$family)
  design <- design_of(alternative)
  sides <- parameter_designs(large, design)
  function(params) {
    own <- row_params(small, params, design_of(null))
    links <- list(own[[small$link$location]], link_sigma(small$link, own)^(1 / large$link$power))
    own <- c(
      as.list(values), setNames(links, c(large$link$location, large$link$spread %||% "")),
      own[!names(own) %in% names(small$link$parameters)]
    )
    # A shape may go by another name in the smaller family.
    unmatched <- setdiff(names(large$parameters), names(own))
    own[unmatched] <- own[setdiff(names(own), c(names(large$parameters), ""))][seq_along(unmatched)]
    others <- c(random_name(design), names(design_unknowns(design)))
    found <- as.list(params)[intersect(names(params), others)]
    for (name in names(large$parameters)) {
      side <- sides[[name]]
      if (is.null(side)) {
        found[[name]] <- own[[name]][1L]
        next
      }
      linear <- regressed_parameter(large$parameters[[name]])$scale$to(own[[name]]) -
        (side$offset %||% 0)
      found[colnames(side$columns)] <- qr.coef(
        qr(side$columns, tol = 1e-11), rep_len(linear, nrow(side$columns))
      )
    }
    unlist(found)[names(alternative$se)]
  }
}

# Of `distance` from the null, the part that the null's own `directions` cannot take up, in the
# metric of `covariance`.
restricted_statistic <- function(distance, directions, covariance) {
  # Scaled first, since the parameters' units may differ by many powers of ten.
  scale <- sqrt(diag(covariance))
  known <- is.finite(scale) & scale > 0
  directions <- (directions / scale)[known, , drop = FALSE]
  parts <- qr(directions[, colSums(directions != 0) > 0, drop = FALSE], tol = 1e-6)
  tested <- qr.Q(parts, complete = TRUE)[, setdiff(
    seq_len(sum(known)), seq_len(parts$rank)
  ), drop = FALSE]
  away <- crossprod(tested, (distance / scale)[known])
  correlation <- (covariance / tcrossprod(scale))[known, known, drop = FALSE]
  if (length(away) == 0L) {
    NaN
  } else {
    sum(away * (invert_information(crossprod(tested, correlation %*% tested)) %*% away))
  }
}

# How `f(params)` moves with each parameter that the null estimated.
null_directions <- function(null, f) {
  vapply(names(null$se), function(name) {
    value <- null$params[[name]]
    step <- 1e-5 * if (isTRUE(null$se[[name]] > 0)) null$se[[name]] else -value
    moved <- f(replace(null$params, name, value + step)) - f(null$params)
    replace(moved, abs(moved) < 1e-13 * abs(f(null$params)), 0)
  }, f(null$params))
}

wald_statistic <- function(null, alternative, values) {
  embed <- null_embedding(null, alternative, values)
  size <- length(alternative$se)
  distance <- alternative$params[names(alternative$se)] - embed(null$params)
  restricted_statistic(
    distance, matrix(null_directions(null, embed), size), matrix(alternative$vcov, size)
  )
}

# With the expected information where that is known, since the observed one need not be positive at
# the null.
score_statistic <- function(null, alternative, values) {
  refuse_extras(alternative$design, "score_test()", "unknown")
  model <- model_of(alternative)
  embed <- null_embedding(null, alternative, values)
  theta_of <- function(params) working_params(model, embed(params))
  state <- list(theta = as_rows(theta_of(null$params)), member = 1L)
  size <- length(model$free)
  limited <- on_limits(model, state$theta)
  for (kind in unique(c("expected", alternative$information, "empirical"))) {
    covariance <- function(...) matrix(covariance_rows(model, state, kind, limited, ...), size)
    inverse <- tryCatch(covariance(robust = FALSE), pybsr_argument_error = function(error) NaN)
    if (all(is.finite(inverse))) break
  }
  if (!all(is.finite(inverse))) {
    return(NaN)
  }
  step <- inverse %*% c(loglik(model, state$theta, 1L)$gradient)
  restricted_statistic(c(step), matrix(null_directions(null, theta_of), size), covariance())
}
