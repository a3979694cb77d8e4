# The joint maximum of the likelihood for a given nu, and its standard errors.
#
# A point is list(mu, sigma), each with a value for every entry and relative to that entry's
# centre, as `y` is.

joint_problem <- function(family, cells) {
  middle <- (ncol(cells) + 1L) %/% 2L
  centre <- matrix(cells[order(row(cells), cells)], ncol(cells))[middle, ]
  y <- deviation(family$link, cells, centre)
  # Squares of data in an extreme unit would overflow. Log ratios have no unit.
  unit <- if (family$link$logged) 1 else max(abs(y))
  list(
    family = family, link = family$link, cells = cells, centre = centre, unit = unit, y = y / unit
  )
}

joint_params <- function(problem, point) {
  link <- problem$link
  sigma <- problem$unit * if (problem$family$shared) point$sigma[1L] else point$sigma
  location <- from_deviation(link, problem$unit * point$mu, problem$centre)
  setNames(list(location, sigma^(1 / link$power)), c(link$location, link$spread))
}

joint_z <- function(problem, point) {
  problem$link$bend(problem$y - point$mu) / point$sigma
}

# Each specimen's log-likelihood, with every constant.
joint_logliks <- function(problem, point, nu) {
  link <- problem$link
  z <- joint_z(problem, point)
  jacobian <- link$log_slope(problem$y - point$mu) - log(point$sigma) - log(problem$unit) -
    if (link$logged) log(problem$cells) else 0
  spherical_logpdf(colSums(z * z), nrow(z), nu) + colSums(array(jacobian, dim(z)))
}

# The expected precision of each specimen: the E-step.
specimen_weights <- function(z, nu) {
  if (nu == Inf) rep(1, ncol(z)) else (nu + nrow(z)) / (nu + colSums(z * z))
}

# The M-step. Its weights are scaled to sum to 1, which leaves the maximum where it is and takes
# far fewer steps to reach it (Kent, Tyler and Vardi, 1994). On a curved link the location takes one
# Newton step on a function that lies below the likelihood.
joint_step <- function(problem, mu, weights) {
  link <- problem$link
  share <- weights / sum(weights)
  g <- link$bend(problem$y - mu)
  if (link$curved) {
    slope <- sqrt(1 + link$curvature * g * g)
    square <- drop((g * g) %*% share)
    score <- drop((g * slope) %*% share) - square * link$curvature * rowMeans(g / slope)
    mu <- mu + score / (1 + 2 * link$curvature * square)
  } else {
    mu <- mu + drop(g %*% share)
  }
  square <- drop(link$bend(problem$y - mu)^2 %*% share)
  list(mu = mu, sigma = sqrt(if (problem$family$shared) rep(mean(square), length(mu)) else square))
}

# EM from `point`. Adds its `loglik`, and `outcome`: "settled", "collapsed" or "moving".
climb_joint <- function(problem, point, nu, tolerance, most = 3000L) {
  least <- point$sigma * exp(-25)
  outcome <- "moving"
  for (iteration in seq_len(most)) {
    last <- point
    point <- joint_step(problem, point$mu, specimen_weights(joint_z(problem, point), nu))
    if (!isTRUE(all(point$sigma > least))) {
      return(list(mu = last$mu, sigma = last$sigma, loglik = Inf, outcome = "collapsed"))
    }
    moved <- c((point$mu - last$mu) / pmin.int(point$sigma, 1), point$sigma / last$sigma - 1)
    if (max(abs(moved)) < tolerance) {
      outcome <- "settled"
      break
    }
  }
  c(point, list(loglik = sum(joint_logliks(problem, point, nu)), outcome = outcome))
}

even_start <- function(problem) {
  joint_step(problem, rowMeans(problem$y), rep(1, ncol(problem$y)))
}

# A heavy tail can prefer one cluster of specimens to the middle of them all, so EM also starts at
# the specimens with the closest neighbours, each from another cluster than the last.
joint_starts <- function(problem) {
  even <- even_start(problem)
  if (!problem$family$heavy) {
    return(list(even))
  }
  z <- joint_z(problem, even)
  neighbours <- max(2L, ceiling(0.3 * ncol(z)))
  distances <- function(anchor) colSums((z - z[, anchor])^2)
  reach <- function(anchor) sort.int(distances(anchor), partial = neighbours)[neighbours]
  candidates <- unique(round(seq(1, ncol(z), length.out = 100L)))
  candidates <- candidates[order(vapply(candidates, reach, 0))]
  starts <- list(even)
  while (length(candidates) && length(starts) < 4L) {
    anchor <- candidates[1L]
    nearness <- distances(anchor) / max(reach(anchor), 1e-6)
    starts <- c(starts, list(joint_step(problem, problem$y[, anchor], 1 / (1 + nearness)^2)))
    candidates <- candidates[nearness[candidates] > 2]
  }
  starts
}

# The likelihood is unbounded for nu below this. As every spread shrinks about k equal specimens,
# each gains the number of entries times log(1 / sigma), and each other loses nu times that.
least_joint_degrees <- function(cells) {
  sorted <- cells[, do.call(order, asplit(cells, 1L)), drop = FALSE]
  differs <- colSums(sorted[, -1L, drop = FALSE] != sorted[, -ncol(cells), drop = FALSE]) > 0
  equal <- max(diff(c(0L, which(differs), ncol(cells))))
  nrow(cells) * equal / (ncol(cells) - equal)
}

# What `choose_degrees` needs to know of the joint method.
joint_method <- function(problem) {
  starts <- joint_starts(problem)
  least <- least_joint_degrees(problem$cells)
  at <- function(nu, near = NULL) {
    # Below `least` there is no maximum to wait for.
    most <- if (nu > least) 3000L else 100L
    peaks <- lapply(if (is.null(near)) starts else list(near), function(start) {
      climb_joint(problem, start, nu, 1e-4, most)
    })
    best <- peaks[[which.max(vapply(peaks, `[[`, 0, "loglik"))]]
    if (best$outcome == "settled") {
      best <- climb_joint(problem, best, nu, 1e-10, most)
    }
    c(best, list(nu = nu), joint_verdict(problem, best, nu, least))
  }
  list(
    least = 1.25 * least, at = at,
    variances = function(point) joint_variances(problem, point),
    # The profile likelihood's curvature gives nu's variance, which the others inherit.
    with_degrees = function(point, sides, step) {
      variance <- step^2 / (2 * point$loglik - sides[[1L]]$loglik - sides[[2L]]$loglik)
      own <- joint_variances(problem, point)
      list(linear = own + path_slopes(sides, step)^2 * variance, nu = variance)
    }
  )
}

joint_verdict <- function(problem, point, nu, least) {
  if (nu <= least) {
    verdict(
      "no_maximum", "The joint likelihood is unbounded: with ", nrow(problem$y), " entries and ",
      ncol(problem$y), " specimens, the density can collapse on a specimen unless nu is above ",
      format(least, digits = 4), "."
    )
  } else if (point$outcome == "collapsed") {
    verdict("no_maximum", "The likelihood is unbounded: an entry collapses on its tied values.")
  } else if (point$outcome == "moving") {
    verdict("failed", "EM stopped where the likelihood was still rising.")
  } else {
    verdict("converged")
  }
}

# Each entry's share of the derivatives in mu and log(sigma), with the weights held as they are.
joint_terms <- function(problem, point, order) {
  weights <- rep(specimen_weights(joint_z(problem, point), point$nu), each = length(point$mu))
  kernel <- list(
    score = function(z, par) list(value = 0, dz = -weights * z),
    curvature = function(z, par, at) array(-weights, dim(z))
  )
  model <- list(link = problem$link, kernel = kernel)
  exact_terms(model, problem$y - point$mu, log(point$sigma), list(), order)
}

# The variances of mu (first column) and log(sigma), from the observed information. That is a
# 2 x 2 block for each entry less one outer product for each specimen, so it is never formed whole:
# the blocks are whitened away, and a thin SVD inverts the rest.
joint_variances <- function(problem, point) {
  terms <- joint_terms(problem, point, 2L)
  pooled <- function(values) if (problem$family$shared) t(colSums(values)) else values
  # The Cholesky factor of each block. With a shared spread the cross terms vanish at the maximum.
  location <- sqrt(-rowSums(terms$mm))
  cross <- if (problem$family$shared) 0 else -rowSums(terms$ms) / location
  spread <- sqrt(-rowSums(pooled(terms$ss)) - cross^2)

  z <- joint_z(problem, point)
  pull <- z * rep(specimen_weights(z, point$nu), each = nrow(z)) * sqrt(2 / (point$nu + nrow(z)))
  slope <- sqrt(1 / point$sigma^2 + problem$link$curvature * z * z)
  first <- pull * slope / location
  whitened <- rbind(first, pooled(pull * z - cross * first) / spread)
  if (!all(is.finite(whitened))) {
    return(matrix(NaN, nrow(z), 2L))
  }
  parts <- svd(whitened, nv = 0L)
  gain <- ifelse(parts$d < 1, parts$d^2 / (1 - parts$d^2), NaN)
  along_s <- parts$u[-seq_len(nrow(z)), , drop = FALSE] / spread
  along_m <- parts$u[seq_len(nrow(z)), , drop = FALSE] - c(cross * along_s)
  cbind(
    (1 + (cross / spread)^2 + drop(along_m^2 %*% gain)) / location^2,
    1 / spread^2 + drop(along_s^2 %*% gain)
  )
}
