# Density, tails, quantiles and draws for any family. The `law_` functions trust their input;
# the location and spread in `params` may be vectors that are recycled along the first argument. A
# family that is more than a link and a kernel brings functions of its own, as its `form`.

#' A member of a family, with its parameters set
#'
#' @param family A family's name, or a compound one such as `"bs+cure"`; see [families()].
#' @param ... The parameters, by name.
#' @return A list of functions with SciPy's names: `pdf`, `logpdf`, `cdf`, `logcdf`, `sf`,
#'   `logsf`, `ppf`, `isf`, `hazard`, `rvs(size, seed)`, `mean`, `var`, `moment(order)` and
#'   `entropy`; and `modes`, `hazard_shape` and `shape_summary(q)`.
#' @examples
#' d <- distribution("csnbs", alpha = 0.5, beta = 1, gamma = 0.67)
#' d$ppf(c(0.01, 0.1))
#' d$logsf(500)
#' @export
distribution <- function(family, ...) {
  family <- get_family(family)
  params <- complete_params(family, list(...))
  new_distribution(family, params)
}

new_distribution <- function(family, params) {
  functions <- lapply(law_functions(), function(f) function(...) f(family, params, ...))
  fields <- c(list(family = family$name, params = params), functions)
  structure(fields, class = "pybsr_distribution", format = 2L)
}

#' @export
print.pybsr_distribution <- function(x, ...) {
  cat(x$family, "(", toString(paste(names(x$params), "=", signif(x$params, 6))), ")\n", sep = "")
  invisible(x)
}

complete_params <- function(family, params) {
  family <- get_family(family)
  if (length(params) && setequal(names(params), family$alternative$names)) {
    unrestricted <- by_name(lapply(names(params), new_parameter))
    params <- family$alternative$convert(as.list(check_values(params, unrestricted, "")))
  }
  params <- check_values(params, family$parameters, paste0("'", family$name, "'"))
  absent <- setdiff(names(family$parameters), names(params))
  if (length(absent)) {
    stop_argument("'", family$name, "' also needs a value for ", quoted(absent), ".")
  }
  check_shares(family, params)
  params[names(family$parameters)]
}

check_shares <- function(family, values) {
  shares <- values[intersect(names(family$shares), names(values))]
  if (sum(shares) > 1) {
    stop_argument("The shares ", quoted(names(shares)), " must not add up to more than 1.")
  }
}

# One function of a distribution, for callers that hold only plain values.
evaluate_law <- function(family, params, what, arguments = list()) {
  do.call(law_functions()[[what]], c(list(get_family(family), params), arguments))
}

law_functions <- function() {
  at_points <- function(f, ...) {
    function(family, params, x) in_chunks(x, function(x) f(family, params, x, ...))
  }
  list(
    pdf = at_points(function(family, params, x) exp(law_logpdf(family, params, x))),
    logpdf = at_points(law_logpdf),
    cdf = at_points(function(family, params, x) exp(law_logtail(family, params, x, TRUE))),
    logcdf = at_points(law_logtail, TRUE),
    sf = at_points(function(family, params, x) exp(law_logtail(family, params, x, FALSE))),
    logsf = at_points(law_logtail, FALSE),
    ppf = function(family, params, q) at_points(law_quantile, TRUE)(family, params, q),
    isf = function(family, params, q) at_points(law_quantile, FALSE)(family, params, q),
    hazard = at_points(law_hazard),
    rvs = function(family, params, size = 1, seed = NULL) {
      with_seed(seed, law_random(family, params, check_count(size, "size", least = 0)))
    },
    mean = function(family, params) law_moment(family, params, 1),
    var = law_variance,
    moment = law_moment,
    entropy = law_entropy,
    modes = law_modes,
    hazard_shape = law_hazard_shape,
    shape_summary = law_shape_summary
  )
}

law_logpdf <- function(family, params, x) {
  if (!is.null(family$form)) {
    return(family$form$logpdf(family, params, x))
  }
  link <- family$link
  z <- to_kernel(link, x, params)
  inside <- if (link$logged) pmax(x, 0) else x
  value <- family$kernel$logpdf(z, kernel_par(family, params)) + log_jacobian(link, inside, params)
  value[is.infinite(z)] <- -Inf
  value
}

law_logtail <- function(family, params, x, lower) {
  if (!is.null(family$form)) {
    return(family$form$logtail(family, params, x, lower))
  }
  z <- to_kernel(family$link, x, params)
  kernel_logtail(family$kernel, z, kernel_par(family, params), lower)
}

# Spares each kernel the ends of the line.
kernel_logtail <- function(kernel, z, par, lower) {
  odd <- which(!is.finite(z))
  if (length(odd) == 0L) {
    return(kernel$logtail(z, par, lower))
  }
  value <- kernel$logtail(replace(z, odd, 0), par, lower)
  value[odd] <- ifelse((z[odd] > 0) == lower, 0, -Inf)
  value
}

law_quantile <- function(family, params, q, lower = TRUE) {
  if (!is.null(family$form)) {
    q[] <- family$form$quantile(family, params, log(replace(q, q < 0 | q > 1, NaN)), lower)
    return(q)
  }
  z <- kernel_quantile(family$kernel, q, kernel_par(family, params), lower)
  from_kernel(family$link, z, params)
}

# The quantile at a log probability, as a deviation from `centre`.
law_deviation <- function(family, params, logp, lower, centre) {
  link <- family$link
  if (!is.null(family$form)) {
    return(deviation(link, family$form$quantile(family, params, logp, lower), centre))
  }
  z <- distinct_quantiles(family$kernel, logp, kernel_par(family, params), lower)
  deviation(link, params[[link$location]], centre) + link$unbend(z * link_sigma(link, params))
}

# Many kernels invert their cdf numerically, and a profile asks for the same few again and again.
distinct_quantiles <- function(kernel, logp, par, lower) {
  if (length(par) == 0L) {
    return(kernel$quantile(logp, par, lower))
  }
  par <- lapply(par, function(value) if (isTRUE(all(value == value[1L]))) value[1L] else value)
  count <- max(length(logp), lengths(par))
  logp <- rep_len(logp, count)
  first <- first_equal_rows(do.call(cbind, lapply(c(list(logp), par), rep_len, count)))
  own <- which(first == seq_len(count))
  par <- lapply(par, recycled, own)
  find <- function() kernel$quantile(logp[own], par, lower)
  z <- if (length(own) > 20L) find() else remembered_for(
    remembered(kernel$cache, "recent", new.env()), c(lower, logp[own], par), find()
  )
  z[match(first, own)]
}

# A probability outside [0, 1] gives NaN, as it does in R and SciPy.
kernel_quantile <- function(kernel, q, par, lower = TRUE) {
  z <- q
  z[] <- NaN
  ends <- which(q == 0 | q == 1)
  z[ends] <- ifelse((q[ends] == 1) == lower, Inf, -Inf)
  inside <- which(q > 0 & q < 1)
  if (length(inside)) {
    z[inside] <- kernel$quantile(log(q[inside]), lapply(par, recycled, inside), lower)
  }
  z
}

# The quantiles `p` (columns) for `count` sets of extra parameters (rows). Most take a root search
# for each set, so where only one parameter varies they are interpolated in it.
interpolated_quantiles <- function(kernel, par, p, count) {
  exact <- function(par, count) kernel_quantile(kernel, matrix(p, count, length(p), TRUE), par)
  varying <- names(Filter(function(values) any(values != values[1L]), par))
  single <- lapply(par, `[`, 1L)
  if (length(varying) == 0L) {
    return(exact(single, 1L)[rep(1L, count), , drop = FALSE])
  }
  if (length(varying) > 1L || length(unique(par[[varying]])) <= 120L) {
    return(exact(par, count))
  }
  scale <- kernel$parameters[[varying]]$scale
  working <- scale$to(par[[varying]])
  inner <- seq(min(working), max(working), length.out = 62L)[2:61]
  knots <- unique(sort(c(inner, quantile(working, seq(0, 1, length.out = 60L), type = 1L))))
  at_knots <- exact(replace(single, varying, list(scale$from(knots))), length(knots))
  apply(at_knots, 2L, function(z) sinh(splinefun(knots, asinh(z))(working)))
}

law_random <- function(family, params, size) {
  if (is_compound(family)) {
    return(compound_random(family, params, size))
  }
  from_kernel(family$link, family$kernel$random(size, kernel_par(family, params)), params)
}

law_hazard <- function(family, params, x) {
  log_survival <- law_logtail(family, params, x, FALSE)
  value <- exp(law_logpdf(family, params, x) - log_survival)
  # Far out the two logarithms cancel, and the kernel's hazard is its density's rate of decay.
  far <- which(log_survival < -1e8 & x < Inf)
  if (length(far) && is.null(family$form)) {
    decay <- -family$kernel$score(to_kernel(family$link, x, params), kernel_par(family, params))$dz
    value[far] <- (decay * exp(log_jacobian(family$link, abs(x), params)))[far]
  }
  value
}
