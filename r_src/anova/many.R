#' Many one-way ANOVAs of one design
#'
#' Fits all the columns at once, and simulates one null distribution for them all. A column that
#' cannot be fitted gets the status `"failed"` and does not stop the others.
#'
#' @param columns A matrix or data frame with a column for each response. Missing values are
#'   dropped from their own column.
#' @param groups Each row's group.
#' @inheritParams skew_anova
#' @return A data frame with a row for each column: `mu`, `effect[level]` for each level, `sigma`,
#'   `skew`, `statistic`, `raw_statistic`, `pvalue`, `loglik`, `test`, `status` and `message`.
#' @examples
#' anova_many(matrix(rnorm(90), 30), rep(1:3, each = 10), skew = 1)
#' @export
anova_many <- function(columns, groups, skew = NULL, method = "ml", penalty = TRUE, test = "auto",
                       replicates = NULL, seed = 1) {
  check_choice(test, oneway_tests(), "test")
  columns <- as.matrix(columns)
  if (!is.numeric(columns) || ncol(columns) == 0L) {
    stop_data("'columns' must be a matrix of numbers, with a column for each response.")
  }
  groups <- as_groups(groups, "groups", nrow(columns))
  if (anyNA(groups)) warn_missing(sum(is.na(groups)), "groups")
  model <- checked_oneway_model(group_sizes(groups, "groups"), skew, method, penalty)
  y <- unname(t(columns[order(groups, na.last = NA), , drop = FALSE]))
  groups <- sort(groups)
  if (anyNA(y)) warn_missing(sum(is.na(y)), "columns")

  table <- blank_oneway_rows(nrow(y), nlevels(groups))
  table$message[rowSums(is.infinite(y)) > 0] <- "The column has a value that is not finite."
  gaps <- character(nrow(y))
  for (row in which(rowSums(is.na(y)) > 0)) gaps[row] <- toString(which(is.na(y[row, ])))
  usable <- which(!nzchar(table$message))
  for (rows in split(usable, gaps[usable])) {
    kept <- !is.na(y[rows[1L], ])
    table <- put_rows(table, rows, tryCatch(
      fit_oneway_rows(y[rows, kept, drop = FALSE], groups[kept], model, test, replicates, seed),
      pybsr_data_error = function(error) list(message = conditionMessage(error))
    ))
  }
  doubtful <- sum(table$status != "converged")
  if (doubtful > 0L) {
    warn_fit(doubtful, " of ", counted(nrow(y), "ANOVA"), " did not converge: see 'status'.")
  }
  effects <- setNames(asplit(table$effects, 2L), paste0("effect[", levels(groups), "]"))
  list2DF(c(table["mu"], lapply(effects, as.vector), table[-(1:2)]))
}

blank_oneway_rows <- function(count, groups) {
  blank <- rep(NA_real_, count)
  list(
    mu = blank, effects = matrix(NA_real_, count, groups), sigma = blank, skew = blank,
    statistic = blank, raw_statistic = blank, pvalue = blank, loglik = blank,
    test = character(count), status = rep("failed", count), message = character(count)
  )
}

fit_oneway_rows <- function(y, groups, model, test, replicates, seed) {
  model$sizes <- group_sizes(groups, "groups")
  sampling <- oneway_sampling(model, replicates, seed)
  table <- blank_oneway_rows(nrow(y), nlevels(groups))
  flat <- in_row_blocks(nrow(y), ncol(y), function(rows) {
    standardise_groups(y[rows, , drop = FALSE], model$sizes)["flat"]
  })$flat
  table$message[flat] <- no_spread_message("columns")
  if (all(flat)) {
    return(table)
  }
  y <- y[!flat, , drop = FALSE]
  fit <- fit_oneway_blocks(y, model, "Fitting")
  found <- c(
    fit, list(mu = oneway_mu(fit, model$method)), oneway_verdicts(fit, model),
    oneway_pvalues(y, fit, model, test, sampling)
  )
  put_rows(table, which(!flat), found[names(table)])
}
