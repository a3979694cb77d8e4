# Runs `code` and then puts R's random number generator back as it was.
keeping_random_state <- function(code) {
  workspace <- globalenv()
  saved <- workspace[[".Random.seed"]]
  kinds <- if (is.null(saved)) RNGkind()
  on.exit({
    if (!is.null(saved)) {
      workspace[[".Random.seed"]] <- saved
    } else if (!is.null(workspace[[".Random.seed"]])) {
      suppressWarnings(RNGkind(kinds[1], kinds[2], kinds[3]))
      rm(".Random.seed", envir = workspace)
    }
  })
  code
}

# A seed gives the same draws whatever generator the user has chosen, and leaves their stream
# untouched. With no seed, `code` draws from that stream as any R function would.
with_seed <- function(seed, code) {
  if (is.null(seed)) {
    return(code)
  }
  check_count(seed, "seed", least = 0)
  keeping_random_state({
    set.seed(seed %% .Machine$integer.max, "Mersenne-Twister", "Inversion", "Rejection")
    code
  })
}

draw_seed <- function() {
  sample.int(.Machine$integer.max - 1L, 1L)
}
