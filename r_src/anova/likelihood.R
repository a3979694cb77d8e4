# The one-way likelihood at a given skew, for standardised residuals `r` with a row for each data
# set. A point is `z = tau * r - eta[group]`. The log-likelihood is concave in (eta, tau), so it
# has one maximum, and its Hessian is an arrowhead that is solved group by group.

skew_normal_mean <- function(skew) {
  half_normal_mean * slant_to_delta(skew)
}

skew_normal_variance <- function(skew) {
  1 - skew_normal_mean(skew)^2
}

# The moment estimate. A steep density allows almost nothing beyond its edge, so there the start
# moves to put the edge beside each group's extreme value.
oneway_start <- function(r, sizes, skew) {
  side <- ifelse(skew < 0, -1, 1)
  edge <- r[, cumsum(sizes) - sizes + 1L, drop = FALSE]
  edge[skew < 0, ] <- -r[skew < 0, cumsum(sizes), drop = FALSE]
  steepness <- abs(skew) / rep(sizes, each = nrow(r))
  margin <- (sqrt(2 * log1p(steepness)) - 1 - sqrt(log1p(1 / steepness))) / abs(skew)
  moment <- -abs(skew_normal_mean(skew)) / sqrt(skew_normal_variance(skew))
  location <- pmin(edge - margin, moment)
  sharp <- steepness > 1
  location[sharp] <- (edge - margin)[sharp]
  tau <- 1 / sqrt(1 + drop(location^2 %*% sizes) / ncol(r))
  list(eta = side * location * tau, tau = tau)
}

# The log-likelihood, its slope in the skew, and Newton's step. The step in tau solves the
# likelihood equation, or with `reweighted` the equation mean(z^2) = 1.
oneway_step <- function(r, sizes, skew, eta, tau, reweighted) {
  total <- ncol(r)
  z <- tau * r - over_groups(eta, sizes)
  at <- skew_normal_score(z, skew)
  weight <- -skew_normal_curvature(skew, at)
  mass <- group_totals(weight, sizes)
  centre <- group_totals(weight * r, sizes) / mass
  alone <- -group_totals(at$dz, sizes) / mass
  centred <- r - over_groups(centre, sizes)
  curvature <- total / tau^2 + rowSums(weight * centred^2)
  tau_step <- if (reweighted) {
    ((total - rowSums(z^2)) / 2 + rowSums(z * over_groups(alone, sizes))) / rowSums(z * centred)
  } else {
    (total / tau + rowSums(at$dz * centred)) / curvature
  }
  list(
    eta = eta, tau = tau, eta_step = alone + centre * tau_step, tau_step = tau_step,
    loglik = total * log(tau) + rowSums(at$value), slope = rowSums(z * at$mills),
    distance = (rowSums(mass * alone^2) + curvature * tau_step^2) / total
  )
}

# Newton's method on every row at once. A row halves its step until it does better.
oneway_solve <- function(r, sizes, skew, start = oneway_start(r, sizes, skew), reweighted = FALSE) {
  state <- oneway_step(r, sizes, skew, start$eta, start$tau, reweighted)
  share <- rep(1, nrow(r))
  for (iteration in 1:200) {
    open <- which(state$distance > 1e-17)
    if (length(open) == 0L) break
    from <- pick_rows(state, open)
    reach <- share[open] / pmax(1, -2 * from$tau_step / from$tau)
    trial <- oneway_step(
      r[open, , drop = FALSE], sizes, skew[open], from$eta + reach * from$eta_step,
      from$tau + reach * from$tau_step, reweighted
    )
    better <- which(if (reweighted) {
      trial$distance < from$distance
    } else {
      trial$loglik > from$loglik - 1e-13 * ncol(r)
    })
    state <- put_rows(state, open[better], pick_rows(trial, better))
    share[open] <- replace(share[open] / 2, better, 1)
  }
  list(
    eta = state$eta + state$eta_step, tau = state$tau + state$tau_step, loglik = state$loglik,
    slope = state$slope, settled = state$distance < 1e-12 & !is.na(state$distance)
  )
}
