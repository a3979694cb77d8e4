# The law of z when (2 / zeta) sinh(z) follows the symmetric kernel `inner`. On the log link it
# gives an extended Birnbaum-Saunders family, which is the ordinary one at phi = 4. It tends to
# `inner` as zeta falls, and has two modes for large zeta.
kernel_sinh <- function(inner, zeta = "zeta") {
  shape <- new_parameter(zeta, 0, search = c(1e-6, 1e6))
  to_inner <- function(z, par) 2 * sinh(z) / par[[zeta]]
  from_inner <- function(x, par) asinh(x * par[[zeta]] / 2)
  log_slope <- function(z, par) log_cosh(z) + log(2 / par[[zeta]])
  # sinh() overflows long before a power tail underflows, so beyond this that tail is continued.
  edge <- 300
  beyond <- function(z, par) {
    far <- which(abs(z) > edge)
    if (length(far) == 0L) {
      return(0)
    }
    fall <- function(z, par) (edge - abs(z)) * inner$tails(par)$power
    replace(numeric(length(z)), far, for_each_parameter(z[far], lapply(par, recycled, far), fall))
  }
  clamped <- function(z) {
    if (max(abs(z), 0, na.rm = TRUE) > edge) pmin(pmax(z, -edge), edge) else z
  }
  slope <- function(z, par, of = inner$slope) {
    near <- clamped(z)
    x <- to_inner(near, par)
    at <- of(x, par)
    list(
      value = at$value + log_slope(near, par) + beyond(z, par),
      dz = at$dz * 2 * cosh(near) / par[[zeta]] + tanh(z), inner = at, x = x
    )
  }
  kernel <- new_kernel(
    paste0("sinh_", inner$name),
    function(z, par) {
      near <- clamped(z)
      inner$logpdf(to_inner(near, par), par) + log_slope(near, par) + beyond(z, par)
    },
    c(list(shape), unname(inner$parameters)),
    symmetric = TRUE,
    score = function(z, par) {
      at <- slope(z, par, inner$score)
      at$dpar <- as.list(at$inner$dpar)
      at$dpar[[zeta]] <- -(at$inner$dz * at$x + 1) / par[[zeta]]
      at
    },
    slope = slope,
    curvature = function(z, par, at) {
      rate <- cosh(clamped(z))
      inner$curvature(at$x, par, at$inner) * (2 * rate / par[[zeta]])^2 + at$inner$dz * at$x +
        1 / rate^2
    },
    logtail = symmetric_logtail(function(h, par) {
      inner$logtail(to_inner(clamped(h), par), par, FALSE) + beyond(h, par)
    }),
    quantile = function(logp, par, lower) from_inner(inner$quantile(logp, par, lower), par),
    random = function(n, par) from_inner(inner$random(n, par), par),
    tails = function(par) {
      power <- inner$tails(par)$power
      # A free zeta is itself a spread, and can collapse on ties as the inner kernel would.
      kernel_tails(rate = power, spike = ifelse(par[[zeta]] <= shape$search[1L], power, Inf))
    },
    starts = function(n) sinh_starts(inner$starts(n), zeta),
    smooth = if (!is.null(inner$smooth)) {
      function(width) {
        kernel_sinh(rounded_kernel(inner, width), zeta)[c("score", "curvature")]
      }
    }
  )
  c(kernel, list(inner = inner))
}

# With a large zeta the trough between the two modes can settle in any wide gap in the data.
sinh_starts <- function(inner_starts, zeta) {
  with_zeta <- function(start, value, anchor = start$anchor) {
    new_start(c(setNames(list(value), zeta), start$par), anchor)
  }
  heaviest <- inner_starts[[length(inner_starts)]]
  usual <- Filter(function(start) is.null(start$anchor), inner_starts)
  c(
    lapply(usual, with_zeta, 0.7), lapply(usual, with_zeta, 3), lapply(usual, with_zeta, 0.03),
    if (!is.null(heaviest$anchor)) {
      c(
        list(with_zeta(heaviest, 5, NULL), with_zeta(heaviest, 40, NULL)),
        lapply(cluster_anchors, function(anchor) with_zeta(heaviest, 0.1, anchor))
      )
    },
    lapply(gap_anchors, function(anchor) with_zeta(heaviest, 10, anchor))
  )
}
