#' Fit a family by maximum likelihood
#'
#' @param x Positive numbers, a `Surv` object, the name of a column of `data`, or a formula for the
#'   log of the scale, such as `Surv(time, status) ~ log(load)`. Rows with a missing value are
#'   dropped with a warning.
#' @param family A family's name; see [families()].
#' @param data A data frame with the columns that formulas and names refer to.
#' @param spread A one-sided formula for the log of the spread parameter, such as `~ batch`.
#' @param event 1 or `TRUE` for a failure, 0 or `FALSE` for a unit still running at `x`. This and
#'   the next three may each be the name of a column of `data`.
#' @param entry The age at which each unit came under observation.
#' @param weights How many units each row stands for.
#' @param upper The upper end of an interval `(x, upper]` that holds the failure: equal to `x` if
#'   it was seen exactly, and infinite if it is right-censored.
#' @param penalty Whether to penalise the skew, which keeps it finite in small samples.
#' @param fixed Named values of parameters that are not to be estimated.
#' @param start Named starting values. The default method tries them beside its own.
#' @param method `"auto"` finds the global maximum, by an exact route where there is one.
#'   [families()] lists each family's other algorithms.
#' @param information Where standard errors come from: `"observed"`, `"expected"` or `"empirical"`
#'   (the outer product of the scores). `"auto"` takes the observed information, but the expected
#'   for `method = "scoring"` and the empirical where the density has a kink.
#' @param extra How the extra parameters are chosen: `"ml"`, or `"upsilon"` to minimise [upsilon()].
#' @param name What to call the data in messages.
#' @return A `pybsr_fit`: a list with `params`, `se`, `vcov`, `loglik`, `aic`, `bic`, `nobs`,
#'   `status` and `message`. Any status but `"converged"` also gives a warning.
#' @examples
#' stress <- load_dataset("carbon_fibres")$stress
#' summary(fit(stress, "slap_bs"))
#' fit(stress, "bs_t", fixed = c(nu = 3), method = "em")
#' fit(pmin(stress, 3.5), "bs", event = stress < 3.5)
#' fit(etch_rate ~ log(power), "lognormal", data = load_dataset("etch_rate"))
#' @export
fit <- function(x, family = "bs", data = NULL, spread = NULL, event = NULL, entry = NULL,
                weights = NULL, upper = NULL, fixed = NULL, start = NULL, method = "auto",
                information = "auto", extra = "ml", penalty = FALSE, name = "x") {
  family <- get_family(family)
  if (isTRUE(penalty) && identical(extra, "upsilon")) {
    stop_argument("A penalty acts on the likelihood, so it needs extra = \"ml\".")
  }
  prepared <- prepare_data(x, data, spread, event, entry, weights, upper, name, family$link)
  result <- fit_sample(
    family, prepared$sample, prepared$design, fixed, start, method, information,
    penalty = skew_penalty(family, penalty), extra = extra
  )
  if (isTRUE(penalty)) {
    result$penalty <- TRUE
  }
  if (result$status != "converged") {
    warn_fit("'", family$name, "' has status '", result$status, "'. ", result$message)
  }
  result
}
