# A kernel's three quartiles, with a row for each of `count` values of `par`. With one parameter
# they come from a table, made once for each kernel.
kernel_quartiles <- function(kernel, par, count = max(1L, lengths(par))) {
  exact <- function(par, count) kernel_quantile(kernel, matrix(1:3 / 4, count, 3L, TRUE), par)
  if (all(lengths(par) == 1L)) {
    store <- remembered(kernel$cache, "quartiles", new.env())
    return(remembered_for(store, par, exact(par, 1L))[rep.int(1L, count), , drop = FALSE])
  }
  if (length(par) > 1L) {
    return(exact(par, count))
  }
  parameter <- kernel$parameters[[1L]]
  splines <- remembered(kernel$cache, "quartile splines", {
    knots <- seq(parameter$limits[1L], parameter$limits[2L], length.out = 161L)
    z <- exact(setNames(list(from_working(parameter, knots)), names(par)), length(knots))
    columns <- list(asinh(z[, 2L]), log(z[, 2L] - z[, 1L]), log(z[, 3L] - z[, 2L]))
    lapply(columns, splinefun, x = knots)
  })
  at <- pmin.int(
    pmax.int(parameter$scale$to(par[[1L]]), parameter$limits[1L]), parameter$limits[2L]
  )
  middle <- sinh(splines[[1L]](at))
  cbind(middle - exp(splines[[2L]](at)), middle, middle + exp(splines[[3L]](at)), deparse.level = 0)
}

# The quartiles of y under a link and kernel's `law`, with a row for each value of its slots.
law_quartiles <- function(law, eta) {
  z <- kernel_quartiles(law$kernel, law_par(law, eta), max(lengths(eta)))
  eta[[1L]] + law$link$unbend(exp(eta[[2L]]) * z)
}
