# Source this file to use pybsr in R without installing it.
#
# The sources go into one private environment, and the exported verbs are attached. A program
# that must leave the search path alone sources this file with `local =` an environment that
# holds `pybsr_attach = FALSE`, and takes the private environment from the value.

base::local({
  files_in_progress <- Filter(is.character, lapply(sys.frames(), function(frame) frame$ofile))
  here <- files_in_progress[[length(files_in_progress)]]
  # Under `chdir = TRUE` a relative path no longer leads here, but the working directory does.
  root <- normalizePath(if (file.exists(here)) dirname(here) else ".")
  folders <- list.dirs(root, recursive = FALSE)
  files <- list.files(folders, "\\.R$", full.names = TRUE)
  # By bytes, so that the order is the same in every locale.
  files <- files[order(basename(dirname(files)), basename(files), method = "radix")]

  # With stats as the parent, every name we use resolves before the user's workspace is reached.
  home <- new.env(parent = asNamespace("stats"))
  for (path in files) {
    eval(parse(path, keep.source = FALSE), home)
  }
  home$source_root <- root

  if (!isFALSE(get0("pybsr_attach", caller, inherits = FALSE))) {
    home$attach_exports(home, files)
  }
  invisible(home)
}, base::list2env(base::list(caller = base::environment()), parent = base::baseenv()))
