# Lints the R files given, or all of the project's, and fails if there is any lint.
files <- commandArgs(trailingOnly = TRUE)
if (length(files) == 0L) {
  folders <- c("R", "r_src", "pybsr", "scripts", "tests", "benchmarks")
  files <- list.files(folders, "\\.R$", recursive = TRUE, full.names = TRUE)
}
cores <- if (.Platform$OS.type == "unix") 2L else 1L
invisible(loadNamespace("lintr"))
lint_file <- function(file) as.data.frame(lintr::lint(file))
found <- do.call(rbind, parallel::mclapply(files, lint_file, mc.cores = cores))
cat(sprintf("%s:%d: %s\n", found$filename, found$line_number, found$message), sep = "")
cat(length(files), "R files,", nrow(found), "lints\n")
quit(status = as.integer(nrow(found) > 0L))
