#' Run a simulation study
#'
#' Draws `replicates` samples for each scenario, applies every estimator and test to each, and
#' summarises them with Monte Carlo standard errors. A seed gives the same table on any number of
#' workers.
#'
#' @param scenarios A data frame with a row for each scenario, or a named list whose values are
#'   crossed. With a family as generator, the columns are `n`, the family's parameters, and
#'   optionally `family`, `contamination` (the chance that a value comes from `contaminant`),
#'   `outliers` (how many values are multiplied by `outlier_factor`), `outlier_factor` (10) and
#'   `end_of_test`, the age at which survivors are censored. With that, each sample is a `Surv`.
#' @param generator A family's name, or `function(scenario)` that returns one data set. `NULL`
#'   takes the family from the column `family`.
#' @param estimators A list, each a family's name, or a list of `family` and any of `fixed`,
#'   `method`, `information`, `extra` and `interval` (`"wald"`, `"profile"` or `"bootstrap"`), or
#'   `function(data, scenario)`. `method = "bayes"` gives posterior means and equal-tailed
#'   intervals. A function returns a fit, a posterior, named numbers, or a list of `estimate` and
#'   any of `se`, `lower`, `upper` and `status`. With no estimators and no tests, the generating
#'   family is fitted.
#' @param tests A list, each `list(test = "lr", null = , alternative = )` with two families, or
#'   `list(test = "gof", family = )`, or `function(data, scenario)` that returns p-values.
#' @param replicates The number of samples for each scenario.
#' @param contaminant A [distribution()], for the column `contamination`.
#' @param quantiles Probabilities. Each fitted family also estimates these quantiles, which lets a
#'   misspecified family be compared with the true one.
#' @param truth `function(scenario)` that returns true values by name. By default a target's true
#'   value is the scenario's column of the same name.
#' @param level The level of intervals. Tests reject at `1 - level`.
#' @param seed A whole number. `NULL` draws one, and the result's attribute `seed` has it.
#' @param workers A number of local processes. `NULL` uses the `future` plan if one is set, and
#'   otherwise this process.
#' @param checkpoint A folder that keeps finished blocks, so that the same call resumes. Only
#'   `replicates`, `workers` and `summary` may change between calls.
#' @param block_size How many replicates share a random stream and a checkpoint file.
#' @param summary `FALSE` returns every replicate's values and status.
#' @return A data frame with a row for each scenario, method and target. Each measure is followed
#'   by its Monte Carlo standard error, `_mcse`. Boundary fits are counted and used; failed fits
#'   and those with no maximum are counted and left out, with a warning.
#' @examples
#' study <- simulate_study(list(n = c(20, 80), alpha = 0.5, beta = 1), replicates = 50, seed = 1)
#' study[c("n", "target", "bias", "bias_mcse", "coverage")]
#' @export
simulate_study <- function(scenarios, generator = NULL, estimators = list(), tests = list(),
                           replicates = 1000, contaminant = NULL, quantiles = NULL, truth = NULL,
                           level = 0.95, seed = NULL, workers = NULL, checkpoint = NULL,
                           block_size = 100, summary = TRUE) {
  check_count(replicates, "replicates", least = 2)
  if (is.null(seed) && !is.null(checkpoint)) {
    stop_argument("A checkpoint needs a 'seed', so that the run that resumes is the same run.")
  }
  study <- new_study(
    scenarios, generator, estimators, tests, contaminant, quantiles, truth, level,
    seed %||% draw_seed(), block_size
  )
  outcomes <- run_study(study, replicates, workers, checkpoint)
  warn_left_out(outcomes)
  structure(study_table(study, outcomes, summary), seed = study$seed)
}

# Everything that decides a study's results, checked. It is also what a checkpoint must match.
new_study <- function(scenarios, generator, estimators, tests, contaminant, quantiles, truth,
                      level, seed, block_size) {
  check_probabilities(level, "level", single = TRUE)
  if (!is.null(quantiles)) check_probabilities(quantiles, "quantiles")
  if (!is.null(truth) && !is.function(truth)) {
    stop_argument("'truth' must be a function of the scenario that returns named numbers.")
  }
  scenarios <- scenario_grid(scenarios)
  if (is.null(generator) && is.null(scenarios[["family"]])) generator <- "bs"
  methods <- study_methods(estimators, tests, generator)
  study <- list(
    scenarios = scenarios, generator = generator, methods = methods,
    contaminant = if (!is.null(contaminant)) checked_contaminant(contaminant),
    quantiles = unique(quantiles), truth = truth, level = level,
    seed = check_count(seed, "seed", least = 0), block_size = check_count(block_size, "block_size")
  )
  if (!is.function(generator)) check_family_scenarios(study)
  study
}

scenario_grid <- function(scenarios) {
  labels <- names(scenarios)
  if (!is.list(scenarios) || is.null(labels) || !all(nzchar(labels)) || anyDuplicated(labels)) {
    stop_argument("'scenarios' must be a data frame, or a list of values with distinct names.")
  }
  columns <- lapply(scenarios, function(x) if (is.factor(x)) as.character(x) else unname(unlist(x)))
  if (any(lengths(columns) == 0L)) {
    stop_argument("'scenarios' has no value for ", quoted(labels[lengths(columns) == 0L]), ".")
  }
  if (is.data.frame(scenarios)) {
    return(list2DF(columns))
  }
  rev(expand.grid(rev(columns), KEEP.OUT.ATTRS = FALSE, stringsAsFactors = FALSE))
}

scenario_at <- function(study, row) {
  lapply(study$scenarios, `[[`, row)
}

# For each scenario, each method's outcome on all the replicates. Blocks go round the scenarios in
# turn, so that asking for more replicates leaves the streams of the earlier ones as they were.
run_study <- function(study, replicates, workers, checkpoint) {
  rows <- seq_len(nrow(study$scenarios))
  sizes <- diff(unique(c(seq(0, replicates, by = study$block_size), replicates)))
  blocks <- expand.grid(row = rows, size = sizes)
  results <- run_blocks(
    nrow(blocks), 1L, study_block, study$seed, workers, "Simulating",
    study = study, blocks = blocks, foreign = own_functions(study),
    store = if (!is.null(checkpoint)) open_checkpoint(checkpoint, study, blocks$size)
  )
  lapply(rows, function(row) {
    lapply(setNames(nm = names(study$methods)), function(name) {
      bind_outcomes(lapply(results[blocks$row == row], `[[`, name))
    })
  })
}

own_functions <- function(study) {
  Filter(is.function, c(list(study$generator), lapply(study$methods, `[[`, "f")))
}

study_block <- function(number, study, blocks) {
  scenario <- scenario_at(study, blocks$row[number])
  data <- generate_block(study, scenario, blocks$size[number])
  lapply(study$methods, apply_method, data, scenario, study, blocks$size[number])
}

warn_left_out <- function(outcomes) {
  notes <- lapply(names(outcomes[[1L]]), function(name) {
    field <- function(field) unlist(lapply(outcomes, function(methods) methods[[name]][[field]]))
    lost <- !is_usable(field("status"))
    if (any(lost)) {
      paste0(
        "'", name, "' gave no result on ", sum(lost), " of ", counted(length(lost), "sample"),
        ", which the measures leave out. The first reason: ", field("message")[lost][1L]
      )
    }
  })
  for (note in unlist(notes)) warn_fit(note)
}

# simulate_study() for a caller that holds only plain values: its functions, and the future plan,
# come as R source.
simulate_from_source <- function(generator = NULL, estimators = list(), tests = list(),
                                 truth = NULL, plan = NULL, ...) {
  offer_methods()
  if (!is.null(plan)) {
    require_package("future.apply", "Running on a future plan")
    strategy <- function_from_source(plan)
    previous <- future::plan("list")
    on.exit(future::plan(previous))
    future::plan(strategy)
  }
  compiled <- function(piece) {
    is_source <- is.character(piece) && length(piece) == 1L &&
      !grepl("^([[:alnum:]._]+( *[+] *[[:alnum:]._]+)*)?$", piece)
    if (is_source) function_from_source(piece) else piece
  }
  result <- simulate_study(
    generator = compiled(generator), estimators = lapply(estimators, compiled),
    tests = lapply(tests, compiled), truth = compiled(truth), ...
  )
  list(table = structure(result, seed = NULL), seed = attr(result, "seed"))
}

function_from_source <- function(text) {
  value <- tryCatch(
    eval(parse(text = text, keep.source = FALSE), new.env(parent = environment(simulate_study))),
    error = function(error) stop_argument("R cannot run '", text, "': ", conditionMessage(error))
  )
  if (!is.function(value)) {
    stop_argument("The R source '", text, "' must end with a function.")
  }
  value
}
