# Run by Rscript with the bridge's folder, load.R and the file that carries payloads.
local({
  given <- commandArgs(trailingOnly = TRUE)
  boot <- eval(parse(text = readLines(file.path(given[1L], "boot.R"))))
  bridge <- boot(given[1L])
  bridge$read_profile()
  bridge$serve_files(bridge$new_server(given[2L], Sys.getenv("PYBSR_CACHE")), given[3L])
}, envir = new.env(parent = .BaseNamespaceEnv))
