# A predictor gives one of a law's slots its value in each observation:
#
#   start + base + step * (basis %*% theta)
#
# `start` and `step` are by sample, and `base` is by observation or NULL. `basis` has orthogonal
# columns; NULL stands for a single column of ones. `level` is the theta that comes closest to
# raising every value by one step.
#
# Its coefficients are origin + step * (map %*% theta), and `scale` turns them into the parameters
# that users see. `limits` bound theta.

constant_predictor <- function(name, free, scale, start = 0, base = NULL) {
  size <- as.integer(free)
  list(
    names = name[free], size = size, origin = 0, map = diag(size), basis = NULL, scale = scale,
    level = rep(1, size), step = 1, start = start, base = base, limits = c(-Inf, Inf)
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

# The location's predictor, and the sample's ends as deviations from its start.
centred_response <- function(link, sample, design, fixed) {
  ends <- list(lower = sample$lower, upper = sample$upper, entry = sample$entry)
  if (link$logged && !is_uncensored(sample)) {
    ends <- lapply(ends, function(t) if (!is.null(t)) pmax.int(t, 0))
  }
  if (is.null(design$location)) {
    free <- !link$location %in% names(fixed)
    centre <- if (free) typical_response(link, ends, sample$member) else fixed[[link$location]]
    predictor <- constant_predictor(link$location, free, scale_about(link, centre))
    predictor$centre <- centre
    centre <- of_members(centre, sample$member)
    centred <- function(t) {
      u <- deviation(link, t, centre)
      if (is.null(design$offset)) u else u - design$offset
    }
  } else {
    y <- if (link$logged) log else identity
    target <- typical_values(y(ends$lower), if (!is.null(ends$upper)) y(ends$upper))
    target <- .rowMeans(target, nrow(design$location), length(sample$nobs))
    predictor <- linear_predictor(design$location, design$offset, fixed, target)
    base <- predictor$base
    predictor["base"] <- list(NULL)
    centred <- function(t) y(t) - base
  }
  c(lapply(ends, function(t) if (!is.null(t)) centred(t)), list(predictor = predictor))
}

# A location's scale, as a deviation from `centre`.
scale_about <- function(link, centre) {
  new_scale(
    function(value) deviation(link, value, centre), function(u) from_deviation(link, u, centre),
    link$parameters[[link$location]]$scale$slope
  )
}

# The predictor of log(sigma), which starts at the data's own spread.
spread_predictor <- function(link, design, fixed, unit) {
  if (is.null(link$spread)) {
    return(constant_predictor(character(), FALSE, scale_identity()))
  }
  origin <- log(unit) / link$power
  if (is.null(design[["spread"]])) {
    free <- !link$spread %in% names(fixed)
    start <- link$power * if (free) origin else log(fixed[[link$spread]])
    predictor <- constant_predictor(link$spread, free, link$parameters[[link$spread]]$scale, start)
    # Spreads more than e^30 below the data's own are collapses, not fits.
    predictor[c("origin", "limits")] <- list(origin, c(-30, Inf))
  } else {
    predictor <- linear_predictor(design$spread, design$spread_offset, fixed, origin)
    predictor$base <- predictor$base * link$power
  }
  predictor$map <- predictor$map / link$power
  predictor
}

# A shape is on its working scale. With covariates its coefficients are free, and the values are
# kept within the search range instead.
shape_predictor <- function(shape, design, fixed) {
  columns <- design$shapes[[shape$name]]
  if (is.null(columns)) {
    return(replace(constant_predictor(shape$name, TRUE, shape$scale), "limits", list(shape$limits)))
  }
  c(linear_predictor(columns, NULL, fixed, 0), list(range = shape$limits))
}

# One finite value to stand for each observation when choosing starts.
typical_values <- function(lower, upper) {
  if (is.null(upper)) {
    return(lower)
  }
  values <- lower / 2 + upper / 2
  open <- which(is.infinite(values))
  replace(values, open, ifelse(lower[open] == -Inf, upper[open], lower[open]))
}

typical_response <- function(link, ends, member) {
  values <- c(ends$lower, ends$upper)
  if (is.null(member)) {
    values <- spaced(values)
  }
  usable <- is.finite(values) & (values > 0 | !link$logged)
  member <- if (!is.null(member)) rep_len(member, length(values))[usable]
  drop(member_quantiles(values[usable], member, 0.5))
}

# Near the standard deviation for normal data, and not swayed by outliers unless the rest tie.
robust_spread <- function(values, member = NULL) {
  at <- member_quantiles(values, member, c(0.16, 0.5, 0.84))
  spread <- (at[, 3L] - at[, 1L]) / 2
  for (i in which(spread == 0)) {
    spread[i] <- mean(abs((if (is.null(member)) values else values[member == i]) - at[i, 2L]))
  }
  replace(spread, !spread > 0, 1)
}

# The order statistics at the shares `p`, with a row for each sample.
member_quantiles <- function(values, member, p) {
  if (is.null(member)) {
    values <- spaced(values)
    ranks <- ceiling(length(values) * p)
    return(as_rows(sort.int(values, partial = ranks)[ranks]))
  }
  sizes <- tabulate(member)
  ranks <- cumsum(sizes) - sizes + ceiling(outer(sizes, p))
  matrix(values[order(member, values, method = "radix")[ranks]], length(sizes))
}

# The sum for each sample, of values that lie end to end.
member_sums <- function(values, member) {
  sizes <- tabulate(member)
  if (all(sizes == sizes[1L])) {
    return(.colSums(values, sizes[1L], length(sizes)))
  }
  as.vector(rowsum(values, member, reorder = FALSE))
}

# Values by sample, or one that all samples share, for the samples `members`.
of_members <- function(values, members) {
  if (length(values) == 1L) values else values[members]
}
