#' Recompute the papers' tables and figures
#'
#' Puts each printed value beside ours, with a verdict. A table whose data or packages are not
#' installed says how to get them, and the others go on.
#'
#' @param tables Papers (`"chaves"`, `"naderi"`, `"celik"`, `"sanchez"`, `"vanegas"`) or single
#'   tables and figures, such as `"naderi:2"`. The default is everything.
#' @param full Use the papers' numbers of replicates, which takes hours for the largest.
#' @param out A folder for a CSV and a Markdown file of each table, the figures, a summary,
#'   and `index.html`, which shows them all. With none, nothing is written or drawn.
#' @param replicates A number of replicates for every simulation, in place of the default.
#' @param seed The seed of every simulation.
#' @param checkpoint A folder that keeps finished blocks, so that the same call resumes.
#' @param folder A folder of CSV files to look in for the data sets; see [load_dataset()].
#' @param install_data Install the R packages that hold any missing data, from `getOption("repos")`.
#' @inheritParams simulate_study
#' @return A `pybsr_reproduction`: a list with the data frames `verdicts` (a row for each table)
#'   and `cells` (a row for each value). In both, `difference` says whether what differs is
#'   rounding, a misprint, a wrong value or a changed conclusion.
#' @examples
#' reproduce("naderi:2")
#' @export
reproduce <- function(tables = NULL, full = FALSE, out = NULL, replicates = NULL, seed = 1,
                      workers = NULL, checkpoint = NULL, folder = Sys.getenv("PYBSR_DATA"),
                      install_data = FALSE) {
  names <- select_paper_items(tables)
  settings <- reproduction_settings(
    full, out, replicates, seed, workers, checkpoint, folder, install_data
  )
  new_reproduction(lapply(names, reproduce_item, settings), out)
}

#' @export
print.pybsr_reproduction <- function(x, ...) {
  writeLines(x$text)
  invisible(x)
}

reproduction_settings <- function(full = FALSE, out = NULL, replicates = NULL, seed = 1,
                                  workers = NULL, checkpoint = NULL,
                                  folder = Sys.getenv("PYBSR_DATA"), install_data = FALSE) {
  if (!isTRUE(install_data) && !isFALSE(install_data)) {
    stop_argument("'install_data' must be TRUE or FALSE.")
  }
  if (!isTRUE(full) && !isFALSE(full)) stop_argument("'full' must be TRUE or FALSE.")
  if (!is.null(replicates)) check_count(replicates, "replicates", least = 2)
  if (!is.null(workers)) check_count(workers, "workers")
  check_count(seed, "seed", least = 0)
  if (!is.null(out)) prepare_folder(out, "out")
  if (!is.null(checkpoint)) prepare_folder(checkpoint, "checkpoint")
  list(
    full = full, out = out, replicates = replicates, seed = seed, workers = workers,
    checkpoint = checkpoint, folder = folder, install = if (install_data) package_installer()
  )
}

new_reproduction <- function(results, out) {
  verdicts <- do.call(rbind, lapply(results, verdict_row))
  none <- data.frame(
    table = character(), row = character(), column = character(), paper = character(),
    ours = numeric(), mcse = numeric(), tolerance = numeric(), verdict = character(),
    difference = character()
  )
  cells <- do.call(rbind, c(list(none), lapply(results, function(result) {
    if (!is.null(result$cells)) cbind(table = result$name, result$cells)
  })))
  if (!is.null(out)) {
    write_verdicts(verdicts, results, out)
    write_page(results, verdicts, out)
  }
  text <- c(unlist(lapply(results, item_text)), verdicts_text(verdicts, results))
  structure(list(verdicts = verdicts, cells = cells, text = text), class = "pybsr_reproduction")
}

reproduce_item <- function(name, settings) {
  item <- get_paper_item(name)
  stem <- item_stem(name)
  remarks <- character()
  run <- list(
    full = settings$full, seed = settings$seed, workers = settings$workers,
    folder = settings$folder,
    replicates = if (!is.null(item$replicates)) {
      settings$replicates %||% item$replicates[[if (settings$full) "full" else "default"]]
    },
    checkpoint = if (!is.null(settings$checkpoint)) file.path(settings$checkpoint, stem),
    tally = function(table) remarks <<- c(remarks, status_remark(table))
  )
  path <- if (!is.null(settings$out)) file.path(settings$out, stem)
  outcome <- withCallingHandlers(
    run_or_skip(function() run_paper_item(name, item, run, path), settings$install),
    pybsr_fit_warning = function(warning) {
      remarks <<- c(remarks, conditionMessage(warning))
      invokeRestart("muffleWarning")
    }
  )
  result <- c(outcome, list(name = name, title = item$title, replicates = run$replicates))
  result$remarks <- unique(c(replicates_remark(item, run), outcome$said, remarks))
  # A note is a finding, which a skipped table has not made.
  result$note <- if (outcome$verdict == "skipped") "" else item$note
  result$reason <- outcome$reason %||% if (outcome$verdict == "differs") item$reason else ""
  if (!is.null(path)) write_item(result, path)
  result
}

# With an installer, a missing package is installed and the attempt is made again.
run_or_skip <- function(attempt, install) {
  unavailable <- function(error) {
    package <- error$package
    failure <- NULL
    if (!is.null(install) && !is.null(package) && !package_installed(package)) {
      failure <- install(package)
      if (is.null(failure)) {
        return(run_or_skip(attempt, install))
      }
    }
    list(
      verdict = "skipped", said = c(conditionMessage(error), failure), package = package,
      reason = failure %||% sprintf("It needs the R package '%s'.", package)
    )
  }
  tryCatch(attempt(), pybsr_missing_data = unavailable, pybsr_missing_package = unavailable)
}

run_paper_item <- function(name, item, run, stem) {
  result <- list(verdict = "not drawn")
  if (!is.null(item$draw) && !is.null(stem)) {
    result <- list(verdict = "drawn", figure = draw_paper_figure(item, run, stem))
  }
  if (!is.null(item$compute)) {
    result <- utils::modifyList(result, run_paper_table(item, run, read_printed(name)))
  }
  if (result$verdict == "not drawn") result$said <- "Name a folder as 'out' to draw it."
  result
}

run_paper_table <- function(item, run, printed) {
  share <- item$share
  if (!is.null(item$replicates)) share <- run$replicates / item$replicates[["full"]]
  judged <- function(compute) {
    judge_cells(with_seed(run$seed, compute(run)), printed, share, run$replicates %||% Inf)
  }
  cells <- judged(item$compute)
  said <- NULL
  if (!is.null(item$inferred)) {
    inferred <- judged(item$inferred)
    said <- inference_remark(cells, inferred)
    cells <- rbind(cells, unjudged_inference(inferred))
  }
  cells$difference <- cell_differences(cells, item$misprints, item$criterion)
  list(
    cells = cells, verdict = table_verdict(cells), columns = attr(printed, "columns"), said = said
  )
}

draw_paper_figure <- function(item, run, stem) {
  inches <- rev(item$panels) * c(if (item$panels[2L] == 1) 7.5 else 5, 4.5)
  previous <- grDevices::dev.cur()
  path <- paste0(stem, if (capabilities("cairo")) ".png" else ".pdf")
  # A device takes its file name as a format for the page number.
  template <- gsub("%", "%%", path, fixed = TRUE)
  if (capabilities("cairo")) {
    grDevices::png(template, inches[1L], inches[2L], units = "in", res = 120, type = "cairo")
  } else {
    grDevices::pdf(template, inches[1L], inches[2L])
  }
  drawn <- FALSE
  on.exit({
    grDevices::dev.off()
    if (previous > 1L) grDevices::dev.set(previous)
    if (!drawn) unlink(path)
  })
  graphics::par(mfrow = item$panels)
  with_seed(run$seed, item$draw(run))
  drawn <- TRUE
  path
}

replicates_remark <- function(item, run) {
  if (is.null(item$replicates)) {
    return(NULL)
  }
  full <- item$replicates[["full"]]
  paste0(
    counted(run$replicates, "replicate"), " a scenario",
    if (run$replicates == full) ", the full count.",
    if (run$replicates != full) sprintf("; --full uses %.0f.", full),
    if (run$replicates < full) " With fewer, a real difference can hide in the Monte Carlo error."
  )
}

status_remark <- function(table) {
  scenario <- table[seq_len(match("method", names(table)))]
  fits <- table[!duplicated(scenario), ]
  if (!is.null(fits$boundary) && any(fits$boundary > 0)) {
    paste0(
      sum(fits$boundary), " of ", counted(sum(fits$replicates), "fit"),
      " ended on a boundary, and are included."
    )
  }
}
