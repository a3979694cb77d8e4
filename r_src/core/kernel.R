# A kernel is a standard law on the line. Only `logpdf` is required; the rest is derived
# numerically when it is left out.
#
# In every function `par` is a named list of the extra parameters. In `logpdf`, `score`,
# `curvature`, `logtail` and `quantile` each may be a vector that is recycled along `z`, so a matrix
# with one row for each sample or posterior draw is evaluated in one call. A kernel with no
# `logtail` is `tabulated`: its tails cost a table of quadrature for each distinct value of `par`.
#
# logpdf(z, par)              the log of the density
# score(z, par)               list(value = logpdf, dz, dpar = a list by parameter)
# slope(z, par)               the same with no `dpar`, where that is a saving
# curvature(z, par, score)    second derivative of logpdf in z
# twists(z, par, score)       with one parameter v, list(dz_dv, dv_dv), the other second
#                             derivatives; or NULL where they are better taken as differences
# logtail(z, par, lower)      log P(Z <= z), or log P(Z > z) if `lower` is FALSE
# few_logtail(z, par, lower)  in its place, one that costs more for each point than a table does
# quantile(logp, par, lower)  the inverse of logtail
# random(n, par)              n draws
# tails(par)                  see `kernel_tails`
# centre(par)                 roughly where the mass lies, if that can be far from 0
# starts(n)                   where to begin a search on n observations: see `new_start`. On a
#                             link with no spread it is also given the data's `width`
# smooth(width)               for a density with a kink at 0, the `score` and `curvature` of a
#                             version rounded over that width
# kinked(par)                 whether that kink rules out the observed information
new_kernel <- function(name, logpdf, parameters = list(), symmetric = FALSE, score = NULL,
                       curvature = NULL, logtail = NULL, quantile = NULL, random = NULL,
                       tails = function(par) kernel_tails(), centre = function(par) 0,
                       starts = NULL, smooth = NULL, kinked = function(par) !is.null(smooth),
                       twists = NULL, slope = NULL, few_logtail = NULL) {
  parameters <- by_name(parameters)
  slope <- slope %||% score %||% numeric_score(logpdf, list())
  score <- score %||% numeric_score(logpdf, parameters)
  tabulated <- is.null(logtail %||% few_logtail)
  logtail <- logtail %||% quadrature_logtail(logpdf, centre, few_logtail)
  inverse <- numeric_quantile(logtail, logpdf, centre)
  quantile <- quantile %||% if (!tabulated) inverse else function(logp, par, lower) {
    for_each_parameter(logp, par, function(logp, par) inverse(logp, par, lower))
  }
  list(
    name = name, parameters = parameters, symmetric = symmetric, logpdf = logpdf, score = score,
    curvature = curvature %||% numeric_curvature(slope), logtail = logtail, quantile = quantile,
    random = random %||% function(n, par) quantile(-rexp(n), par, TRUE),
    tails = tails, starts = starts %||% function(n, ...) list(new_start()), smooth = smooth,
    centre = centre, kinked = kinked, tabulated = tabulated,
    twists = twists, slope = slope, cache = new.env(parent = emptyenv())
  )
}

# Values of a kernel's parameters at which to begin a search.
#
# anchor: NULL to match the kernel's quantiles to the data's. Otherwise the kernel's value `z` is
#   put on one place: the kth smallest distinct observation (k), the kth largest (-k), the middle
#   of the tightest share p of them ("cluster p"), or the kth widest gap ("gap k"). With "range",
#   -z and z go on the extremes. Anchored starts are long shots, followed only if they begin well.
new_start <- function(par = list(), anchor = NULL, z = 0) {
  list(par = par, anchor = anchor, z = z)
}

cluster_anchors <- c("cluster 0.35", "cluster 0.2")
gap_anchors <- paste("gap", 1:3)

# How fast the tails fall, which decides the moments that exist and whether ties can make the
# likelihood unbounded. P(|Z| > z) is of order z ^ -power. If `power` is infinite, the lower and
# upper tails are of order exp(-rate * |z|), with an infinite rate for anything faster.
# As the density collapses to a spike, an observation outside it pays `spike` times the log of
# the spike's height.
kernel_tails <- function(power = Inf, rate = ifelse(is.finite(power), 0, Inf), spike = power) {
  list(power = power, rate = rep_len(rate, 2L), spike = spike)
}

rounded_kernel <- function(kernel, width) {
  # A tail probability has no kink, and its derivatives must stay those of the true density.
  rounded <- c(kernel$smooth(width), list(sharp = kernel))
  kernel[names(rounded)] <- rounded
  kernel$slope <- rounded$score
  kernel$logpdf <- function(z, par) rounded$score(z, par)$value
  kernel
}

# Builds `logtail` for a symmetric kernel from `outer(h, par)`, which is log P(Z > h) for h >= 0.
symmetric_logtail <- function(outer) {
  function(z, par, lower) {
    value <- outer(abs(z), par)
    inner <- which(if (lower) z > 0 else z < 0)
    value[inner] <- log1mexp(value[inner])
    value
  }
}

# Builds `quantile` for a symmetric kernel from the inverse of `outer`.
symmetric_quantile <- function(outer_inverse) {
  function(logp, par, lower) {
    inner <- logp > -log(2)
    h <- outer_inverse(ifelse(inner, log1mexp(logp), logp), par)
    ifelse(inner == lower, h, -h)
  }
}

numeric_score <- function(logpdf, parameters) {
  function(z, par) {
    step <- 1e-5 * (abs(z) + 0.1)
    list(
      value = logpdf(z, par),
      dz = (logpdf(z + step, par) - logpdf(z - step, par)) / (2 * step),
      dpar = lapply(parameters, function(parameter) {
        parameter_derivative(function(par) logpdf(z, par), par, parameter)
      })
    )
  }
}

numeric_curvature <- function(score) {
  function(z, par, at) {
    step <- 1e-4 * (abs(z) + 0.1)
    (score(z + step, par)$dz - score(z - step, par)$dz) / (2 * step)
  }
}

# d f(par) / d parameter, by a central difference on its working scale. At the edge of the search
# range the difference is one-sided, since the domain may end there.
parameter_derivative <- function(f, par, parameter, step = 1e-5) {
  value <- par[[parameter$name]]
  scale <- parameter$scale
  working <- scale$to(value)
  limits <- parameter$limits
  ends <- list(
    pmax.int(working - step, pmin.int(working, limits[1])),
    pmin.int(working + step, pmax.int(working, limits[2]))
  )
  at <- lapply(ends, function(end) f(replace(par, parameter$name, list(scale$from(end)))))
  (at[[2]] - at[[1]]) / ((ends[[2]] - ends[[1]]) * scale$slope(value))
}
