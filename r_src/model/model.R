# A model is a law, blocks of observations, a predictor for each of the law's slots, and penalties.
# `theta` holds the predictors' coordinates side by side, with a row for each point to be scored. It
# is centred and scaled by the data, so a search meets the same problem in any unit and with
# covariates centred or not.
#
# sample:  one sample, or several joined by `join_samples`. Each row of theta then belongs to one of
#          these `members`, and the model must go through `collapse_ties` before it is evaluated.
# design:  NULL, or model matrices with named columns for log(location), log(spread) and any other
#          parameter: see sides.R. The members share it.
# fixed:   named values that are not estimated.
# penalty: NULL, or what `skew_penalty` gives.
new_model <- function(family, sample, design = NULL, fixed = NULL, penalty = NULL) {
  parameters <- model_parameters(family, design)
  fixed <- check_values(fixed, parameters, "'fixed'")
  if (!is.null(design)) design <- checked_design(family, sample, design_at(design, fixed))
  sides <- parameter_designs(family, design)
  check_shares(family, fixed)
  law <- new_law(family, fixed, names(sides))

  response <- centred_response(family$link, law, sample, sides, fixed)
  residual <- typical_values(response$lower, response$upper)
  member <- if (is.null(design)) sample$member
  unit <- if (is.null(response$zero)) {
    robust_spread(residual, member)
  } else {
    robust_spread(residual[!response$zero], member[!response$zero])
  }
  predictors <- law_predictors(law, response, sides, fixed, unit)
  blocks <- observation_blocks(response, sample, predictors, design[["group"]])
  if (!is.null(design)) {
    predictors <- c(
      predictors, random_predictor(design, fixed, unit),
      unknown_predictors(design, predictors$location, fixed, unit)
    )
  }
  model <- with_predictors(list(
    family = family, link = family$link, kernel = family$kernel, sample = sample, design = design,
    parameters = parameters, fixed = fixed, unit = unit, residual = residual, nobs = sample$nobs,
    blocks = blocks,
    constant = jacobian_constant(family$link, sample),
    plain = is.null(design) && is_uncensored(sample) && !is_compound(family)
  ), law, predictors)
  if (is_compound(family)) model$parameters[names(model$free_extras)] <- model$free_extras
  model$penalties <- c(
    if (!is.null(penalty)) list(skew = shape_penalty(model, penalty)),
    if (length(law$parts) > 1L) list(mixture = mixture_penalty(model)),
    if (length(design_smooths(design))) list(smooths = smooth_penalty(model))
  )
  model$nodes <- design$recipes$location[["group"]]$nodes
  if (length(model$index$unknown)) model$rebuild <- nonlinear_builder(design)
  model
}

checked_design <- function(family, sample, design) {
  if (length(parts_of(family)) > 1L) {
    refuse_extras(
      design, paste0("The mixture '", family$name, "'"), c("group", "smooth", "unknown")
    )
  }
  if (length(c(sample$entry, sample$cutoff))) {
    refuse_extras(design, "Truncation, by 'entry' or 'cutoff',", "group")
  }
  if (!all(is.finite(c(design$location, design$offset)))) {
    stop_data("A term of the formula is not a finite number at that value of its unknown.")
  }
  design
}

# Lays out theta. `extra` are the shapes that have no covariates, which are the coordinates with a
# search range.
with_predictors <- function(model, law, predictors) {
  predictors <- placed_predictors(predictors)
  field <- function(name, like) vapply(predictors, `[[`, like, name, USE.NAMES = FALSE)
  slot <- rep.int(seq_along(predictors), field("size", 0L))
  limits <- field("limits", numeric(2L))
  role <- field("role", "")[slot]
  extra <- role == "shape"
  count <- length(model$unit)
  steps <- matrix(1, count, length(slot))
  steps[, role == "location"] <- model$unit
  for (j in which(role == "unknown")) steps[, j] <- predictors[[slot[j]]]$step
  model[c("law", "predictors", "slot", "free", "lower", "upper", "cells", "steps")] <- list(
    law, predictors, slot, as.character(unlist(lapply(predictors, `[[`, "names"))),
    limits[1L, slot], limits[2L, slot], hessian_cells(slot, length(predictors)), steps
  )
  model$index <- list(
    location = which(role == "location"), spread = which(role == "spread"), extra = which(extra),
    regressed = which(role == "regressed"), unknown = which(role == "unknown")
  )
  model$free_extras <- setNames(lapply(predictors[slot[extra]], `[[`, "shape"), model$free[extra])
  model
}

# The model of one part of a compound family, on the same coordinates.
part_model <- function(model, k) {
  part <- model$law$parts[[k]]
  model$blocks <- lapply(nonzero_blocks(model), function(block) {
    replace(block, c("basis", "base"), list(block$basis[part$slots], block$base[part$slots]))
  })
  model[c("family", "link", "kernel")] <- list(part$family, part$family$link, part$family$kernel)
  model$penalties <- model$rebuild <- NULL
  predictors <- model$predictors[part$slots]
  names(predictors)[1:2] <- c("location", "spread")
  with_predictors(model, part_law(model$law, k), predictors)
}

# Gives each predictor its `index` in theta.
placed_predictors <- function(predictors) {
  before <- 0L
  for (j in seq_along(predictors)) {
    predictors[[j]]$index <- before + seq_len(predictors[[j]]$size)
    before <- before + predictors[[j]]$size
  }
  predictors
}

# For each pair of slots, the Hessian's cells for their coordinates and then the mirrored cells.
hessian_cells <- function(slot, count) {
  place <- matrix(seq_len(length(slot)^2), length(slot))
  mirror <- t(place)
  lapply(seq_len(count), function(j) {
    lapply(seq_len(j), function(k) c(place[slot == j, slot == k], mirror[slot == j, slot == k]))
  })
}

# The family's parameters, with regression coefficients in place of those that have a design.
model_parameters <- function(family, design = NULL) {
  if (is.null(design)) {
    return(family$parameters)
  }
  sides <- parameter_designs(family, design)
  linear <- unlist(lapply(unname(family$parameters), function(parameter) {
    own <- sides[[parameter$name]]$columns
    if (is.null(own)) list(parameter) else lapply(colnames(own), new_parameter)
  }), recursive = FALSE)
  parameters <- by_name(c(
    linear, lapply(random_name(design), new_parameter, 0, closed = c(TRUE, FALSE)),
    lapply(names(design_unknowns(design)), new_parameter)
  ))
  twice <- names(parameters)[duplicated(names(parameters))]
  if (length(twice)) {
    stop_argument(
      "'", family$name, "' already has a parameter '", twice[1L],
      "'. Use another name in the formula."
    )
  }
  parameters
}

# The log-likelihood's term in -log(t), which no parameter touches.
jacobian_constant <- function(link, sample) {
  if (!link$logged) {
    return(0)
  }
  exact <- if (!is.null(sample$upper)) sample$lower == sample$upper
  if (isTRUE(link$zeros)) exact <- (exact %||% TRUE) & sample$lower > 0
  terms <- log(if (is.null(exact)) sample$lower else replace(sample$lower, !exact, 1))
  if (is.null(sample$member)) {
    return(-weighted_sum(terms, sample$weights))
  }
  -member_sums(terms * (sample$weights %||% 1), sample$member)
}

# The model with any kink rounded off over `width`.
rounded_model <- function(model, width) {
  replace(model, "law", list(model$law$rounded(width)))
}

# Known shapes may give a member that is smooth, though others in its family are not. Only an exact
# observation can sit on a kink.
is_kinked <- function(model) {
  for (part in model$law$parts) {
    kernel <- part$family$kernel
    if (is.null(kernel$smooth)) next
    par <- part$law$par
    kinked <- length(part$shapes) > 0L || kernel$kinked(par) ||
      abs(kernel$curvature(0, par, kernel$score(0, par))) > 1e6
    if (kinked) {
      return(model$blocks[[1L]]$kind == "exact")
    }
  }
  FALSE
}

# Which of the extra parameters declare `what`, as positions in theta.
extras_with <- function(model, what) {
  model$index$extra[!vapply(model$free_extras, function(one) is.null(one[[what]]), TRUE)]
}
