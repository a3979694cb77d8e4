# Fits the hard cases, and appends each one's log-likelihood and status to a file as it goes.
#
#   Rscript benchmarks/hard_fits/fit.R path/to/r_src/load.R fits.csv [every nth case]
#
# Cases already in the file are not fitted again.

arguments <- commandArgs(TRUE)
home <- source(arguments[1L])$value
source("benchmarks/hard_fits/cases.R")
store <- arguments[2L]
ids <- seq(1L, hard_count, as.integer(c(arguments[-(1:2)], 1L)[1L]))

if (!file.exists(store)) writeLines("id,loglik,status,seconds", store)
for (id in setdiff(ids, read.csv(store)$id)) {
  case <- hard_case(id)
  began <- proc.time()[["user.self"]]
  found <- tryCatch(fit_hard_case(home, case), pybsr_data_error = function(error) {
    list(loglik = NaN, status = "refused")
  })
  seconds <- proc.time()[["user.self"]] - began
  line <- sprintf("%d,%.9f,%s,%.3f\n", id, found$loglik, found$status, seconds)
  cat(line, file = store, append = TRUE)
}
