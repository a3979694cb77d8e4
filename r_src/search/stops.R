# Reasons to end a climb before its top: see `done` in `climb`.

# Ends a climb that has come up beside its sample's leader, or has all but stopped well below it.
# `known` holds a peak for each sample that was found before.
outrun <- function(model, known = NULL) {
  count <- length(model$nobs)
  if (length(extras_with(model, "pole"))) {
    # The leader may be on its way to the pole, and then does not count.
    return(NULL)
  }
  paces <- pace_keeper()
  behind <- function(state, open, leaders, rows, pace) {
    gap <- leaders$value[rows] - state$value[open]
    beside <- is_beside(state, open, leaders, rows)
    spent <- state$concave[open] & state$longest[open] < 0.1 & gap > 1 + 20 * state$gain[open]
    # It would need 200 more steps at the pace of its last ten.
    slow <- gap > 2 + 20 * pace
    (gap >= 0 & beside | spent | slow) %in% TRUE
  }
  function(state, open) {
    pace <- paces(state, open)
    # On a ridge as level as this, the probe of the limits is the quicker way on.
    stopped <- pace < level_pace
    if (!is.null(known)) stopped <- stopped | behind(state, open, known, state$member[open], pace)
    if (length(state$value) <= count && !anyDuplicated(state$member)) {
      return(stopped)
    }
    leaders <- highest_by(state$value, state$member, count)[state$member[open]]
    stopped | (leaders != open & behind(state, open, state, leaders, pace))
  }
}

# Whether the climbs in `rows` of two states lead to the same place. A short Newton step on a
# concave surface ends about where the climb will.
is_beside <- function(state, rows, other, other_rows) {
  ahead <- function(state, rows) {
    near <- state$concave[rows] & state$longest[rows] < 0.2
    state$theta[rows, , drop = FALSE] + near * state$step[rows, , drop = FALSE]
  }
  largest_in_rows(abs(ahead(state, rows) - ahead(other, other_rows))) < 0.02
}

# function(state, open) that gives what those rows gained in their last ten steps,
# or Inf in the first twenty.
pace_keeper <- function() {
  history <- list()
  function(state, open) {
    step <- length(history) + 1L
    history[[step]] <<- state$value
    if (step > 20L) state$value[open] - history[[step - 10L]][open] else rep(Inf, length(open))
  }
}

# For a climb whose height is not wanted to the last digit. It ends the rows whose steps
# stay long while their gains dwindle.
levelled <- function() {
  last <- Inf
  function(state, open) {
    dwindles <- state$gain <= last & last < level_pace & state$longest > 0.01
    last <<- state$gain
    dwindles[open]
  }
}

# A climb that is slower than this is on a level ridge.
level_pace <- 1e-5
