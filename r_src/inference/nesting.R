# Whether one fit is a special case of another, and what that does to the likelihood ratio.

# list(df, on_boundary, irregular). `on_boundary` counts the parameters that the null puts on an
# edge of their range. `irregular` says that no chi-squared law applies.
describe_nesting <- function(null, alternative) {
  observed <- function(fit) lapply(fit$sample[c("lower", "upper", "entry", "weights")], as.double)
  if (!identical(observed(null), observed(alternative))) {
    stop_argument(
      "The two fits are of different data. If a missing covariate dropped rows from one, drop ",
      "them from both."
    )
  }
  small <- get_family(null$family)
  large <- get_family(alternative$family)
  route <- nesting_route(large, small$name)
  df <- alternative$n_params - null$n_params
  if (is.null(route) || df < 1 || !restricts(null, alternative, route$values)) {
    stop_argument(
      "The null fit ('", small$name, "', ", counted(null$n_params, "parameter"), ") is not a ",
      "special case of the alternative ('", large$name, "', ", alternative$n_params, "). Give the ",
      "smaller model first, and compare models that are not nested by their AIC."
    )
  }
  held <- c(route$values, fixed_params(null))
  tested <- intersect(names(held), intersect(names(alternative$se), names(large$parameters)))
  edges <- vapply(tested, function(name) {
    search <- large$parameters[[name]]$search
    held[[name]] <= search[1L] || held[[name]] >= search[2L]
  }, TRUE)
  # A parameter with no effect does no harm if the alternative holds it fixed.
  settled <- length(setdiff(names(fixed_params(alternative)), names(held)))
  idle <- max(idle_parameters(large, held), idle_count(large, small, route$values))
  list(df = df, on_boundary = sum(edges), irregular = sum(edges) > 1L || idle > settled)
}

# The values that reduce `family` to the one named, by the fewest restrictions, or NULL.
nesting_route <- function(family, name) {
  if (family$name == name) {
    return(list(values = numeric()))
  }
  if (name %in% names(family$nests)) {
    return(list(values = family$nests[[name]]))
  }
  for (middle in names(family$nests)) {
    rest <- nesting_route(get_family(middle), name)
    if (!is.null(rest)) {
      return(list(values = c(family$nests[[middle]], rest$values)))
    }
  }
  NULL
}

# How many parameters lose their effect when `values` reduce one family to another, as nu does in
# snt_bs when lambda is 0. With no values the restriction ties parameters together, and none does.
idle_count <- function(large, small, values) {
  if (length(values)) length(large$parameters) - length(small$parameters) - length(values) else 0
}

idle_parameters <- function(family, held) {
  max(0, vapply(names(family$nests), function(name) {
    values <- family$nests[[name]]
    reached <- isTRUE(all(held[names(values)] == values))
    idle <- if (reached) idle_count(family, get_family(name), values) else 0
    idle - sum(!names(held) %in% names(values) & names(held) %in% names(family$kernel$parameters))
  }, 0))
}

# Whether every model that `null` allows is one that `alternative` allows.
restricts <- function(null, alternative, values) {
  small <- get_family(null$family)
  large <- get_family(alternative$family)
  held <- c(values, fixed_params(null))
  fixed <- fixed_params(alternative)
  shapes <- intersect(names(fixed), c(names(large$kernel$parameters), names(values)))
  extras_agree <- vapply(shapes, function(name) {
    if (name %in% names(held)) {
      return(held[[name]] == fixed[[name]])
    }
    # Under another name in the smaller family, or of no effect there.
    !name %in% names(small$parameters) &&
      (fixed[[name]] %in% held || idle_count(large, small, values) > 0)
  }, TRUE)
  comparable <- length(c(large$link$spread, small$link$spread)) == 2L &&
    !large$link$spread %in% names(values)
  spreads_agree <- if (!comparable) {
    is.null(null$design[["spread"]])
  } else {
    spans(predictor_space(alternative, "spread"), predictor_space(null, "spread"))
  }
  all(extras_agree) && spreads_agree &&
    spans(predictor_space(alternative, "location"), predictor_space(null, "location"))
}

# The values that a linear predictor can take: `base` plus any combination of `columns`.
predictor_space <- function(fit, side) {
  link <- get_family(fit$family)$link
  design <- design_of(fit)
  n <- length(fit$sample$lower)
  name <- link[[side]]
  columns <- design[[side]]
  fixed <- fixed_params(fit)
  if (is.null(columns)) {
    columns <- matrix(1, n, length(name), dimnames = list(NULL, name))
    logged <- names(fixed) %in% name & (side == "spread" || link$logged)
    fixed[logged] <- log(fixed[logged])
  }
  held <- colnames(columns) %in% names(fixed)
  offset <- design[[if (side == "location") "offset" else "spread_offset"]] %||% 0
  base <- offset + drop(columns[, held, drop = FALSE] %*% fixed[colnames(columns)[held]])
  power <- if (side == "spread") link$power else 1
  list(columns = columns[, !held, drop = FALSE], base = base * power)
}

spans <- function(large, small) {
  wanted <- cbind(small$columns, small$base - large$base)
  left <- if (ncol(large$columns)) qr.resid(qr(large$columns, tol = 1e-11), wanted) else wanted
  varying <- sqrt(colSums(scale(wanted, scale = FALSE)^2))
  all(sqrt(colSums(left^2)) <= 1e-6 * varying + 1e-9 * sqrt(colSums(wanted^2)) + 1e-12)
}
