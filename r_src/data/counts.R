# How many rows are censored, for data in any form that `prepare_data` takes. The warnings are left
# for the fit to give.
count_censored <- function(x, ...) {
  prepared <- suppressWarnings(prepare_data(x, ..., link = get_family("bs")$link))
  sum(censoring_kinds(prepared$sample) != "exact")
}
