#' Fit one family to many samples
#'
#' Each sample gets the estimates and the status that [fit()] would give it. One that cannot be
#' fitted is `"failed"`, with the reason, and does not stop the others.
#'
#' @param data A matrix or data frame with a column for each sample, or a list of samples; `NA` at
#'   the end of a column is padding. With `by`, a data frame with a row for each observation.
#' @param by The names of the columns that say which sample each row belongs to.
#' @param column With `by`, the name of the column of values, if there is more than one other.
#' @param event,entry,weights,upper With `by`, names of columns that mean what they do in [fit()].
#' @param cutoff The same, or one number for all.
#' @inheritParams fit
#' @return A data frame with a row for each sample: its label (`sample`, or the `by` columns), each
#'   parameter, each standard error as `se_<parameter>`, `loglik`, `aic`, `bic`, `nobs`, `status`
#'   and `message`. One warning counts the samples that did not converge.
#' @examples
#' fit_many(load_dataset("etch_rate"), "bs", by = "power", column = "etch_rate")
#' @export
fit_many <- function(data, family = "bs", by = NULL, column = NULL, event = NULL, entry = NULL,
                     weights = NULL, upper = NULL, fixed = NULL, method = "auto",
                     information = "auto", extra = "ml", cutoff = NULL) {
  shared <- is.numeric(cutoff) && length(cutoff) == 1L
  given <- Filter(length, list(
    event = event, entry = entry, weights = weights, upper = upper, cutoff = if (!shared) cutoff
  ))
  if (is.null(by) && length(c(column, given))) {
    stop_argument("'", names(c(column = column, given))[1L], "' is for a long frame: give 'by'.")
  }
  samples <- if (is.null(by)) wide_samples(data) else long_samples(data, by, column, given)
  if (shared) samples$given$cutoff <- rep(cutoff, length(samples$values))
  table <- fit_pooled(
    samples$values, samples$size, family, samples$name, samples$given, samples$faults,
    fixed = fixed, method = method, information = information, extra = extra
  )
  cbind(samples$labels, table)
}

wide_samples <- function(data) {
  if (is.matrix(data) && is.numeric(data)) {
    labels <- list2DF(list(sample = colnames(data) %||% seq_len(ncol(data))))
    return(list(values = data, size = rep(nrow(data), ncol(data)), labels = labels))
  }
  if (!is.list(data)) {
    stop_data(
      "'data' must be a numeric matrix or a data frame with a column for each sample, or a list ",
      "of samples. For one sample, use fit()."
    )
  }
  labels <- names(data) %||% seq_along(data)
  columns <- Map(function(values, label) {
    tryCatch(numeric_column(values, label), pybsr_data_error = conditionMessage)
  }, unname(as.list(data)), labels)
  unread <- which(vapply(columns, is.character, TRUE))
  faults <- list(sample = unread, message = as.character(columns[unread]))
  columns[unread] <- list(numeric())
  list(
    values = as.double(unlist(columns)), size = lengths(columns),
    labels = list2DF(list(sample = labels)), faults = faults
  )
}

long_samples <- function(data, by, column, given) {
  if (!is.data.frame(data) || !is.character(by) || !all(vapply(given, is_name, TRUE))) {
    stop_argument("With 'by', 'data' must be a data frame and its columns must be given by name.")
  }
  keys <- lapply(setNames(nm = by), named_column, data)
  column <- column %||% setdiff(names(data), c(by, unlist(given)))
  if (!is_name(column)) {
    stop_argument("Name the column of values with 'column': one of ", quoted(names(data)), ".")
  }
  rows <- do.call(order, c(unname(keys), method = "radix", na.last = NA))
  if (length(rows) < nrow(data)) {
    warn_data("Dropped ", counted(nrow(data) - length(rows), "row"), " with no ", quoted(by), ".")
  }
  keys <- list2DF(lapply(keys, `[`, rows))
  first <- which(Reduce(`|`, lapply(keys, Negate(duplicated_run))))
  list(
    values = numeric_column(named_column(column, data), column)[rows],
    size = diff(c(first, length(rows) + 1L)), labels = list2DF(lapply(keys, `[`, first)),
    name = column, given = lapply(given, function(name) named_column(name, data)[rows])
  )
}

# Whether each value repeats the one before it.
duplicated_run <- function(values) {
  c(FALSE, values[-1L] == values[-length(values)])[seq_along(values)]
}

# The table of `fit_many`, without its labels, for samples that lie end to end in `values`.
#
# name:   that of the column of a long frame. With none, a sample's last NAs are only padding.
# faults: list(sample, message), for the samples that could not be read as numbers.
fit_pooled <- function(values, size, family, name = NULL, given = NULL, faults = NULL, ...) {
  if (length(size) == 0L) {
    stop_data("'data' holds no samples.")
  }
  pool <- if (length(given)) {
    pool_observations(values, size, name %||% "x", given)
  } else {
    pool_values(values, size, name %||% "x")
  }
  fits <- estimate_many(family, pool, ..., label = "Fitting")
  fits$message[faults$sample] <- as.character(faults$message)
  warn_pooled(fits, count_missing(values, size, given, padded = is.null(name)))
  n_params <- ncol(fits$se)
  columns <- function(matrix, prefix) {
    names <- sprintf("%s%s", prefix, colnames(matrix))
    setNames(lapply(seq_along(names), function(j) unname(matrix[, j])), names)
  }
  list2DF(c(columns(fits$params, ""), columns(fits$se, "se_"), list(
    loglik = fits$loglik, aic = 2 * n_params - 2 * fits$loglik,
    bic = log(fits$nobs) * n_params - 2 * fits$loglik, nobs = fits$nobs, status = fits$status,
    message = fits$message
  )))
}

count_missing <- function(values, size, given, padded) {
  if (!anyNA(values) && !anyNA(given, recursive = TRUE)) {
    return(0)
  }
  missing <- Reduce(`|`, lapply(given, is.na), is.na(values))
  if (!padded) {
    return(sum(missing))
  }
  present_so_far <- c(0L, cumsum(!missing))
  sum(missing & present_so_far[-1L] < rep(present_so_far[cumsum(as.double(size)) + 1], size))
}

warn_pooled <- function(fits, missing) {
  if (missing > 0) {
    warn_missing(missing, "data")
  }
  doubtful <- fits$status[fits$status != "converged"]
  if (length(doubtful)) {
    counts <- table(doubtful)
    warn_fit(
      length(doubtful), " of ", counted(length(fits$status), "sample"), " did not converge (",
      toString(paste(counts, names(counts))), "). The column 'message' says why."
    )
  }
}
