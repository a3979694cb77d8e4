# A kernel from a user's log-density. Its symmetry, tails and any kink at 0 are found by probing.
user_kernel <- function(name, density, parameters, normalise) {
  parameters <- unname(Map(user_parameter, names(parameters), parameters))
  trials <- trial_values(by_name(parameters))
  # Where the user's arithmetic breaks down far out (Inf - Inf), the density is nil.
  raw <- function(z, par) {
    value <- density(z, par)
    replace(value, is.na(value) & !is.na(z), -Inf)
  }
  for (par in trials) {
    check_density(density, raw, par, normalise)
  }
  single <- if (normalise) normalised(raw) else raw
  logpdf <- function(z, par) for_each_parameter(z, par, single)
  probes <- c(0.013, 0.3, 0.9, 1.7, 4.1)
  symmetric <- vapply(trials, function(par) {
    isTRUE(all.equal(single(probes, par), single(-probes, par), tolerance = 1e-10))
  }, TRUE)
  kinked <- any(vapply(trials, function(par) has_kink(function(z) single(z, par)), TRUE))
  new_kernel(
    name, logpdf, parameters,
    symmetric = all(symmetric),
    tails = function(par) probed_tails(function(z) raw(z, par)),
    starts = function(n) {
      clusters <- lapply(cluster_anchors, function(anchor) new_start(trials[[1L]], anchor))
      c(lapply(trials, new_start), clusters)
    },
    smooth = if (kinked) function(width) rounded_numerically(logpdf, by_name(parameters), width)
  )
}

user_parameter <- function(name, given) {
  given <- as.list(given)
  if (is.null(given$start) || !all(names(given) %in% c("start", "lower", "upper", "search"))) {
    stop_argument("'", name, "' needs a 'start', and may have 'lower', 'upper' and 'search'.")
  }
  parameter <- new_parameter(name, given$lower %||% -Inf, given$upper %||% Inf)
  start <- check_value(given$start, parameter)
  if (parameter$lower == -Inf && parameter$upper == Inf) {
    parameter$scale <- scale_asinh()
  }
  one_sided <- xor(is.finite(parameter$lower), is.finite(parameter$upper))
  reach <- if (one_sided) c(-3, 9) else c(-9, 9)
  search <- unlist(given$search) %||% parameter$scale$from(parameter$scale$to(start) + reach)
  inside <- is.numeric(search) && length(search) == 2L && all(in_domain(parameter, search))
  if (!inside || start < search[1L] || start > search[2L]) {
    stop_argument("The 'search' range of '", name, "' must lie in its domain and hold its start.")
  }
  parameter[c("search", "limits")] <- list(as.double(search), parameter$scale$to(as.double(search)))
  c(parameter, list(start = start))
}

# The declared starts, and each parameter moved a step either way.
trial_values <- function(parameters) {
  start <- lapply(parameters, `[[`, "start")
  moved <- lapply(parameters, function(one) {
    values <- one$scale$from(one$scale$to(one$start) + c(-1, 1))
    lapply(pmin(pmax(values, one$search[1L]), one$search[2L]), function(value) {
      replace(start, one$name, value)
    })
  })
  c(list(start), unlist(unname(moved), recursive = FALSE))
}

check_density <- function(density, raw, par, normalise) {
  where <- if (length(par)) paste0(" at ", toString(paste(names(par), "=", signif(unlist(par), 4))))
  z <- c(-5, -1, -0.1, 0, 0.1, 1, 5)
  values <- tryCatch(suppressWarnings(density(z, par)), error = function(error) {
    stop_argument("'logpdf' fails on a vector", where, ": ", conditionMessage(error))
  })
  if (!is.numeric(values) || length(values) != length(z)) {
    stop_argument("'logpdf' must return one number for each element of z.")
  }
  if (anyNA(values) || !all(is.finite(values[abs(z) <= 1]))) {
    stop_argument(
      "'logpdf' must be finite on the whole line, but", where, " it is not at z = ",
      z[!is.finite(values)][1L], "."
    )
  }
  mass <- exp(log_integral(function(z) raw(z, par)))
  if (!is.finite(mass) || (!normalise && abs(mass - 1) > 1e-6)) {
    stop_argument(
      "exp(logpdf) must integrate to 1, but", where, " it gives ", signif(mass, 7), ".",
      if (is.finite(mass)) " If the constant is left out on purpose, set 'normalise'."
    )
  }
}

normalised <- function(raw) {
  constants <- new.env(parent = emptyenv())
  function(z, par) {
    raw(z, par) - remembered_for(constants, par, log_integral(function(z) raw(z, par)))
  }
}

# A smooth peak falls as the square of a small step; a kink or cusp falls faster.
has_kink <- function(logf) {
  drop <- function(step) 2 * logf(0) - logf(step) - logf(-step)
  drop(1e-4) > 1e-12 && drop(1e-3) < 70 * drop(1e-4)
}

# Rounds a kink at 0 by splitting z smoothly into its positive and negative parts.
rounded_numerically <- function(logpdf, parameters, width) {
  parts <- function(z) {
    size <- sqrt(z * z + width^2)
    small <- width^2 / (2 * (size + abs(z)))
    list(up = pmax(z, 0) + small, down = pmin(z, 0) - small, size = size)
  }
  value <- function(z, par) {
    at <- parts(z)
    logpdf(at$up, par) + logpdf(at$down, par) - logpdf(0 * z, par)
  }
  # Kept clear of the kink, so that the difference never straddles it.
  slope <- function(x, par) {
    step <- 1e-5 * (abs(x) + 0.1)
    x <- sign(x) * pmax(abs(x), step)
    (logpdf(x + step, par) - logpdf(x - step, par)) / (2 * step)
  }
  dz <- function(z, par) {
    at <- parts(z)
    (slope(at$up, par) * at$up - slope(at$down, par) * at$down) / at$size
  }
  list(
    score = function(z, par) {
      dpar <- lapply(parameters, function(one) {
        parameter_derivative(function(par) value(z, par), par, one)
      })
      list(value = value(z, par), dz = dz(z, par), dpar = dpar)
    },
    curvature = function(z, par, at) {
      step <- 1e-2 * sqrt(z * z + width^2)
      (dz(z + step, par) - dz(z - step, par)) / (2 * step)
    }
  )
}

probed_tails <- function(logf) {
  side <- function(sign) {
    power <- -diff(logf(sign * c(1e8, 1e9, 1e10))) / log(10) - 1
    if (isTRUE(abs(diff(power)) < 1e-3)) {
      return(c(signif(power[2L], 8), 0))
    }
    rate <- -diff(logf(sign * c(100, 150, 200))) / 50
    steady <- isTRUE(abs(diff(rate)) < 0.01 * rate[2L])
    c(Inf, if (steady) signif(rate[2L], 8) else if (isTRUE(diff(rate) < 0)) 0 else Inf)
  }
  both <- cbind(side(-1), side(1))
  kernel_tails(min(both[1L, ]), both[2L, ])
}
