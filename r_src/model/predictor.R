# A predictor gives one of a law's slots its value in each observation:
#
#   start + base + step * (basis times theta)
#
# `start` and `step` are by sample, and `base` is by observation or NULL. `basis` has orthogonal
# columns; NULL stands for a single column of ones. `level` is the theta that comes closest to
# raising every value by one step.
#
# Its coefficients are origin + step * (map %*% theta), and `scale` turns them into the parameters
# that users see. `limits` bound theta.
#
# Its `role` is "location", "spread", "shape", or "regressed" for a shape with covariates, and
# `name` is that of the parameter that it stands for.

constant_predictor <- function(name, free, scale, start = 0, base = NULL) {
  size <- as.integer(free)
  list(
    names = name[free], size = size, origin = 0, map = diag(size), basis = NULL, scale = scale,
    level = rep(1, size), step = 1, start = start, base = base, limits = c(-Inf, Inf)
  )
}

# One for each of the law's slots. The first two are named "location" and "spread".
law_predictors <- function(law, response, sides, fixed, unit) {
  predictors <- list()
  for (k in seq_along(law$parts)) {
    link <- law$parts[[k]]$link
    location <- c(response$predictors[[k]], list(role = "location", name = link$location))
    location$step <- unit
    spread <- spread_predictor(link, if (!is.null(link$spread)) sides[[link$spread]], fixed, unit)
    predictors <- c(
      predictors,
      list(location = location, spread = c(spread, role = "spread", name = link$spread)),
      lapply(law$parts[[k]]$shapes, shape_predictor, sides, fixed)
    )
  }
  for (shape in law$added) {
    predictors <- c(predictors, if (is.finite(shape$upper)) {
      list(shape_predictor(shape, sides, fixed))
    } else {
      threshold_predictors(shape, response, fixed)
    })
  }
  predictors
}

# Starts from the least-squares fit of `target`, once the fixed coefficients are taken out.
linear_predictor <- function(columns, offset, fixed, target) {
  held <- colnames(columns) %in% names(fixed)
  base <- rep_len(offset %||% 0, nrow(columns))
  if (any(held)) {
    base <- base + drop(columns[, held, drop = FALSE] %*% fixed[colnames(columns)[held]])
    columns <- columns[, !held, drop = FALSE]
  }
  predictor <- constant_predictor(character(), FALSE, scale_identity(), base = base)
  if (ncol(columns) == 0L) {
    return(predictor)
  }
  n <- nrow(columns)
  map <- backsolve(qr.R(qr(columns, tol = 0)), diag(sqrt(n), ncol(columns)))
  basis <- unname(columns %*% map)
  coordinates <- crossprod(basis, target - base) / n
  utils::modifyList(predictor, list(
    names = colnames(columns), size = ncol(columns), origin = t(map %*% coordinates), map = map,
    basis = basis, level = colMeans(basis), base = base + drop(basis %*% coordinates)
  ))
}

# With a row for each row of theta, which holds the predictor's own coordinates.
predictor_coefficients <- function(predictor, theta, members = 1L) {
  origin <- predictor$origin
  tcrossprod(as_rows(theta), predictor$map) * of_members(predictor$step, members) +
    if (is.matrix(origin)) across(origin, NROW(as_rows(theta))) else of_members(origin, members)
}

centred_predictor <- function(link, centre, fixed) {
  free <- !link$location %in% names(fixed)
  start <- if (free) 0 else deviation(link, fixed[[link$location]], centre)
  c(
    constant_predictor(link$location, free, scale_about(link, centre), start), list(centre = centre)
  )
}

# A location's scale, as a deviation from `centre`.
scale_about <- function(link, centre) {
  new_scale(
    function(value) deviation(link, value, centre), function(u) from_deviation(link, u, centre),
    link$parameters[[link$location]]$scale$slope
  )
}

# The predictor of log(sigma), which starts at the data's own spread.
spread_predictor <- function(link, side, fixed, unit) {
  if (is.null(link$spread)) {
    return(constant_predictor(character(), FALSE, scale_identity()))
  }
  origin <- log(unit) / link$power
  if (is.null(side)) {
    free <- !link$spread %in% names(fixed)
    start <- link$power * if (free) origin else log(fixed[[link$spread]])
    predictor <- constant_predictor(link$spread, free, link$parameters[[link$spread]]$scale, start)
    # Spreads more than e^30 below the data's own are collapses, not fits.
    predictor[c("origin", "limits")] <- list(origin, c(-30, Inf))
  } else {
    predictor <- linear_predictor(side$columns, side$offset, fixed, origin)
    predictor$base <- predictor$base * link$power
  }
  predictor$map <- predictor$map / link$power
  predictor
}

# A shape is on its working scale. With covariates its coefficients are free, and the values are
# kept within the search range instead.
shape_predictor <- function(shape, sides, fixed) {
  side <- sides[[shape$name]]
  about <- list(name = shape$name, shape = shape)
  if (!is.null(side)) {
    predictor <- linear_predictor(side$columns, side$offset, fixed, 0)
    return(c(predictor, about, list(role = "regressed", range = shape$limits)))
  }
  free <- !shape$name %in% names(fixed)
  start <- if (free) 0 else shape$scale$to(fixed[[shape$name]])
  predictor <- constant_predictor(shape$name, free, shape$scale, start)
  c(replace(predictor, "limits", list(shape$limits)), about, list(role = "shape"))
}

# The threshold, and its ceiling: each sample's least time by which a unit had failed.
threshold_predictors <- function(shape, response, fixed) {
  sample <- response$sample
  failed <- sample$upper %||% sample$lower
  failed[failed == 0] <- Inf
  count <- length(sample$nobs)
  top <- failed[highest_by(-failed, sample$member, count)]
  if (any(top == Inf) || any(fixed[names(fixed) == shape$name] >= top)) {
    stop_data(
      "A threshold must lie below the first failure, which in '", sample$name, "' is ",
      format(min(top), digits = 15), "."
    )
  }
  at <- response$centred(top, seq_len(count))
  by_row <- !is.null(response$base)
  ceiling <- constant_predictor(character(), FALSE, NULL, if (by_row) 0 else at, if (by_row) at)
  list(
    c(shape_predictor(bounded_threshold(top), NULL, fixed), list(top = top)),
    c(ceiling, list(role = "fixed"))
  )
}
