# From what a user gives to a checked sample and its design: list(sample, design).
#
# x is numbers, a Surv object, a formula, or the name of a column of `data`. `event`, `entry`,
# `weights` and `upper` are values, or names of columns. A name is looked up, never evaluated.
prepare_data <- function(x, data = NULL, spread = NULL, event = NULL, entry = NULL, weights = NULL,
                         upper = NULL, name = "x", link) {
  unused <- c(
    is.null(data), is.null(spread), is.null(event), is.null(entry), is.null(weights), is.null(upper)
  )
  if (all(unused) && !inherits(x, c("character", "formula", "Surv"))) {
    return(list(sample = exact_sample(x, name, link$logged), design = NULL))
  }
  if (!is.null(data) && !is.list(data)) {
    stop_argument("'data' must be a data frame.")
  }
  given <- list(event = event, entry = entry, weights = weights, upper = upper)
  given <- lapply(Filter(Negate(is.null), given), named_column, data)
  formulas <- read_formulas(x, data, spread, link)
  if (length(formulas)) {
    prepared <- with_formula_defaults(prepare_regression(x, data, formulas, given, name, link))
    objects <- Filter(function(one) inherits(one, "formula"), list(x, spread))
    if (length(objects) && !is.null(prepared$design)) {
      prepared$design$scope <- formula_scope(environment(objects[[1L]]))
    }
    return(prepared)
  }
  sample <- observed_sample(named_column(x, data), given, if (is_name(x)) x else name, link$logged)
  list(sample = sample, design = NULL)
}

is_name <- function(value) {
  is.character(value) && length(value) == 1L
}

named_column <- function(value, data) {
  if (!is_name(value)) {
    return(value)
  }
  if (is.null(data)) {
    stop_data("'", value, "' is text. To use it as the name of a column, give 'data' too.")
  }
  data[[value]] %||%
    stop_data("The data have no column '", value, "'. They have ", quoted(names(data)), ".")
}

read_formulas <- function(x, data, spread, link) {
  if (!is.null(spread) && is.null(link$spread)) {
    stop_argument("This family has no spread parameter, so it takes no 'spread' formula.")
  }
  Filter(Negate(is.null), list(
    location = if (is_formula(x) && !(is_name(x) && x %in% names(data))) read_formula(x, "x", 2L),
    spread = if (!is.null(spread)) read_formula(spread, "spread", 1L)
  ))
}

prepare_regression <- function(x, data, formulas, given, name, link) {
  columns <- native_columns(data)
  if (is.null(formulas$location)) {
    response <- named_column(x, data)
    name <- if (is_name(x)) x else name
  } else {
    code <- formulas$location[[2L]]
    response <- evaluate_variable(code, columns, environment(formulas$location))
    name <- if (is.name(code)) from_native(as.character(code)) else write_code(code, FALSE)
  }
  sides <- Filter(Negate(is.null), lapply(formulas, evaluate_side, columns, NROW(response)))
  missing <- Reduce(`|`, lapply(sides, `[[`, "missing"), FALSE)
  sample <- observed_sample(response, given, name, link$logged, missing)
  rows <- sample$rows %||% seq_along(sample$lower)
  prefixes <- list(location = "", spread = paste0(link$spread, ":"))[names(sides)]
  design <- assemble_design(Map(function(side, prefix) {
    learn_design(side, columns, rows, prefix)
  }, sides, prefixes))
  list(sample = sample, design = design)
}

# The same design for a family with another link. Spread coefficients are named after its spread.
design_for_link <- function(design, link) {
  if (!is.null(design[["spread"]])) {
    if (is.null(link$spread)) {
      stop_argument("This family has no spread parameter, so it takes no 'spread' formula.")
    }
    names <- sub("^[^:]*", link$spread, design$recipes$spread$columns)
    colnames(design$spread) <- design$recipes$spread$columns <- names
  }
  design
}
