# Run by Rscript with the paths of serve.R, of load.R and of the file that carries payloads.
local({
  paths <- base::commandArgs(trailingOnly = TRUE)
  bridge <- base::new.env(parent = base::baseenv())
  base::sys.source(paths[1L], bridge)
  bridge$serve_files(paths[2L], paths[3L])
}, envir = base::new.env(parent = base::baseenv()))
