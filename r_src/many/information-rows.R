# The information about `theta` for every row of a batch, laid out as in row-algebra.R.

# As `choose_information` would choose for each row. Only the rows `wanted` need be right.
rows_information <- function(model, batch, peak, information, wanted) {
  found <- -peak$hessian
  kinked <- model$kernel$kinked(rows_extras(model, peak$theta))
  rows <- which(wanted & (kinked | !information %in% c("auto", "observed")))
  if (length(rows)) {
    find <- switch(information,
      expected = expected_rows,
      # There is none, and the one-sample search says so.
      observed = function(...) NaN,
      empirical_rows
    )
    found[rows, ] <- find(model, batch_rows(batch, rows), peak$theta[rows, , drop = FALSE])
  }
  found
}

# NaN for a parameter on its limit, which the others take as known.
rows_variance <- function(information, limited) {
  inverse <- invert_rows(without_lines(information, limited))
  replace(inverse[, diagonal_cells(ncol(limited)), drop = FALSE], limited, NaN)
}

empirical_rows <- function(model, batch, theta) {
  terms <- rows_terms(model, batch, theta, 1L)
  products <- lapply(terms$scores, function(left) {
    lapply(terms$scores, function(right) batch_sums(batch, left * right))
  })
  do.call(cbind, unlist(products, recursive = FALSE)) * outer_rows(rows_slopes(model, batch, theta))
}

# On a straight link sigma only rescales the location, so rows with the same extra parameters
# share one quadrature.
expected_rows <- function(model, batch, theta) {
  sigma <- batch$unit * exp(theta[, 2L])
  at <- c(rows_extras(model, theta), list(.sigma = if (model$link$curved) sigma else 1))
  at <- lapply(at, rep_len, length(sigma))
  key <- do.call(paste, lapply(at, sprintf, fmt = "%a"))
  first <- which(!duplicated(key))
  free <- c("m", "s", names(model$free_extras))
  each <- vapply(first, function(i) {
    par <- batch_rows(at, i)
    c(kernel_information(model$kernel, par[names(model$par)], model$link, par$.sigma)[free, free])
  }, numeric(length(free)^2))
  slopes <- rows_slopes(model, batch, theta)
  slopes[, 1L] <- slopes[, 1L] * at$.sigma / sigma
  batch$n * t(each)[match(key, key[first]), , drop = FALSE] * outer_rows(slopes)
}
