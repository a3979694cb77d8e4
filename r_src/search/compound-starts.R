# Starting points for a compound family. Each part is matched to a window of the failures.
#
# A sketch is a batch with a `member`, and a column for each part in `low` and `high`, its
# quartiles, and in `shares`.

compound_plan <- function(model) {
  parts <- lapply(seq_along(model$law$parts), part_model, model = model)
  data <- failure_data(model)
  seen <- observed_shares(model)
  mixed <- length(parts) > 1L
  theta_of <- function(sketch, ...) sketched_starts(model, parts, data, seen, sketch, ...)
  # A lone part with one peak needs no search of its own: a start with nothing added finds it.
  simple <- !any(mixed, parts[[1L]]$link$curved, length(parts[[1L]]$law$shapes) > 0L)
  cure <- if (!is.null(model$law$added$cure)) c(1, 0.5) else 1
  gaps <- if (!is.null(model$law$added$threshold)) c(0.03, 0.5, if (!mixed && !simple) 5) else 1
  sketch <- bind_batches(list(
    window_sketches(data, length(parts), max(model$nobs)),
    if (mixed) survivor_sketches(data, seen, length(parts))
  ))
  sketch <- in_every_order(model, sketch)
  count <- length(sketch$member)
  cures <- c(rep(cure, length(gaps)), if (simple) 0)
  gaps <- c(rep(gaps, each = length(cure)), if (simple) Inf)
  sketch <- batch_rows(sketch, rep(seq_len(count), length(gaps)))
  usual <- theta_of(sketch, across(cures, count), across(gaps, count))
  if (mixed) {
    narrow <- theta_of(in_every_order(model, narrow_sketches(data, length(parts), model$nobs)))
    usual <- bind_batches(list(usual, likeliest_starts(model, narrow, 4L * length(parts))))
  } else if (!simple || length(cure) > 1L || !is.null(model$design)) {
    usual$theta <- place_for_shapes(model, usual$theta, usual$member)$theta
  }
  list(
    usual = bind_batches(list(usual, if (!simple) lone_starts(model, parts, data, seen))),
    long_shots = if (!simple) function(best) reshaped_starts(model, parts, best)
  )
}

# As `start_data`, with the survivors all but left out.
failure_data <- function(model) {
  model$blocks <- lapply(model$blocks, function(block) {
    if (block$kind == "right") block$weights <- 1e-9 * (block$weights %||% (1 + 0 * block$y))
    block
  })
  start_data(model)
}

# For each sample, and each row of `from` and `to`, which are the shares below each part's window.
between_shares <- function(data, from, to, shares = to - from) {
  count <- length(data$size)
  member <- rep.int(seq_len(count), nrow(from))
  rows <- across(seq_len(nrow(from)), count)
  at <- function(p) {
    matrix(data_quantile(data, (from + p * (to - from))[rows, ], member), length(rows))
  }
  list(member = member, low = at(0.25), high = at(0.75), shares = shares[rows, , drop = FALSE])
}

# The data cut into runs, and for two parts also a narrow one amid a wide one.
window_sketches <- function(data, size, n) {
  cuts <- switch(size,
    matrix(0, 1L, 0L),
    matrix(c(0.5, 0.1, 0.25, 0.4, 0.6, 0.75, 0.9, if (n < 100) c(1 / n, 1 - 1 / n))),
    t(utils::combn(c(0.1, 0.25, 0.42, 0.58, 0.75, 0.9), 2L))
  )
  bind_batches(list(
    between_shares(data, cbind(0, cuts), cbind(cuts, 1)),
    if (size == 2L) between_shares(data, cbind(0.25, 0), cbind(0.75, 1), cbind(0.5, 0.5))
  ))
}

# Where many units outlive the test, the last part may lie beyond it.
survivor_sketches <- function(data, seen, size) {
  if (max(seen$right) < 0.05) {
    return(NULL)
  }
  bind_batches(lapply(c(1, 0.5), function(early) {
    ends <- early * seq(0, 1, length.out = size)
    sketch <- between_shares(data, as_rows(ends[-size]), as_rows(ends[-1L]))
    width <- data$y[data$last] - data_quantile(data, 0.5, sketch$member)
    shares <- sketch$shares * pmin(1 - seen$right, 0.95)
    with_last_part(sketch, data$y[data$last], data$y[data$last] + width, shares)
  }))
}

with_last_part <- function(sketch, low, high, shares) {
  list(
    member = sketch$member, low = cbind(sketch$low, low), high = cbind(sketch$high, high),
    shares = cbind(shares, 1 - row_totals(shares))
  )
}

# One part as narrow as it may be, at many places among the others.
narrow_sketches <- function(data, size, nobs) {
  cuts <- if (size == 2L) matrix(0, 1L, 0L) else matrix(c(0.3, 0.5, 0.7))
  others <- between_shares(data, cbind(0, cuts), cbind(cuts, 1))
  places <- ppoints(min(max(data$size), 30L))
  sketch <- batch_rows(others, rep.int(seq_along(others$member), length(places)))
  member <- sketch$member
  p <- across(places, length(others$member))
  centre <- data_quantile(data, p, member)
  reach <- largest_in_rows(sketch$high - sketch$low) / (1.5 * widest_ratio)
  # Of a few shares either side, the widest that the part would span.
  spans <- lapply(c(0.02, 0.05, 0.1, 0.2), function(half) {
    ends <- lapply(
      c(-half, half), function(by) data_quantile(data, pmin(pmax(p + by, 0), 1), member)
    )
    1.5 * half * (ends[[2L]] - ends[[1L]] < 5 * reach)
  })
  share <- do.call(pmax, c(spans, list(0.8 / pmin(nobs[member], 100))))
  with_last_part(sketch, centre - reach, centre + reach, sketch$shares * (1 - share))
}

# Unlike parts are tried in each other's places.
in_every_order <- function(model, sketch) {
  size <- ncol(sketch$shares)
  if (size == 1L || length(like_parts(model)) == choose(size, 2L)) {
    return(sketch)
  }
  orders <- if (size == 2L) {
    list(1:2, 2:1)
  } else {
    list(1:3, c(1, 3, 2), c(2, 1, 3), c(2, 3, 1), c(3, 1, 2), 3:1)
  }
  bind_batches(lapply(orders, function(order) {
    lapply(sketch, function(one) if (is.matrix(one)) one[, order, drop = FALSE] else one)
  }))
}

# Starts with that `cure` times the survivors' share, and the threshold short of its ceiling by
# `gap` times the ceiling's distance from the median.
sketched_starts <- function(model, parts, data, seen, sketch, cure = 1, gap = 1) {
  member <- sketch$member
  added <- c(
    lapply(seq_along(model$family$shares), function(k) sketch$shares[, k]),
    list(cure = cure * seen$right[member], zeros = (seen$zero + cure * seen$left / 2)[member])
  )
  names(added)[seq_along(model$family$shares)] <- names(model$family$shares)
  j <- which(lengths(lapply(model$predictors, `[[`, "top")) > 0L)
  if (length(j)) {
    eta <- mean_slots(model, matrix(0, length(member), length(model$free)), member)[j + 0:1]
    reach <- pmax(expm1(data_quantile(data, 0.5, member) - eta[[2L]]), 0.1 * model$unit[member])
    added$threshold <- model$predictors[[j]]$top[member] / (1 + gap * reach)
    if (model$predictors[[j]]$size) eta[[1L]] <- log1p(1 / (gap * reach))
    sketch[c("low", "high")] <- lapply(sketch[c("low", "high")], function(y) {
      array(past_threshold(pmax(y, eta[[2L]]), eta)$y, dim(y))
    })
  }
  widest <- largest_in_rows(sketch$high - sketch$low)
  least <- ifelse(widest > 0, widest / (0.8 * widest_ratio), model$unit[member])
  widening <- pmax(least - (sketch$high - sketch$low), 0) / 2
  own <- lapply(seq_along(parts), function(k) {
    matched_part(
      parts[[k]], sketch$low[, k] - widening[, k], sketch$high[, k] + widening[, k], member
    )
  })
  unknown <- matrix(0, length(member), length(model$index$unknown))
  theta <- do.call(cbind, c(own, list(added_theta(model, added, member), unknown)))
  list(theta = within_limits(model, theta), member = member)
}

# The coordinates of the parameters that belong to no part, from their values.
added_theta <- function(model, values, member) {
  own <- Filter(function(one) isTRUE(one$name %in% names(model$law$added)), model$predictors)
  do.call(cbind, lapply(unname(own), function(one) {
    value <- rep_len(values[[one$name]], length(member))
    if (one$role == "regressed") value <- pmin(pmax(value, 0.02), 0.999)
    scale <- if (is.null(one$top)) one$shape$scale else scale_below(one$top[member])
    outer(scale$to(value), one$level)
  }))
}

# A part with those quartiles, and the shapes of its kernel's start number `which`.
matched_part <- function(part, low, high, member, which = 1L) {
  usual <- Filter(function(start) is.null(start$anchor), kernel_starts(part, (high - low) / 1.35))
  par <- usual[[which]]$par
  z <- kernel_quartiles(part$kernel, par[names(part$kernel$parameters)], length(member))
  mu <- matching_location(part$link, list(low, high), list(z[, 1L], z[, 3L]))
  sigma <- (part$link$bend(high - mu) - part$link$bend(low - mu)) / (z[, 3L] - z[, 1L])
  shapes <- lapply(part$law$shapes, function(one) one$scale$to(par[[one$name]]))
  start_theta(part, mu, sigma, shapes, member)
}

likeliest_starts <- function(model, starts, most) {
  sorted <- order(starts$member, -loglik(model, starts$theta, 0L, starts$member)$value)
  batch_rows(starts, sorted[sequence(tabulate(starts$member)) <= most])
}

# A part's own maximum, with the rest all but absent, so that the whole is never the worse fit.
lone_starts <- function(model, parts, data, seen) {
  size <- length(parts)
  names <- vapply(parts, function(part) part$family$name, "")
  shaped <- lengths(lapply(parts, function(part) part$law$shapes)) > 0L
  tried <- !duplicated(names) & (size == 1L | shaped | !anyDuplicated(names))
  bind_batches(lapply(which(tried), function(k) {
    shares <- as_rows(replace(rep(1e-4, size), k, 1 - 1e-4 * (size - 1L)))
    sketch <- between_shares(data, matrix(0, 1L, size), matrix(1, 1L, size), shares)
    starts <- sketched_starts(model, parts, data, seen, sketch, cure = 0, gap = Inf)
    starts$theta[, model$slot %in% model$law$parts[[k]]$slots] <- search_maximum(parts[[k]])$theta
    starts
  }))
}

# From each sample's best peak, each part with its quartiles kept and its kernel's other starts.
reshaped_starts <- function(model, parts, best) {
  eta <- mean_slots(model, best$theta, best$member)
  bind_batches(unlist(lapply(seq_along(parts), function(k) {
    part <- parts[[k]]
    slots <- model$law$parts[[k]]$slots
    count <- sum(lengths(lapply(kernel_starts(part), `[[`, "anchor")) == 0L)
    if (length(part$law$shapes) == 0L || count == 1L) {
      return(NULL)
    }
    y <- law_quartiles(part$law, eta[slots])
    own <- model$slot %in% slots
    level <- start_theta(
      part, eta[[slots[1L]]], exp(eta[[slots[2L]]]), eta[slots[-(1:2)]], best$member
    )
    lapply(seq_len(count), function(which) {
      theta <- best$theta
      theta[, own] <- theta[, own] - level +
        matched_part(part, y[, 1L], y[, 3L], best$member, which)
      usable <- is.finite(row_totals(theta))
      if (any(usable)) {
        batch_rows(list(theta = within_limits(model, theta), member = best$member), usable)
      }
    })
  }), recursive = FALSE))
}
