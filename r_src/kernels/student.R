# `degrees` is the name that the family gives to the degrees of freedom.
kernel_student <- function(degrees = "nu") {
  logpdf <- function(z, par) student_logpdf(z, par[[degrees]])
  logtail <- function(z, par, lower) pt(z, par[[degrees]], lower.tail = lower, log.p = TRUE)
  new_kernel(
    "student", logpdf, list(parameter_degrees(degrees)),
    symmetric = TRUE,
    score = function(z, par) {
      nu <- par[[degrees]]
      log_term <- log1p_square(z / sqrt(nu))
      dz <- -(nu + 1) * z / (nu + z * z)
      dnu <- student_constant_slope(nu) - (log_term + dz * z / nu + 1 / nu) / 2
      list(
        value = student_constant(nu) - (nu + 1) / 2 * log_term, dz = dz,
        dpar = `names<-`(list(dnu), degrees)
      )
    },
    curvature = function(z, par, at) {
      nu <- par[[degrees]]
      2 * at$dz^2 / (nu + 1) - (nu + 1) / (nu + z * z)
    },
    twists = function(z, par, at) student_twists(z, par[[degrees]]),
    # No `quantile`: qt() is inexact in the far tails, most of all below one degree of freedom.
    logtail = logtail,
    random = function(n, par) rt(n, par[[degrees]]),
    tails = function(par) kernel_tails(power = par[[degrees]]),
    starts = function(n) heavy_tail_starts(degrees)
  )
}

# Near the normal limit these cancel.
student_twists <- function(z, nu) {
  if (max(nu) < 2000) {
    square <- z * z
    inverse <- 1 / (nu + square)
    constant <- (trigamma((nu + 1) / 2) - trigamma(nu / 2)) / 4 + 1 / (2 * nu^2)
    list(
      dz_dv = z * inverse * ((1 - square) * inverse),
      dv_dv = constant + square * inverse * (nu - 1 - nu * (nu + 1) * inverse) / (2 * nu^2)
    )
  }
}

student_logpdf <- function(z, nu) {
  student_constant(nu) - (nu + 1) / 2 * log1p_square(z / sqrt(nu))
}

# A quadrature asks for those of the same draws at every node.
student_constant <- local({
  last <- NULL
  function(nu) {
    if (length(nu) < 100L) {
      return(dt(0, nu, log = TRUE))
    }
    if (!identical(last$nu, nu)) last <<- list(nu = nu, value = dt(0, nu, log = TRUE))
    last$value
  }
})

# Half the difference of two digammas, which cancels for large nu.
student_constant_slope <- function(nu) {
  large <- nu > 200
  large * (1 / (2 * nu) + 1 / (4 * nu^2) - 1 / (8 * nu^4) + 1 / (4 * nu^6)) +
    (1 - large) * (digamma((nu + 1) / 2) - digamma(nu / 2)) / 2
}

# A very heavy tail can prefer the tightest cluster to the middle of the sample.
heavy_tail_starts <- function(degrees) {
  at <- function(value) setNames(list(value), degrees)
  c(
    list(new_start(at(3)), new_start(at(40))),
    lapply(cluster_anchors, function(anchor) new_start(at(0.7), anchor))
  )
}
