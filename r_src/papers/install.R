# The R packages that hold the data of skipped tables.

install_advice <- function(results) {
  packages <- unique(unlist(lapply(results, `[[`, "package")))
  if (length(packages)) {
    c(
      "To get what the skipped tables need, add --install-data, which runs this command:",
      rscript_install_command(packages, package_repositories())
    )
  }
}

# function(package) -> NULL once it is installed, or else why it is not. It tries each only once.
package_installer <- function() {
  tried <- new.env()
  function(package) {
    if (!package %in% names(tried)) tried[[package]] <- install_package(package)
    tried[[package]]
  }
}

install_package <- function(package) {
  problems <- character()
  keep <- function(condition) problems <<- c(problems, conditionMessage(condition))
  tryCatch(
    withCallingHandlers(
      utils::install.packages(package, writable_library(), package_repositories(), quiet = TRUE),
      warning = function(warning) {
        keep(warning)
        invokeRestart("muffleWarning")
      },
      message = function(message) invokeRestart("muffleMessage")
    ),
    error = keep
  )
  if (!package_installed(package)) {
    paste0("Installing '", package, "' failed: ", paste(sub("\n.*", "", problems), collapse = "; "))
  }
}

# R offers to make the personal library only in an interactive session.
writable_library <- function() {
  if (file.access(.libPaths()[1L], 2L) != 0L) {
    personal <- strsplit(Sys.getenv("R_LIBS_USER"), .Platform$path.sep, fixed = TRUE)[[1L]][1L]
    dir.create(personal, showWarnings = FALSE, recursive = TRUE)
    .libPaths(c(personal, .libPaths()))
  }
  .libPaths()[1L]
}
