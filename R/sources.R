# The code is in r_src/, whose folders R's flat R/ cannot hold. R runs this file from the top of the
# package when it installs or loads the sources, and keeps what it defines.
local({
  namespace <- topenv()
  files <- Sys.glob("r_src/*/*.R")
  stopifnot("r_src/ is missing from this copy of pybsr" = length(files) > 0L)
  # By bytes, as r_src/load.R orders them.
  for (path in files[order(basename(dirname(files)), basename(files), method = "radix")]) {
    eval(parse(path, keep.source = getOption("keep.source")), namespace)
  }

  if (Sys.getenv("R_PACKAGE_NAME") != "pybsr") {
    # Loaded in place, by pkgload.
    namespace$source_root <- normalizePath("r_src")
  } else {
    # As if the data sets were under inst/.
    stopifnot(file.copy("r_src/extdata", Sys.getenv("R_PACKAGE_DIR"), recursive = TRUE))
  }
})
