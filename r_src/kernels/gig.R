# The log of a generalised inverse Gaussian variable: proportional to exp(p z - b cosh(z)).
kernel_log_gig <- function() {
  centre <- function(par) asinh(par$p / par$b)
  logpdf <- function(z, par) gig_fall(z - centre(par), par$p, par$b) - gig_moments(par)$log_mass
  new_kernel(
    "log_gig", logpdf,
    list(
      new_parameter("p", search = c(-1e4, 1e4), scale = scale_asinh()),
      new_parameter("b", 0, search = c(1e-10, 1e12), widens = TRUE)
    ),
    score = function(z, par) {
      v <- z - centre(par)
      moments <- gig_moments(par)
      list(
        value = gig_fall(v, par$p, par$b) - moments$log_mass, dz = par$p - par$b * sinh(z),
        dpar = list(p = v - moments$offset, b = moments$rise - cosh_rise(v, centre(par)))
      )
    },
    curvature = function(z, par, at) -par$b * cosh(z),
    few_logtail = function(z, par, lower) {
      v <- z - centre(par)
      value <- gig_outer_mass(v, par$p, par$b) - gig_moments(par)$log_mass
      other <- which((v < 0) != lower)
      replace(value, other, log1mexp(value[other]))
    },
    centre = centre,
    starts = function(n, width = 1) {
      lapply(c(0, 0.8, -0.8), function(lean) {
        new_start(list(p = pmax(pmin(lean / width^2, 100), -100), b = sqrt(1 - lean^2) / width^2))
      })
    }
  )
}

# The log-density at v from the mode, less its value there.
gig_fall <- function(v, p, b) {
  steep <- sqrt(p * p + b * b) + abs(p)
  v <- v * (1 - 2 * (p < 0))
  -(steep * exp_excess(v) + b * b / steep * exp_excess(-v)) / 2
}

# The log of the mass beyond v, on the side away from the mode and relative to the density there.
# From v the log-density falls by slope t + ahead E(t) + behind E(-t), where E is `exp_excess`.
gig_outer_mass <- function(v, p, b) {
  steep <- sqrt(p * p + b * b) + abs(p)
  gentle <- b * b / steep
  rising <- (v < 0) == (p < 0)
  walls <- list(rising * steep + (!rising) * gentle, rising * gentle + (!rising) * steep)
  height <- gig_fall(v, p, b)
  cells <- which(height > -1e150)
  h <- abs(v[cells])
  ahead <- walls[[1L]][cells] * exp(h) / 2
  behind <- walls[[2L]][cells] * exp(-h) / 2
  slope <- -ahead * expm1(-h) - walls[[2L]][cells] * expm1(-h) / 2
  reach <- pmin.int(31 / slope, gig_reach(31, ahead, behind))
  mass <- ranged_integrals(function(t, own) {
    grown <- expm1(pmin.int(t, 700))
    exp(-slope[own] * t - ahead[own] * (grown - t) - behind[own] * (t - grown / (1 + grown)))
  }, reach, 6)
  replace(height, cells, height[cells] + log(mass))
}

# A t by which ahead E(t) + behind E(-t) has passed `fall`.
gig_reach <- function(fall, ahead, behind) {
  bound <- function(y) y + sqrt(2 * y)
  pmin.int(log1p(bound(fall / ahead)), bound(fall / behind), 1e4)
}

# cosh(centre + v) - cosh(centre), with no cancellation.
cosh_rise <- function(v, centre) {
  2 * sinh(centre + v / 2) * sinh(v / 2)
}

# besselK() overflows for large orders and has no derivative in them. The integrand is analytic
# and falls doubly exponentially, so the trapezoid rule gives all three to rounding.
gig_moments <- function(par) {
  count <- max(lengths(par))
  par <- cbind(rep_len(par$p, count), rep_len(par$b, count))
  first <- if (count > 50L) first_equal_rows(par) else seq_len(count)
  own <- which(first == seq_len(count))
  found <- bind_batches(lapply(in_batches(own, 100L), function(rows) {
    gig_trapezoid(par[rows, 1L], par[rows, 2L])
  }))
  batch_rows(found, match(first, own))
}

gig_trapezoid <- function(p, b) {
  size <- sqrt(p * p + b * b)
  step <- pmin.int(1 / sqrt(size), 0.6) / 3
  steep <- (size + abs(p)) / 2
  gentle <- b * b / (4 * steep)
  steps <- function(ahead, behind) {
    pmax.int(ceiling(gig_reach(42, ahead, behind) / step), 1, na.rm = TRUE)
  }
  before <- steps(gentle, steep)
  nodes <- before + steps(steep, gentle) + 1
  row <- rep.int(seq_along(p), nodes)
  v <- sequence(nodes, -before) * (step * (1 - 2 * (p < 0)))[row]
  mass <- exp(gig_fall(v, p[row], b[row]))
  rise <- mass * cosh_rise(v, asinh(p / b)[row])
  rise[mass == 0] <- 0
  sums <- unname(rowsum(cbind(mass, mass * v, rise), row, reorder = FALSE))
  mass <- sums[, 1L]
  list(log_mass = log(mass * step), offset = sums[, 2L] / mass, rise = sums[, 3L] / mass)
}
