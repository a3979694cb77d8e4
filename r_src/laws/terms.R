# An exact observation's log-likelihood and its derivatives, written once for every link and kernel.
# Derivatives are in mu (`m`), in s = log(sigma) (`s`) and in the extra parameters (`dpar`).
#
# With q = bend'(u) / sigma and c the link's curvature:
#   dz/dm = -q    dz/ds = -z    d2z/dm2 = c z    d2z/dm ds = q    d2z/ds2 = z

# `order` is 0 for values, 1 to add first derivatives and 2 to add second ones in m and s. Those
# in the `shapes` can be left out.
exact_terms <- function(law, u, s, par, order, shapes = TRUE) {
  curved <- law$link$curved
  shrink <- exp(-s)
  q <- shrink
  jacobian <- -s
  if (curved) {
    u <- law$link$bend(u)
    slope <- sqrt(1 + u * u / 4)
    q <- slope * shrink
    jacobian <- log(slope) - s
  }
  z <- u * shrink
  if (order == 0L) {
    return(list(value = law$kernel$logpdf(z, par) + jacobian))
  }
  at <- if (shapes) law$kernel$score(z, par) else law$kernel$slope(z, par)
  dz_q <- at$dz * q
  dz_z <- at$dz * z
  terms <- list(
    value = at$value + jacobian, m = if (curved) -dz_q - u / (4 * slope) else -dz_q, s = -1 - dz_z,
    dpar = at$dpar
  )
  if (order == 2L) {
    bend <- law$kernel$curvature(z, par, at)
    bend_z <- bend * z
    terms$mm <- if (curved) bend * q * q + (dz_z + 1 / (slope * slope)) / 4 else bend * q * q
    terms$ms <- bend_z * q + dz_q
    terms$ss <- bend_z * z + dz_z
    twists <- if (shapes && !is.null(law$kernel$twists)) law$kernel$twists(z, par, at)
    if (!is.null(twists)) terms$twists <- list(-q * twists$dz_dv, -z * twists$dz_dv, twists$dv_dv)
  }
  terms
}
