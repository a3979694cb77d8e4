# The verdict on a point that a search or an algorithm ended at:
#
#   converged   a maximum inside the search range
#   boundary    the highest point of the search range is on its edge
#   no_maximum  the likelihood rises without end, or towards a limit that is no distribution
#   failed      none of these could be shown

verdict <- function(status, ...) {
  list(status = status, message = paste0(character(), ..., collapse = ""))
}

judge <- function(model, state) {
  if (state$value == -Inf) {
    return(verdict("failed", "The likelihood is zero, to machine precision, at every start."))
  }
  found <- collapse_verdict(model, state) %||% runaway_verdict(model, state) %||%
    boundary_verdict(model, state)
  if (!is.null(model$kernel$smooth) || state$settled) {
    return(found %||% verdict("converged"))
  }
  unsettled_verdict(state, found)
}

unsettled_verdict <- function(state, found) {
  stationary <- state$usable && state$gain < 1e-6
  if (!is.null(found) && (found$status == "no_maximum" || stationary)) {
    found
  } else if (stationary) {
    verdict("failed", "The likelihood is flat at its top: these data do not fix every parameter.")
  } else {
    verdict("failed", "The search stopped where the likelihood was still rising.")
  }
}

collapse_verdict <- function(model, state) {
  spread <- model$index$spread
  if (length(spread) == 0L) {
    return(NULL)
  }
  tie <- collapsing_tie(model)
  if (!is.null(tie)) {
    return(verdict(
      "no_maximum", "The likelihood is unbounded: a heavy tail lets the density collapse to a ",
      "spike on the ", counted(tie$count, "observation"), " at ", format(tie$value, digits = 7), "."
    ))
  }
  if (min(along_basis(model$spread$basis, state$theta[spread])) < -25) {
    verdict("no_maximum", "The likelihood rises without end as the density collapses to a spike.")
  }
}

# As sigma shrinks with the location on k tied values, each gains log(1 / sigma) and each other
# observation loses that times the tail's power. The heaviest tail allowed decides who wins.
collapsing_tie <- function(model) {
  power <- spike_power(model)
  sample <- model$sample
  if (power == Inf || !is.null(model$design) || !is.null(sample$entry)) {
    return(NULL)
  }
  untied <- is.null(sample$upper) && is.null(sample$weights) && !anyDuplicated(sample$lower)
  if (untied && (sample$nobs - 1) * power >= 1) {
    return(NULL)
  }
  upper <- sample$upper %||% sample$lower
  weights <- sample$weights %||% rep(1, length(upper))
  exact <- sample$lower == upper
  if (model$location$size == 0L) {
    exact <- exact & upper == model$location$centre
  }
  if (!any(exact)) {
    return(NULL)
  }
  sorted <- which(exact)[order(upper[exact])]
  last <- c(diff(upper[sorted]) != 0, TRUE)
  counts <- diff(c(0, cumsum(weights[sorted])[last]))
  value <- upper[sorted][last][which.max(counts)]
  others <- sum(weights[sample$lower > value | upper < value])
  if (max(counts) > others * power) list(value = value, count = max(counts))
}

spike_power <- function(model) {
  heaviest <- model$par
  for (one in model$free_extras) {
    heaviest[[one$name]] <- min(max(one$search[1L], 0), one$search[2L])
  }
  model$kernel$tails(heaviest)$spike
}

# A location or spread coefficient that the data do not hold is pushed further the way it leans.
# If the likelihood does not fall, there is no maximum.
runaway_verdict <- function(model, state) {
  linear <- c(model$index$location, model$index$spread)
  if (!is.null(model$kernel$smooth)) {
    if (model$plain) {
      return(NULL)
    }
    model <- rounded_model(collapse_ties(model), 0.01)
    state <- climb_newton(model, state$theta, held = which(!state$active))
  }
  if (length(linear) == 0L || !state$usable || firmly_held(state, linear)) {
    return(NULL)
  }
  direction <- flattest_direction(state)
  j <- linear[which.max(abs(direction[linear]))]
  reach <- if (j %in% model$index$location) 4 * max(1, 1 / model$unit) else 4
  lean <- if (state$theta[j] < 0) -1 else 1
  target <- max(state$theta[j] + lean * reach, model$lower[j])
  trial <- walk_to(model, state, j, target, which(!state$active))
  # A ridge on which an extra parameter makes up the difference ends at that parameter's limit.
  compensated <- any(abs(trial$theta - state$theta)[model$index$extra] > 2) &&
    walk_to(model, state, j, target, model$index$extra)$value < state$value - 1
  if (trial$value > state$value - 1e-6 && !compensated) {
    verdict("no_maximum", runaway_message(model, state$theta, trial$theta))
  }
}

firmly_held <- function(state, linear) {
  state$settled && isTRUE(max(diag(state_covariance(state))[linear]) < 1e4)
}

flattest_direction <- function(state) {
  active <- state$active
  if (!any(active)) {
    return(state$step)
  }
  parts <- eigen(-state$hessian[active, active, drop = FALSE], symmetric = TRUE)
  replace(state$step, active, parts$vectors[, sum(active)])
}

runaway_message <- function(model, from, to) {
  index <- c(model$index$location, model$index$spread)
  map <- working_jacobian(model, natural_params(model, from))$map
  change <- drop(map %*% (to - from))[index]
  relative <- abs(change) / sqrt(rowSums(map^2))[index]
  moving <- which(relative > 0.1 * max(relative))
  paste0(
    "The likelihood has no maximum: it keeps rising as ",
    paste(model$free[moving], ifelse(change[moving] > 0, "grows", "falls"), collapse = " and "),
    ". The values shown are where the search stopped."
  )
}

limited_extras <- function(model, theta) {
  extra <- model$index$extra
  extra[theta[extra] <= model$lower[extra] | theta[extra] >= model$upper[extra]]
}

boundary_verdict <- function(model, state) {
  names <- model$free[limited_extras(model, state$theta)]
  if (length(names)) {
    values <- vapply(extra_values(model, state$theta)[names], format, "", digits = 7)
    verdict(
      "boundary", "The likelihood is highest at the limit of the search, ",
      paste(names, "=", values, collapse = " and "), ", where there is no standard error.",
      simpler_family_advice(model, state$theta, names)
    )
  }
}

# A family may reduce to another in more than one way, and so list it more than once.
simpler_family_advice <- function(model, theta, limited) {
  par <- extra_values(model, theta)
  reached <- vapply(model$family$nests, function(values) {
    length(values) > 0L && all(names(values) %in% limited) &&
      all(abs(atan(values) - atan(unlist(par[names(values)]))) < 1e-5)
  }, TRUE)
  if (any(reached)) paste0(" There it is the simpler '", names(which(reached))[1L], "' family.")
}
