# Whether one fit is a special case of another, and what that does to the likelihood ratio.

# list(df, on_boundary, irregular). `on_boundary` counts the parameters that the null puts on an
# edge of their range. `irregular` says that no chi-squared law applies.
describe_nesting <- function(null, alternative) {
  observed <- function(fit) lapply(unname(fit$sample[c(time_fields, "weights")]), as.double)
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
  terms <- nested_terms(null, alternative)
  nested <- !is.null(route) && terms$nested && restricts(null, alternative, route$values)
  if (!nested) {
    stop_argument(
      "The null fit ('", small$name, "', ", counted(null$n_params, "parameter"), ") is not a ",
      "special case of the alternative ('", large$name, "', ", alternative$n_params, "). Give the ",
      "smaller model first, and compare models that are not nested by their AIC."
    )
  }
  held <- c(route$values, fixed_params(null))
  tested <- setdiff(
    intersect(names(held), names(large$parameters)), names(fixed_params(alternative))
  )
  edges <- vapply(tested, function(name) {
    search <- large$parameters[[name]]$search
    held[[name]] <= search[1L] || held[[name]] >= search[2L]
  }, TRUE)
  # A parameter with no effect does no harm if the alternative holds it fixed.
  settled <- length(setdiff(names(fixed_params(alternative)), names(held)))
  idle <- max(idle_parameters(large, held), idle_count(large, small, route$values))
  # The support moves with a threshold, and at an edge a formula's slopes lose their meaning.
  odd <- tested %in% names(large$added["threshold"]) | (edges & !tested %in% names(alternative$se))
  edges <- sum(edges) + terms$on_boundary
  list(
    df = df, on_boundary = edges, values = route$values,
    irregular = any(edges > 1L, idle > settled, odd, terms$irregular)
  )
}

# The same for a random intercept, smooths and unknowns.
nested_terms <- function(null, alternative) {
  batches <- null$design[["group"]]
  random <- intersect(random_name(alternative$design), names(alternative$se))
  # An unknown has no effect once its term is gone, and a smooth's degrees of freedom are random.
  smooth <- length(design_smooths(alternative$design)) > 0L
  lost <- length(design_unknowns(alternative$design)) > 0L &&
    length(design_unknowns(null$design)) == 0L &&
    NCOL(null$design$location) < ncol(alternative$design$location)
  list(
    nested = (smooth || alternative$n_params - null$n_params >= 1) &&
      (is.null(batches) || identical(batches, alternative$design[["group"]])),
    on_boundary = length(random) && (is.null(batches) || isTRUE(fixed_params(null)[random] == 0)),
    irregular = smooth || lost
  )
}

# The values that reduce `family` to the one named, by the fewest restrictions, or NULL.
nesting_route <- function(family, name) {
  if (canonical_name(family$name) == canonical_name(name)) {
    return(list(values = numeric()))
  }
  nests <- nested_families(family)
  direct <- match(canonical_name(name), vapply(names(nests), canonical_name, ""))
  if (!is.na(direct)) {
    return(list(values = nests[[direct]]))
  }
  for (middle in names(nests)) {
    rest <- nesting_route(get_family(middle), name)
    if (!is.null(rest)) {
      return(list(values = c(nests[[middle]], rest$values)))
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
  nests <- nested_families(family)
  max(0, vapply(names(nests), function(name) {
    values <- nests[[name]]
    reached <- isTRUE(all(held[names(values)] == values))
    idle <- if (reached) idle_count(family, get_family(name), values) else 0
    idle - sum(!names(held) %in% names(values) & names(held) %in% names(shape_parameters(family)))
  }, 0))
}

# Whether every model that `null` allows is one that `alternative` allows.
restricts <- function(null, alternative, values) {
  small <- get_family(null$family)
  large <- get_family(alternative$family)
  held <- c(values, fixed_params(null))
  fixed <- fixed_params(alternative)
  shapes <- intersect(names(fixed), c(names(shape_parameters(large)), names(values)))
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
    spans(predictor_space(alternative, large$link$spread), predictor_space(null, small$link$spread))
  }
  location <- function(fit) predictor_space(fit, get_family(fit$family)$link$location)
  # The alternative's unknowns are tried at the null's values, and at the usual ones of no effect.
  unknowns <- design_unknowns(alternative$design)
  trials <- c(
    list(design_unknowns(null$design)), if (length(unknowns)) list(0 * unknowns, 0 * unknowns + 1)
  )
  located <- vapply(trials, function(values) {
    alternative$design <- design_at(design_of(alternative), values)
    space <- location(alternative)
    all(is.finite(c(space$columns, space$base))) && spans(space, location(null))
  }, TRUE)
  all(extras_agree) && spreads_agree && formulas_agree(null, alternative, values) && any(located)
}

# For the parameters that have a formula of their own in either fit.
formulas_agree <- function(null, alternative, values) {
  large <- get_family(alternative$family)
  keys <- grep("^of:", names(c(null$design$recipes, alternative$design$recipes)), value = TRUE)
  all(vapply(unique(substring(keys, 4L)), function(name) {
    known <- c(names(get_family(null$family)$parameters), names(values))
    if (!name %in% names(large$parameters) || !name %in% known) {
      return(name %in% names(large$parameters))
    }
    small <- predictor_space(null, name, large$parameters[[name]], values)
    # An infinite value is reached in the limit, by way of the intercept.
    small$base <- pmin(pmax(small$base, -1e3), 1e3)
    spans(predictor_space(alternative, name), small)
  }, TRUE))
}

# The values that a parameter's linear predictor can take: `base` plus any combination of `columns`.
predictor_space <- function(fit, name, parameter = get_family(fit$family)$parameters[[name]],
                            held = NULL) {
  family <- get_family(fit$family)
  side <- parameter_designs(family, design_of(fit))[[name]]
  columns <- side$columns
  fixed <- c(fixed_params(fit), held)
  if (is.null(columns)) {
    columns <- matrix(1, length(fit$sample$lower), dimnames = list(NULL, name))
    own <- names(fixed) == name
    fixed[own] <- regressed_parameter(parameter)$scale$to(as.double(fixed[own]))
  }
  held <- colnames(columns) %in% names(fixed)
  base <- (side$offset %||% 0) +
    drop(columns[, held, drop = FALSE] %*% as.double(fixed[colnames(columns)[held]]))
  power <- if (identical(name, family$link$spread)) family$link$power else 1
  list(columns = columns[, !held, drop = FALSE], base = base * power)
}

spans <- function(large, small) {
  wanted <- cbind(small$columns, small$base - large$base)
  left <- if (ncol(large$columns)) qr.resid(qr(large$columns, tol = 1e-11), wanted) else wanted
  varying <- sqrt(colSums(scale(wanted, scale = FALSE)^2))
  all(sqrt(colSums(left^2)) <= 1e-6 * varying + 1e-9 * sqrt(colSums(wanted^2)) + 1e-12)
}
