# Errors and warnings carry a class, so that callers can tell a user's mistake from a fault.

signal_error <- function(class, message, ...) {
  stop(errorCondition(message, ..., class = c(class, "pybsr_error")))
}

# The data cannot be used. `row` counts from 1.
stop_data <- function(..., row = NULL) {
  signal_error("pybsr_data_error", paste0(...), row = row)
}

# An argument other than the data is wrong.
stop_argument <- function(...) {
  signal_error("pybsr_argument_error", paste0(...))
}

warn_data <- function(...) {
  warning(warningCondition(paste0(...), class = "pybsr_data_warning"))
}

warn_fit <- function(...) {
  warning(warningCondition(paste0(...), class = "pybsr_fit_warning"))
}

require_package <- function(package, purpose) {
  if (!requireNamespace(package, quietly = TRUE)) {
    signal_error("pybsr_missing_package", paste0(
      purpose, " needs the R package '", package, "'. Install it with: ", install_command(package)
    ), package = package)
  }
}

# For a shell. It installs into this very R, which need not be the one on the PATH.
install_command <- function(package) {
  prefix <- dirname(dirname(R.home()))
  if (dir.exists(file.path(prefix, "conda-meta"))) {
    tools <- c("conda", "mamba", "micromamba")
    tool <- c(tools[nzchar(Sys.which(tools))], "conda")[1L]
    prefix <- shell_word(prefix)
    return(sprintf("%s install -p %s -c conda-forge r-%s", tool, prefix, tolower(package)))
  }
  vapply(package, rscript_install_command, "", package_repositories(NULL), USE.NAMES = FALSE)
}

# Only double quotes work in every system's shell.
rscript_install_command <- function(packages, repositories) {
  as_code <- function(words) sprintf(if (length(words) > 1L) "c(%s)" else "%s", quoted(words))
  sprintf(
    "%s -e \"install.packages(%s, repos = %s)\"",
    shell_word(file.path(R.home("bin"), "Rscript")), as_code(packages), as_code(repositories)
  )
}

# Rscript cannot ask for a mirror.
package_repositories <- function(chosen = getOption("repos")) {
  unname(sub("^@CRAN@$", "https://cloud.r-project.org", chosen %||% "@CRAN@"))
}

shell_word <- function(path) {
  if (grepl("[^[:alnum:]/\\\\:_.~-]", path)) shQuote(path) else path
}

check_choice <- function(value, choices, name) {
  if (!is.character(value) || length(value) != 1L || !value %in% choices) {
    stop_argument(
      "'", name, "' must be one of ", quoted(choices), ", not ", quoted(format(value)), "."
    )
  }
  value
}

check_count <- function(value, name, least = 1) {
  valid <- is.numeric(value) && length(value) == 1L && is.finite(value)
  if (!valid || value < least || value != round(value)) {
    stop_argument("'", name, "' must be a whole number, at least ", least, ".")
  }
  value
}

check_probabilities <- function(values, name, single = FALSE) {
  valid <- is.numeric(values) && !anyNA(values) && all(values > 0 & values < 1)
  if (!valid || (single && length(values) != 1L)) {
    stop_argument("'", name, "' must lie between 0 and 1, not ", toString(format(values)), ".")
  }
}

quoted <- function(words) {
  paste0("'", words, "'", collapse = ", ")
}

counted <- function(count, noun) {
  paste0(format(count, scientific = FALSE), " ", noun, if (count != 1) "s")
}

`%||%` <- function(value, default) {
  if (is.null(value)) default else value
}

# An S3 method must take `...`, where a misspelt argument would otherwise vanish.
# `.usual` are those that it knows.
check_no_more <- function(.verb, ..., .usual = NULL) {
  given <- if (...length() > 0L) names(substitute(list(...)))[-1L] %||% character(...length())
  given <- setdiff(given, .usual)
  if (length(given)) {
    named <- setdiff(given, "")
    stop_argument(
      .verb, if (!grepl(" ", .verb)) "()", " has no ",
      if (length(named)) paste("argument", quoted(named)) else "more arguments", " here."
    )
  }
}

# `type` is R's usual name for what this package calls `kind`.
aliased <- function(kind, type, is_default) {
  if (!is.null(type) && !is_default) {
    stop_argument("Give 'kind' or 'type', not both.")
  }
  type %||% kind
}
