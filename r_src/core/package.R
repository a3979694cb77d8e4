#' Birnbaum-Saunders and log-symmetric models
#'
#' Start with [compare()] to rank the [families()] on your data, and [fit()] to fit one.
#'
#' @import stats
#' @keywords internal
"_PACKAGE"
