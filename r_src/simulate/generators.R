# The data of a study.

# Marks a function that works on a whole block at once. A generator is then function(scenario,
# count). An estimator or test gets what that returned, and gives a row for each replicate.
by_block <- function(f) {
  structure(f, by_block = TRUE)
}

is_by_block <- function(f) {
  isTRUE(attr(f, "by_block"))
}

# A matrix with a column for each replicate, or a list with an element for each.
generate_block <- function(study, scenario, count) {
  generator <- study$generator
  if (is_by_block(generator)) {
    return(generator(scenario, count))
  }
  if (is.function(generator)) {
    return(lapply(seq_len(count), function(i) generator(scenario)))
  }
  law <- generating_law(study, scenario)
  data <- matrix(law_random(law$family, law$params, scenario[["n"]] * count), ncol = count)
  flaws <- scenario_flaws(scenario)
  if (flaws$contamination > 0) {
    hit <- which(runif(length(data)) < flaws$contamination)
    other <- study$contaminant
    data[hit] <- law_random(get_family(other$family), other$params, length(hit))
  }
  spoilt <- seq_len(flaws$outliers)
  data[spoilt, ] <- data[spoilt, ] * flaws$outlier_factor
  if (flaws$end_of_test == Inf) {
    return(data)
  }
  lapply(seq_len(count), function(i) {
    survival::Surv(pmin(data[, i], flaws$end_of_test), data[, i] <= flaws$end_of_test)
  })
}

replicate_at <- function(data, i) {
  if (is.matrix(data)) data[, i] else data[[i]]
}

# The family and parameters behind the clean data. NULL if the generator is a function.
generating_law <- function(study, scenario) {
  if (is.function(study$generator)) {
    return(NULL)
  }
  family <- get_family(study$generator %||% scenario[["family"]])
  given <- scenario[intersect(names(family$parameters), names(scenario))]
  list(family = family, params = complete_params(family, given))
}

scenario_flaws <- function(scenario) {
  flaws <- list(contamination = 0, outliers = 0, outlier_factor = 10, end_of_test = Inf)
  utils::modifyList(flaws, scenario[intersect(names(flaws), names(scenario))])
}

checked_contaminant <- function(contaminant) {
  if (!is.list(contaminant) || is.null(contaminant$family) || is.null(contaminant$params)) {
    stop_argument("'contaminant' must be a distribution, as made by distribution().")
  }
  family <- contaminant$family
  list(family = family, params = complete_params(family, contaminant$params))
}

check_family_scenarios <- function(study) {
  if (!is.null(study$generator) && !is.null(study$scenarios[["family"]])) {
    stop_argument("Name the family in 'generator' or in the column 'family', not in both.")
  }
  known <- lapply(seq_len(nrow(study$scenarios)), function(row) {
    tryCatch(
      check_family_scenario(study, scenario_at(study, row)),
      pybsr_argument_error = function(error) stop_argument("Scenario ", row, ": ", error$message)
    )
  })
  known <- unique(unlist(known))
  unknown <- setdiff(names(study$scenarios), known)
  # Only the user's own functions could read another column, so without them it is a misspelling.
  if (length(unknown) && length(c(own_functions(study), study$truth)) == 0L) {
    stop_argument(
      "Nothing uses ", quoted(unknown), " in 'scenarios'. The columns are ", quoted(known), "."
    )
  }
  if (!is.null(study$contaminant) && is.null(study$scenarios[["contamination"]])) {
    stop_argument("'contaminant' needs its share of the data, as 'contamination' in 'scenarios'.")
  }
}

check_end_of_test <- function(end, laws) {
  if (!is.numeric(end) || !isTRUE(end > 0)) {
    stop_argument("'end_of_test' must be a positive age.")
  }
  if (end < Inf) {
    return(require_package("survival", "A study with an 'end_of_test'"))
  }
  for (law in laws) {
    has_cure <- !is.null(law) && !is.null(get_family(law$family)$added$cure)
    if (has_cure && law$params[["cure"]] > 0) {
      stop_argument(
        "With a cure fraction some units never fail, so 'scenarios' needs the age at which they ",
        "are censored, as 'end_of_test'."
      )
    }
  }
}

# Returns the columns that mean something in this scenario.
check_family_scenario <- function(study, scenario) {
  law <- generating_law(study, scenario)
  size <- check_count(scenario[["n"]], "n", least = 2)
  flaws <- scenario_flaws(scenario)
  check_value(flaws$contamination, new_parameter("contamination", 0, 1, closed = c(TRUE, TRUE)))
  check_value(flaws$outlier_factor, new_parameter("outlier_factor", lower = 0))
  if (check_count(flaws$outliers, "outliers", least = 0) > size) {
    stop_argument("'outliers' is a count, and cannot exceed 'n'.")
  }
  if (flaws$contamination > 0 && is.null(study$contaminant)) {
    stop_argument("'contamination' needs the distribution that it draws from, as 'contaminant'.")
  }
  check_end_of_test(flaws$end_of_test, list(law, if (flaws$contamination > 0) study$contaminant))
  c("n", names(law$params), "family", names(flaws))
}
