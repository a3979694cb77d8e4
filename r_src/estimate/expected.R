# The expected information, by quadrature of the squared score.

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

has_expected_information <- function(model) {
  is_uncensored(model$sample) && is.null(model$spread$basis) && length(model$spread$base) == 1L
}

# In the optimiser's coordinates.
expected_information <- function(model, theta) {
  if (!has_expected_information(model)) {
    stop_argument(
      "The expected information needs uncensored data and a constant spread, since otherwise it ",
      "depends on how the test was run. Use information = \"observed\" or \"empirical\"."
    )
  }
  par <- extra_values(model, theta)
  sigma <- exp(model$spread$base + sum(theta[model$index$spread]))
  each <- kernel_information(model$kernel, par, model$link, sigma)
  rows <- c(rep("m", model$location$size), rep("s", model$spread$size), names(model$free_extras))
  basis <- model$location$basis %||% matrix(1, length(model$residual), model$location$size)
  slopes <- c(
    rep(1, model$spread$size),
    vapply(model$free_extras, function(one) one$scale$slope(par[[one$name]]), 0)
  )
  carriers <- cbind(model$unit * basis, matrix(slopes, nrow(basis), length(slopes), byrow = TRUE))
  unname(each[rows, rows, drop = FALSE] * crossprod(carriers * sqrt(model$sample$weights %||% 1)))
}
