#' Fit a multivariate or matrix-variate model
#'
#' @param data An m x n x k array of m specimens, an m x n matrix of m vectors, or a data frame with
#'   a line for each row of each specimen. A specimen with a missing entry is dropped with a
#'   warning.
#' @param family `"bs"`, `"bs_t"`, or the elliptical `"normal"` or `"t"`; see
#'   [matrix_distribution()].
#' @param fixed `c(nu = )` to hold the degrees of freedom. Otherwise the data choose them.
#' @param method `"joint"` maximises the likelihood. `"elementwise"` fits each entry of a
#'   Birnbaum-Saunders model alone, as Sanchez et al. (2015) do. Either way `loglik` is that of the
#'   joint law.
#' @param specimen,row,column,value Names of a data frame's columns. By default the first is the
#'   specimen, the second is the row, and each of the others is a `value`: one column of the
#'   matrices. Give `column` if the frame has a line for each entry.
#' @return A `pybsr_matrix_fit`: a list with `params` and `se` (lists of matrices and numbers),
#'   `loglik`, `aic`, `bic`, `nobs`, `status` and `message`. `mean()` gives its mean shape. Any
#'   status but `"converged"` also gives a warning.
#' @details
#' Each of the \eqn{p} entries has its own link \eqn{z_j}, and these are jointly spherical with a
#' normal or Student density generator \eqn{g}:
#' \deqn{f(T) = g(\sum_j z_j(t_j)^2) \prod_j z_j'(t_j).}
#' There is no covariance between rows or between columns.
#' @references
#' Sanchez, Leiva, Caro-Lopera and Cysneiros (2015), on matrix-variate Birnbaum-Saunders
#' distributions.
#' @seealso [compare_matrix()], [matrix_test()], [matrix_distribution()]
#' @examples
#' threes <- fit_matrix(load_dataset("digit3"), "bs_t", fixed = c(nu = 3), method = "elementwise")
#' mean(threes)
#' @export
fit_matrix <- function(data, family = "bs", fixed = NULL, method = "joint", specimen = NULL,
                       row = NULL, column = NULL, value = NULL) {
  family <- get_matrix_family(family)
  nu <- fixed_degrees(family, fixed)
  if (check_matrix_method(method) == "elementwise" && family$shared) {
    stop_argument(
      "The entries of '", family$name, "' share 'sigma2', so they cannot be fitted one by one. ",
      "Use method = \"joint\"."
    )
  }
  result <- fit_specimens(read_specimens(data, specimen, row, column, value), family, nu, method)
  if (result$status != "converged") {
    warn_fit("'", result$name, "' has status '", result$status, "'. ", result$message)
  }
  with_origin(result, "fit_matrix", match.call())
}

check_matrix_method <- function(method) {
  check_choice(method, c("joint", "elementwise"), "method")
}

# Inf for a normal kernel, and NULL if the data are to choose.
fixed_degrees <- function(family, fixed) {
  fixed <- check_values(fixed, family$parameters, "'fixed'")
  if (any(names(fixed) != "nu")) {
    stop_argument("Only 'nu' can be fixed in a matrix-variate model.")
  }
  if (family$heavy) fixed[["nu"]] else Inf
}

matrix_model_name <- function(family, nu) {
  paste0(family$name, if (family$heavy && !is.null(nu)) sprintf("(%.15g)", nu))
}

# A fit with no warning.
fit_specimens <- function(specimens, family, nu, method) {
  check_specimens(specimens, family)
  estimate <- estimate_matrix(specimens, family, nu, method)
  n_params <- sum(lengths(estimate$se))
  nobs <- nrow(specimens$data)
  deviance <- -2 * estimate$loglik
  fit <- c(
    list(family = family$name, name = matrix_model_name(family, nu), method = method), estimate,
    list(
      n_params = n_params, nobs = nobs, aic = deviance + 2 * n_params,
      bic = deviance + n_params * log(nobs), shape = dim(specimens$data)[-1L]
    ),
    specimens[c("data", "labels")]
  )
  structure(fit, class = "pybsr_matrix_fit")
}

#' Rank matrix-variate models
#'
#' Fits the elliptical and the Birnbaum-Saunders models, each with the normal kernel and with each
#' t kernel. A model that has no true maximum is listed last, with its reason and no criteria.
#'
#' @inheritParams fit_matrix
#' @param nu Degrees of freedom for the t kernels. `NA` or `NULL` lets the data choose them.
#' @param method How the Birnbaum-Saunders models are fitted; see [fit_matrix()].
#' @return A data frame with a row for each model, best AIC first. `two_log_b` is Schwarz's
#'   approximation to twice the log Bayes factor of the first model against that row's.
#' @examples
#' compare_matrix(load_dataset("digit3"), nu = 3)[c("aic", "bic", "two_log_b", "evidence")]
#' @export
compare_matrix <- function(data, nu = c(3, 8, 50), method = "joint", specimen = NULL, row = NULL,
                           column = NULL, value = NULL) {
  check_matrix_method(method)
  degrees <- lapply(unique(as.list(nu %||% NA)), function(one) {
    if (!is.null(one) && !isTRUE(is.na(one))) check_value(one, parameter_degrees("nu"))
  })
  specimens <- read_specimens(data, specimen, row, column, value)
  check_specimens(specimens, get_matrix_family("normal"))
  rows <- lapply(lapply(names(matrix_families()), get_matrix_family), function(family) {
    lapply(if (family$heavy) unique(degrees) else Inf, function(nu) {
      matrix_comparison_row(specimens, family, nu, if (family$shared) "joint" else method)
    })
  })
  table <- rank_models(do.call(rbind, unlist(rows, recursive = FALSE)))
  rownames(table) <- table$model
  table[c(
    "model", "family", "nu", "method", "loglik", "n_params", "aic", "delta_aic", "weight", "bic",
    "two_log_b", "evidence", "status", "message"
  )]
}

matrix_comparison_row <- function(specimens, family, nu, method) {
  fit <- tryCatch(
    fit_specimens(specimens, family, nu, method),
    pybsr_data_error = function(error) verdict("failed", conditionMessage(error))
  )
  ranked <- fit$status %in% c("converged", "boundary")
  criterion <- function(name) if (ranked) fit[[name]] else NA_real_
  data.frame(
    model = matrix_model_name(family, nu), family = family$name,
    nu = nu %||% fit$params$nu %||% NA_real_, method = method, loglik = criterion("loglik"),
    n_params = fit$n_params %||% NA_integer_, aic = criterion("aic"), bic = criterion("bic"),
    status = fit$status, message = fit$message
  )
}
