#' Predict from a posterior
#'
#' `predict()` and `quantile()` give the posterior of a quantile, or of a function of time.
#' `simulate()` draws uncensored lifetimes from the posterior predictive law: one for each row of
#' `newdata`, or else for each unit fitted, beyond its entry age.
#'
#' @param object,x A result of [bayes()].
#' @param newdata Covariates, for a regression. By default, the rows that were fitted.
#' @param kind `"quantile"`, `"survival"`, `"cdf"`, `"pdf"` or `"hazard"`.
#' @param p,probs The quantiles' probabilities.
#' @param times Where the other kinds are evaluated.
#' @param nsim The number of replicate samples, each from one posterior draw.
#' @param seed A whole number, or `NULL` to draw from R's own stream.
#' @inheritParams summary.pybsr_posterior
#' @return A data frame of `row`, `p` or `time`, `estimate` (the posterior median), `lower`,
#'   `upper`, `mean` and `sd`. The `mean` of a probability or a density is the predictive one.
#'   `simulate()` gives a data frame with a column for each replicate.
#' @examples
#' post <- bayes(load_dataset("carbon_fibres")$stress, "bs", seed = 1)
#' quantile(post, c(0.01, 0.1))
#' predict(post, kind = "survival", times = 2)
#' @export
predict.pybsr_posterior <- function(object, newdata = NULL, kind = "quantile", p = 0.5,
                                    times = NULL, level = 0.95, interval = "equal_tailed", ...) {
  check_choice(kind, c("quantile", "survival", "cdf", "pdf", "hazard"), "kind")
  ends <- credible_interval(level, interval)
  family <- get_family(object$family)
  draws <- draws_matrix(object)
  design <- predictive_design(object, newdata)
  points <- predictive_points(kind, p, times)
  evaluate <- if (kind == "quantile") {
    z <- draws_quantiles(family, draws, points)
    function(params, i) from_kernel(family$link, z[, i], params)
  } else {
    law <- law_functions()[[if (kind == "survival") "sf" else kind]]
    function(params, i) law(family, params, rep(points[i], nrow(draws)))
  }
  rows <- seq_len(design$count)
  figures <- lapply(rows, function(row) {
    params <- draws_params(family, draws, design_rows(design$design, row))
    vapply(seq_along(points), function(i) describe_draws(evaluate(params, i), ends), draws_figures)
  })
  labels <- list(rep(rows, each = length(points)), rep(points, length(rows)))
  names(labels) <- c("row", if (kind == "quantile") "p" else "time")
  data.frame(labels, matrix(
    as.double(unlist(figures)),
    ncol = length(draws_figures), byrow = TRUE, dimnames = list(NULL, names(draws_figures))
  ))
}

#' @rdname predict.pybsr_posterior
#' @export
quantile.pybsr_posterior <- function(x, probs = 0.5, level = 0.95, # nolint: object_name_linter.
                                     newdata = NULL, interval = "equal_tailed", ...) {
  predict.pybsr_posterior(x, newdata, "quantile", p = probs, level = level, interval = interval)
}

#' @rdname predict.pybsr_posterior
#' @export
simulate.pybsr_posterior <- function(object, nsim = 1, seed = NULL, # nolint: object_name_linter.
                                     newdata = NULL, ...) {
  lifetimes <- predictive_lifetimes(object, nsim, seed, newdata)
  setNames(as.data.frame(t(lifetimes)), paste0("sim_", seq_len(nsim)))
}

# A row for each replicate.
predictive_lifetimes <- function(posterior, replicates, seed = NULL, newdata = NULL) {
  family <- get_family(posterior$family)
  design <- predictive_design(posterior, newdata)
  units <- if (is.null(newdata)) unit_sample(posterior$sample)
  rows <- units$rows %||% seq_len(design$count)
  design <- design_rows(design$design, rows)
  over_draws(posterior, replicates, seed, function(params) {
    draw_lifetimes(family, row_params(family, params, design), length(rows), units$entry)
  })
}

# The values of f(params) at randomly chosen draws, as the rows of a matrix.
over_draws <- function(posterior, replicates, seed, f) {
  check_count(replicates, "replicates")
  draws <- draws_matrix(posterior)
  with_seed(seed, {
    chosen <- rep_len(sample.int(nrow(draws)), replicates)
    do.call(rbind, lapply(chosen, function(draw) f(draws[draw, ])))
  })
}

# list(design, count). With no covariates one row stands for all.
predictive_design <- function(posterior, newdata) {
  if (!is.null(newdata)) {
    list(design = new_design(posterior$design, newdata), count = row_count(newdata))
  } else if (is.null(posterior$design)) {
    list(design = NULL, count = 1L)
  } else {
    list(design = design_of(posterior), count = length(posterior$sample$lower))
  }
}

predictive_points <- function(kind, p, times) {
  if (kind == "quantile") {
    check_probabilities(p, "p")
    return(as.double(p))
  }
  if (!is.numeric(times) || anyNA(times)) {
    stop_argument("kind = \"", kind, "\" needs 'times': numbers, none of them missing.")
  }
  as.double(times)
}

# As `row_params`, for one row of a design and every draw.
draws_params <- function(family, draws, design) {
  link <- family$link
  linear <- function(row, offset) {
    drop(draws[, colnames(row), drop = FALSE] %*% row[1L, ]) + (offset %||% 0)
  }
  params <- as.list(as.data.frame(draws))
  if (!is.null(design$location)) {
    mu <- linear(design$location, design$offset)
    params[[link$location]] <- if (link$logged) exp(mu) else mu
  }
  if (!is.null(design[["spread"]])) {
    params[[link$spread]] <- exp(linear(design[["spread"]], design$spread_offset))
  }
  params[names(family$parameters)]
}

# The kernel's quantiles (columns) under each draw (rows). Most take a root search for each set of
# extra parameters, so where only one of those varies they are interpolated in it.
draws_quantiles <- function(family, draws, p) {
  kernel <- family$kernel
  par <- kernel_par(family, as.data.frame(draws))
  exact <- function(par, count) {
    for_each_parameter(matrix(p, count, length(p), byrow = TRUE), par, function(q, par) {
      kernel_quantile(kernel, q, par)
    })
  }
  varying <- names(Filter(function(values) any(values != values[1L]), par))
  if (length(varying) != 1L) {
    return(exact(par, nrow(draws)))
  }
  scale <- kernel$parameters[[varying]]$scale
  working <- scale$to(par[[varying]])
  inner <- seq(min(working), max(working), length.out = 62L)[2:61]
  knots <- unique(sort(c(inner, quantile(working, seq(0, 1, length.out = 60L), type = 1L))))
  at_knots <- exact(replace(lapply(par, `[`, 1L), varying, list(scale$from(knots))), length(knots))
  apply(at_knots, 2L, function(z) sinh(splinefun(knots, asinh(z))(working)))
}
