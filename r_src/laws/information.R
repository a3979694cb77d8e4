# Expectations under a kernel, by quadrature.

# Nodes `z` and probability `weights` that integrate smooth functions against a kernel.
kernel_nodes <- function(kernel, par) {
  centre <- kernel$centre(par)
  knots <- centre + panel_table(function(v) kernel$logpdf(centre + v, par))$knots
  rule <- legendre_rule(12L)
  z <- as.vector(t(knots[-length(knots)] + outer(diff(knots), rule$nodes)))
  weights <- exp(kernel$logpdf(z, par)) * as.vector(outer(rule$weights, diff(knots)))
  list(z = z[weights > 0], weights = weights[weights > 0])
}

# One observation's information about (mu, log(sigma), the extra parameters). On a straight link
# with sigma = 1, the first two diagonal entries are Vanegas and Paula's d and f - 1.
kernel_information <- function(kernel, par, link = link_log(), sigma = 1) {
  nodes <- kernel_nodes(kernel, par)
  u <- link$unbend(sigma * nodes$z)
  terms <- exact_terms(list(link = link, kernel = kernel), u, log(sigma), par, 1L)
  scores <- do.call(cbind, c(terms[c("m", "s")], terms$dpar[names(kernel$parameters)]))
  crossprod(scores * sqrt(nodes$weights))
}
