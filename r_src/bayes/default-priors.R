# The prior of a whole model. Every default is proper: under 1 / alpha and 1 / beta the posterior
# is not, since a Birnbaum-Saunders likelihood levels off as beta runs away, and censoring or ties
# do the same for other links. The defaults take their centre and width from the data, so a change
# of unit changes nothing else.

# Returns `each`, a prior by name for every parameter that has one of its own; `joint`, the prior
# of the remaining regression coefficients; `vague`, the centre and width of each location and
# spread default on the model's coordinates; and `text`, all of them in words.
model_priors <- function(model, priors = NULL) {
  stated <- if (is.character(priors)) {
    check_choice(priors, "jeffreys", "priors")
    jeffreys_priors(model)
  } else {
    check_priors(priors, model)
  }
  vague <- vague_coordinates(model)
  each <- c(scalar_priors(model, vague), lapply(model$free_extras, default_extra_prior, model$link))
  each[names(stated)] <- stated
  joint <- !model$free %in% names(each)
  text <- vapply(model$free, function(name) {
    own <- each[[name]]
    if (is.null(own)) joint_prior_text(model, vague, name) else format.pybsr_prior(own)
  }, "")
  vague$used <- !model$free %in% c(names(stated), names(model$free_extras))
  list(
    each = each, joint = if (any(joint)) joint_prior(model, vague, joint), vague = vague,
    text = text
  )
}

check_priors <- function(priors, model) {
  if (length(priors) == 0L) {
    return(list())
  }
  named <- !is.null(names(priors)) && !anyDuplicated(names(priors))
  if (!is.list(priors) || !named || !all(vapply(priors, inherits, TRUE, "pybsr_prior"))) {
    stop_argument("'priors' must be \"jeffreys\", or a list with one prior for each name in it.")
  }
  unknown <- setdiff(names(priors), model$free)
  if (length(unknown)) {
    stop_argument(
      "'priors' names ", quoted(unknown), ", but the parameters to sample are ",
      quoted(model$free), "."
    )
  }
  Map(function(prior, parameter) {
    prior <- new_prior(prior$kind, prior_values(prior), prior$lower, prior$upper)
    check_prior_fits(prior, parameter, parameter$name %in% names(model$free_extras))
  }, priors, model$parameters[names(priors)])
}

check_prior_fits <- function(prior, parameter, is_extra) {
  stated <- paste0("The prior ", format.pybsr_prior(prior), " for '", parameter$name, "'")
  if (diff(prior_support(prior, parameter)) <= 0) {
    stop_argument(
      stated, " lies outside its range, ", format(parameter$lower), " to ", format(parameter$upper),
      "."
    )
  }
  if (is_extra && !is_proper_prior(prior, parameter)) {
    stop_argument(
      stated, " is improper, and so would the posterior be: the likelihood levels off in an extra ",
      "parameter. Give it both ends."
    )
  }
  prior
}

# Distinct values are used, since a crowd censored at one time says little about the spread.
vague_coordinates <- function(model) {
  distinct <- unique(model$residual[is.finite(model$residual)])
  spread <- robust_spread(distinct)
  links <- rep(
    lapply(model$law$parts, `[[`, "link"), lengths(lapply(model$law$parts, `[[`, "slots"))
  )
  each <- lapply(seq_along(model$predictors), function(j) {
    predictor <- model$predictors[[j]]
    link <- links[j][[1L]]
    # A narrower prior keeps a small sample off the Birnbaum-Saunders likelihood's level ridge.
    reach <- if (isTRUE(link$logged)) (if (link$curved) 3 else 10) * max(1, spread) else 30 * spread
    own <- switch(predictor$role,
      location = c(median(distinct), reach) / model$unit,
      spread = c(log(link$bend(spread) / model$unit), 3),
      regressed = c(0, 3),
      c(NA, NA)
    )
    list(centre = predictor$level * own[1L], width = rep(own[2L], predictor$size))
  })
  bind_batches(each)
}

# The defaults for a location or spread that has no covariates.
scalar_priors <- function(model, vague) {
  priors <- list()
  for (predictor in model$predictors) {
    if (predictor$size == 0L || !is.null(predictor$basis) || predictor$role == "shape") next
    j <- predictor$index
    centre <- drop(predictor_coefficients(predictor, vague$centre[j]))
    width <- abs(drop(predictor$map)) * predictor$step * vague$width[j]
    priors[[predictor$names]] <- if (predictor$role == "spread") {
      prior_lognormal(centre, width)
    } else if (model$link$logged) {
      prior_lognormal(log(predictor$centre) + centre, width)
    } else {
      prior_normal(predictor$centre + centre, width)
    }
  }
  priors
}

# Each lives on the range that maximum likelihood searches.
default_extra_prior <- function(parameter, link) {
  ends <- parameter$search
  if (!is.null(parameter$prior)) {
    new_prior(parameter$prior$kind, parameter$prior$values, ends[1L], ends[2L])
  } else if (is.finite(parameter$lower) && is.finite(parameter$upper)) {
    prior_uniform(ends[1L], ends[2L])
  } else if (parameter$lower < 0) {
    prior_normal(0, 10, ends[1L], ends[2L])
  } else {
    # With no spread parameter, an extra one must reach as far as a spread would.
    prior_lognormal(0, if (is.null(link$spread) || parameter$widens) 6 else 2, ends[1L], ends[2L])
  }
}

# Zellner's g-prior, which is spherical on the model's coordinates and so blind to how covariates
# are scaled or centred. It is conditioned on the coefficients that have a prior of their own, by
# projecting out the directions that move them.
# The log-density is -|(theta - centre) %*% root|^2 / 2.
joint_prior <- function(model, vague, joint) {
  linear <- which(!is.na(vague$width))
  own <- !joint[linear]
  moving <- t(coordinate_map(model)[linear[own], linear, drop = FALSE]) * vague$width[linear]
  rest <- qr.Q(qr(moving, tol = 0), complete = TRUE)[, sum(own) + seq_len(sum(!own)), drop = FALSE]
  list(index = linear, centre = vague$centre[linear], root = rest / vague$width[linear])
}

joint_prior_text <- function(model, vague, name) {
  j <- match(name, model$free)
  predictor <- model$predictors[[model$slot[j]]]
  row <- match(name, predictor$names)
  width <- vague$width[j] * predictor$step * sqrt(sum(predictor$map[row, ]^2))
  centre <- predictor_coefficients(predictor, vague$centre[predictor$index])[row]
  centre <- zapsmall(c(centre, width), 10L)[1L]
  paste("g-prior, with margin", format.pybsr_prior(prior_normal(centre, width)))
}
