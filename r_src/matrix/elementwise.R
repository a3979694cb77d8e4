# The method of Sanchez et al. (2015): each entry's margin is a univariate law, and is fitted alone.
# That is consistent, but it is the joint maximum only for the normal kernel.

# What `choose_degrees` needs to know of this method. `place(cell)` names an entry.
elementwise_method <- function(problem, place) {
  family <- get_family(problem$family$name)
  columns <- t(problem$cells)
  at <- function(nu, near = NULL) {
    fits <- estimate_many(family, columns, fixed = if (nu < Inf) c(nu = nu))
    params <- fits$params
    point <- list(
      mu = deviation(family$link, params[, "beta"], problem$centre), sigma = params[, "alpha"],
      nu = nu, variances = unname(fits$se / params[, c("alpha", "beta")])[, 2:1, drop = FALSE]^2
    )
    loglik <- sum(joint_logliks(problem, point, nu))
    c(point, list(loglik = loglik), elementwise_verdict(fits, place))
  }
  list(
    least = 0, at = at, variances = function(point) point$variances,
    with_degrees = function(point, sides, step) {
      two_step_variances(problem, family, point, sides, step)
    }
  )
}

elementwise_verdict <- function(fits, place) {
  doubtful <- which(fits$status != "converged")
  if (length(doubtful) == 0L) {
    return(verdict("converged"))
  }
  first <- doubtful[1L]
  verdict(
    fits$status[first], "The fit of ", place(first),
    if (length(doubtful) > 1L) paste0(" (and ", length(doubtful) - 1L, " more)"),
    " did not converge. ", fits$message[first]
  )
}

# nu maximises the joint likelihood along a path that the margins chose, so the curvature of that
# likelihood alone would overstate what is known. This is the sandwich of the two steps, from each
# specimen's influence on them.
two_step_variances <- function(problem, family, point, sides, step) {
  terms <- exact_terms(family, problem$y - point$mu, log(point$sigma), list(nu = point$nu), 2L)
  curvature <- lapply(terms[c("mm", "ms", "ss")], rowSums)
  determinant <- curvature$mm * curvature$ss - curvature$ms^2
  on_mu <- (curvature$ms * terms$s - curvature$ss * terms$m) / determinant
  on_s <- (curvature$ms * terms$m - curvature$mm * terms$s) / determinant

  along <- function(f) (f(sides[[2L]]) - f(sides[[1L]])) / (2 * step)
  score <- along(function(side) joint_logliks(problem, side, side$nu))
  coupling <- along(function(side) {
    joint <- joint_terms(problem, side, 1L)
    cbind(rowSums(joint$m), rowSums(joint$s))
  })
  information <- (2 * point$loglik - sides[[1L]]$loglik - sides[[2L]]$loglik) / step^2
  on_nu <- (score + colSums(coupling[, 1L] * on_mu + coupling[, 2L] * on_s)) / information

  slopes <- path_slopes(sides, step)
  total <- function(own, slope) rowSums((own + outer(slope, on_nu))^2)
  list(
    linear = cbind(total(on_mu, slopes[, 1L]), total(on_s, slopes[, 2L])),
    nu = if (information > 0) sum(on_nu^2) else NaN
  )
}
