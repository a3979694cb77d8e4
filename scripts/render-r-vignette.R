# Runs the R vignette, and writes it with its output as Markdown in vignettes/rendered/. Run it from
# the top of the checkout.
pkgload::load_all(export_all = FALSE, attach_testthat = FALSE, quiet = TRUE)
setwd("vignettes/rendered")
knitr::render_markdown()
knitr::opts_chunk$set(fig.path = "r-", error = FALSE)
page <- knitr::knit(text = readLines("../pybsr.Rmd", encoding = "UTF-8"), quiet = TRUE)
note <- "<!-- Made from vignettes/pybsr.Rmd by scripts/render-r-vignette.R. -->"
header <- '(?s)^---\ntitle: "(.*?)".*?\n---'
writeLines(sub(header, paste0(note, "\n\n# \\1"), page, perl = TRUE), "r.md")
