# Lays out DESCRIPTION, r_src/ and the R tests as an R source package, with help pages, in the
# folder given. Run it from the top of the checkout.
target <- commandArgs(trailingOnly = TRUE)[1L]
unlink(target, recursive = TRUE)

copy <- function(from, folder, names = basename(from)) {
  dir.create(file.path(target, folder), recursive = TRUE, showWarnings = FALSE)
  stopifnot(file.copy(from, file.path(target, folder, names)))
}

# A package's R/ is flat.
sources <- Sys.glob("r_src/*/*.R")
copy(sources, "R", paste0(basename(dirname(sources)), "-", basename(sources)))
copy(Sys.glob("tests/testthat/*.R"), "tests/testthat")
writeLines('testthat::test_check("pybsr")', file.path(target, "tests", "testthat.R"))
dir.create(file.path(target, "inst"))
stopifnot(file.copy("r_src/extdata", file.path(target, "inst"), recursive = TRUE))

description <- read.dcf("DESCRIPTION", all = TRUE)
description$Roxygen <- "list(markdown = TRUE)"
write.dcf(description, file.path(target, "DESCRIPTION"))

# R wants only the year and the holder of an MIT licence.
notice <- grep("^Copyright", readLines("LICENSE"), value = TRUE)
stub <- sub("^Copyright \\(c\\) ([0-9-]+) (.*)", "YEAR: \\1\nCOPYRIGHT HOLDER: \\2", notice)
writeLines(stub, file.path(target, "LICENSE"))

# Any complaint of roxygen's means a help page that is missing or wrong.
complaints <- character()
withCallingHandlers(
  suppressMessages(roxygen2::roxygenise(target)),
  warning = function(warning) {
    complaints <<- c(complaints, conditionMessage(warning))
    invokeRestart("muffleWarning")
  }
)
if (length(complaints)) {
  stop("roxygen:\n", paste(complaints, collapse = "\n"), call. = FALSE)
}
