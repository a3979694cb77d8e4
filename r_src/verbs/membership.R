#' Which population each unit belongs to
#'
#' @param fit A fit from [fit()] of a mixture, or of a family with `+cure` or `+zeros`.
#' @return A data frame with a line for each row that was fitted, and its probability of being of
#'   `component_1`, `component_2` and so on, of never failing (`cure`) and of being a zero
#'   (`zeros`).
#' @examples
#' stress <- load_dataset("carbon_fibres")$stress
#' head(membership(fit(c(stress, 5 * stress), "lognormal+lognormal")))
#' @export
membership <- function(fit) {
  check_fit(fit)
  family <- get_family(fit$family)
  groups <- if (is_compound(family)) populations(family, fitted_params(fit))
  if (length(groups) < 2L) {
    stop_argument("membership() cannot serve '", family$name, "', which has one population.")
  }
  sample <- fit$sample
  upper <- sample$upper %||% sample$lower
  at_zero <- isTRUE(family$link$zeros) & upper == 0
  heights <- lapply(groups, function(group) {
    ends <- lapply(list(replace(sample$lower, at_zero, -Inf), upper), function(t) {
      both_tails(family, group$params, t)
    })
    exact <- law_logpdf(family, group$params, sample$lower)
    group$mass +
      ifelse(sample$lower == upper & !at_zero, exact, mass_between(ends[[1L]], ends[[2L]]))
  })
  total <- Reduce(log_add, heights)
  list2DF(lapply(heights, function(height) exp(height - total)))
}
