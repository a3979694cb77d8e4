# The posterior of a model under the prior that every family shares: flat in the median of log(t)
# and in the log of its interquartile range, and proper in each shape.
#
# It is a target for `log_posterior`, in coordinates x that make it nearly normal:
#
#   shapes    each one's normal score under its prior
#   spread    the spread's coordinates, with the kernel's own width taken out
#   location  the median's distance from `anchor`, in interquartile ranges
#
# The last is the pivot of a location-scale family, so there is no funnel in a small sample.
flat_target <- function(model, anchor) {
  sizes <- lengths(model$index[c("extra", "spread", "location")])
  list(
    model = model, anchor = anchor, size = sum(sizes), locate = flat_points,
    axes = split(seq_len(sum(sizes)), factor(rep(names(sizes), sizes), names(sizes))),
    shapes = lapply(model$free_extras, shape_from_score, model$kernel)
  )
}

# function(x) -> the parameter. One that sets the spread has no prior of its own, and x is then its
# working value.
shape_from_score <- function(parameter, kernel) {
  scale <- parameter$scale
  value <- if (parameter$widens) scale$from else parameter$plausible
  if (is.null(value)) {
    start <- scale$to(kernel$starts(30)[[1L]]$par[[parameter$name]])
    value <- function(score) scale$from(start + score)
  }
  function(x) pmin.int(pmax.int(value(x), parameter$search[1L]), parameter$search[2L])
}

# As `target_points`, with `cutoff`, the part of the log prior that `flat_cutoff` gives.
flat_points <- function(target, x) {
  model <- target$model
  link <- model$link
  axes <- target$axes
  shape <- flat_shapes(target, x[, axes$extra, drop = FALSE])
  z <- shape$quartiles
  width <- z[, 3L] - z[, 1L]
  spread <- x[, axes$spread, drop = FALSE] - outer(log(width), model$predictors$spread$level)
  raised <- drop(spread %*% model$predictors$spread$level)
  sigma <- exp(mean_slots(model, 0 * model$slot)$spread + raised)
  u <- link$unbend(sigma * z)
  iqr <- u[, 3L] - u[, 1L]
  log_prior <- shape$log_prior
  if (link$curved && length(axes$spread)) {
    growth <- sigma * z * exp(-link$log_slope(u))
    log_prior <- log_prior + log((growth[, 3L] - growth[, 1L]) / iqr)
  }

  pivot <- x[, axes$location, drop = FALSE]
  shift <- pivot * iqr
  log_prior <- log_prior + ncol(pivot) * log(iqr / model$unit)
  level <- model$predictors$location$level
  if (sum(level^2) > 1 - 1e-8) {
    # Measured in z, the level keeps straight the ridge on which a curved link's beta runs away.
    along <- drop(pivot %*% level)
    moved <- link$unbend(sigma * (z[, 2L] - width * along))
    shift <- shift - outer(along * iqr + moved, level)
    log_prior <- log_prior + log(sigma * width / iqr) - link$log_slope(moved)
  }
  cutoff <- flat_cutoff(model, iqr, pivot)
  list(
    theta = cbind(rep(target$anchor, each = nrow(x)) + shift / model$unit, spread, shape$working),
    log_prior = log_prior + cutoff, cutoff = cutoff
  )
}

# A likelihood can level off: as beta runs away, with one failure, or under late entry. So the flat
# prior falls away past an interquartile range of 8 in log(t), which is a factor of 3000; below a
# 3000th of the data's own; and 20 interquartile ranges from the data.
flat_cutoff <- function(model, iqr, pivot) {
  widest <- if (model$link$logged) 8 else 3000 * model$unit
  -log1p((iqr / widest)^4) - log1p((model$unit / (3000 * iqr))^4) -
    log1p((rowSums(pivot^2) / 400)^2)
}

# The extra parameters' `working` values, the kernel's `quartiles`, and the log prior.
flat_shapes <- function(target, x) {
  extras <- target$model$free_extras
  values <- shape_values(target, x)
  quartiles <- shape_quartiles(target, x)
  log_width <- function(z) log(z[, 3L] - z[, 1L])
  log_prior <- 0
  for (j in seq_along(extras)) {
    log_prior <- log_prior + if (extras[[j]]$widens) {
      moved <- shape_quartiles(target, x + 1e-4 * (col(x) == j))
      log(abs(log_width(moved) - log_width(quartiles)) / 1e-4)
    } else {
      dnorm(x[, j], log = TRUE)
    }
    x[, j] <- extras[[j]]$scale$to(values[[j]])
  }
  list(working = x, quartiles = quartiles, log_prior = log_prior)
}

shape_values <- function(target, x) {
  Map(function(value, j) value(x[, j]), target$shapes, seq_along(target$shapes))
}

shape_quartiles <- function(target, x) {
  law <- target$model$law
  par <- replace(law$par, names(target$shapes), shape_values(target, x))
  kernel_quartiles(law$kernel, par, nrow(x))
}

# A rough fit that places every family's first guess: the logistic law, whose likelihood has one
# peak and is little moved by outliers, held loosely to the data's own centre and spread.
#
# `anchor` is where the location is best known, that is, uncorrelated with the spread. `centre` and
# `covariance` are in the spread and location coordinates of `flat_target`.
flat_pilot <- function(model) {
  own <- model$link
  link <- new_link("pilot", own$location, own$spread %||% "spread", own$power, own$logged)
  held <- model$fixed[names(model$fixed) %in% c(own$location, colnames(model$design$location))]
  family <- new_family("pilot", link, get_family("log_logistic")$kernel)
  pilot <- collapse_ties(new_model(family, model$sample, model$design, held))
  location <- pilot$index$location
  spread <- pilot$index$spread
  precision <- c(rep(1e-4, length(location)), rep(0.1, length(spread)))
  pilot$penalties <- list(ridge = ridge_penalty(precision))
  peak <- climb(pilot, 0 * precision, most = 40L)
  covariance <- matrix(invert_rows(-peak$hessian, !peak$active), length(precision))
  if (anyNA(covariance)) {
    covariance <- diag(length(precision))
  }
  level <- pilot$predictors$spread$level
  with_spread <- drop(covariance[, spread, drop = FALSE] %*% level)
  offset <- with_spread[location] / max(sum(with_spread[spread] * level), 1e-300)
  widened <- peak$theta[spread] + level * log(2 * log(3))
  iqr <- 2 * log(3) * exp(mean_slots(pilot, peak$theta)$spread)
  pivot <- offset * model$unit / iqr
  map <- diag(length(precision))
  map[location, ] <- cbind(diag(model$unit / iqr, length(location)), -outer(pivot, level))
  map <- map[c(spread, location), , drop = FALSE]
  list(
    anchor = peak$theta[location] - offset, iqr = iqr, centre = c(widened, pivot),
    covariance = map %*% covariance %*% t(map), spread = seq_along(spread)
  )
}

# The pilot as a first guess at a target's mode.
flat_guess <- function(target, pilot) {
  model <- target$model
  axes <- target$axes
  centre <- numeric(target$size)
  covariance <- diag(1 / (1 + model$nobs / 20), target$size)
  same <- length(axes$spread) == length(pilot$spread)
  to <- c(if (same) axes$spread, axes$location)
  from <- c(if (same) pilot$spread, length(pilot$spread) + seq_along(axes$location))
  centre[to] <- pilot$centre[from]
  covariance[to, to] <- pilot$covariance[from, from]
  for (j in which(vapply(model$free_extras, `[[`, TRUE, "widens"))) {
    parameter <- model$free_extras[[j]]
    start <- model$kernel$starts(model$nobs, pilot$iqr / 1.35)[[1L]]
    ends <- parameter$limits + c(1, -1)
    centre[j] <- min(max(parameter$scale$to(start$par[[parameter$name]]), ends[1L]), ends[2L])
  }
  list(centre = centre, root = t(new_component(1, centre, covariance)$root))
}
