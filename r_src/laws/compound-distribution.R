# The `law_` functions of a compound family, from those of its parts.

# The log masses of the atom at `zero`, the atom at `infinity` and what lies `between`; the log
# `shares` of the parts in that; and the `threshold`.
compound_masses <- function(family, params) {
  params <- as.list(params)
  added <- function(name) if (name %in% names(family$added)) params[[name]] else 0
  shares <- unname(params[names(family$shares)])
  shares <- c(shares, list(pmax(1 - Reduce(`+`, shares, 0), 0)))
  positive <- log1p(-added("zeros"))
  list(
    zero = log(added("zeros")), infinity = positive + log(added("cure")),
    between = positive + log1p(-added("cure")), shares = lapply(shares, log),
    threshold = added("threshold")
  )
}

# The log of the mean over the parts of exp(f(part's family, its params)).
over_parts <- function(family, params, masses, f) {
  Reduce(log_add, Map(function(part, share) {
    f(part$family, part_params(part, params)) + share
  }, family$parts, masses$shares))
}

# At an atom it is the log of the mass, as the likelihood has it.
compound_logpdf <- function(family, params, x) {
  masses <- compound_masses(family, params)
  value <- masses$between + over_parts(family, params, masses, function(family, params) {
    law_logpdf(family, params, x - masses$threshold)
  })
  if (isTRUE(family$link$zeros)) log_add(value, masses$zero + log(x == 0)) else value
}

compound_logtail <- function(family, params, x, lower) {
  masses <- compound_masses(family, params)
  value <- masses$between + over_parts(family, params, masses, function(family, params) {
    law_logtail(family, params, x - masses$threshold, lower)
  })
  value <- log_add(value, masses$zero + log((x >= 0) == lower))
  pmin(if (lower) value else log_add(value, masses$infinity), 0)
}

compound_quantile <- function(family, params, logp, lower) {
  params <- as.list(params)
  count <- max(length(logp), lengths(params))
  masses <- compound_masses(family, params)
  tails <- list(rep_len(logp, count), log1mexp(rep_len(logp, count)))[if (lower) 1:2 else 2:1]
  below <- log_subtract(tails[[1L]], masses$zero) - masses$between
  above <- log_subtract(tails[[2L]], masses$infinity) - masses$between
  t <- rep(NaN, count)
  for (side in c(TRUE, FALSE)) {
    cells <- which((below < above) == side)
    if (length(cells) == 0L) next
    own <- lapply(params, recycled, cells)
    t[cells] <- mixed_quantile(family, own, (if (side) below else above)[cells], side)
  }
  replace(t + masses$threshold, which(tails[[1L]] <= masses$zero & masses$zero > -Inf), 0)
}

# Of the parts alone. It lies between their own quantiles.
mixed_quantile <- function(family, params, logp, lower) {
  link <- family$link
  centre <- params[[link$location]]
  side <- if (lower) 1 else -1
  ends <- lapply(family$parts, function(part) {
    side * law_deviation(part$family, part_params(part, params), logp, lower, centre)
  })
  if (length(ends) == 1L) {
    return(from_deviation(link, side * ends[[1L]], centre))
  }
  bracket <- list(low = pmax(do.call(pmin, ends), -1e300), high = pmin(do.call(pmax, ends), 1e300))
  bracket$guess <- replace(bracket$low / 2 + bracket$high / 2, logp == -Inf, NA)
  mixed <- function(f) {
    function(u, open) {
      own <- lapply(params, recycled, open)
      t <- from_deviation(link, side * u, own[[link$location]])
      over_parts(family, own, compound_masses(family, own), function(part, own) f(part, own, t))
    }
  }
  u <- invert_logcdf(
    logp, bracket, mixed(function(part, own, t) law_logtail(part, own, t, lower)),
    mixed(function(part, own, t) law_logpdf(part, own, t) + if (link$logged) log(t) else 0)
  )
  from_deviation(link, side * u, centre)
}

compound_random <- function(family, params, size) {
  masses <- compound_masses(family, params)
  pick <- runif(size)
  t <- numeric(size)
  for (k in seq_along(family$parts)) {
    part <- family$parts[[k]]
    t[pick >= 0] <- law_random(part$family, part_params(part, params), size)[pick >= 0]
    pick <- pick - exp(masses$shares[[k]])
  }
  t <- t + masses$threshold
  pick <- log(runif(size))
  t[pick < log_add(masses$zero, masses$infinity)] <- Inf
  replace(t, pick < masses$zero, 0)
}

# The mean given a life beyond `age`, which may be -Inf.
compound_mean <- function(family, params, age) {
  masses <- compound_masses(family, params)
  survived <- compound_logtail(family, params, age, FALSE)
  means <- Map(function(part, share) {
    own <- part_params(part, params)
    from <- age - masses$threshold
    centre <- own[[part$family$link$location]]
    weight <- exp(masses$between + share + law_logtail(part$family, own, from, FALSE) - survived)
    mean <- from_deviation(part$link, law_mean_deviation(part$family, own, from, centre), centre)
    total <- weight * (mean + masses$threshold)
    replace(total, weight == 0, 0)
  }, family$parts, masses$shares)
  Reduce(`+`, means) + ifelse(masses$infinity > -Inf, Inf, 0)
}

compound_expectation <- function(family, params, log_g) {
  link <- family$link
  centre <- params[[link$location]]
  masses <- compound_masses(family, params)
  value <- masses$between + over_parts(family, params, masses, function(part, own) {
    shift <- deviation(link, own[[part$link$location]], centre)
    log_expectation(part, own, function(u) {
      u <- u + shift
      log_g(if (masses$threshold > 0) log_add(u, log(masses$threshold / centre)) else u)
    })
  })
  for (atom in list(c(masses$zero, -Inf), c(masses$infinity, Inf))) {
    if (atom[1L] > -Inf) value <- log_add(value, atom[1L] + log_g(atom[2L]))
  }
  value
}

compound_moment_exists <- function(family, params, order) {
  masses <- compound_masses(family, params)
  held <- vapply(family$parts, function(part) {
    moment_exists(part$family, part_params(part, params), order)
  }, TRUE)
  held <- all(held | unlist(masses$shares) == -Inf) || (order < 0 && masses$threshold > 0)
  held && (if (order < 0) masses$zero else masses$infinity) == -Inf
}

# The populations that a unit may belong to, by name: each one's log mass, and the parameters under
# which it is the only one.
populations <- function(family, params) {
  params <- as.list(params)
  masses <- compound_masses(family, params)
  atoms <- intersect(c("cure", "zeros"), names(family$added))
  only <- function(name, mass) {
    given <- c(names(family$shares), atoms)
    list(mass = mass, params = replace(params, given, as.list(as.double(given == name))))
  }
  parts <- lapply(seq_along(family$parts), function(k) {
    only(paste0("share_", k), masses$between + masses$shares[[k]])
  })
  names(parts) <- paste0("component_", seq_along(parts))
  c(parts, list(cure = only("cure", masses$infinity), zeros = only("zeros", masses$zero))[atoms])
}
