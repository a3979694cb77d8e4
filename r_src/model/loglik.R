# The one log-likelihood. Starts, replicates, profile points and posterior draws are all rows of
# `theta`, scored in one call, since R's cost is per call and not per number.
#
# Returns `value`, a number for each row; with `order` 1 a `gradient`, and with 2 a `hessian` too,
# laid out as in row-algebra.R. `members` says which sample each row belongs to. Derivatives are
# left at zero for a slot none of whose coordinates is `moving`. Penalties are taken off, and
# `model$constant` is left out, so that the values do not depend on the data's unit.
loglik <- function(model, theta, order = 0L, members = 1L, moving = TRUE) {
  theta <- as_rows(theta)
  count <- dim(theta)[1L]
  width <- if (count > 1L) model_size(model) else 0L
  if (count > 1L && count * width > 2L * chunk_size) {
    return(bind_batches(lapply(in_batches(seq_len(count), width), function(rows) {
      loglik(model, theta[rows, , drop = FALSE], order, of_members(members, rows), moving)
    })))
  }
  slots <- replace(logical(length(model$predictors)), model$slot[moving], TRUE)
  total <- if (is.null(model$rebuild) && is.null(model$nodes)) {
    summed_loglik(model, theta, order, members, slots)
  } else {
    bind_batches(lapply(seq_len(count), function(row) {
      structured_loglik(model, theta[row, , drop = FALSE], order, of_members(members, row), slots)
    }))
  }
  for (penalty in model$penalties) {
    total <- Map(`-`, total, penalty(theta, order, members)[names(total)])
  }
  total$value[!is.finite(total$value)] <- -Inf
  total
}

# For one row of theta, where the model has unknowns or a random intercept.
structured_loglik <- function(model, theta, order, member, slots) {
  if (!is.null(model$rebuild)) {
    nonlinear_loglik(model, theta, order, member, slots)
  } else if (!is.null(model$nodes)) {
    marginal_loglik(model, theta, order, slots)
  } else {
    summed_loglik(model, theta, order, member, slots)
  }
}

summed_loglik <- function(model, theta, order, members, slots) {
  slots <- slots[seq_len(model$law$size)]
  total <- blank_loglik(dim(theta), order)
  for (whole in model$blocks) {
    for (rows in if (whole$size <= chunk_size) list(NULL) else chunk_rows(whole$size)) {
      block <- if (is.null(rows)) whole else block_rows(whole, rows)
      terms <- block_terms(model, block, theta, order, members, slots)
      total <- add_terms(total, model, block, terms, members, which(slots))
    }
  }
  total
}

blank_loglik <- function(size, order) {
  total <- list(value = numeric(size[1L]))
  if (order >= 1L) total$gradient <- array(0, size)
  if (order == 2L) total$hessian <- array(0, size * c(1L, size[2L]))
  total
}

# With every constant, and no penalty.
total_loglik <- function(model, theta, members = 1L) {
  model$penalties <- NULL
  loglik(model, theta, 0L, members)$value + of_members(model$constant, members)
}

# The law's terms, with a row for each row of theta and a column for each observation.
block_terms <- function(model, block, theta, order, members = 1L, slots = TRUE) {
  count <- dim(theta)[1L]
  cells <- function(y) {
    if (is.matrix(y)) {
      member_rows(y, members, count)
    } else if (count > 1L && !is.null(y)) {
      `dim<-`(across(y, count), c(count, block$size))
    } else {
      y
    }
  }
  ends <- list(kind = block$kind, y = cells(block[["y"]]), y2 = cells(block[["y2"]]))
  law_terms(model, ends, block_slots(model, block, theta, members), order, slots)
}

# A row for each of `count` points. Most often there is one for each sample, and nothing to copy.
member_rows <- function(values, members, count) {
  rows <- rep_len(members, count)
  if (identical(rows, seq_len(nrow(values)))) values else values[rows, , drop = FALSE]
}

law_terms <- function(model, ends, eta, order, slots) {
  terms <- model$law$terms(model$law, ends, eta, order, rep_len(slots, length(eta)))
  for (j in if (order > 0L) unique(model$slot[model$index$regressed])) {
    stuck <- eta[[j]] %in% model$predictors[[j]]$range
    if (any(stuck)) terms <- without_slot(terms, j, stuck)
  }
  terms
}

# Where a slot is held at the end of its range, nothing depends on it.
without_slot <- function(terms, j, stuck) {
  free <- function(values) if (!is.null(values)) values * !stuck
  terms$first[j] <- list(free(terms$first[j][[1L]]))
  for (k in seq_along(terms$second)[seq_along(terms$second) >= j]) {
    row <- terms$second[[k]]
    cells <- if (k == j) seq_along(row) else intersect(j, seq_along(row))
    terms$second[k] <- list(replace(row, cells, lapply(row[cells], free)))
  }
  terms
}

block_slots <- function(model, block, theta, members = 1L) {
  eta <- block$basis
  for (j in seq_along(eta)) {
    predictor <- model$predictors[[j]]
    # Indexed as in `of_members`, which this loop would spend a good part of its time calling.
    step <- if (length(predictor$step) == 1L) predictor$step else predictor$step[members]
    start <- if (length(predictor$start) == 1L) predictor$start else predictor$start[members]
    value <- if (!is.null(eta[[j]])) {
      c(tcrossprod(step * theta[, predictor$index, drop = FALSE], eta[[j]]))
    } else if (predictor$size) {
      start + step * theta[, predictor$index]
    } else {
      start
    }
    if (!is.null(block$base[[j]])) value <- value + across(block$base[[j]], dim(theta)[1L])
    if (!is.null(predictor$range)) {
      value <- pmin.int(pmax.int(value, predictor$range[1L]), predictor$range[2L])
    }
    eta[[j]] <- value
  }
  eta
}

# Carries the derivatives in the law's `slots` over to theta, through each slot's basis.
add_terms <- function(total, model, block, terms, members, slots) {
  count <- length(total$value)
  weights <- block$weights
  if (is.matrix(weights)) weights <- member_rows(weights, members, count)
  shape <- c(count, block$size)
  total$value <- total$value + block$sign * c(weighted_totals(terms$value, weights, shape))
  if (length(total) == 1L) {
    return(total)
  }
  gradient <- array(0, dim(total$gradient))
  hessian <- if (length(total) == 3L) array(0, dim(total$hessian))
  basis <- block$basis
  for (j in slots) {
    gradient[, model$predictors[[j]]$index] <-
      weighted_totals(terms$first[[j]], weights, shape, basis[[j]])
    for (k in if (length(hessian)) slots[slots <= j]) {
      hessian[, model$cells[[j]][[k]]] <- if (is.null(basis[[k]])) {
        weighted_totals(terms$second[[j]][[k]], weights, shape, basis[[j]])
      } else {
        crossed_totals(terms$second[[j]][[k]], weights, shape, basis[[j]], basis[[k]])
      }
    }
  }
  steps <- model$steps[if (nrow(model$steps) > 1L) members else 1L, , drop = FALSE]
  if (nrow(steps) < count) steps <- steps[rep.int(1L, count), , drop = FALSE]
  total$gradient <- total$gradient + block$sign * steps * gradient
  if (length(hessian)) total$hessian <- total$hessian + block$sign * outer_rows(steps) * hessian
  total
}

# Each row's weighted sums of `values` times each column of `basis`.
weighted_totals <- function(values, weights, shape, basis = NULL) {
  if (length(values) != shape[1L] * shape[2L]) {
    values <- rep_len(values, shape[1L] * shape[2L])
  }
  if (is.matrix(weights)) {
    values <- values * weights
    if (anyNA(values)) values[weights == 0] <- 0
    weights <- NULL
  }
  if (shape[1L] == 1L) {
    if (!is.null(weights)) values <- values * weights
    return(if (is.null(basis)) sum(values) else values %*% basis)
  }
  if (is.null(dim(values))) dim(values) <- shape
  values %*% if (is.null(weights)) basis %||% rep.int(1, shape[2L]) else weights * (basis %||% 1)
}

# The same for each product of a column of `left` and one of `right`.
crossed_totals <- function(values, weights, shape, left, right) {
  if (is.null(left)) {
    return(weighted_totals(values, weights, shape, right))
  }
  if (shape[1L] == 1L && !is.matrix(weights)) {
    return(c(crossprod(left, right * if (is.null(weights)) values else values * weights)))
  }
  do.call(cbind, lapply(seq_len(ncol(right)), function(j) {
    weighted_totals(values, weights, shape, left * right[, j])
  }))
}
