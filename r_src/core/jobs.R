# Calls `job(indices, ...)` on consecutive blocks of 1:count and returns the list of results. Each
# block draws from its own L'Ecuyer stream, so the results do not depend on who runs it, or when.
#
# workers: a number of local processes, or NULL for the future plan if the user has set one.
# store:   list(read(block), write(block, result)), where finished blocks are kept. `read` gives
#          NULL for a block that is still to do.
# foreign: the user's own functions that `job` calls. What they need from the user's workspace
#          goes to the workers with them.
run_blocks <- function(count, block_size, job, seed = NULL, workers = NULL, label = "Working", ...,
                       store = NULL, foreign = list()) {
  check_count(count, "count", least = 0)
  check_count(block_size, "block_size")
  if (!is.null(workers)) check_count(workers, "workers")
  starts <- seq(1, by = block_size, length.out = ceiling(count / block_size))
  streams <- block_streams(seed %||% draw_seed(), length(starts))
  blocks <- lapply(seq_along(starts), function(k) {
    list(number = k, indices = starts[k]:min(starts[k] + block_size - 1, count), rng = streams[[k]])
  })

  results <- lapply(seq_along(blocks), store$read %||% function(block) NULL)
  done <- !vapply(results, is.null, TRUE)
  finish <- function(number, result) {
    if (done[number]) {
      return()
    }
    if (!is.null(store)) store$write(number, result)
    results[number] <<- list(result)
    done[number] <<- TRUE
    report_progress(label, sum(done), length(done))
  }

  arguments <- list(...)
  keeping_random_state(
    if (sum(!done) > 1L && scales_out(workers)) {
      run_on_workers(blocks[!done], job, arguments, foreign, workers, finish)
    } else {
      for (block in blocks[!done]) finish(block$number, run_block(block, job, arguments))
    }
  )
  results
}

block_streams <- function(seed, count) {
  check_count(seed, "seed", least = 0)
  stream <- keeping_random_state({
    set.seed(seed %% .Machine$integer.max, "L'Ecuyer-CMRG", "Inversion", "Rejection")
    globalenv()[[".Random.seed"]]
  })
  lapply(seq_len(count), function(k) stream <<- parallel::nextRNGStream(stream))
}

# A job that itself runs blocks, as a bootstrap within a study does, draws no second bar.
run_block <- function(block, job, arguments) {
  workspace <- globalenv()
  workspace[[".Random.seed"]] <- block$rng
  withCallingHandlers(
    do.call(job, c(list(block$indices), arguments), quote = TRUE),
    pybsr_progress = function(condition) invokeRestart("pybsr_progress_shown")
  )
}
