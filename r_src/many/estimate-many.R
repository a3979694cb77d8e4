# One family fitted to many samples.
#
# samples: a list of `new_sample()` objects that share `design`, a numeric matrix with a column
#          for each sample (padded with NA), or a pool.
# ...:     passed to `estimate_family`.
# label:   what to call the work in progress reports; NULL for none.
#
# Returns list(params, se, loglik, nobs, status, message), with a row or an element for each
# sample. A sample that cannot be fitted is "failed", with the reason as its message; only a wrong
# argument stops the call.
#
# A vectorised route fits whole blocks of samples, and keeps only the fits that it is sure of.
# The rest go to the one-sample search, so every status is the one that `fit` gives.
estimate_many <- function(family, samples, design = NULL, fixed = NULL, ..., label = NULL) {
  family <- get_family(family)
  parameters <- names(model_parameters(family, design))
  fixed <- check_values(fixed, model_parameters(family, design), "'fixed'")
  pool <- as_pool(samples)
  route <- vectorised_route(family, design, fixed, ...)
  fits <- blank_fits(pool$nobs, parameters, setdiff(parameters, names(fixed)))
  count <- length(pool$nobs)
  waiting <- rep(TRUE, count)
  progress <- function() if (!is.null(label)) report_progress(label, count - sum(waiting), count)

  for (members in if (!is.null(route)) pool_blocks(pool, ncol(fits$se) + 1L)) {
    # Unchecked values and wild trial steps give NaN, which only marks a fit as not sure. If a
    # user's kernel stops on them instead, the one-sample search finds which sample was at fault.
    found <- tryCatch(
      suppressWarnings(route(pool_batch(pool, members))),
      error = function(error) list(sure = FALSE)
    )
    sure <- which(found$sure)
    fits <- replace_batch_rows(fits, members[sure], batch_rows(found, sure))
    waiting[members[sure]] <- FALSE
    progress()
  }
  for (i in which(waiting)) {
    one <- estimate_quietly(family, pool, i, design, fixed, ...)
    fits$params[i, names(one$params)] <- one$params
    fits$se[i, names(one$se)] <- one$se
    for (field in c("loglik", "nobs", "status", "message")) fits[[field]][i] <- one[[field]]
    waiting[i] <- FALSE
    if (i %% 16L == 0L || i == count) progress()
  }
  fits
}

blank_fits <- function(nobs, parameters, free) {
  count <- length(nobs)
  blank <- function(names) matrix(NaN, count, length(names), dimnames = list(NULL, names))
  list(
    params = blank(parameters), se = blank(free), loglik = rep(NaN, count), nobs = nobs,
    status = rep("failed", count), message = character(count)
  )
}

estimate_quietly <- function(family, pool, i, ...) {
  tryCatch(
    suppressWarnings({
      sample <- pool$sample(i, family$link$logged)
      c(estimate_family(family, sample, ...), list(nobs = sample$nobs))
    }),
    error = function(error) {
      if (inherits(error, "pybsr_argument_error")) stop(error)
      c(list(loglik = NaN, nobs = pool$nobs[i]), verdict("failed", conditionMessage(error)))
    }
  )
}

# NULL, or function(batch) that gives the fields of `blank_fits` and `sure`. The arguments are
# those of `estimate_family`.
vectorised_route <- function(family, design, fixed, start = NULL, method = "auto",
                             information = "auto", penalty = NULL, extra = "ml") {
  check_choice(method, available_methods(family), "method")
  check_information(information)
  plain <- length(c(design, start, penalty)) == 0L && identical(extra, "ml")
  if (!plain || !suits_rows(family, fixed)) {
    return(NULL)
  }
  if (identical(family$direct, fit_bs_direct) && information %in% c("auto", "observed")) {
    return(fit_bs_rows)
  }
  model <- new_model(family, new_sample(c(1, 2)), fixed = fixed)
  if (information == "auto" && (method == "scoring" || has_known_shape(model))) {
    information <- "expected"
  }
  function(batch) fit_rows(model, batch, information)
}

# The location and the spread must both be free. An exact route is for a likelihood on which
# Newton's method cannot settle. A skew has peaks at the density's edge, and two free extra
# parameters have flat ridges; both need the slow walks of the one-sample search.
suits_rows <- function(family, fixed) {
  extras <- names(family$kernel$parameters)
  !is.null(family$link$spread) && all(names(fixed) %in% extras) && is.null(family$exact) &&
    (family$kernel$symmetric || length(extras) == 0L) && length(extras) - length(fixed) <= 1L
}
