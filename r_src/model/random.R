# A normal random intercept in the location, integrated out of each group's likelihood by adaptive
# Gauss-Hermite quadrature on `model$nodes` points. The effect is its standard deviation times a
# standard normal v. Here a matrix has a row for each observation or group, and a column for each
# node.

random_predictor <- function(design, fixed, unit) {
  lapply(random_name(design), function(name) {
    scale <- new_scale(
      function(sd) sd / unit, function(working) working * unit, function(sd) unit + 0 * sd
    )
    shape_predictor(new_parameter(name, 0, scale = scale, closed = c(TRUE, FALSE)), NULL, fixed)
  })
}

random_slot <- function(model) {
  model$law$size + 1L
}

# function(v, order, slots) -> for each block, the law's terms with the groups' effects at `v`.
conditional_terms <- function(model, theta) {
  sd <- model$unit * mean_slots(model, theta)[[random_slot(model)]]
  slots <- lapply(model$blocks, block_slots, model = model, theta = theta)
  at <- function(v, order, moving = FALSE) {
    Map(function(block, eta) {
      eta[[1L]] <- eta[[1L]] + sd * c(v[block$group, ])
      long <- function(y) if (!is.null(y)) rep_len(y, block$size * ncol(v))
      ends <- list(kind = block$kind, y = long(block[["y"]]), y2 = long(block[["y2"]]))
      law_terms(model, ends, eta, order, replace(rep_len(moving, length(eta)), 1L, TRUE))
    }, model$blocks, slots)
  }
  list(at = at, sd = sd, count = max(model$design[["group"]]))
}

# The weighted sums by group of what `pick(terms, block)` gives for each block.
totals_by_group <- function(model, terms, width, pick) {
  total <- matrix(0, max(model$design[["group"]]), width)
  for (i in seq_along(terms)) {
    block <- model$blocks[[i]]
    values <- matrix(pick(terms[[i]], block), block$size, width)
    sums <- rowsum(
      if (is.null(block$weights)) values else values * block$weights, block$group, FALSE
    )
    rows <- unique(block$group)
    total[rows, ] <- total[rows, ] + sums
  }
  total
}

# The mode of each group's v, and the `spread` that the curvature there gives.
group_modes <- function(model, theta) {
  given <- conditional_terms(if (is_kinked(model)) rounded_model(model, 0.5) else model, theta)
  local <- function(v) {
    sums <- totals_by_group(model, given$at(matrix(v), 2L), 3L, function(terms, block) {
      unlist(
        lapply(list(terms$value, terms$first[[1L]], terms$second[[1L]][[1L]]), rep_len, block$size)
      )
    })
    bend <- pmax(1 - given$sd^2 * sums[, 3L], 1)
    step <- pmin(pmax((given$sd * sums[, 2L] - v) / bend, -4), 4)
    list(
      v = v, value = sums[, 1L] - v^2 / 2, step = replace(step, !is.finite(step), 0), bend = bend
    )
  }
  at <- local(numeric(given$count))
  for (iteration in 1:40) {
    if (!any(abs(at$step) * sqrt(at$bend) > 1e-4, na.rm = TRUE)) break
    trial <- local(at$v + at$step)
    at$step <- at$step / 3
    better <- which(trial$value >= at$value)
    at <- replace_batch_rows(at, better, batch_rows(trial, better))
  }
  list(centre = at$v + at$step, spread = replace(1 / sqrt(at$bend), !is.finite(at$bend), 1))
}

# The nodes `v`, and the log of their weights.
adapted_nodes <- function(model, theta) {
  rule <- hermite_rule(model$nodes)
  nodes_at <- function(place) {
    v <- place$centre + outer(place$spread, rule$nodes)
    own <- log(rule$weights) + rule$nodes^2 / 2
    list(v = v, log_weights = log(place$spread) - v^2 / 2 + across(own, nrow(v)))
  }
  nodes <- nodes_at(group_modes(model, theta))
  # Where many nodes are needed the curvature is a poor guide, and the moments are a better one.
  for (pass in seq_len(2L * (model$nodes > 25L))) {
    nodes <- nodes_at(group_moments(weighed_nodes(model, theta, nodes)))
  }
  nodes
}

# Adds the `terms` there, each group's log-likelihood `value`, and each node's `share` of that.
weighed_nodes <- function(model, theta, nodes, order = 0L, moving = FALSE) {
  terms <- conditional_terms(model, theta)$at(nodes$v, order, moving)
  heights <- nodes$log_weights +
    totals_by_group(model, terms, ncol(nodes$v), function(terms, block) terms$value)
  value <- log_row_totals(heights)
  c(nodes, list(terms = terms, value = value, share = exp(heights - value)))
}

group_moments <- function(nodes) {
  centre <- row_totals(nodes$share * nodes$v)
  spread <- sqrt(row_totals(nodes$share * (nodes$v - centre)^2))
  # Nodes too far apart see only one of themselves.
  least <- (nodes$v[, ncol(nodes$v)] - nodes$v[, 1L]) / (10 * ncol(nodes$v))
  lost <- !is.finite(centre + spread)
  list(centre = replace(centre, lost, 0), spread = replace(pmax(spread, least), lost, 1))
}

# Each group's predicted effect, the mean given its data, and the standard deviation about that.
group_effects <- function(model, theta) {
  theta <- as_rows(theta)
  if (!is.null(model$rebuild)) model <- linear_model_at(model, theta)
  moments <- group_moments(weighed_nodes(model, theta, adapted_nodes(model, theta)))
  lapply(moments, `*`, conditional_terms(model, theta)$sd)
}

# The Hessian is the mean over the nodes of the conditional one, plus the covariance of the
# conditional score (Louis, 1982). `model$frozen` nodes are used as they are.
marginal_loglik <- function(model, theta, order, slots) {
  own <- random_slot(model)
  inner <- slots[seq_len(own - 1L)]
  nodes <- weighed_nodes(model, theta, model$frozen %||% adapted_nodes(model, theta), order, inner)
  total <- blank_loglik(dim(theta), order)
  moving <- which(slots[seq_len(own)])
  for (i in if (order > 0L) seq_along(model$blocks)) {
    block <- model$blocks[[i]]
    block$basis[own] <- list(NULL)
    total <- add_terms(total, model, block, mean_terms(model, nodes, i, moving, order), 1L, moving)
  }
  total$value <- sum(nodes$value)
  if (order == 2L) {
    scores <- conditional_scores(model, nodes, moving)
    total$hessian <- total$hessian + c(crossprod(scores * sqrt(c(nodes$share))))
  }
  total
}

# A block's derivatives, averaged over the nodes. Those in the last slot are the location's times v.
mean_terms <- function(model, nodes, i, moving, order) {
  own <- random_slot(model)
  terms <- nodes$terms[[i]]
  share <- nodes$share[model$blocks[[i]]$group, , drop = FALSE]
  lever <- model$unit * nodes$v[model$blocks[[i]]$group, , drop = FALSE]
  averaged <- function(values, power) {
    weighted <- share * values
    for (again in seq_len(power)) weighted <- weighted * lever
    row_totals(if (anyNA(weighted)) replace(weighted, share == 0, 0) else weighted)
  }
  slot <- replace(seq_len(own), own, 1L)
  first <- second <- list()
  for (j in moving) {
    first[[j]] <- averaged(terms$first[[slot[j]]], j == own)
    second[[j]] <- lapply(seq_len(j), function(k) {
      pair <- sort(slot[c(j, k)])
      if (order == 2L && k %in% moving) {
        averaged(terms$second[[pair[2L]]][[pair[1L]]], sum(c(j, k) == own))
      }
    })
  }
  list(value = 0, first = first, second = second)
}

# For each group and node, the gradient in theta less its mean over the group's nodes.
conditional_scores <- function(model, nodes, moving) {
  own <- random_slot(model)
  scores <- matrix(0, length(nodes$v), length(model$free))
  for (j in which(model$slot %in% moving)) {
    slot <- model$slot[j]
    column <- match(j, model$predictors[[slot]]$index)
    score <- totals_by_group(model, nodes$terms, ncol(nodes$v), function(terms, block) {
      basis <- if (slot < own) block$basis[[slot]]
      terms$first[[if (slot < own) slot else 1L]] * if (is.null(basis)) 1 else basis[, column]
    })
    score <- score * if (slot < own) model$steps[1L, j] else model$unit * nodes$v
    score[nodes$share == 0] <- 0
    scores[, j] <- score - row_totals(nodes$share * score)
  }
  scores
}

# The fewest nodes whose log-likelihood the next larger rule confirms, and the `error` that is left.
enough_nodes <- function(model, theta) {
  counts <- c(3L, 9L, 15L, 25L, 51L, 101L, 201L)
  counts <- counts[counts >= model$nodes]
  value <- function(count) loglik(replace(model, "nodes", count), theta)$value
  now <- value(counts[1L])
  for (i in seq_along(counts)[-1L]) {
    following <- value(counts[i])
    error <- abs(following - now)
    # Three nodes are exact for a normal law, and otherwise too few for the Hessian.
    if (!isTRUE(error > if (counts[i - 1L] == 3L) 1e-8 * (1 + abs(now)) else 1e-4)) break
    now <- following
  }
  list(count = counts[i - 1L], error = error)
}

# The same model with no random intercept.
ungrouped_model <- function(model) {
  model$blocks <- lapply(model$blocks, replace, "group", list(NULL))
  model$nodes <- model$rebuild <- model$penalties <- NULL
  with_predictors(model, model$law, model$predictors[seq_len(model$law$size)])
}
