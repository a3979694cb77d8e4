# R's just-in-time compiler doubles the speed of a fit, but takes a second or more in each new
# process. So each function is compiled once, when first used, and kept in a file.
#
# Byte code carries its source, which is compared with today's: a stale file is never run. A
# checksum catches a damaged one, and files appear by renaming, so processes can share the folder.

# Applies to those of `names` that are functions defined in `scope`. Without a writable folder,
# whatever is not already there is left to the just-in-time compiler.
use_byte_code <- function(scope, names, folder) {
  if (!nzchar(folder)) {
    return(invisible())
  }
  place <- file.path(folder, paste0("R-", getRversion(), "-", R.version$arch))
  dir.create(place, showWarnings = FALSE, recursive = TRUE, mode = "0700")
  for (name in names) {
    f <- scope[[name]]
    if (is.function(f) && identical(environment(f), scope)) bind_compiled(name, f, place)
  }
}

bind_compiled <- function(name, f, place) {
  force(list(name, place))
  delayedAssign(name, compiled(name, f, place), assign.env = environment(f))
}

compiled <- function(name, f, place) {
  path <- file.path(place, make.names(name))
  # R warns on returning to a promise that was interrupted, and this takes only moments.
  suspendInterrupts({
    kept <- read_compiled(path, environment(f))
    if (identical(kept, f, num.eq = FALSE)) {
      return(kept)
    }
    if (file.access(place, 2L) != 0L) {
      return(f)
    }
    if (processor_time() < backlog$from) {
      backlog$jobs[[name]] <- function() assign(name, write_compiled(f, path), environment(f))
      return(f)
    }
    compile_backlog()
    write_compiled(f, path)
  })
}

# Compiling would only delay a process that wants one quick answer, so it can be put off.
backlog <- list2env(list(from = 0, jobs = list()), parent = emptyenv())

postpone_compiling <- function(seconds) {
  backlog$from <- processor_time() + seconds
}

compile_backlog <- function() {
  while (length(backlog$jobs) && processor_time() >= backlog$from) {
    job <- backlog$jobs[[1L]]
    backlog$jobs[[1L]] <- NULL
    job()
  }
}

processor_time <- function() {
  proc.time()[["user.self"]]
}

read_compiled <- function(path, scope) {
  if (file.exists(path)) {
    tryCatch(
      {
        stored <- readBin(path, "raw", file.size(path))
        bytes <- stored[-(1:8)]
        if (identical(stored[1:8], checksum(bytes))) unserialize(bytes, function(name) scope)
      },
      warning = function(problem) NULL,
      error = function(problem) NULL
    )
  }
}

write_compiled <- function(f, path) {
  f <- compiler::cmpfun(f, list(optimize = 2L, suppressAll = TRUE))
  bytes <- serialize(f, NULL, xdr = FALSE, refhook = function(scope) "scope")
  draft <- tempfile("draft-", dirname(path))
  on.exit(unlink(draft))
  suppressWarnings(try(silent = TRUE, {
    writeBin(c(checksum(bytes), bytes), draft)
    file.rename(draft, path)
  }))
  f
}

checksum <- function(bytes) {
  writeBin(sum((as.integer(bytes) + 1) * seq_along(bytes)), raw())
}
