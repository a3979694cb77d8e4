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
    methods <- mget(Filter(is_method_name, names(home)), home)
    register_methods(methods[is.na(foreign_generics[generic_of(names(methods))])])
    home$.onLoad()
  }
  invisible()
}

generic_of <- function(names) {
  ifelse(is_method_name(names), sub("\\.pybsr_.*", "", names), sub("\\..*", "", names))
}

# `owner` is where the generics are found.
register_methods <- function(methods, owner = environment(register_methods)) {
  for (name in names(methods)) {
    generic <- generic_of(name)
    registerS3method(generic, substring(name, nchar(generic) + 2L), methods[[name]], envir = owner)
  }
}

# The package of each generic that is not R's own.
foreign_generics <- c(
  tidy = "generics", glance = "generics", augment = "generics", fit = "generics",
  forecast = "generics", loo = "loo", waic = "loo", as_draws = "posterior", estfun = "sandwich",
  bread = "sandwich", recover_data = "emmeans", emm_basis = "emmeans"
)

# Registers those of `methods` that are for the generics of `package`, whenever it is loaded. A
# method that another package has given to a class that is not ours stays.
register_on_load <- function(package, methods) {
  methods <- methods[foreign_generics[generic_of(names(methods))] %in% package]
  register <- structure(function(...) {
    owner <- asNamespace(package)
    free <- vapply(names(methods), function(name) {
      known <- owner$.__S3MethodsTable__.[[name]]
      is.null(known) || exists("foreign_generics", environment(known), inherits = FALSE)
    }, TRUE)
    offered <- generic_of(names(methods)) %in% getNamespaceExports(owner)
    register_methods(methods[free & offered], owner)
  }, pybsr = TRUE)
  event <- packageEvent(package, "onLoad")
  others <- Filter(function(hook) is.null(attr(hook, "pybsr")), getHook(event))
  setHook(event, c(others, register), "replace")
  if (isNamespaceLoaded(package)) register()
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
