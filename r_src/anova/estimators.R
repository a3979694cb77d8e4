# The four estimators of Celik, Senoglu and Arslan (2015), for many data sets at once.
#
# Each takes standardised residuals and gives, in their unit: each group's location as an `offset`
# from its mean, `sigma`, and the parts of F, which are the groups' `weights` and the `error`
# mean square. `raw_error` is the paper's denominator, where that differs.

oneway_estimators <- function() {
  list(ml = oneway_ml, ira = oneway_ira, mml = oneway_mml, ls = oneway_ls)
}

oneway_ls <- function(r, sizes, skew) {
  error <- rep(ncol(r) / (ncol(r) - length(sizes)), nrow(r))
  sigma <- sqrt(error / skew_normal_variance(skew))
  list(
    offset = matrix(-sigma * skew_normal_mean(skew), nrow(r), length(sizes)), sigma = sigma,
    error = error
  )
}

oneway_ml <- function(r, sizes, skew) {
  solved_oneway(oneway_solve(r, sizes, skew), sizes)
}

# The paper's iteration has one fixed point, where each location solves its likelihood equation
# and mean(z^2) = 1. Newton's method finds it; plain repetition diverges at a steep skew.
oneway_ira <- function(r, sizes, skew) {
  start <- oneway_solve(r, sizes, skew)
  solved_oneway(oneway_solve(r, sizes, skew, start, reweighted = TRUE), sizes)
}

solved_oneway <- function(point, sizes) {
  total <- sum(sizes)
  # The paper's (1 - lambda^2 q) sigma^2: at a solution, lambda times a group's mean w is -eta.
  variance <- (1 - drop(point$eta^2 %*% sizes) / total) / point$tau^2
  # For ml that can fall below zero when most groups have no spread. It estimates the residuals'
  # mean square, which is 1.
  variance[variance <= 0] <- 1
  list(
    offset = point$eta / point$tau, sigma = 1 / point$tau, settled = point$settled,
    raw_error = variance, error = variance * total / (total - length(sizes))
  )
}

oneway_mml <- function(r, sizes, skew) {
  total <- ncol(r)
  line <- mml_lines(sizes, skew)
  weights <- group_totals(line$slope, sizes)
  centre <- group_totals(line$slope * r, sizes) / weights
  centred <- r - over_groups(centre, sizes)
  linear <- -rowSums(line$intercept * centred)
  root <- sqrt(linear^2 + 4 * total * rowSums(line$slope * centred^2))
  sigma <- (linear + root) / (2 * sqrt(total) * sqrt(total - length(sizes)))
  list(
    offset = centre - sigma * group_totals(line$intercept, sizes) / weights, sigma = sigma,
    weights = weights, error = sigma^2
  )
}

# The tangent `intercept - slope * z` to the score, at each order statistic's quantile.
mml_lines <- function(sizes, skew) {
  shares <- sequence(sizes) / rep(sizes + 1, sizes)
  skews <- unique(skew)
  distinct <- unique(shares)
  t <- skew_normal_quantiles(distinct, skews)
  at <- skew_normal_score(t, skews)
  slope <- -skew_normal_curvature(skews, at)
  lapply(list(slope = slope, intercept = at$dz + slope * t), function(values) {
    values[match(skew, skews), match(shares, distinct), drop = FALSE]
  })
}

# A row of quantiles for each skew; the kernel's own inverse takes one skew at a time. The log cdf
# is concave, so Newton's method needs no bracket.
skew_normal_quantiles <- function(shares, skews) {
  p <- matrix(shares, length(skews), length(shares), byrow = TRUE)
  p[skews < 0, ] <- 1 - p[skews < 0, ]
  slant <- abs(skews)
  z <- qnorm(p) + slant_to_delta(slant) * (qnorm((1 + p) / 2) - qnorm(p))
  for (iteration in 1:100) {
    log_cdf <- skew_normal_logtail(z, slant, TRUE)
    step <- (log(p) - log_cdf) * exp(log_cdf - skew_normal_logpdf(z, slant))
    z <- z + step
    if (max(abs(step) * (1 + slant)) < 1e-7) break
  }
  z * ifelse(skews < 0, -1, 1)
}

# What is to be fitted. `skew` is NULL if it is to be estimated.
oneway_model <- function(sizes, skew, method = "ml", penalty = TRUE) {
  list(sizes = sizes, skew = skew, method = method, penalty = penalty)
}

oneway_df <- function(sizes) {
  c(length(sizes) - 1, sum(sizes) - length(sizes))
}

model_skews <- function(r, model) {
  if (is.null(model$skew)) {
    return(estimate_skew(r, model$sizes, model$penalty))
  }
  list(skew = rep(model$skew, nrow(r)), tied = logical(nrow(r)))
}

between_mean_square <- function(locations, weights) {
  centred <- locations - rowSums(weights * locations) / rowSums(weights)
  rowSums(weights * centred^2) / (ncol(locations) - 1)
}

# Fits every row of `y`. `location` is the groups' mean location, weighted by size; `sd` is the
# classical residual standard deviation, and `error_sd` the root of F's denominator.
fit_oneway <- function(y, model) {
  sizes <- model$sizes
  data <- standardise_groups(y, sizes)
  chosen <- model_skews(data$residuals, model)
  fit <- oneway_estimators()[[model$method]](data$residuals, sizes, chosen$skew)
  located <- data$centres + fit$offset
  centre <- drop(located %*% sizes) / ncol(y)
  weights <- fit$weights %||% matrix(sizes, nrow(y), length(sizes), byrow = TRUE)
  between <- between_mean_square(located, weights)
  z <- (data$residuals - over_groups(fit$offset, sizes)) / fit$sigma
  c(chosen, list(
    location = data$origin + data$unit * centre, effects = data$unit * (located - centre),
    sigma = data$unit * fit$sigma, sd = data$unit * sqrt(ncol(y) / oneway_df(sizes)[2L]),
    weights = weights, error_sd = data$unit * sqrt(fit$error), statistic = between / fit$error,
    raw_statistic = between / (fit$raw_error %||% fit$error),
    loglik = rowSums(skew_normal_logpdf(z, chosen$skew)) - ncol(y) * log(data$unit * fit$sigma),
    settled = fit$settled %||% rep(TRUE, nrow(y))
  ))
}

fit_oneway_blocks <- function(y, model, label = NULL) {
  in_row_blocks(nrow(y), ncol(y), function(rows) fit_oneway(y[rows, , drop = FALSE], model), label)
}

# The paper's least-squares mu is the grand mean. Every other method's is a location.
oneway_mu <- function(fit, method) {
  fit$location + (method == "ls") * fit$sigma * skew_normal_mean(fit$skew)
}

oneway_verdicts <- function(fit, model) {
  messages <- c(
    converged = "",
    boundary = paste(
      "The likelihood is highest at the limit of the search, where the errors are half-normal and",
      "there are no standard errors. Give 'skew' a value, or estimate it with the penalty."
    ),
    failed = paste(
      "The likelihood is as high at a skew of the opposite sign, so these data do not fix the",
      "skew or the locations. Give 'skew' a value."
    ),
    failed = "The search stopped before the estimating equations were solved."
  )
  case <- 1L + (is.null(model$skew) & abs(fit$skew) >= largest_slant)
  case[fit$tied] <- 3L
  case[!fit$settled | is.na(fit$statistic)] <- 4L
  list(status = names(messages)[case], message = unname(messages[case]))
}
