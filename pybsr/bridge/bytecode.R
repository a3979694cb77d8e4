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
  force(place)
  delayedAssign(name, compiled(f, file.path(place, make.names(name))), assign.env = environment(f))
}

compiled <- function(f, path) {
  # R warns on returning to a promise that was interrupted, and this takes only milliseconds.
  suspendInterrupts({
    kept <- read_compiled(path, environment(f))
    if (identical(kept, f, num.eq = FALSE)) {
      kept
    } else if (file.access(dirname(path), 2L) == 0L) {
      write_compiled(compiler::cmpfun(f, list(optimize = 2L, suppressAll = TRUE)), path)
    } else {
      f
    }
  })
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
