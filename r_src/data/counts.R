# How many rows are censored, for data in any form that `prepare_data` takes. The warnings are left
# for the fit to give.
count_censored <- function(x, data = NULL, spread = NULL, name = "x", unknowns = NULL, ...) {
  rules <- data_rules(c(link_log(), list(zeros = TRUE)), varied = FALSE)
  prepared <- suppressWarnings(
    prepare_data(
      x, data, list(...), side_formulas(spread), name, rules = rules, unknowns = unknowns
    )
  )
  sum(censoring_kinds(prepared$sample) != "exact")
}
