# The matrix-variate laws of Sanchez et al. (2015). Each entry has its own link to a value z, and
# the z of one matrix are jointly spherical: normal, or t with one mixing variable for them all.
#
# Inside this folder a set of matrices is `cells`: a column for each specimen, and a row for each
# entry in R's order. Parameters have one value for each entry, and are recycled down the columns.

# shared: whether one spread serves every entry.
matrix_families <- function() {
  elliptical <- new_link("identity", "mu", "sigma2", power = 0.5, logged = FALSE)
  declare <- function(title, link, heavy, shared) {
    degrees <- if (heavy) list(nu = parameter_degrees("nu"))
    list(
      title = title, link = link, heavy = heavy, shared = shared,
      parameters = c(link$parameters, degrees)
    )
  }
  list(
    bs = declare("Matrix-variate Birnbaum-Saunders", link_bs(), FALSE, FALSE),
    bs_t = declare("Matrix-variate Birnbaum-Saunders, Student t kernel", link_bs(), TRUE, FALSE),
    normal = declare("Elliptical normal", elliptical, FALSE, TRUE),
    t = declare("Elliptical Student t", elliptical, TRUE, TRUE)
  )
}

get_matrix_family <- function(family) {
  known <- matrix_families()
  c(list(name = check_choice(family, names(known), "family")), known[[family]])
}

# The names of the parameters that have a value for each entry.
entry_parameters <- function(family) {
  c(family$link$location, if (!family$shared) family$link$spread)
}

matrix_degrees <- function(params) {
  params[["nu"]] %||% Inf
}

# The log-density of a spherical vector of `size` entries whose squared length is `distance`.
spherical_logpdf <- function(distance, size, nu) {
  if (nu == Inf) {
    return(-distance / 2 - size * log_root_2pi)
  }
  # lgamma((nu + size) / 2) - lgamma(nu / 2), which would cancel for large nu.
  ratio <- lgamma(size / 2) - lbeta(nu / 2, size / 2)
  ratio - size / 2 * log(nu * pi) - (nu + size) / 2 * log1p(distance / nu)
}

# One value for each specimen.
cells_logpdf <- function(link, params, cells) {
  params <- lapply(params, as.vector)
  z <- to_kernel(link, cells, params)
  jacobian <- log_jacobian(link, if (link$logged) pmax(cells, 0) else cells, params)
  value <- spherical_logpdf(colSums(z * z), nrow(cells), matrix_degrees(params)) +
    colSums(array(jacobian, dim(cells)))
  replace(value, colSums(is.infinite(z)) > 0, -Inf)
}

#' A multivariate or matrix-variate distribution
#'
#' @param family `"bs"` or `"bs_t"`, with parameters `alpha` and `beta`; or the elliptical
#'   `"normal"` or `"t"`, with `mu` and `sigma2`. The t kernels also need `nu`.
#' @param ... The parameters, by name. `alpha`, `beta` and `mu` are matrices, or vectors for a
#'   multivariate law; a single number stands for every entry. `sigma2` and `nu` are numbers.
#' @return A list of `family`, `params`, `shape` and these functions: `pdf(x)` and `logpdf(x)`, for
#'   one matrix or an array of them along its first axis; `mean()` and `median()`, entry by entry;
#'   `rvs(size, seed)`, which draws from the joint law; and `rvs_by_row(size, seed)`, Algorithm 1
#'   of Sanchez et al. (2015). That gives each row its own mixing variable, so for a t kernel it
#'   has the same margins as `rvs` but not the density `pdf`.
#' @examples
#' d <- matrix_distribution("bs_t", alpha = 0.3, beta = matrix(1:6, 3), nu = 5)
#' d$mean()
#' d$logpdf(d$rvs(4, seed = 1))
#' @export
matrix_distribution <- function(family, ...) {
  law <- new_matrix_law(family, list(...))
  functions <- lapply(matrix_law_functions(), function(f) function(...) f(law, ...))
  structure(c(law, functions), class = "pybsr_matrix_distribution")
}

#' @export
print.pybsr_matrix_distribution <- function(x, ...) {
  cat(get_matrix_family(x$family)$title, ", ", shape_text(x$shape), "\n", sep = "")
  print(x$params)
  invisible(x)
}

# list(family, params, shape), checked, with a value for each entry where there may be one.
new_matrix_law <- function(family, params) {
  family <- get_matrix_family(family)
  names <- names(family$parameters)
  if (!setequal(names(params), names) || anyDuplicated(names(params))) {
    stop_argument("'", family$name, "' needs exactly the parameters ", quoted(names), ".")
  }
  params <- params[names]
  per_entry <- entry_parameters(family)
  shapes <- lapply(params[per_entry], function(values) dim(values) %||% length(values))
  shape <- shapes[[order(-vapply(shapes, prod, 0), -lengths(shapes))[1L]]]
  for (name in names) {
    params[[name]] <- if (name %in% per_entry) {
      checked_entries(params[[name]], family$parameters[[name]], shape)
    } else {
      check_value(params[[name]], family$parameters[[name]])
    }
  }
  list(family = family$name, params = params, shape = shape)
}

checked_entries <- function(values, parameter, shape) {
  own <- dim(values) %||% length(values)
  if (length(values) == 0L || length(own) > 2L || (length(values) > 1L && !identical(own, shape))) {
    stop_argument(
      "'", parameter$name, "' is ", shape_text(own), ". It must be a number, or a vector or ",
      "matrix of the same shape as the other parameters."
    )
  }
  valid <- if (is.numeric(values)) in_domain(parameter, values) else FALSE
  check_value(values[which.min(valid)], parameter)
  in_shape(as.double(values), shape)
}

in_shape <- function(values, shape) {
  if (length(shape) == 1L) rep_len(values, shape) else array(values, shape)
}

shape_text <- function(shape) {
  if (length(shape) == 1L) paste("of length", shape) else paste(shape, collapse = " x ")
}

# One function of a law, for callers that hold only plain values.
evaluate_matrix_law <- function(law, what, arguments = list()) {
  do.call(matrix_law_functions()[[what]], c(list(law), arguments))
}

matrix_law_functions <- function() {
  list(
    pdf = function(law, x) exp(matrix_logpdf(law, x)), logpdf = matrix_logpdf,
    mean = matrix_mean, median = matrix_median,
    rvs = function(law, size = 1, seed = NULL) matrix_random(law, size, seed, 1L),
    rvs_by_row = function(law, size = 1, seed = NULL) matrix_random(law, size, seed, law$shape[1L])
  )
}

matrix_logpdf <- function(law, x) {
  shape <- as.integer(law$shape)
  given <- dim(x) %||% length(x)
  if (!is.numeric(x) || !identical(utils::tail(given, length(shape)), shape)) {
    stop_data(
      "Each specimen in 'x' must be numeric and ", shape_text(shape), ", but 'x' is ",
      shape_text(given), "."
    )
  }
  cells <- t(matrix(x, ncol = prod(shape)))
  value <- cells_logpdf(get_matrix_family(law$family)$link, law$params, cells)
  leading <- utils::head(given, -length(shape))
  if (length(leading) > 1L) array(value, leading) else value
}

matrix_median <- function(law) {
  law$params[[get_matrix_family(law$family)$link$location]]
}

# Infinite for a Birnbaum-Saunders law with nu <= 2, and undefined for an elliptical with nu <= 1.
matrix_mean <- function(law) {
  nu <- matrix_degrees(law$params)
  if (!get_matrix_family(law$family)$link$logged) {
    return(matrix_median(law) * if (nu > 1) 1 else NaN)
  }
  variance <- if (nu > 2) 1 / (1 - 2 / nu) else Inf
  law$params$beta * (1 + variance * law$params$alpha^2 / 2)
}

# `mixers` is the number of mixing variables in each matrix: one, or one for each row.
matrix_random <- function(law, size, seed, mixers) {
  check_count(size, "size", least = 0)
  nu <- matrix_degrees(law$params)
  entries <- prod(law$shape)
  z <- with_seed(seed, {
    normal <- matrix(rnorm(entries * size), entries)
    precision <- matrix(if (nu < Inf) rchisq(mixers * size, nu) / nu else 1, mixers, size)
    normal / sqrt(precision[rep_len(seq_len(mixers), entries), , drop = FALSE])
  })
  cells <- from_kernel(get_matrix_family(law$family)$link, z, lapply(law$params, as.vector))
  array(t(cells), c(size, law$shape))
}
