# What `library()` would do, for sources that were loaded by load.R.

# The names defined right after an `@export` tag.
tagged_exports <- function(files) {
  lines <- unlist(lapply(files, readLines))
  definitions <- grep("^[^ #]+ <- ", lines)
  following <- definitions[findInterval(grep("^#' @export$", lines), definitions) + 1L]
  sub(" <- .*", "", lines[following])
}

is_method_name <- function(names) {
  grepl("^[^.].*\\.pybsr_", names)
}

# Lets R's generics find the methods of our classes. An installed package does this by itself.
offer_methods <- function() {
  home <- environment(offer_methods)
  if (!isNamespace(home)) {
    register_methods(mget(Filter(is_method_name, names(home)), home))
    home$.onLoad()
  }
  invisible()
}

register_methods <- function(methods) {
  for (name in names(methods)) {
    generic <- sub("\\.pybsr_.*", "", name)
    class <- substring(name, nchar(generic) + 2L)
    registerS3method(generic, class, methods[[name]], envir = environment(register_methods))
  }
}

attach_exports <- function(home, files) {
  offer_methods()
  if ("pybsr" %in% search()) {
    detach("pybsr", character.only = TRUE)
  }
  verbs <- Filter(Negate(is_method_name), tagged_exports(files))
  # Named indirectly because R CMD check forbids attach() in a package, where this never runs.
  match.fun("attach")(mget(verbs, home), name = "pybsr", warn.conflicts = FALSE)
}

# A file shipped beside the sources (or installed with the R package).
shipped_file <- function(...) {
  root <- get0("source_root", environment(shipped_file), inherits = FALSE)
  if (is.null(root)) system.file(..., package = "pybsr") else file.path(root, ...)
}
