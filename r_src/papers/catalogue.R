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
# share:      for a posterior, how many times the paper's number of draws we take.
# note:       what a reader needs beside the numbers, such as why they differ.
# reason:     why the table differs, in a line for the closing summary.
# misprints:  the cells, as "row / column", that the paper's own figures show to be misprinted.
# criterion:  the column whose least value picks the paper's best model.
# inferred:   function(run) -> cells(), by a method that the paper does not state but seems to use.
# draw:       function(run) that draws a figure on the open device, `panels` (rows, columns) large.
new_paper_item <- function(title, compute = NULL, replicates = NULL, note = "", draw = NULL,
                           panels = c(1, 1), share = 1, reason = "", misprints = NULL,
                           criterion = NULL, inferred = NULL) {
  list(
    title = title, compute = compute, replicates = replicates, note = note, draw = draw,
    panels = panels, share = share, reason = reason, misprints = misprints, criterion = criterion,
    inferred = inferred
  )
}

item_stem <- function(name) {
  sub(":", "-", name, fixed = TRUE)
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
