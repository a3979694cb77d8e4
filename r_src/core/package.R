#' Birnbaum-Saunders and log-symmetric models
#'
#' Start with [average()] for percentiles that allow for the choice among the [families()],
#' [compare()] to rank those, and [fit()] to fit one. `vignette("pybsr")` is a worked example.
#'
#' @import stats
#' @keywords internal
"_PACKAGE"
