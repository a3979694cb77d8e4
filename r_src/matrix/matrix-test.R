#' Test whether two groups of matrices share their parameters
#'
#' The statistic is the likelihood ratio of a joint fit to each group against one to both. A t
#' kernel has the same degrees of freedom throughout: those `fixed`, or else those of the pooled
#' fit.
#'
#' @param x,y The two groups, each as `data` is for [fit_matrix()].
#' @param method `"permutation"` shuffles the specimens between the groups, and holds its level
#'   whatever their law. `"asymptotic"` refers the statistic to the chi-squared law, which needs the
#'   model to be right and the groups large.
#' @param replicates The number of permutations.
#' @param seed A whole number, or `NULL` to draw from R's stream.
#' @inheritParams fit_matrix
#' @inheritParams simulate_study
#' @return A `pybsr_matrix_test`: a list with `statistic`, `df`, `pvalue`, `nu`, `replicates` and
#'   `failed`. A permutation that has no maximum is counted in `failed`, and as at least as extreme.
#' @examples
#' threes <- load_dataset("digit3")
#' odd <- threes$specimen %% 2 == 1
#' matrix_test(threes[odd, ], threes[!odd, ], "normal", replicates = 99, seed = 1)
#' @export
matrix_test <- function(x, y, family = "bs", fixed = NULL, method = "permutation", replicates = 999,
                        seed = NULL, workers = NULL, specimen = NULL, row = NULL, column = NULL,
                        value = NULL) {
  family <- get_matrix_family(family)
  nu <- fixed_degrees(family, fixed)
  check_choice(method, c("permutation", "asymptotic"), "method")
  check_count(replicates, "replicates")
  x <- read_specimens(x, specimen, row, column, value, "x")
  y <- aligned_specimens(read_specimens(y, specimen, row, column, value, "y"), x)
  groups <- lapply(list(x = x, y = y), function(specimens) {
    check_specimens(specimens, family)
    joint_method(joint_problem(family, specimen_cells(specimens)))
  })
  cells <- cbind(specimen_cells(x), specimen_cells(y))
  pooled <- joint_method(joint_problem(family, cells))
  if (is.null(nu)) {
    # Each group must have a maximum too, and the smaller needs the lighter tail.
    pooled$least <- max(pooled$least, groups$x$least, groups$y$least)
    nu <- choose_degrees(pooled)$nu
  }
  logliks <- unlist(Map(tested_loglik, c(groups, list(pooled)), c("'x'", "'y'", "both groups"), nu))
  statistic <- max(2 * sum(logliks * c(1, 1, -1)), 0)
  df <- nrow(cells) + if (family$shared) 1 else nrow(cells)
  outcome <- if (method == "asymptotic") {
    list(pvalue = pchisq(statistic, df, lower.tail = FALSE), replicates = 0, failed = 0)
  } else {
    permutation_pvalue(family, cells, nrow(x$data), nu, replicates, seed, workers)
  }
  result <- list(family = family$name, nu = nu, method = method, statistic = statistic, df = df)
  structure(c(result, outcome), class = "pybsr_matrix_test")
}

#' @export
print.pybsr_matrix_test <- function(x, ...) {
  cat(
    "Test that two groups share the parameters of ",
    matrix_model_name(get_matrix_family(x$family), signif(x$nu, 4)), "\n",
    sprintf("Likelihood ratio %.4f on %.0f df, p = %.4g", x$statistic, x$df, x$pvalue),
    " (", if (x$replicates > 0) counted(x$replicates, "permutation") else "chi-squared", ")\n",
    sep = ""
  )
  invisible(x)
}

# `specimens` with its rows and columns in the order of `like`, which must have the same ones.
aligned_specimens <- function(specimens, like) {
  shapes <- list(dim(like$data)[-1L], dim(specimens$data)[-1L])
  if (!identical(shapes[[1L]], shapes[[2L]])) {
    stop_data(
      "The specimens of 'x' are ", shape_text(shapes[[1L]]), ", but those of 'y' are ",
      shape_text(shapes[[2L]]), "."
    )
  }
  index <- Map(function(wanted, own) {
    numbered <- as.character(seq_along(own))
    if (identical(wanted, own) || identical(wanted, numbered) || identical(own, numbered)) {
      return(seq_along(own))
    }
    if (!setequal(wanted, own) || anyDuplicated(own)) {
      stop_data("'x' has the labels ", quoted(wanted), " where 'y' has ", quoted(own), ".")
    }
    match(wanted, own)
  }, like$labels[-1L], specimens$labels[-1L])
  specimens$data <- do.call(`[`, c(list(specimens$data, TRUE), unname(index), drop = FALSE))
  specimens$labels[-1L] <- Map(`[`, specimens$labels[-1L], index)
  specimens
}

tested_loglik <- function(steps, name, nu) {
  point <- steps$at(nu)
  if (point$status != "converged") {
    stop_data("There is no likelihood ratio, since the fit to ", name, " failed. ", point$message)
  }
  point$loglik
}

permutation_pvalue <- function(family, cells, size, nu, replicates, seed, workers) {
  problem <- joint_problem(family, cells)
  observed <- split_loglik(problem, seq_len(size), nu)
  shuffled <- unlist(run_blocks(
    replicates, 50L, shuffled_logliks, seed, workers, "Permuting",
    problem = problem, size = size, nu = nu
  ))
  failed <- sum(!is.finite(shuffled))
  if (failed > 0) {
    warn_fit(
      failed, " of ", counted(replicates, "permutation"), " had no maximum. Each counts as at ",
      "least as extreme as the data, which can only raise the p-value."
    )
  }
  # The margin lets the same split, met in another order, tie with itself.
  extreme <- sum(!is.finite(shuffled) | shuffled >= observed - 1e-7)
  list(pvalue = (1 + extreme) / (1 + replicates), replicates = replicates, failed = failed)
}

shuffled_logliks <- function(indices, problem, size, nu) {
  vapply(indices, function(i) split_loglik(problem, sample.int(ncol(problem$y), size), nu), 0)
}

# The pooled fit is the same for every split, so the sum of the groups' log-likelihoods orders the
# splits as the ratio does. One start serves: the test is exact for any rule applied to all alike.
split_loglik <- function(problem, first, nu) {
  sum(vapply(list(first, -first), function(members) {
    problem[c("y", "cells")] <- lapply(problem[c("y", "cells")], `[`, , members, drop = FALSE)
    climb_joint(problem, even_start(problem), nu, tolerance = 1e-6)$loglik
  }, 0))
}
