# Remakes NAMESPACE and man/ from the roxygen comments in r_src/. With --check it changes nothing,
# and fails if they are not current. Run it from the top of the checkout.

# roxygen reads only a flat R/, so it works on a copy.
copy <- file.path(tempfile(), "pybsr")
dir.create(file.path(copy, "R"), recursive = TRUE)
sources <- Sys.glob("r_src/*/*.R")
flat <- file.path("R", paste0(basename(dirname(sources)), "-", basename(sources)))
stopifnot(file.copy(sources, file.path(copy, flat)))
writeLines(
  c(readLines("DESCRIPTION"), "Roxygen: list(markdown = TRUE)"), file.path(copy, "DESCRIPTION")
)

# Any complaint of roxygen's means a help page that is missing or wrong.
complaints <- character()
withCallingHandlers(
  invisible(capture.output(suppressMessages(roxygen2::roxygenise(copy)))),
  warning = function(warning) {
    complaints <<- c(complaints, conditionMessage(warning))
    invokeRestart("muffleWarning")
  }
)
if (length(complaints)) {
  stop("roxygen:\n", paste(complaints, collapse = "\n"), call. = FALSE)
}

generated_in <- function(top) c("NAMESPACE", file.path("man", list.files(file.path(top, "man"))))
names <- generated_in(copy)
# roxygen leaves a file alone unless it has roxygen's own header. So devtools::document(), which
# finds no comments in R/, cannot empty these.
version <- format(packageVersion("roxygen2"))
header <- paste("Made from r_src/ by `make r-docs`, with roxygen2", version)
made <- lapply(setNames(nm = names), function(name) {
  lines <- readLines(file.path(copy, name))
  body <- lines[cumsum(!grepl("^[%#] ", lines)) > 0L]
  c(paste(if (name == "NAMESPACE") "#" else "%", header), body)
})

if ("--check" %in% commandArgs(trailingOnly = TRUE)) {
  kept <- lapply(setNames(nm = generated_in(".")), readLines)
  # Each release of roxygen lays a page out in its own way.
  compared <- if (identical(kept$NAMESPACE[1L], made$NAMESPACE[1L])) names else "NAMESPACE"
  differs <- function(name) !identical(sort(made[[name]][-1L]), sort(kept[[name]][-1L]))
  stale <- c(Filter(differs, compared), setdiff(names, names(kept)), setdiff(names(kept), names))
  if (length(stale)) {
    stop("Not current: ", toString(unique(stale)), ". Run: make r-docs", call. = FALSE)
  }
} else {
  unlink("man", recursive = TRUE)
  dir.create("man")
  invisible(Map(writeLines, made, names))
}
