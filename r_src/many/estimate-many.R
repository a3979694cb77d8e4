# One family fitted to many samples.
#
# samples: a list of `new_sample()` objects that share `design`, or a numeric matrix with a column
#          for each sample, padded with NA.
# ...:     passed to `estimate_family`.
#
# Returns list(params, se, loglik, nobs, status, message), with a row or an element for each
# sample. A sample that cannot be fitted is "failed", with the reason as its message; only a wrong
# argument stops the call.
estimate_many <- function(family, samples, design = NULL, fixed = NULL, ...) {
  family <- get_family(family)
  parameters <- model_parameters(family, design)
  fixed <- check_values(fixed, parameters, "'fixed'")
  count <- if (is.matrix(samples)) ncol(samples) else length(samples)
  fits <- blank_fits(count, names(parameters), setdiff(names(parameters), names(fixed)))
  for (i in seq_len(count)) {
    one <- estimate_quietly(family, samples, i, design, fixed, ...)
    fits$params[i, names(one$params)] <- one$params
    fits$se[i, names(one$se)] <- one$se
    for (field in c("loglik", "nobs", "status", "message")) fits[[field]][i] <- one[[field]]
  }
  fits
}

blank_fits <- function(count, parameters, free) {
  blank <- function(names) matrix(NaN, count, length(names), dimnames = list(NULL, names))
  list(
    params = blank(parameters), se = blank(free), loglik = rep(NaN, count), nobs = numeric(count),
    status = rep("failed", count), message = character(count)
  )
}

estimate_quietly <- function(family, samples, i, design, fixed, ...) {
  nobs <- if (is.matrix(samples)) sum(!is.na(samples[, i])) else samples[[i]]$nobs
  estimate <- tryCatch(
    suppressWarnings({
      sample <- if (is.matrix(samples)) {
        exact_sample(samples[, i], colnames(samples)[i] %||% "x", family$link$logged)
      } else {
        samples[[i]]
      }
      estimate_family(family, sample, design, fixed, ...)
    }),
    error = function(error) {
      if (inherits(error, "pybsr_argument_error")) stop(error)
      c(list(params = numeric(), se = numeric(), loglik = NaN), verdict("failed", error$message))
    }
  )
  c(estimate, list(nobs = nobs))
}
