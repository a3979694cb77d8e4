# What keeps a mixture's likelihood bounded and its parts apart.
#
# A part that narrows on to one observation makes the likelihood infinite, so the interquartile
# ranges of y under the parts must lie within a factor of `widest_ratio`. Parts that could change
# places are kept in the order of their medians.

widest_ratio <- 10

# By how much each row of the slots `eta` breaks the first rule, for each two parts, and then the
# second, for each of `pairs`.
mixture_excesses <- function(model, eta, pairs = list()) {
  quartiles <- lapply(model$law$parts, function(part) law_quartiles(part$law, eta[part$slots]))
  widths <- lapply(quartiles, function(one) log(one[, 3L] - one[, 1L]))
  # Spreads that the user fixed may be as unequal as they like.
  own <- model$slot %in% unlist(lapply(model$law$parts, function(part) part$slots[-1L]))
  widest <- if (any(own)) log(widest_ratio) else Inf
  ratios <- lapply(list(1:2, 2:3, c(1L, 3L))[seq_len(choose(length(widths), 2L))], function(pair) {
    abs(widths[[pair[1L]]] - widths[[pair[2L]]]) - widest
  })
  do.call(cbind, c(ratios, lapply(pairs, function(pair) {
    (quartiles[[pair[1L]]][, 2L] - quartiles[[pair[2L]]][, 2L]) / exp(widths[[pair[1L]]])
  })))
}

mixture_penalty <- function(model, stiffness = 1e7, pairs = like_parts(model)) {
  force(list(stiffness, pairs))
  level <- unlist(lapply(model$predictors, `[[`, "level"))
  inside <- unlist(lapply(model$law$parts, `[[`, "slots"))
  function(theta, order, members) {
    total <- blank_loglik(dim(theta), order)
    members <- rep_len(members, nrow(theta))
    eta <- mean_slots(model, theta, members)
    excesses <- mixture_excesses(model, eta, pairs)
    for (i in which(colSums(excesses > 0, na.rm = TRUE) > 0)) {
      rows <- which(excesses[, i] > 0)
      at <- list(value = excesses[rows, i])
      if (order > 0L) {
        some <- batch_rows(eta, rows)
        excess <- function(eta) mixture_excesses(model, eta, pairs)[, i]
        places <- slot_places(model, some, members[rows], inside)
        steps <- model$steps[members[rows], , drop = FALSE] * across(level, length(rows))
        at <- onto_coordinates(
          slot_differences(excess, some, places, order), steps, model$slot, order
        )
      }
      wall <- tether_penalty(function(...) at, 0, stiffness)(NULL, order)
      total <- replace_batch_rows(
        total, rows, Map(`+`, batch_rows(total, rows), wall[names(total)])
      )
    }
    total
  }
}

# For the search, which would crawl along a hard wall.
relaxed_model <- function(model) {
  if (!is.null(model$penalties$mixture)) {
    model$penalties$mixture <- mixture_penalty(model, 100, list())
  }
  model
}

# The pairs of parts that could change places with no change to the model.
like_parts <- function(model) {
  parts <- model$law$parts
  shares <- share_predictors(model)
  movable <- vapply(shares, function(one) {
    one$size > 0L && !any(one$base != 0) && (length(shares) == 1L || one$role == "shape")
  }, TRUE)
  marks <- lapply(parts, function(part) {
    predictors <- unname(model$predictors[part$slots])
    list(
      part$family$name, part$law$par, lapply(predictors, `[`, c("size", "start", "base", "basis"))
    )
  })
  pairs <- if (all(movable)) utils::combn(length(parts), 2L, simplify = FALSE)
  Filter(function(pair) identical(marks[[pair[1L]]], marks[[pair[2L]]]), pairs)
}

share_predictors <- function(model) {
  Filter(function(one) isTRUE(one$name %in% names(model$family$shares)), model$predictors)
}

# Each part's share, with a row for each row of theta.
part_shares <- function(model, theta, members = 1L) {
  eta <- mean_slots(model, theta, members)
  first <- max(model$law$parts[[length(model$law$parts)]]$slots)
  shares <- do.call(cbind, unname(Map(function(one, j) {
    from_working(one$shape, eta[[first + j]])
  }, share_predictors(model), seq_along(model$family$shares))))
  cbind(shares, 1 - row_totals(shares))
}

# The same points, with like parts in the order of their medians.
in_order <- function(model, theta, members = 1L) {
  index <- function(k) which(model$slot %in% model$law$parts[[k]]$slots)
  shared <- unlist(lapply(share_predictors(model), `[[`, "index"))
  for (pair in if (length(model$law$parts) > 1L) like_parts(model)) {
    excesses <- mixture_excesses(model, mean_slots(model, theta, members), list(pair))
    rows <- which(excesses[, ncol(excesses)] > 0)
    if (length(rows) == 0L) next
    shares <- part_shares(model, theta, members)[rows, , drop = FALSE]
    shares[, pair] <- shares[, rev(pair)]
    theta[rows, shared] <- if (ncol(shares) == 2L) -theta[rows, shared] else qlogis(shares[, -3L])
    theta[rows, unlist(lapply(pair, index))] <- theta[rows, unlist(lapply(rev(pair), index))]
  }
  within_limits(model, theta)
}
