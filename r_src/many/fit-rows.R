# The vectorised route for any link and smooth kernel. A row's fit is `sure` only if it is a strict
# maximum that the data hold firmly, no other start or limit leads as high, and no tie can make the
# likelihood unbounded.
fit_rows <- function(model, batch, information) {
  batch <- standardise_rows(model$link, batch)
  starts <- starting_rows(model, batch)
  peak <- climb_rows(model, batch, starts[[1L]]$theta)
  limited <- t(t(peak$theta) <= model$lower | t(peak$theta) >= model$upper)
  if (length(model$free_extras)) {
    peak$hessian <- rows_loglik(model, batch, peak$theta, 2L, central = TRUE)$hessian
  }
  variance <- rows_variance(-peak$hessian, limited)

  # A tiny variance is that of a location caught on a cusp, where Newton's step is no guide.
  firm <- variance[, 1L] < 100 & variance[, 2L] < 100 & variance[, 1L] * batch$n > 1e-4
  sure <- (peak$settled & firm & !may_collapse(model, batch)) %in% TRUE
  sure[beaten_from(model, batch, peak, sure, starts[-1L])] <- FALSE
  for (j in model$index$extra) {
    sure[beaten_at_limits(model, batch, peak, which(sure), j, sqrt(variance[, j]))] <- FALSE
  }
  variance <- rows_variance(rows_information(model, batch, peak, information, sure), limited)
  c(
    rows_estimates(model, batch, peak, variance), rows_verdicts(model, peak$theta, limited, sure),
    list(sure = sure & rowSums(is.na(variance) & !limited) == 0)
  )
}

# The rule of `collapsing_tie`, with a margin.
may_collapse <- function(model, batch) {
  power <- spike_power(model)
  if (power == Inf) {
    return(FALSE)
  }
  run <- ceiling(0.99 * batch$n * power / (1 + power))
  last <- col(batch$y) + (run - 1L)
  tied <- last <= batch$n & batch$y == batch$y[cbind(c(row(last)), pmin.int(last, batch$n))]
  rowSums(tied) > 0
}

# Those of the `sure` rows where a climb from one of `starts` does not end on the peak or clearly
# below it. All the climbs run as one batch.
beaten_from <- function(model, batch, peak, sure, starts) {
  # Further than the one-sample search reaches, since these starts are rougher than its own.
  floor <- peak$value - 8 - 0.75 * sqrt(batch$n)
  followed <- lapply(starts, function(start) which(sure & (!start$long_shot | start$value > floor)))
  rows <- unlist(followed)
  if (length(rows) == 0L) {
    return(integer())
  }
  known <- batch_rows(peak[c("theta", "value", "hessian")], rows)
  theta <- do.call(rbind, Map(function(start, own) batch_rows(start, own)$theta, starts, followed))
  rival <- climb_rows(model, batch_rows(batch, rows), theta, known = known)
  rows[!rival$merged & !(rival$settled & rival$value < known$value - 1e-3)]
}

# The same, among `rows`, for the limits of extra parameter j that `doubtful_limits` would try.
beaten_at_limits <- function(model, batch, peak, rows, j, se) {
  limits <- c(model$lower[j], model$upper[j])
  unlist(lapply(limits[is.finite(limits)], function(limit) {
    near <- rows[which(abs(peak$theta[rows, j] - limit) < 0.3 * se[rows] | se[rows] > 3)]
    if (length(near)) {
      theta <- peak$theta[near, , drop = FALSE]
      theta[, j] <- limit
      rival <- climb_rows(model, batch_rows(batch, near), theta, held = j)
      near[!(rival$settled & rival$value < peak$value[near] - 1e-6)]
    }
  }))
}

rows_estimates <- function(model, batch, peak, variance) {
  link <- model$link
  theta <- peak$theta
  params <- list(
    from_deviation(link, batch$unit * theta[, 1L], batch$centre),
    exp((log(batch$unit) + theta[, 2L]) / link$power)
  )
  params <- c(setNames(params, model$free[1:2]), rows_extras(model, theta))
  se <- sqrt(variance)
  se[, 1:2] <- se[, 1:2] * cbind(batch$unit, 1 / abs(link$power))
  colnames(se) <- model$free
  for (name in model$free) {
    se[, name] <- se[, name] * model$parameters[[name]]$scale$slope(params[[name]])
  }
  constant <- if (link$logged) batch_sums(batch, batch$y) + batch$n * log(batch$centre) else 0
  shown <- names(model$parameters)
  list(
    params = do.call(cbind, params[shown]), se = se[, intersect(shown, model$free), drop = FALSE],
    loglik = peak$value - constant
  )
}

# Rows on the same limits share one message.
rows_verdicts <- function(model, theta, limited, sure) {
  found <- list(status = rep("converged", nrow(theta)), message = character(nrow(theta)))
  rows <- which(sure & rowSums(limited) > 0)
  ends <- as.data.frame(replace(theta, !limited, NA)[rows, , drop = FALSE])
  for (alike in split(rows, do.call(paste, ends))) {
    shared <- boundary_verdict(model, list(theta = theta[alike[1L], ]))
    found <- replace_batch_rows(found, alike, shared)
  }
  found
}
