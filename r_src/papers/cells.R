# Our values for a table.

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

# The papers print relative bias without its sign.
with_absolute_bias <- function(table) {
  table$relative_bias <- abs(table$relative_bias)
  table
}

parameter_cells <- function(fit) {
  rbind(
    cells(fit$family, names(fit$params), fit$params),
    cells(fit$family, paste(names(fit$se), "SE"), fit$se)
  )
}

posterior_runs <- 5L

# Each value is the mean of several independent runs, whose spread gives its Monte Carlo error.
posterior_cells <- function(x, name, family, criteria, draws, priors = NULL) {
  one_run <- function() {
    posterior <- bayes(x, family, priors = priors, draws = draws, name = name)
    values <- posterior_values(posterior, 0.95)
    summaries <- rbind(
      mean = values$estimate, median = vapply(parameter_draws(posterior), median, 0),
      sd = values$se, lower = values$lower, upper = values$upper
    )
    rbind(
      cells(paste(family, colnames(summaries))[col(summaries)], rownames(summaries), summaries),
      cells(family, criteria, bayes_criteria(posterior)[criteria])
    )
  }
  # The later runs would only repeat the warnings of the first.
  runs <- c(list(one_run()), suppressWarnings(replicate(posterior_runs - 1L, one_run(), FALSE)))
  values <- vapply(runs, `[[`, runs[[1L]]$ours, "ours")
  estimates <- apply(values, 1L, mean_with_error)
  cells(runs[[1L]]$row, runs[[1L]]$column, estimates[1L, ], estimates[2L, ])
}
