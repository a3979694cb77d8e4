# Blocks on other processes or machines, by way of the future package.

scales_out <- function(workers) {
  if (!is.null(workers)) {
    return(workers > 1)
  }
  isNamespaceLoaded("future") && !inherits(future::plan(), "sequential")
}

# Calls `finish(number, result)` in this process, as soon as the plan can report each block.
run_on_workers <- function(blocks, job, arguments, foreign, workers, finish) {
  require_package("future.apply", "Running on several workers")
  if (!is.null(workers)) {
    return(with_local_workers(
      min(workers, length(blocks)), run_on_workers(blocks, job, arguments, foreign, NULL, finish)
    ))
  }
  # A cluster reports each block at once, so one share a node will do, and the sources are sent
  # and compiled once. Other plans report only when a share ends.
  shares <- future::nbrOfWorkers() * if (inherits(future::plan(), "cluster")) 1 else 4
  shares <- unname(split(blocks, seq_along(blocks) %% min(shares, length(blocks))))
  needs <- workspace_needs(c(foreign, as.list(added_code)))
  parcel <- list(
    run = run_share, job = job, arguments = arguments, globals = needs$globals,
    families = as.list(built_families), added = as.list(added_code)
  )
  # The parcel is one object, so the sources that its functions enclose arrive as one copy.
  unpack <- function(share, parcel) parcel$run(share, parcel)
  # future gives a new parent to any other outermost environment of the function that it runs.
  environment(unpack) <- globalenv()
  previous <- options(future.globals.maxSize = Inf)
  on.exit(options(previous))
  withCallingHandlers(
    future.apply::future_lapply(
      shares, unpack, parcel,
      future.globals = FALSE, future.packages = needs$packages, future.seed = NULL,
      future.chunk.size = 1L
    ),
    pybsr_block = function(condition) finish(condition$number, condition$result),
    # future.apply announces an error before it passes it on, and conda's builds are often newer.
    warning = function(condition) {
      noise <- "Canceling all iterations|was built under R version"
      if (grepl(noise, conditionMessage(condition))) invokeRestart("muffleWarning")
    }
  )
}

# Runs on a worker. If the caller has died, reporting a block fails, and that ends the worker.
run_share <- function(share, parcel) {
  list2env(parcel$families, built_families)
  list2env(parcel$added, added_code)
  list2env(parcel$globals, globalenv())
  offer_methods()
  for (block in share) {
    result <- keeping_random_state(run_block(block, parcel$job, parcel$arguments))
    signalCondition(structure(
      list(message = "", number = block$number, result = result),
      class = c("pybsr_block", "immediateCondition", "condition")
    ))
  }
}

# The variables and attached packages that the user's functions refer to.
workspace_needs <- function(functions) {
  found <- lapply(Filter(is.function, functions), function(f) {
    future::getGlobalsAndPackages(quote(f), environment(), maxSize = Inf)
  })
  globals <- do.call(c, lapply(unname(found), function(one) unclass(one$globals)))
  in_workspace <- vapply(names(globals), exists, TRUE, envir = globalenv())
  list(
    globals = mget(as.character(names(globals)[in_workspace]), globalenv(), inherits = TRUE),
    packages = unique(unlist(lapply(found, function(one) one$packages)))
  )
}

# New processes, not forks: a fork of a threaded host such as Python can deadlock.
with_local_workers <- function(count, code) {
  nodes <- parallelly::makeClusterPSOCK(count, rscript_libs = .libPaths())
  processes <- unlist(parallel::clusterCall(nodes, Sys.getpid))
  finished <- FALSE
  previous <- future::plan("list")
  on.exit({
    # After an error or an interrupt they are still busy, and would not hear a request to stop.
    if (finished) parallel::stopCluster(nodes) else kill_nodes(nodes, processes)
    future::plan(previous, .cleanup = FALSE, .init = FALSE)
  })
  strategy <- future::tweak(future::cluster, workers = nodes)
  future::plan(strategy, .cleanup = FALSE, .init = FALSE)
  force(code)
  finished <- TRUE
}

kill_nodes <- function(nodes, processes) {
  tools::pskill(processes)
  for (node in nodes) close(node$con)
}
