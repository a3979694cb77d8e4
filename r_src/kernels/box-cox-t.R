# Rigby and Stasinopoulos (2006): x = (exp(kappa z) - 1) / kappa is Student's t on tau degrees of
# freedom, truncated to the values that it can take. Their power nu is kappa / sigma; kappa stands
# in for it so that the kernel's shape does not depend on the spread.
kernel_box_cox_t <- function() {
  student <- kernel_student("tau")
  transformed <- function(z, kappa) {
    y <- pmin(kappa * z, 300)
    ifelse(abs(y) < 1e-10, z * (1 + y / 2), expm1(y) / kappa)
  }
  log_kept <- function(par) pt(1 / abs(par$kappa), par$tau, log.p = TRUE)
  # Past the overflow of x, the tail is continued as the power that it is.
  log_slope <- function(z, par) pmin(par$kappa * z, 300) - par$tau * pmax(par$kappa * z - 300, 0)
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
      edge <- pmin(1 / abs(par$kappa), 1e8)
      lost <- exp(student$logpdf(edge, par) - log_kept(par)) * edge^2 * sign(par$kappa)
      by_kappa <- z * z * exp(y) * exp_excess(-y, scaled = TRUE)
      list(
        value = at$value + log_slope(z, par) - log_kept(par), dz = at$dz * exp(y) + par$kappa,
        student = at,
        dpar = list(
          kappa = at$dz * by_kappa + z + lost,
          tau = at$dpar$tau - student_logcdf_slope(pmin(1 / abs(par$kappa), 1e150), par$tau)
        )
      )
    },
    curvature = function(z, par, at) {
      slope <- exp(par$kappa * z)
      bend <- student$curvature(transformed(z, par$kappa), par, at$student)
      slope * (bend * slope + at$student$dz * par$kappa)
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
