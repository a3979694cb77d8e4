# The slash law: a normal divided by the square root of a Beta(nu, 1) variable.
kernel_slash <- function(degrees = "nu") {
  logpdf <- function(z, par) slash_terms(z, par[[degrees]], FALSE)$value
  new_kernel(
    "slash", logpdf, list(parameter_degrees(degrees)),
    symmetric = TRUE,
    score = function(z, par) {
      terms <- slash_terms(z, par[[degrees]], TRUE)
      list(
        value = terms$value, dz = -z * terms$weight, weight = terms$weight,
        dpar = setNames(list(terms$dnu), degrees)
      )
    },
    # -E[u | z] + z^2 var(u | z). Raising nu by one tilts the law of u by u, which gives E[u^2].
    curvature = function(z, par, at) {
      tilted <- slash_terms(z, par[[degrees]] + 1, TRUE)$weight
      at$weight * (z * z * (tilted - at$weight) - 1)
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

# The log-density and, with `derivatives`, the weight E[u | z] and the derivative in nu. With
# a = nu + 1/2 and x = z^2 / 2 the density is nu / sqrt(2 pi) * lowergamma(a, x) / x^a.
slash_terms <- function(z, nu, derivatives) {
  x <- z * z / 2
  terms <- list(value = x, weight = x, dnu = x)
  is_near <- x <= pmax(4, nu / 2)
  for (near in c(TRUE, FALSE)) {
    cells <- which(is_near == near)
    if (length(cells) == 0L) next
    piece <- (if (near) slash_series else slash_gamma)(z[cells], recycled(nu, cells), derivatives)
    for (name in names(piece)) {
      terms[[name]][cells] <- piece[[name]]
    }
  }
  terms
}

# The series 1 + x / (a + 1) + x^2 / ((a + 1)(a + 2)) + ..., which is exact at z = 0 and for
# large nu, where the incomplete gamma function cancels against its normalising terms.
slash_series <- function(z, nu, derivatives) {
  a <- nu + 0.5
  x <- z * z / 2
  count <- which.max(cumprod(pmin(max(x) / (min(a) + 1:70), max(x / a))) < 1e-17 | 1:70 == 70L)
  rest <- slope <- 0
  for (k in count:1) {
    if (derivatives) {
      slope <- (x * slope - (1 + x * rest) / (a + k)) / (a + k)
    }
    rest <- (1 + x * rest) / (a + k)
  }
  total <- 1 + x * rest
  value <- log(nu / a) - log_root_2pi - x + log(total)
  if (!derivatives) {
    return(list(value = value))
  }
  list(value = value, weight = a * rest / total, dnu = 0.5 / (nu * a) + x * slope / total)
}

slash_gamma <- function(z, nu, derivatives) {
  a <- nu + 0.5
  x <- z * z / 2
  log_x <- 2 * log(abs(z)) - log(2)
  log_ratio <- lgamma(a) + pgamma(x, a, log.p = TRUE) - a * log_x
  value <- log(nu) - log_root_2pi + log_ratio
  if (!derivatives) {
    return(list(value = value))
  }
  # The incomplete gamma function has no closed derivative in its shape.
  step <- 1e-5 * sqrt(a)
  shift <- (pgamma(x, a + step, log.p = TRUE) - pgamma(x, a - step, log.p = TRUE)) / (2 * step)
  list(
    value = value, weight = (a - exp(-x - log_ratio)) / x,
    dnu = 1 / nu + digamma(a) + shift - log_x
  )
}
