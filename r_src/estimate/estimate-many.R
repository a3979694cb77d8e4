# One family fitted to many samples.
#
# samples: a list of `new_sample()` objects that share `design`, a numeric matrix with a column
#          for each sample (padded with NA), or a pool.
# ...:     passed to `estimate_family`.
# errors:  whether the standard errors are wanted.
# near:    parameters that every maximum should be close to, as a replicate's is to its fit's.
# label:   what to call the work in progress reports; NULL for none.
#
# Returns list(params, se, loglik, nobs, status, message), with a row or an element for each
# sample. A sample that cannot be fitted is "failed", with the reason as its message; only a wrong
# argument stops the call.
#
# Blocks of samples go through the search as one model. What that cannot take is fitted alone.
estimate_many <- function(family, samples, design = NULL, fixed = NULL, ..., errors = TRUE,
                          near = NULL, label = NULL) {
  family <- get_family(family)
  parameters <- names(model_parameters(family, design))
  fixed <- check_values(fixed, model_parameters(family, design), "'fixed'")
  pool <- as_pool(samples)
  fits <- blank_fits(pool$nobs, parameters, setdiff(parameters, names(fixed)))
  count <- length(pool$nobs)
  waiting <- rep(TRUE, count)
  progress <- function() if (!is.null(label)) report_progress(label, count - sum(waiting), count)

  for (route in batched_routes(family, pool, design, fixed, errors, near, ...)) {
    for (members in pool_blocks(pool, route$serves & pool$size > ncol(fits$se), route$cells)) {
      # If a user's kernel stops on some sample, fitting them one by one finds which was at fault.
      found <- tryCatch(suppressWarnings(route$fit(members)), error = function(error) NULL)
      fits <- replace_batch_rows(fits, found$member, found[intersect(names(found), names(fits))])
      waiting[found$member] <- FALSE
      progress()
    }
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

estimate_quietly <- function(family, pool, i, design, fixed, ...) {
  tryCatch(
    suppressWarnings({
      sample <- pool$sample(i, rules_of(family, fixed))
      c(estimate_family(family, sample, design, fixed, ...), list(nobs = sample$nobs))
    }),
    error = function(error) {
      if (inherits(error, "pybsr_argument_error")) stop(error)
      c(list(loglik = NaN, nobs = pool$nobs[i]), verdict("failed", conditionMessage(error)))
    }
  )
}

# Each route says which samples it `serves`, and how many `cells` it takes at once. `fit(members)`
# gives the fields of `blank_fits` for those that it could fit, which are its `member`. The last
# arguments are those of `estimate_family`.
batched_routes <- function(family, pool, design, fixed, errors, near = NULL, start = NULL,
                           method = "auto", information = "auto", penalty = NULL, extra = "ml") {
  check_estimation(family, method, information, extra)
  if (extra == "upsilon") {
    alone <- is_compound(family) || length(c(design, start)) > 0L
    return(if (!alone) list(upsilon_route(family, pool, fixed, method, information)))
  }
  algorithm <- algorithm_of(family, method)
  direct <- !is.null(algorithm[["direct"]]) &&
    is_unadorned(design, fixed, start, penalty, information)
  exact <- isTRUE(algorithm$exact) && length(c(design, penalty)) == 0L
  searched <- method %in% c("auto", "newton") && is.null(start) &&
    (is.null(design) || !(errors || is_compound(family) || is_tuned(design)))
  list(
    list(
      serves = pool$bare & (direct && !is.null(algorithm$direct_rows)), cells = 2L * chunk_size,
      fit = function(members) {
        found <- c(algorithm$direct_rows(pool_batch(pool, members)), list(member = members))
        batch_rows(found, which(found$sure))
      }
    ),
    list(
      serves = searched & !(pool$bare & (direct || exact)), cells = 4L * chunk_size,
      fit = function(members) {
        joined <- pool_sample(pool, members, rules_of(family, fixed), is.null(design))
        model <- new_model(family, joined$sample, design, fixed, penalty)
        outcome <- if (!is.null(near)) maximise_from(model, near)
        found <- estimate_model(model, NULL, method, if (errors) information, outcome)
        found <- c(found, list(member = joined$members, nobs = model$nobs))
        batch_rows(found[lengths(found) > 0L], model$nobs >= length(model$free))
      }
    )
  )
}

# The extra parameter is chosen for samples of one length together, and each is then fitted at its
# own choice.
upsilon_route <- function(family, pool, fixed, method, information) {
  rules <- rules_of(family, fixed)
  together <- function(members) {
    joined <- pool_sample(pool, members, rules, TRUE)
    model <- new_model(family, joined$sample, NULL, fixed)
    theta <- minimise_upsilon(model)
    lapply(seq_along(joined$members), function(k) {
      sample <- pool$sample(joined$members[k], rules)
      one <- estimate_at_choice(model, theta[k, ], sample, NULL, method, information)
      se <- replace(one$params * NaN, names(one$se), one$se)[!names(one$params) %in% names(fixed)]
      c(
        list(member = joined$members[k], params = t(one$params), se = t(se), nobs = sample$nobs),
        one[c("loglik", "status", "message")]
      )
    })
  }
  free <- setdiff(names(family$kernel$parameters), names(fixed))
  list(serves = pool$bare & length(free) == 1L, cells = 4L * chunk_size, fit = function(members) {
    bind_batches(unlist(lapply(split(members, pool$size[members]), together), recursive = FALSE))
  })
}
