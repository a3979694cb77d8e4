# A share zeta1 of the observations has precision zeta2 instead of 1.
kernel_contaminated_normal <- function() {
  parts <- function(z, par) {
    wide <- log(par$zeta1) + log(par$zeta2) / 2 - par$zeta2 * z * z / 2
    list(wide = wide, total = log_add(wide, log1p(-par$zeta1) - z * z / 2))
  }
  new_kernel(
    "contaminated_normal", function(z, par) parts(z, par)$total - log_root_2pi,
    list(
      new_parameter("zeta1", 0, 1, search = c(1e-10, 0.5), scale = scale_asinh(0.02), step = 1e-5),
      new_parameter("zeta2", 0, 1, search = c(0.01, 1 - 1e-8), scale = unbounded_scale(0, Inf))
    ),
    symmetric = TRUE,
    score = function(z, par) {
      at <- parts(z, par)
      share <- exp(at$wide - at$total)
      list(
        value = at$total - log_root_2pi, dz = -z * (1 - share * (1 - par$zeta2)), share = share,
        dpar = list(
          zeta1 = share / par$zeta1 - (1 - share) / (1 - par$zeta1),
          zeta2 = share * (1 / par$zeta2 - z * z) / 2
        )
      )
    },
    curvature = function(z, par, at) {
      gap <- 1 - par$zeta2
      at$share * gap * (1 + z * z * gap * (1 - at$share)) - 1
    },
    logtail = symmetric_logtail(function(h, par) {
      log_add(
        log(par$zeta1) + pnorm(-h * sqrt(par$zeta2), log.p = TRUE),
        log1p(-par$zeta1) + pnorm(-h, log.p = TRUE)
      )
    }),
    random = function(n, par) rnorm(n) / ifelse(runif(n) < par$zeta1, sqrt(par$zeta2), 1),
    starts = function(n) {
      at <- function(share, precision, ...) new_start(list(zeta1 = share, zeta2 = precision), ...)
      c(
        list(at(0.1, 0.2), at(0.45, 0.3), at(0.45, 0.03), at(0.02, 0.05)),
        lapply(cluster_anchors, function(anchor) at(0.5, 0.015, anchor))
      )
    }
  )
}
