# The skew that maximises the profile likelihood, for every row of `r` at once. Zero is always a
# stationary point, and each side may hold a peak of its own or rise to the half-normal limit, so
# both sides are scanned and every peak is refined.

# The profile's height, and its slope in log |skew|.
skew_point <- function(r, sizes, skew, penalty) {
  at <- oneway_solve(r, sizes, skew)
  cost <- slant_penalty(skew)
  list(
    skew = skew, height = at$loglik - penalty * cost$value,
    slope = skew * (at$slope - penalty * cost$slope)
  )
}

# Near zero the profile gains about N skew^6 / 250 and far out it gains about N / skew. The
# penalty outweighs both, which shortens the ladder at each end.
skew_ladder <- function(total, penalty) {
  ends <- if (penalty) c(total^-0.25, min(4 * total, largest_slant)) else c(0.02, largest_slant)
  rungs <- exp(seq(log(ends[1L]), log(ends[2L]), length.out = ceiling(diff(log2(ends))) + 1L))
  replace(rungs, length(rungs), ends[2L])
}

# `tied` marks rows whose profile is as high at a skew of the other sign.
estimate_skew <- function(r, sizes, penalty) {
  origin <- skew_point(r, sizes, numeric(nrow(r)), penalty)
  right <- best_skew_on_side(r, sizes, penalty, 1, origin)
  left <- best_skew_on_side(r, sizes, penalty, -1, origin)
  lead <- (left$height - right$height) / ncol(r)
  list(
    skew = ifelse(lead > 1e-11, left$skew, right$skew),
    tied = abs(lead) <= 1e-11 & left$skew != 0 & right$skew != 0
  )
}

best_skew_on_side <- function(r, sizes, penalty, side, origin) {
  best <- origin
  keep_higher <- function(rows, point) {
    higher <- which(point$height > best$height[rows] + 1e-12 * ncol(r))
    put_rows(best, rows[higher], pick_rows(point, higher))
  }
  rows <- seq_len(nrow(r))
  before <- origin
  for (skew in side * skew_ladder(ncol(r), penalty)) {
    here <- skew_point(r[rows, , drop = FALSE], sizes, rep(skew, length(rows)), penalty)
    peak <- which(before$slope > 0 & here$slope <= 0)
    if (length(peak)) {
      best <- keep_higher(rows[peak], refine_skew(
        r[rows[peak], , drop = FALSE], sizes, penalty, pick_rows(before, peak),
        pick_rows(here, peak)
      ))
    }
    best <- keep_higher(rows, here)
    hopeful <- which(here$slope > 0 | here$height > best$height[rows] - 20)
    if (length(hopeful) == 0L) break
    rows <- rows[hopeful]
    before <- pick_rows(here, hopeful)
  }
  best
}

# The Anderson-Bjorck form of false position, between points whose slopes differ in sign.
refine_skew <- function(r, sizes, penalty, far, near) {
  open <- seq_len(nrow(r))
  for (iteration in 1:60) {
    a <- pick_rows(far, open)
    b <- pick_rows(near, open)
    step <- log(a$skew / b$skew) * b$slope / (b$slope - a$slope)
    new <- skew_point(r[open, , drop = FALSE], sizes, b$skew * exp(step), penalty)
    shrink <- 1 - new$slope / b$slope
    a$slope <- a$slope * ifelse(shrink > 0, shrink, 0.5)
    crossed <- which(new$slope * b$slope < 0)
    far <- put_rows(far, open, put_rows(a, crossed, pick_rows(b, crossed)))
    near <- put_rows(near, open, new)
    open <- open[which(abs(step) > 1e-6 & new$slope != 0)]
    if (length(open) == 0L) break
  }
  near
}
