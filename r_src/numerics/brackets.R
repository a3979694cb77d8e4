# The minima of many functions of one variable at once, each to within `tolerance`.
#
# `low`, `best` and `high` are batches with `x` and `value`, in order of x, where `best` has the
# least value and may be one of the ends. `f(x, near, rows)` gives a batch like `near`, which is the
# best so far of those rows. A step goes to the bottom of the parabola through the three, or is a
# golden section once two steps have failed to halve the bracket.
narrow_brackets <- function(f, low, best, high, tolerance) {
  low <- low[c("x", "value")]
  high <- high[c("x", "value")]
  last <- before <- rep(Inf, length(best$x))
  repeat {
    left <- best$x - low$x
    right <- high$x - best$x
    open <- which(pmax(left, right) > 1.5 * tolerance)
    if (length(open) == 0L) {
      return(best)
    }
    pulls <- list(right * (low$value - best$value), left * (high$value - best$value))
    step <- (right * pulls[[1L]] - left * pulls[[2L]]) / (2 * (pulls[[1L]] + pulls[[2L]]))
    wider <- ifelse(right > left, right, -left)
    golden <- is.na(step) | left + right > before / 2
    step[golden] <- 0.382 * wider[golden]
    step <- ifelse(abs(step) < tolerance, tolerance * sign(wider), step)
    before <- last
    last <- left + right

    near <- batch_rows(best, open)
    trial <- f(near$x + step[open], near, open)
    trial$x <- near$x + step[open]
    better <- trial$value < near$value
    end <- replace_batch_rows(trial, which(better), batch_rows(near, better))
    raises <- (step[open] > 0) == better
    low <- replace_batch_rows(low, open[raises], batch_rows(end[names(low)], raises))
    high <- replace_batch_rows(high, open[!raises], batch_rows(end[names(high)], !raises))
    best <- replace_batch_rows(best, open[better], batch_rows(trial, better))
  }
}
