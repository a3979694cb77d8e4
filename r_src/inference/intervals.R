# Intervals for a target, by any method.

bootstrap_arguments <- c("replicates", "resample", "seed", "workers")

# For the methods that users call with only the arguments that they mean.
warn_idle_arguments <- function(method, ...) {
  idle <- intersect(names(Filter(length, list(...))), bootstrap_arguments)
  if (length(idle) && !identical(method, "bootstrap")) {
    warn_fit("Only method = \"bootstrap\" uses ", quoted(idle), ".")
  }
}

# list(lower, upper), and for a bootstrap its `replicates` and how many `failed`.
target_intervals <- function(fit, peak, target, level, method, side = "both", ...) {
  check_choice(method, c("profile", "wald", "bootstrap"), "method")
  outside <- max(interval_tails(level, side))
  radius <- abs(qnorm(outside))
  check_no_more("The interval", ..., .usual = bootstrap_arguments)
  if (lacks_failures(fit$sample)) {
    # With no failures the bound is exact: it is where such a test has the probability `outside`.
    radius <- sqrt(-2 * log(min(outside, 0.5)))
    method <- sub("wald", "profile", method)
  }
  cells <- which(!is.na(target$estimate))
  found <- if (length(cells) == 0L) {
    list(ends = matrix(0, 0L, 2L))
  } else {
    switch(method,
      wald = wald_intervals(fit, peak, target, cells, radius),
      profile = profile_intervals(fit, peak, target, cells, radius),
      bootstrap = bootstrap_intervals(fit, peak, target, cells, radius, ...)
    )
  }
  ends <- matrix(NaN, length(target$estimate), 2L)
  ends[cells, ] <- found$ends
  # A bound at a level under one half lies on the far side of the estimate.
  ends <- sorted_ends(ends, outside > 0.5)
  if (side != "both") {
    open <- if (side == "lower") "upper" else "lower"
    far <- function(end) target$natural(rep(end, length(cells)), cells)
    ends[[open]][cells] <- sorted_ends(cbind(far(-Inf), far(Inf)))[[open]]
  }
  c(ends, found[names(found) != "ends"])
}

sorted_ends <- function(ends, reversed = FALSE) {
  sorted <- list(pmin(ends[, 1L], ends[, 2L]), pmax(ends[, 1L], ends[, 2L]))
  setNames(if (reversed) rev(sorted) else sorted, c("lower", "upper"))
}

# The probabilities that an interval leaves below it and above it.
interval_tails <- function(level, side) {
  shares <- list(both = c(0.5, 0.5), lower = c(1, 0), upper = c(0, 1))
  (1 - check_coverage(level)) * shares[[check_choice(side, names(shares), "side")]]
}

wald_intervals <- function(fit, peak, target, cells, radius) {
  warn_unless_maximum(fit, "it has no Wald intervals")
  if (!is.null(target$wald)) {
    return(list(ends = target$wald(radius)[cells, , drop = FALSE]))
  }
  at <- target$working(peak$theta, 1L, cells)
  margin <- radius * delta_errors(peak, at$gradient)
  if (is_maximum(fit$status) && any(peak$undefined)) {
    warn_fit("A fit with its skew on the boundary has no Wald intervals. Use method = \"profile\".")
  }
  list(ends = natural_ends(target, at$value + outer(margin, c(-1, 1)), at$value, cells, radius))
}

# At time zero, say, a prediction is the same whatever the parameters are. A mean that does not
# exist is infinite on the working scale too, but other parameters may give it a value.
natural_ends <- function(target, ends, centre, cells, radius) {
  if (!is.null(target$noise)) {
    ends <- centre +
      sign(ends - centre) * sqrt((ends - centre)^2 + (radius * target$noise(cells))^2)
  }
  ends <- cbind(target$natural(ends[, 1L], cells), target$natural(ends[, 2L], cells))
  certain <- is.infinite(centre) & is.finite(target$estimate[cells])
  ends[certain, ] <- target$estimate[cells][certain]
  ends
}

profile_intervals <- function(fit, peak, target, cells, radius) {
  if (!has_finite_top(fit, peak)) {
    warn_unless_maximum(fit, "it has no profile intervals")
    return(list(ends = NaN))
  }
  warn_unless_maximum(fit, "the intervals are measured from the height that the likelihood nears")
  region <- profile_region(peak, radius)
  ends <- t(vapply(seq_along(cells), function(i) {
    if (length(cells) > 5L) on.exit(report_progress("Profiling", i, length(cells)))
    profile_ends(region, target, cells[i])
  }, numeric(2)))
  centre <- target$working(peak$theta, 0L, cells)$value
  list(ends = natural_ends(target, ends, centre, cells, radius))
}

# A likelihood with no maximum may still level off, and then bounds a parameter on one side.
has_finite_top <- function(fit, peak = fit_peak(fit)) {
  is_maximum(fit$status) ||
    fit$status == "no_maximum" && !is_unbounded(collapse_ties(peak$model), peak$theta)
}

bootstrap_intervals <- function(fit, peak, target, cells, radius, replicates = 999,
                                resample = "cases", seed = NULL, workers = NULL) {
  check_choice(resample, c("cases", "parametric"), "resample")
  check_count(replicates, "replicates")
  if (!is.null(target$noise)) {
    stop_argument("The bootstrap cannot serve a known batch. Use method = \"wald\" or \"profile\".")
  }
  if (resample == "parametric") refuse_extras(fit$design, "A parametric bootstrap", "cluster")
  if (!is_maximum(fit$status)) {
    warn_unless_maximum(fit, "it has no bootstrap intervals")
    return(list(ends = NaN))
  }
  run <- refit_replicates(fit, replicates, resample, replicate_params, seed, workers, "Bootstrap")
  counts <- list(replicates = replicates, failed = run$failed)
  if (length(run$values) < 2L) {
    return(c(list(ends = NaN), counts))
  }
  independent <- !any(c("cluster", "group") %in% names(fit$design))
  score <- if (fit$status == "converged" && independent) {
    observation_terms(peak$model, peak$theta)$score
  }
  # In parts, so that memory is not replicates times cells.
  size <- max(1, 1e6 %/% max(replicates, length(fit$sample$lower)))
  parts <- lapply(split(cells, (seq_along(cells) - 1L) %/% size), function(part) {
    draws <- matrix(vapply(run$values, target$at, numeric(length(part)), part), length(part))
    skew <- if (!is.null(score)) acceleration(peak, target, part, score)
    t(vapply(seq_along(part), function(i) {
      corrected_percentiles(draws[i, ], target$estimate[part[i]], skew[i], radius)
    }, numeric(2)))
  })
  c(list(ends = do.call(rbind, parts)), counts)
}

replicate_params <- function(fits, ...) {
  names <- colnames(fits$params)
  params <- t(unname(fits$params))
  lapply(seq_along(fits$loglik), function(i) `names<-`(params[, i], names))
}

# Efron's (1987) acceleration, from each case's first-order influence.
acceleration <- function(peak, target, cells, score) {
  at <- target$working(peak$theta, 1L, cells)
  pulls <- score %*% tcrossprod(peak$covariance, at$gradient)
  weights <- peak$model$sample$weights %||% 1
  rising <- target$natural(rep(Inf, length(cells)), cells) > target$natural(at$value, cells)
  ifelse(rising, 1, -1) * colSums(weights * pulls^3) / (6 * colSums(weights * pulls^2)^1.5)
}

# The BCa interval. With no acceleration, as on a boundary, it is the plain percentile one.
corrected_percentiles <- function(draws, estimate, acceleration, radius) {
  z <- c(-1, 1) * radius
  if (isTRUE(is.finite(acceleration))) {
    below <- sum(draws < estimate, na.rm = TRUE) + sum(draws == estimate, na.rm = TRUE) / 2
    bias <- qnorm((below + 0.5) / (length(draws) + 1))
    z <- bias + (bias + z) / pmax(1 - acceleration * (bias + z), 0.01)
  }
  quantile(draws, pnorm(z), na.rm = TRUE, names = FALSE, type = 6L)
}
