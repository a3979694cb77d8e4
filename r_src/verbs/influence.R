#' Each case's influence on a fit
#'
#' One unit of each row is left out in turn. The 200 rows that matter most are fitted again; for
#' the others one Newton step stands in.
#'
#' @param model A fit from [fit()].
#' @param ... Not used.
#' @return A data frame with a line for each row fitted: `cook` (the generalised Cook's distance),
#'   `likelihood_displacement`, and for each parameter the estimate less the estimate without the
#'   case, in standard errors on the scale of its Wald interval.
#' @examples
#' head(influence(fit(load_dataset("carbon_fibres")$stress, "bs")))
#' @export
influence.pybsr_fit <- function(model, ...) { # nolint: object_name_linter.
  check_no_more("influence", ...)
  fit <- model
  if (!is_maximum(fit$status) || length(fit$se) == 0L) {
    stop_argument("Influence needs an estimate that is a maximum, and this fit has none.")
  }
  refuse_extras(fit$design, "influence()", "group")
  peak <- fit_peak(fit)
  peak$covariance <- peak$naive
  model <- peak$model
  n <- length(fit$sample$lower)
  removed <- pmin(fit$sample$weights %||% rep(1, n), 1)
  changes <- (observation_terms(model, peak$theta)$score * removed) %*% peak$covariance
  inside <- diag(peak$covariance) != 0 | is.na(diag(peak$covariance))
  information <- invert_information(peak$covariance[inside, inside, drop = FALSE])
  distance <- function(changes) {
    rowSums((changes[, inside, drop = FALSE] %*% information) * changes[, inside, drop = FALSE])
  }
  displacement <- distance(changes)
  top <- loglik(model, peak$theta)$value
  for (rows in in_batches(utils::head(order(-displacement), 200L), n, 4L * chunk_size)) {
    weights <- matrix(fit$sample$weights %||% 1, length(rows), n, byrow = TRUE) -
      outer(rows, seq_len(n), `==`) * removed[rows]
    from <- matrix(peak$theta, length(rows), length(peak$theta), byrow = TRUE)
    theta <- climb_from(reweighted_model(model, weights), from, seq_along(rows))$theta
    changes[rows, ] <- from - theta
    displacement[rows] <- 2 * (top - loglik(model, theta)$value)
  }
  target <- parameter_target(fit, peak, names(fit$se))
  map <- target$working(peak$theta, 1L, seq_along(fit$se))$gradient
  se <- delta_errors(peak, map)
  se[se == 0] <- NaN
  scaled <- lapply(seq_along(se), function(j) drop(changes %*% map[j, ]) / se[j])
  list2DF(c(
    list(cook = distance(changes) / sum(inside), likelihood_displacement = displacement),
    setNames(scaled, names(fit$se))
  ))
}
