# The search for each sample's global maximum: climb from every start, and probe the limits of the
# family. A large sample is searched on a thinned copy, and a kink is rounded off at first.
#
# `start` is a theta to try beside the usual ones. `prepare(model, theta)` may move each start
# first.
# Returns a state (see `climb`) with a row for each sample, and the start that led to it as
# `origin`.
search_maximum <- function(model, start = NULL, prepare = NULL) {
  count <- length(model$nobs)
  if (length(model$free) == 0L) {
    return(climb(model, matrix(0, count, 0L), members = seq_len(count)))
  }
  small <- relaxed_model(thin_model(model))
  rough <- model_size(small) < model_size(model) || !is.null(model$penalties$mixture)
  if (is_kinked(model)) {
    small <- rounded_model(small, 0.05)
  }
  plan <- search_plan(small)
  peaks <- distinct_peaks(small, rough_peaks(small, plan, start, prepare), 1)
  peaks <- probe_limits(small, plan$data, peaks, if (is_kinked(model)) 1 else 0)
  peaks$theta <- in_order(model, peaks$theta, peaks$member)
  if (is_kinked(model)) {
    return(kinked_maximum(model, plan$data, peaks))
  }
  if (rough) {
    # A thinned copy ranks its peaks only roughly; the whole sample decides among them.
    if (length(peaks$value) > count) {
      peaks$value <- loglik(relaxed_model(model), peaks$theta, 0L, peaks$member)$value
    }
    margin <- if (is.null(model$design)) 3 else 3 + 0.002 * max(model$nobs)
    peaks <- climb_on(model, distinct_peaks(model, peaks, margin), held = integer())
    peaks <- probe_limits(model, NULL, peaks, 0)
  }
  best <- highest_peaks(model, peaks)
  # A climb may have run out of steps, or been cut short beside a leader that then moved on.
  rising <- which(best$usable & best$gain > 1e-9 & !best$settled)
  if (length(rising)) {
    replace_batch_rows(best, rising, climb_on(model, batch_rows(best, rising)))
  } else {
    best
  }
}

may_have_several_peaks <- function(model) {
  length(model$law$par) > 0L || is_kinked(model) || is_compound(model$family) ||
    (model$link$curved && !is_uncensored(model$sample))
}

rough_peaks <- function(model, plan, start = NULL, prepare = NULL) {
  from <- function(starts, ...) {
    theta <- if (is.null(prepare)) starts$theta else prepare(model, starts$theta)
    climb_out(model, theta, starts$member, starts$theta, ...)
  }
  own <- if (!is.null(start)) list(theta = as_rows(start), member = 1L)
  usual <- plan$usual
  # A start on a limit stands for a peak there, so it is placed before it is let go.
  limited <- on_limits(model, usual$theta)
  rows <- which(row_totals(limited) > 0)
  if (length(rows)) {
    on <- batch_rows(c(usual, list(held = limited)), rows)
    usual$theta[rows, ] <- place_for_shapes(model, on$theta, on$member, on$held)$theta
  }
  peaks <- from(bind_batches(list(usual, own)))
  best <- if (!is.null(plan$long_shots)) highest_peaks(model, peaks)
  shots <- if (!is.null(best)) plan$long_shots(best)
  if (is.null(shots)) {
    return(peaks)
  }
  if (length(model$index$extra)) {
    shots$theta <- place_for_shapes(model, shots$theta, shots$member)$theta
  }
  bind_batches(list(peaks, from(shots, best)))
}

# The location and spread that suit each row's shapes. Let go at once, a shape would make up for a
# density's edge that is badly placed, and leave the peak that its start stands for.
place_for_shapes <- function(model, theta, members = 1L, held = model$index$extra) {
  level <- levelled()
  climb(model, theta, held, members, 30L, function(state, open) {
    level(state, open) | state$concave[open] & state$gain[open] < 1e-3
  })
}

# Climbs on from the rows of a state, which keep their origin.
climb_on <- function(model, peaks, theta = peaks$theta, held = peaks$held, ...) {
  found <- climb(model, theta, held, peaks$member, ...)
  found$iterations <- found$iterations + peaks$iterations
  c(found, list(origin = peaks$origin))
}

# Towards a limit the likelihood is flat to rounding, so a tie goes to the limit: to the upper one,
# if a parameter has no effect at all.
peak_scores <- function(model, peaks) {
  limited <- on_limits(model, peaks$theta)
  upper <- limited & peaks$theta >= across(model$upper, length(peaks$value))
  peaks$value + 1e-8 * row_totals(limited + upper / 4) - 1e5 * near_pole(model, peaks$theta)
}

near_pole <- function(model, theta) {
  j <- extras_with(model, "pole")
  if (length(j)) theta[, j] > model$upper[j] - 1 else FALSE
}

highest_peaks <- function(model, peaks) {
  if (identical(peaks$member, seq_along(model$nobs))) {
    return(peaks)
  }
  batch_rows(peaks, highest_by(peak_scores(model, peaks), peaks$member, length(model$nobs)))
}

# The distinct places within `margin` of their sample's top, best first.
distinct_peaks <- function(model, peaks, margin) {
  count <- length(model$nobs)
  if (length(peaks$value) == count) {
    return(peaks)
  }
  member <- peaks$member
  scores <- peak_scores(model, peaks)
  left <- which(scores >= scores[highest_by(scores, member, count)][member] - margin)
  kept <- integer()
  while (length(left)) {
    best <- left[highest_by(scores[left], member[left], count)]
    kept <- c(kept, best[!is.na(best)])
    rivals <- best[member[left]]
    left <- left[which(!is_beside(peaks, left, peaks, rivals) & left != rivals)]
  }
  batch_rows(peaks, kept)
}
