# The equation of `fit_bs_direct` for every row of a `pool_batch` at once, by Newton's method in
# place of `uniroot`. Each row is in units of its own mean, so s is 1 but for rounding.
fit_bs_rows <- function(batch) {
  n <- batch$n
  average <- function(terms) batch_means(batch, terms)
  centre <- average(batch$t)
  ratio <- batch$t / centre
  d <- (batch$t - centre) / centre
  inverse <- 1 / ratio
  r <- 1 / average(inverse)
  offset <- average(d)
  width <- r * average((d - offset)^2 * inverse) / (1 + offset)

  root <- bs_row_roots(batch, ratio, r, width)
  b <- r + root$gap
  # s / b + b / r - 2, in terms that do not cancel.
  square <- (r * width + root$gap^2) / (r * b)
  cross <- ((1 + offset) / b - b / r) / square
  own <- (square + 2) / (2 * square) - b * (root$first - b * root$second)
  determinant <- n * (2 * own - cross^2)
  params <- cbind(alpha = sqrt(square), beta = centre * b)
  per_value <- average(log((ratio + b) * inverse * sqrt(inverse))) - log(b) / 2 - log(centre)
  loglik <- n * (per_value - log(2) - log(square) / 2 - 0.5 - log_root_2pi)
  list(
    params = params, se = params * sqrt(cbind(own, 2) / determinant), loglik = loglik,
    status = rep("converged", length(n)),
    # Any value that is not positive and finite spoils `loglik` or makes `centre` negative.
    sure = root$found & is.finite(loglik) & determinant > 0 & r > 1e-6 & square > 1e-26
  )
}

# The root's `gap` above r, with the means of 1 / (t + b) and of its square there. A row stops
# moving once it is found, so its result does not depend on the rows beside it.
bs_row_roots <- function(batch, ratio, r, width) {
  gap <- width / (1 + sqrt(1 + width / r))
  for (iteration in 1:12) {
    inverse <- 1 / (ratio + (r + gap))
    first <- batch_means(batch, inverse)
    second <- batch_means(batch, inverse * inverse)
    k <- 1 / first
    step <- (gap * (k - gap) - r * width) / (gap * (2 - k * k * second) - k)
    moving <- which(abs(step) > 1e-10 * pmin.int(gap, r))
    if (length(moving) == 0L) break
    gap[moving] <- gap[moving] + step[moving]
  }
  found <- replace(gap > 0 & gap < width, moving, FALSE)
  list(gap = gap + step, first = first, second = second, found = found)
}

batch_means <- function(batch, terms) {
  row_totals(if (is.null(batch$mask)) terms else terms * batch$mask) / batch$n
}
