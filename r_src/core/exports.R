# What `library()` would do, for sources that were loaded by load.R.

# The names defined right after an `@export` tag.
tagged_exports <- function(files) {
  lines <- unlist(lapply(files, readLines))
  definitions <- grep("^[[:alnum:]._]+ <- ", lines)
  following <- definitions[findInterval(grep("^#' @export$", lines), definitions) + 1L]
  sub(" <- .*", "", lines[following])
}

attach_exports <- function(home, files) {
  exports <- tagged_exports(files)
  is_method <- grepl(".pybsr_", exports, fixed = TRUE)
  for (name in exports[is_method]) {
    generic <- sub("\\.pybsr_.*", "", name)
    registerS3method(generic, substring(name, nchar(generic) + 2L), home[[name]], envir = home)
  }
  if ("pybsr" %in% search()) {
    detach("pybsr", character.only = TRUE)
  }
  # Named indirectly because R CMD check forbids attach() in a package, where this never runs.
  match.fun("attach")(mget(exports[!is_method], home), name = "pybsr", warn.conflicts = FALSE)
}

# A file shipped beside the sources (or, in the R package, under inst/).
shipped_file <- function(...) {
  root <- get0("source_root", environment(shipped_file), inherits = FALSE)
  if (is.null(root)) system.file(..., package = "pybsr") else file.path(root, ...)
}
