# A matrix-variate fit of checked specimens, by either method and with nu given or chosen.
#
# A method is a list of
#   at(nu, near)                      the point it gives: mu, sigma, nu, loglik, status and message.
#                                     Given a point `near`, it may follow that peak and try no other
#   least                             the smallest nu at which it is worth trying
#   variances(point)                  those of mu and log(sigma), as two columns, if nu is known
#   with_degrees(point, sides, step)  list(linear, nu): the same, and that of nu on its working
#                                     scale, given the points one `step` either side on that scale

# `nu` is Inf for a normal kernel, and NULL to choose it.
estimate_matrix <- function(specimens, family, nu, method) {
  problem <- joint_problem(family, specimen_cells(specimens))
  steps <- if (method == "joint") {
    joint_method(problem)
  } else {
    elementwise_method(problem, function(cell) cell_place(specimens, cell))
  }
  point <- if (is.null(nu)) choose_degrees(steps) else steps$at(nu)
  variances <- matrix_variances(steps, point, chosen = is.null(nu))
  if (point$status == "converged" && !all(is.finite(unlist(variances)))) {
    point[c("status", "message")] <- verdict("failed", "The likelihood is flat at its top.")
  }
  params <- c(joint_params(problem, point), if (family$heavy) list(nu = point$nu))
  se <- matrix_errors(problem, params, variances, chosen = is.null(nu))
  shaped <- function(values) {
    per_entry <- entry_parameters(family)
    values[per_entry] <- lapply(values[per_entry], function(entries) {
      in_shape(unname(entries), dim(specimens$data)[-1L])
    })
    values[intersect(names(family$parameters), names(values))]
  }
  c(list(params = shaped(params), se = shaped(se)), point[c("loglik", "status", "message")])
}

degrees_step <- 1e-3

# The highest point of a grid over the search range, refined between its neighbours.
choose_degrees <- function(steps) {
  parameter <- parameter_degrees("nu")
  range <- c(max(parameter$search[1L], steps$least), parameter$search[2L])
  height <- function(point) if (point$status == "converged") point$loglik else -1e300
  grid <- c(range[1L], 2^(0:7), range[2L])
  grid <- unique(grid[grid >= range[1L]])
  points <- lapply(grid, steps$at)
  best <- which.max(vapply(points, height, 0))
  if (points[[best]]$status != "converged") {
    return(points[[length(points)]])
  }
  around <- parameter$scale$to(grid[c(max(best - 1L, 1L), min(best + 1L, length(grid)))])
  point <- points[[best]]
  at <- function(working) steps$at(parameter$scale$from(working), point)
  inner <- at(optimize(function(w) height(at(w)), around, maximum = TRUE, tol = 1e-6)$maximum)
  if (!point$nu %in% range || height(inner) > height(point) + 1e-8) {
    return(inner)
  }
  point[c("status", "message")] <- verdict(
    "boundary", "The likelihood is highest at the limit of the search, nu = ",
    format(point$nu, digits = 7), ", where there is no standard error."
  )
  point
}

# list(linear), with `nu` too if it was chosen inside its range.
matrix_variances <- function(steps, point, chosen) {
  undefined <- list(linear = matrix(NaN, length(point$mu), 2L))
  if (!point$status %in% c("converged", "boundary")) {
    return(undefined)
  }
  if (!chosen || point$status == "boundary") {
    return(list(linear = steps$variances(point)))
  }
  scale <- scale_degrees()
  working <- scale$to(point$nu)
  step <- min(degrees_step, -working / 2)
  sides <- lapply(scale$from(working + c(-step, step)), steps$at, point)
  if (any(vapply(sides, `[[`, "", "status") != "converged")) {
    return(undefined)
  }
  variances <- steps$with_degrees(point, sides, step)
  if (isTRUE(variances$nu > 0)) variances else undefined
}

# How mu and log(sigma) move with nu, on its working scale.
path_slopes <- function(sides, step) {
  cbind(sides[[2L]]$mu - sides[[1L]]$mu, log(sides[[2L]]$sigma / sides[[1L]]$sigma)) / (2 * step)
}

matrix_errors <- function(problem, params, variances, chosen) {
  link <- problem$link
  slope <- function(name) problem$family$parameters[[name]]$scale$slope(params[[name]])
  errors <- sqrt(variances$linear)
  spread <- errors[seq_along(params[[link$spread]]), 2L] / link$power
  c(
    setNames(
      list(slope(link$location) * problem$unit * errors[, 1L], slope(link$spread) * spread),
      c(link$location, link$spread)
    ),
    if (chosen) list(nu = slope("nu") * sqrt(variances$nu %||% NaN))
  )
}
