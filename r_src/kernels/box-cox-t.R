# Rigby and Stasinopoulos (2006): x = (exp(kappa z) - 1) / kappa is Student's t on tau degrees of
# freedom, truncated to the values that it can take. Their power nu is kappa / sigma; kappa stands
# in for it so that the kernel's shape does not depend on the spread.
kernel_box_cox_t <- function() {
  student <- kernel_student("tau")
  transformed <- function(z, kappa) {
    y <- pmin.int(kappa * z, 300)
    near <- which(abs(y) < 1e-10)
    replace(expm1(y) / kappa, near, z[near] * (1 + y[near] / 2))
  }
  log_kept <- function(par) pt(1 / abs(par$kappa), par$tau, log.p = TRUE)
  # Past the overflow of x, the tail is continued as the power that it is.
  log_slope <- function(z, par) {
    pmin.int(par$kappa * z, 300) - par$tau * pmax.int(par$kappa * z - 300, 0)
  }
  kappa <- new_parameter(
    "kappa",
    search = c(-10, 10), scale = scale_asinh(0.5), plausible = function(score) sinh(0.6 * score) / 2
  )
  new_kernel(
    "box_cox_t",
    function(z, par) {
      student$logpdf(transformed(z, par$kappa), par) + log_slope(z, par) - log_kept(par)
    },
    list(kappa, parameter_degrees("tau")),
    score = function(z, par) {
      y <- par$kappa * z
      at <- student$score(transformed(z, par$kappa), par)
      edge <- pmin.int(1 / abs(par$kappa), 1e8)
      lost <- exp(student$logpdf(edge, par) - log_kept(par)) * edge^2 * sign(par$kappa)
      by_kappa <- z * z * exp(y) * exp_excess(-y, scaled = TRUE)
      list(
        value = at$value + log_slope(z, par) - log_kept(par), dz = at$dz * exp(y) + par$kappa,
        student = at,
        dpar = list(
          kappa = at$dz * by_kappa + z + lost,
          tau = at$dpar$tau - student_logcdf_slope(pmin.int(1 / abs(par$kappa), 1e150), par$tau)
        )
      )
    },
    curvature = function(z, par, at) {
      slope <- exp(par$kappa * z)
      bend <- student$curvature(transformed(z, par$kappa), par, at$student)
      slope * (bend * slope + at$student$dz * par$kappa)
    },
    logtail = function(z, par, lower) {
      # Mirrored, so that the truncation is on the left.
      side <- rep_len(1 - 2 * (par$kappa < 0), length(z))
      x <- side * transformed(z, par$kappa)
      y <- par$kappa * z
      value <- pt(-x, par$tau, log.p = TRUE) - par$tau * pmax.int(y - 300, 0)
      left <- which(x < 0)
      some <- lapply(par, recycled, left)
      value[left] <- truncated_student_logmass(x[left], y[left], abs(some$kappa), some$tau)
      value <- value - log_kept(par)
      other <- which((x < 0) != (lower == (side > 0)))
      z[] <- replace(value, other, log1mexp(value[other]))
      z
    },
    tails = function(par) {
      rates <- abs(par$kappa) * if (par$kappa > 0) c(1, par$tau) else c(par$tau, 1)
      if (par$kappa == 0) student$tails(par) else kernel_tails(rate = rates)
    },
    starts = function(n) {
      at <- function(kappa, tau, ...) new_start(list(kappa = kappa, tau = tau), ...)
      c(
        # With a heavy tail the two signs of kappa can mimic each other.
        Map(at, c(0.2, -0.2, 1.5, -1.5), rep(c(20, 1.5), each = 4L)),
        lapply(cluster_anchors, function(anchor) at(0.01, 0.7, anchor))
      )
    }
  )
}

# log P(-1 / kappa < T <= x) for x < 0, where that interval has the length exp(y) / kappa. Over a
# short one the two cdfs cancel, and the density is integrated instead.
truncated_student_logmass <- function(x, y, kappa, tau) {
  below <- pt(x, tau, log.p = TRUE)
  cut <- pt(-1 / kappa, tau, log.p = TRUE)
  value <- log_subtract(below, cut)
  short <- which(below - cut < 0.1)
  if (length(short)) {
    x <- x[short]
    tau <- recycled(tau, short)
    log_length <- y[short] - log(recycled(kappa, short))
    mean <- apply_rule(legendre_rule(8L), length(short), function(node) {
      d <- exp(log_length) * node
      exp(-(tau + 1) / 2 * log1p(d * (d - 2 * x) / (tau + x * x)))
    })
    value[short] <- student_logpdf(x, tau) + log_length + log(mean)
  }
  value
}
