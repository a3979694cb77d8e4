# A linear predictor in the optimiser's coordinates. Its coefficients are origin + map %*% theta,
# and its value for each observation is base + step * (basis %*% theta). `basis` has orthogonal
# columns; NULL stands for a single column of ones. `level` is the theta that comes closest to
# raising every observation's value by one step.

constant_predictor <- function(name, origin, free, base = 0) {
  size <- as.integer(free)
  list(
    names = name[free], size = size, origin = origin[free], map = diag(size), basis = NULL,
    level = rep(1, size), step = 1, base = base
  )
}

# Starts from the least-squares fit of `target`, once the fixed coefficients are taken out.
linear_predictor <- function(columns, offset, fixed, target) {
  held <- colnames(columns) %in% names(fixed)
  base <- rep_len(offset %||% 0, nrow(columns))
  if (any(held)) {
    base <- base + drop(columns[, held, drop = FALSE] %*% fixed[colnames(columns)[held]])
    columns <- columns[, !held, drop = FALSE]
  }
  if (ncol(columns) == 0L) {
    return(constant_predictor(character(), numeric(), FALSE, base))
  }
  n <- nrow(columns)
  map <- backsolve(qr.R(qr(columns, tol = 0)), diag(sqrt(n), ncol(columns)))
  basis <- unname(columns %*% map)
  coordinates <- crossprod(basis, target - base) / n
  list(
    names = colnames(columns), size = ncol(columns), origin = drop(map %*% coordinates), map = map,
    basis = basis, level = colMeans(basis), step = 1, base = base + drop(basis %*% coordinates)
  )
}

predictor_coefficients <- function(predictor, theta) {
  predictor$origin + drop(predictor$map %*% theta)
}

predictor_coordinates <- function(predictor, coefficients) {
  if (predictor$size > 0L) backsolve(predictor$map, coefficients - predictor$origin)
}

# The location's predictor, and the sample's ends as deviations from its base.
centred_response <- function(link, sample, design, fixed) {
  ends <- list(lower = sample$lower, upper = sample$upper, entry = sample$entry)
  if (link$logged && !is_uncensored(sample)) {
    ends <- lapply(ends, function(t) if (!is.null(t)) pmax(t, 0))
  }
  if (is.null(design$location)) {
    free <- !link$location %in% names(fixed)
    centre <- if (free) typical_response(link, ends) else fixed[[link$location]]
    predictor <- c(constant_predictor(link$location, 0, free), list(centre = centre))
    offset <- design$offset
    centred <- function(t) {
      u <- deviation(link, t, centre)
      if (is.null(offset)) u else u - offset
    }
  } else {
    y <- if (link$logged) log else identity
    target <- typical_values(y(ends$lower), if (!is.null(ends$upper)) y(ends$upper))
    predictor <- linear_predictor(design$location, design$offset, fixed, target)
    centred <- function(t) y(t) - predictor$base
  }
  c(lapply(ends, function(t) if (!is.null(t)) centred(t)), list(predictor = predictor))
}

# The predictor of log(sigma), which starts at the data's own spread.
spread_predictor <- function(link, design, fixed, unit, n) {
  if (is.null(link$spread)) {
    return(constant_predictor(character(), numeric(), FALSE))
  }
  origin <- log(unit) / link$power
  predictor <- if (is.null(design$spread)) {
    free <- !link$spread %in% names(fixed)
    base <- (if (free) origin else log(fixed[[link$spread]])) + (design$spread_offset %||% 0)
    constant_predictor(link$spread, origin, free, base)
  } else {
    linear_predictor(design$spread, design$spread_offset, fixed, rep(origin, n))
  }
  predictor$base <- predictor$base * link$power
  predictor$map <- predictor$map / link$power
  predictor
}

# One finite value to stand for each observation when choosing starts.
typical_values <- function(lower, upper) {
  if (is.null(upper)) {
    return(lower)
  }
  ifelse(lower == -Inf, upper, ifelse(upper == Inf, lower, lower / 2 + upper / 2))
}

typical_response <- function(link, ends) {
  values <- spaced(c(ends$lower, ends$upper))
  values <- values[is.finite(values) & (values > 0 | !link$logged)]
  middle <- (length(values) + 1L) %/% 2L
  sort.int(values, partial = middle)[middle]
}

# At most `most` evenly spaced elements.
spaced <- function(values, most = 5001L) {
  if (length(values) <= most) values else values[seq.int(1, length(values), length.out = most)]
}

# Near the standard deviation for normal data, and not swayed by outliers unless the rest tie.
robust_spread <- function(values, weights) {
  some <- sort.int(spaced(values), method = "quick")
  at <- some[ceiling(length(some) * c(0.16, 0.5, 0.84))]
  spread <- (at[3L] - at[1L]) / 2
  if (spread == 0) {
    spread <- mean(abs(values - at[2L]))
  }
  if (spread > 0) spread else 1
}
