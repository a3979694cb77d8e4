#' Using results with emmeans, sandwich, loo and posterior
#'
#' The methods are registered when their package loads, so pybsr needs none of these packages.
#'
#' **emmeans** serves a regression from [fit()] or [bayes()]. Its means are of the linear predictor,
#' the log of the scale, so with `type = "response"` a contrast is a ratio of lifetimes. Give
#' `parameter = "alpha"`, say, for another parameter's formula.
#'
#' **sandwich** serves a converged maximum-likelihood fit with no smooth or random intercept.
#' `estfun()` has each row's score in the parameters of `vcov()`, times the row's weight, and
#' `bread()` is the inverse information times the number of rows. So `sandwich()` and `vcovCL()`
#' take each row as one sampled unit, even if its weight counts several.
#'
#' **loo** serves a posterior with `loo()` and `waic()`. A row of weight k counts as k observations.
#'
#' **posterior** serves one with `as_draws()`, and so with `as_draws_df()` and the like.
#'
#' @seealso [pybsr-tables] for 'broom', and [pybsr-formulas].
#' @examples
#' etch <- load_dataset("etch_rate")
#' groups <- fit(etch_rate ~ factor(power), "bs", data = etch)
#' if (requireNamespace("emmeans", quietly = TRUE)) {
#'   emmeans::emmeans(groups, "power", type = "response")
#' }
#' if (requireNamespace("sandwich", quietly = TRUE)) sqrt(diag(sandwich::sandwich(groups)))
#' @name pybsr-extensions
NULL

# nolint start: object_name_linter.

estfun.pybsr_fit <- function(x, ...) {
  check_no_more("estfun", ...)
  peak <- regular_peak(x, "estfun")
  scores <- observation_terms(peak$model, peak$theta)$score * (x$sample$weights %||% 1)
  scores <- (scores %*% solve(peak$jacobian, tol = 0))[, names(x$se), drop = FALSE]
  rownames(scores) <- row_labels(x)
  scores
}

bread.pybsr_fit <- function(x, ...) {
  check_no_more("bread", ...)
  peak <- regular_peak(x, "bread")
  jacobian <- peak$jacobian[names(x$se), , drop = FALSE]
  length(x$sample$lower) * jacobian %*% tcrossprod(peak$naive, jacobian)
}

# `fit_peak`, with the `jacobian` of the parameters in the optimiser's coordinates.
regular_peak <- function(fit, verb) {
  adjusted <- isTRUE(fit$penalty) || length(fit$chosen) || identical(fit$method, "spacings")
  if (fit$status != "converged" || adjusted || length(fit$se) == 0L) {
    stop_argument(
      verb, "() cannot serve this fit of '", fit$family, "', which is not an interior maximum of ",
      "the likelihood."
    )
  }
  if (length(design_smooths(fit$design)) || !is.null(random_name(fit$design))) {
    stop_argument(
      verb, "() cannot serve a smooth or a random intercept, which has no score for each row."
    )
  }
  peak <- fit_peak(fit)
  free <- peak$model$free
  slope <- function(scale, value) scale$slope(value)
  slopes <- mapply(slope, coordinate_scales(peak$model), fit$params[free])
  peak$jacobian <- matrix(slopes * coordinate_map(peak$model), length(free), dimnames = list(free))
  peak
}

# emmeans hands all of its own arguments to both of its methods, so they cannot be checked here.
recover_data.pybsr_fit <- function(object, data = NULL, parameter = NULL, ...) {
  key <- chosen_side(object, parameter)
  recipe <- object$design$recipes[[key]]
  linear <- is.null(recipe[["unknowns"]]) && all(recipe$columns %in% names(coef(object)))
  if (is.null(recipe) || !linear) {
    return("emmeans() cannot serve this result, which has no one linear predictor for it.")
  }
  terms <- delete.response(terms.pybsr_fit(object, parameter = parameter))
  if (is.null(data)) {
    if (is.null(object$frame)) {
      return("emmeans() needs 'data' for a result that was not fitted in R.")
    }
    found <- as.list(object$design$scope %||% list())
    columns <- c(object$frame$columns, Filter(function(one) NROW(one) > 1L, found))
    columns <- columns[intersect(names(columns), all.vars(terms))]
    data <- labelled_frame(object, lapply(columns, take_rows, fitted_rows(object)))
  }
  # With no response in the call, emmeans does not take Surv() for a transformation.
  call <- call("fit", formula(terms))
  emmeans::recover_data(call, terms, NULL, data, params = setdiff(all.vars(terms), names(data)))
}

emm_basis.pybsr_fit <- function(object, trms, xlev, grid, parameter = NULL, ...) {
  key <- chosen_side(object, parameter)
  design <- object$design
  design$recipes <- design$recipes[key]
  basis <- new_design(design, grid)[[key]]
  names <- colnames(basis)
  family <- get_family(object$family)
  range <- family$parameters[[side_parameter(family$link, key)]]
  scale <- c("identity", "log", "logit")[1L + is.finite(range$lower) + is.finite(range$upper)]
  known <- scale == "log" && range$lower == 0 || identical(c(range$lower, range$upper), c(0, 1))
  # A coefficient that was fixed has no variance.
  covariance <- matrix(0, length(names), length(names), dimnames = list(names, names))
  given <- emmeans::.my.vcov(object, list(...)$vcov. %||% vcov(object))
  free <- intersect(names, rownames(given))
  covariance[free, free] <- given[free, free]
  found <- list(
    X = basis, bhat = unname(coef(object)[names]), nbasis = matrix(NA), V = covariance,
    dffun = function(k, dfargs) Inf, dfargs = list(),
    misc = if (known) list(tran = scale, inv.lbl = range$name) else list()
  )
  if (inherits(object, "pybsr_posterior")) {
    found$post.beta <- draws_matrix(object)[, names, drop = FALSE]
  }
  found
}

recover_data.pybsr_posterior <- recover_data.pybsr_fit
emm_basis.pybsr_posterior <- emm_basis.pybsr_fit

as_draws.pybsr_posterior <- function(x, ...) {
  check_no_more("as_draws", ...)
  labels <- list(.chain = x$draws$chain, .iteration = x$draws$draw)
  posterior::as_draws_df(list2DF(c(parameter_draws(x), labels)))
}

loo.pybsr_posterior <- function(x, ..., save_psis = FALSE, cores = getOption("mc.cores", 1L)) {
  check_no_more("loo", ...)
  loglik <- unit_loglik(x, "loo")
  # Each column is scaled, so that no likelihood underflows in any unit.
  likelihood <- exp(sweep(loglik, 2L, apply(loglik, 2L, max)))
  efficiency <- loo::relative_eff(likelihood, x$draws$chain, cores = cores)
  efficiency[is.na(efficiency)] <- 1
  loo::loo(loglik, r_eff = efficiency, save_psis = save_psis, cores = cores)
}

waic.pybsr_posterior <- function(x, ...) {
  check_no_more("waic", ...)
  loo::waic(unit_loglik(x, "waic"))
}

# nolint end

# A row for each draw and a column for each unit.
unit_loglik <- function(posterior, verb) {
  counts <- posterior$sample$weights %||% rep(1, length(posterior$sample$lower))
  if (any(counts != round(counts))) {
    stop_argument(verb, "() cannot serve fractional weights. Use bayes_criteria().")
  }
  posterior_loglik(posterior)[, rep(seq_along(counts), counts), drop = FALSE]
}
