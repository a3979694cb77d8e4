#' Fit a family by maximum likelihood
#'
#' @param x Positive numbers, a `Surv` object, the name of a column of `data`, or a formula for the
#'   log of the scale, such as `Surv(time, status) ~ log(load)`. A formula may also hold smooths
#'   `s(x)`, and one random intercept `(1 | batch)` or one `cluster(id)` for robust standard errors.
#'   Rows with a missing value are dropped with a warning.
#' @param family A family's name; see [families()]. Names joined by `+` build a mixture, and
#'   `+cure`, `+zeros` and `+threshold` add those to it, as in `"weibull+cure"`.
#' @param data A data frame with the columns that formulas and names refer to.
#' @param spread A one-sided formula for the log of the spread parameter, such as `~ batch`.
#' @param event 1 or `TRUE` for a failure, 0 or `FALSE` for a unit still running at `x`. This and
#'   `entry`, `weights`, `upper` and `cutoff` may each be a column of `data`, quoted or not.
#' @param entry The age at which each unit came under observation.
#' @param weights How many units each row stands for.
#' @param upper The upper end of an interval `(x, upper]` that holds the failure: equal to `x` if
#'   it was seen exactly, and infinite if it is right-censored.
#' @param cutoff The age by which a unit had to fail to be seen at all: one, or one for each row.
#' @param formulas A list of one-sided formulas by parameter, such as `list(cure = ~ batch)`. A
#'   positive parameter is linear on the log scale, and a share on the logit scale.
#' @param unknowns Starting values, by name, of constants in the formula that are to be estimated,
#'   such as a fatigue limit in `life ~ log(load - limit)`.
#' @param subset,na.action As in [lm()]. With `na.omit` or `na.exclude` there is no warning.
#' @param penalty Whether to penalise the skew, which keeps it finite in small samples.
#' @param fixed Named values of parameters that are not to be estimated.
#' @param start Named starting values. The default method tries them beside its own.
#' @param method `"auto"` finds the global maximum, by an exact route where there is one.
#'   [families()] lists each family's other algorithms. `"spacings"` maximises the product of
#'   spacings, which suits a threshold whose likelihood has no maximum.
#' @param information Where standard errors come from: `"observed"`, `"expected"` or `"empirical"`
#'   (the outer product of the scores). `"auto"` takes the observed information, but the expected
#'   for `method = "scoring"` and the empirical where the density has a kink.
#' @param extra How the extra parameters are chosen: `"ml"`, or `"upsilon"` to minimise [upsilon()].
#' @param name What to call the data in messages.
#' @return A `pybsr_fit`: a list with `params`, `se`, `vcov`, `loglik`, `aic`, `bic`, `nobs`,
#'   `status` and `message`. Any status but `"converged"` also gives a warning.
#' @details
#' A family states that a link \eqn{z(t)} of the response follows a kernel with density \eqn{g}, so
#' that \eqn{f(t) = g(z(t)) z'(t)}. The Birnbaum-Saunders link is
#' \deqn{z(t) = (\sqrt{t / \beta} - \sqrt{\beta / t}) / \alpha,}
#' and the log-symmetric link is \eqn{z(t) = \log(t / \eta) / \sqrt{\phi}}. A formula is a linear
#' model for \eqn{\log \beta} or \eqn{\log \eta}, so it is an accelerated failure time model.
#'
#' A row with weight \eqn{w}, entry age \eqn{e} and cutoff \eqn{c} adds
#' \deqn{w \log \frac{P}{F(c) - F(e)}}{w log(P / (F(c) - F(e)))}
#' to the log-likelihood. \eqn{P} is \eqn{f(t)} for an exact value, and \eqn{F(u) - F(l)} for one
#' censored to the interval from \eqn{l} to \eqn{u}. Every constant is kept, so AIC compares
#' families.
#'
#' The `status` is `"converged"` at an interior maximum, `"boundary"` at a limit of a parameter's
#' range, `"no_maximum"` if the supremum is not attained, and otherwise `"failed"`.
#' @references
#' Birnbaum, Z. W. and Saunders, S. C. (1969). A new family of life distributions. *Journal of
#' Applied Probability* 6, 319-327. \doi{10.2307/3212003}
#'
#' Vanegas, L. H. and Paula, G. A. (2016). Log-symmetric distributions: statistical properties and
#' parameter estimation. *Brazilian Journal of Probability and Statistics* 30, 196-220.
#'
#' Azzalini, A. and Arellano-Valle, R. B. (2013). Maximum penalized likelihood estimation for
#' skew-normal and skew-t distributions. *Journal of Statistical Planning and Inference* 143,
#' 419-433. \doi{10.1016/j.jspi.2012.06.022}
#' @seealso [confint.pybsr_fit()], [predict.pybsr_fit()], [anova.pybsr_fit()] and [gof()] for
#' inference; [compare()] and [average()] for several families; [pybsr-formulas], [pybsr-tables] and
#' [pybsr-extensions] for other generics.
#' @examples
#' stress <- load_dataset("carbon_fibres")$stress
#' summary(fit(stress, "slap_bs"))
#' fit(stress, "bs_t", fixed = c(nu = 3), method = "em")
#' fit(pmin(stress, 3.5), "bs", event = stress < 3.5)
#' fit(etch_rate ~ log(power), "lognormal", data = load_dataset("etch_rate"))
#' @export
fit <- function(x, family = "bs", data = NULL, spread = NULL, event = NULL, entry = NULL,
                weights = NULL, upper = NULL, fixed = NULL, start = NULL, method = "auto",
                information = "auto", extra = "ml", penalty = FALSE, name = "x",
                formulas = NULL, unknowns = NULL, cutoff = NULL, subset = NULL,
                na.action = NULL) { # nolint: object_name_linter.
  family <- get_family(family)
  if (isTRUE(penalty) && identical(extra, "upsilon")) {
    stop_argument("A penalty acts on the likelihood, so it needs extra = \"ml\".")
  }
  sides <- side_formulas(spread, formulas, family)
  prepared <- verb_data(environment(), parent.frame(), sides, family$link, rules_of(family, fixed))
  result <- fit_sample(
    family, prepared$sample, prepared$design, fixed, start, method, information,
    penalty = skew_penalty(family, penalty), extra = extra
  )
  result$na.action <- prepared$na.action
  if (isTRUE(penalty)) {
    result$penalty <- TRUE
  }
  if (result$status != "converged") {
    warn_fit("'", family$name, "' has status '", result$status, "'. ", result$message)
  }
  with_origin(result, "fit", match.call(), x, data)
}
