# Recompute the papers' tables, from any working directory: Rscript r_src/reproduce.R --help

local({
  # Rscript writes a space in the script's path as ~+~.
  script <- sub("^--file=", "", grep("^--file=", commandArgs(), value = TRUE)[1L])
  folder <- dirname(normalizePath(gsub("~+~", " ", script, fixed = TRUE)))
  caller <- list2env(list(pybsr_attach = FALSE), parent = baseenv())
  home <- source(file.path(folder, "load.R"), local = caller)$value
  quit(save = "no", status = home$reproduce_command(commandArgs(trailingOnly = TRUE)))
})
