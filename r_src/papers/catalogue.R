# Any function named `paper_<paper>_<name>` declares a table or figure of that paper.

paper_titles <- function() {
  c(
    chaves = "Chaves et al. (2019)", naderi = "Naderi, Arabpour and Jamalizadeh",
    celik = "Celik, Senoglu and Arslan (2015)", sanchez = "Sanchez et al. (2015)",
    vanegas = "Vanegas and Paula (2016)"
  )
}

# compute:    function(run) -> cells(), our values. It never sees the printed ones, which are in
#             extdata/papers/<paper>-<name>.csv.
# replicates: for a simulation, c(default = , full = ), the second being the paper's count.
# note:       what a reader needs beside the numbers, such as why they differ.
# draw:       function(run) that draws a figure on the open device, `panels` (rows, columns) large.
new_paper_item <- function(title, compute = NULL, replicates = NULL, note = "", draw = NULL,
                           panels = c(1, 1)) {
  list(
    title = title, compute = compute, replicates = replicates, note = note, draw = draw,
    panels = panels
  )
}

# Our values for cells of a table.
#
# mcse:      the Monte Carlo standard error of ours.
# tolerance: how far the printed value may be and still agree, where one unit in its last digit is
#            too strict. Say why in the note.
cells <- function(row, column, ours, mcse = 0, tolerance = 0) {
  data.frame(
    row = as.character(row), column = as.character(column), ours = as.double(ours),
    mcse = as.double(mcse), tolerance = as.double(tolerance), row.names = NULL
  )
}

# A simulation under the settings of a run. `part` tells apart several in one table.
run_paper_study <- function(run, ..., part = NULL) {
  checkpoint <- if (!is.null(run$checkpoint)) paste(c(run$checkpoint, part), collapse = "-")
  table <- simulate_study(
    ...,
    replicates = run$replicates, seed = run$seed, workers = run$workers, checkpoint = checkpoint
  )
  run$tally(table)
  table
}

# Cells from a study's table. `measures` maps each printed column to a measure.
study_cells <- function(table, row, measures) {
  do.call(rbind, lapply(names(measures), function(column) {
    measure <- measures[[column]]
    cells(row, column, table[[measure]], table[[paste0(measure, "_mcse")]])
  }))
}

# Names such as "chaves:1", in the papers' order, tables before figures.
declared_paper_items <- function() {
  unlist(lapply(names(paper_titles()), function(paper) {
    prefix <- paste0("^paper_", paper, "_")
    names <- sub(prefix, "", ls(environment(declared_paper_items), pattern = prefix))
    sprintf("%s:%s", paper, sort(names, method = "radix"))
  }))
}

get_paper_item <- function(name) {
  get(paste0("paper_", sub(":", "_", name, fixed = TRUE)))()
}

select_paper_items <- function(wanted) {
  all <- declared_paper_items()
  papers <- sub(":.*", "", all)
  if (length(wanted) == 0L) {
    return(all)
  }
  unique(unlist(lapply(tolower(wanted), function(name) {
    paper <- check_choice(sub(":.*", "", name), names(paper_titles()), "paper")
    if (name == paper) all[papers == paper] else check_choice(name, all[papers == paper], "table")
  })))
}
