# The slash law: a normal divided by the square root of a Beta(nu, 1) variable.
kernel_slash <- function(degrees = "nu") {
  logpdf <- function(z, par) slash_terms(z, par[[degrees]], 0L)$value
  new_kernel(
    "slash", logpdf, list(parameter_degrees(degrees)),
    symmetric = TRUE,
    score = function(z, par) {
      terms <- slash_terms(z, par[[degrees]], 2L)
      c(terms, list(dz = -z * terms$weight, dpar = setNames(list(terms$dnu), degrees)))
    },
    slope = function(z, par) {
      terms <- slash_terms(z, par[[degrees]], 1L)
      c(terms, list(dz = -z * terms$weight))
    },
    # -E[u | z] + z^2 var(u | z), with E[u^2 | z] by parts.
    curvature = function(z, par, at) {
      (2 * par[[degrees]] + 2 + z * at$dz) * at$weight - 2 * at$edge
    },
    # By parts, P(Z > h) = P(N > h) + h f(h) / (2 nu): two positive terms.
    logtail = symmetric_logtail(function(h, par) {
      excess <- log(h) + logpdf(h, par) - log(2 * par[[degrees]])
      excess[which(h == Inf)] <- -Inf
      log_add(pnorm(-h, log.p = TRUE), excess)
    }),
    random = function(n, par) rnorm(n) * exp(rexp(n) / (2 * par[[degrees]])),
    tails = function(par) kernel_tails(power = 2 * par[[degrees]]),
    starts = function(n) heavy_tail_starts(degrees)
  )
}

# The log-density. `detail` 1 adds the weight E[u | z] and the density of u given z at its `edge`,
# 1; and 2 adds the derivative in nu. With a = nu + 1/2 and x = z^2 / 2 the density is
# nu / sqrt(2 pi) * lowergamma(a, x) / x^a.
slash_terms <- function(z, nu, detail) {
  x <- z * z / 2
  terms <- list(value = x, weight = x, edge = x, dnu = x)[seq_len(detail + 1L + (detail > 0L))]
  is_near <- x <= pmax.int(4, nu / 2)
  for (near in c(TRUE, FALSE)) {
    cells <- which(is_near == near)
    if (length(cells) == 0L) next
    piece <- (if (near) slash_series else slash_gamma)(z[cells], recycled(nu, cells), detail)
    for (name in names(piece)) {
      terms[[name]][cells] <- piece[[name]]
    }
  }
  terms
}

# The series 1 + x / (a + 1) + x^2 / ((a + 1)(a + 2)) + ..., which is exact at z = 0 and for
# large nu, where the incomplete gamma function cancels against its normalising terms.
slash_series <- function(z, nu, detail) {
  a <- nu + 0.5
  x <- z * z / 2
  count <- which.max(cumprod(pmin(max(x) / (min(a) + 1:70), max(x / a))) < 1e-17 | 1:70 == 70L)
  rest <- slope <- 0
  for (k in count:1) {
    if (detail == 2L) {
      slope <- (x * slope - (1 + x * rest) / (a + k)) / (a + k)
    }
    rest <- (1 + x * rest) / (a + k)
  }
  total <- 1 + x * rest
  value <- log(nu / a) - log_root_2pi - x + log(total)
  c(
    list(value = value), if (detail > 0L) list(weight = a * rest / total, edge = a / total),
    if (detail == 2L) list(dnu = 0.5 / (nu * a) + x * slope / total)
  )
}

slash_gamma <- function(z, nu, detail) {
  a <- nu + 0.5
  x <- z * z / 2
  log_x <- 2 * log(abs(z)) - log(2)
  log_ratio <- lgamma(a) + pgamma(x, a, log.p = TRUE) - a * log_x
  terms <- list(value = log(nu) - log_root_2pi + log_ratio)
  if (detail > 0L) {
    terms$edge <- exp(-x - log_ratio)
    terms$weight <- (a - terms$edge) / x
  }
  if (detail == 2L) {
    # The incomplete gamma function has no closed derivative in its shape.
    step <- 1e-5 * sqrt(a)
    shift <- (pgamma(x, a + step, log.p = TRUE) - pgamma(x, a - step, log.p = TRUE)) / (2 * step)
    terms$dnu <- 1 / nu + digamma(a) + shift - log_x
  }
  terms
}
