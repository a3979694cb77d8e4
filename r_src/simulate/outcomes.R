# An outcome is one method's results on some replicates: `status` and `message`, and those of these
# matrices that it has, each with a row for a replicate and a named column for a target.
outcome_matrices <- function() {
  c("estimate", "se", "lower", "upper", "pvalue")
}

outcome_statuses <- function() {
  c("converged", "boundary", "no_maximum", "failed")
}

is_usable <- function(status) {
  status %in% c("converged", "boundary")
}

# Checks what a method returned for `count` replicates. Bare numbers are its `main` field.
as_outcome <- function(value, main, count) {
  if (inherits(value, "htest")) value <- value$p.value
  if (!is.list(value)) value <- setNames(list(value), main)
  first <- outcome_matrix(value[[main]], main, count, main)
  others <- if (main == "estimate") intersect(c("se", "lower", "upper"), names(value))
  outcome <- lapply(setNames(nm = others), function(field) {
    outcome_matrix(value[[field]], field, count, colnames(first))
  })
  outcome[[main]] <- first
  outcome$status <- rep_len(value[["status"]] %||% "converged", count)
  for (status in unique(outcome$status)) check_choice(status, outcome_statuses(), "status")
  outcome$message <- rep_len(value[["message"]] %||% "", count)
  empty <- is_usable(outcome$status) & rowSums(is.finite(first)) == 0
  outcome$status[empty] <- "failed"
  outcome$message[empty] <- paste0("The ", main, " is not a finite number.")
  outcome
}

outcome_matrix <- function(values, field, count, unnamed) {
  if (!is.numeric(values) && !is.logical(values)) {
    stop_argument(
      "A study's function must return numbers as its '", field, "', not ", class(values)[1L], "."
    )
  }
  if (!is.matrix(values)) {
    values <- if (count == 1L) t(values) else cbind(unname(values))
  }
  if (nrow(values) != count) {
    stop_argument("A study's function must return one row of '", field, "' for each data set.")
  }
  targets <- colnames(values) %||% unnamed
  if (length(targets) != ncol(values) || !all(nzchar(targets)) || anyDuplicated(targets)) {
    stop_argument("Each '", field, "' that a study's function returns needs its own name.")
  }
  matrix(as.double(values), count, dimnames = list(NULL, targets))
}

bind_outcomes <- function(outcomes) {
  field <- function(name) lapply(outcomes, `[[`, name)
  status <- field("status")
  ends <- cumsum(lengths(status))
  bound <- list(status = unlist(status), message = unlist(field("message")))
  for (name in intersect(outcome_matrices(), unlist(lapply(outcomes, names)))) {
    parts <- field(name)
    targets <- unique(unlist(lapply(parts, colnames)))
    whole <- matrix(NA_real_, max(ends), length(targets), dimnames = list(NULL, targets))
    for (k in which(lengths(parts) > 0L)) {
      whole[ends[k] - nrow(parts[[k]]) + seq_len(nrow(parts[[k]])), colnames(parts[[k]])] <-
        parts[[k]]
    }
    bound[[name]] <- whole
  }
  bound
}

# Calls `f(data)` on each replicate. An error fails that replicate alone, unless it is about an
# argument, which would be as wrong for all the others.
outcome_by_replicate <- function(f, data, main, count) {
  bind_outcomes(lapply(seq_len(count), function(i) {
    tryCatch(
      as_outcome(suppressWarnings(f(replicate_at(data, i))), main, 1L),
      error = function(error) {
        if (inherits(error, c("pybsr_argument_error", "pybsr_missing_package"))) stop(error)
        list(status = "failed", message = conditionMessage(error))
      }
    )
  }))
}
