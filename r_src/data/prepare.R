# From what a user gives to a checked sample and its design: list(sample, design).
#
# x is numbers, a Surv object, a formula, or the name of a column of `data`. `given` has any of
# `event`, `entry`, `weights`, `upper` and `cutoff`, as values or as names of columns. A name is
# looked up, never evaluated. `sides` has the other formulas, by `side_key`. `subset` picks rows.
prepare_data <- function(x, data = NULL, given = list(), sides = list(), name = "x",
                         link = link_log(), rules = data_rules(link), subset = NULL,
                         unknowns = NULL) {
  if (length(given)) given <- given[!vapply(given, is.null, TRUE)]
  unused <- is.null(data) && length(c(given, sides, unknowns)) == 0L && is.null(subset)
  if (unused && !inherits(x, c("character", "formula", "Surv"))) {
    return(list(sample = exact_sample(x, name, rules), design = NULL))
  }
  if (!is.null(data) && !is.list(data)) {
    stop_argument("'data' must be a data frame.")
  }
  given <- lapply(given, named_column, data)
  wanted <- NULL
  observe <- function(response, name, missing = FALSE) {
    wanted <<- rep_len(wanted_rows(subset, NROW(response)), NROW(response))
    observed_sample(response, given, name, rules, missing, wanted)
  }
  formulas <- read_formulas(x, data, sides, link)
  if (length(unknowns) && is.null(formulas$location)) {
    stop_argument("'unknowns' are constants in a formula, such as \"life ~ log(load - limit)\".")
  }
  prepared <- if (length(formulas)) {
    with_formula_defaults(prepare_regression(x, data, formulas, observe, name, link, unknowns))
  } else {
    list(sample = observe(named_column(x, data), if (is_name(x)) x else name), design = NULL)
  }
  prepared$wanted <- wanted
  objects <- Filter(function(one) inherits(one, "formula"), c(list(x), sides))
  if (length(objects) && !is.null(prepared$design)) {
    prepared$design$scope <- kept_scope(objects, data)
  }
  prepared
}

wanted_rows <- function(subset, n) {
  if (is.null(subset) || isTRUE(subset)) {
    return(TRUE)
  }
  if (is.logical(subset)) check_length(subset, n, "subset")
  rows <- if (is.logical(subset)) which(subset) else if (is.numeric(subset)) seq_len(n)[subset]
  if (is.null(rows) || anyNA(rows) || anyDuplicated(rows)) {
    stop_argument("'subset' must be TRUE or FALSE for each row, or distinct numbers of rows.")
  }
  seq_len(n) %in% rows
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

# The one-sided formulas of `spread =` and `formulas =`, under the keys that a design has for them.
side_formulas <- function(spread = NULL, formulas = NULL, family = NULL) {
  if (is.null(spread) && length(formulas) == 0L) {
    return(list())
  }
  names <- names(formulas)
  if (length(formulas) && (!is.vector(formulas) || is.null(names) || anyDuplicated(names))) {
    stop_argument("'formulas' must give each parameter's name once, as in list(lambda = ~ x).")
  }
  keys <- vapply(names, function(name) {
    check_choice(
      name, setdiff(names(family$parameters), names(family$added["threshold"])), "formulas"
    )
    side_key(family, name)
  }, "")
  sides <- c(if (!is.null(spread)) list(spread = spread), setNames(as.list(formulas), keys))
  if (anyDuplicated(names(sides))) {
    stop_argument("'spread' and 'formulas' both give a formula for '", family$link$spread, "'.")
  }
  sides
}

read_formulas <- function(x, data, sides, link) {
  if (!is.null(sides[["spread"]]) && is.null(link$spread)) {
    stop_argument(
      "This family has no spread parameter, so it takes no 'spread' formula. Its shape may have ",
      "one in 'formulas'."
    )
  }
  arguments <- ifelse(names(sides) == "spread", "spread", "formulas")
  formulas <- Map(read_formula, sides, arguments, 1L)
  if (!is_formula(x) || (is_name(x) && x %in% names(data))) {
    return(formulas)
  }
  if (!is.null(sides$location)) {
    stop_argument("The formula in 'x' is already that of '", link$location, "'.")
  }
  c(list(location = read_formula(x, "x", 2L)), formulas)
}

prepare_regression <- function(x, data, formulas, observe, name, link, unknowns) {
  columns <- native_columns(data)
  if (length(formulas$location) < 3L) {
    response <- named_column(x, data)
    name <- if (is_name(x)) x else name
  } else {
    code <- formulas$location[[2L]]
    response <- evaluate_variable(code, columns, environment(formulas$location))
    name <- if (is.name(code)) from_native(as.character(code)) else write_code(code, FALSE)
  }
  n <- NROW(response)
  splits <- lapply(formulas, split_grouping, columns)
  if (any(lengths(splits[names(splits) != "location"]) > 1L)) {
    stop_argument("(1 | batch) and cluster() belong in the formula in 'x'.")
  }
  formulas <- lapply(splits, `[[`, "formula")
  grouping <- splits$location[-1L]
  labels <- lapply(grouping, group_labels, columns, environment(formulas$location), n)
  if (length(unknowns)) {
    unknowns <- check_unknowns(unknowns, formulas, columns)
    environment(formulas$location) <- unknown_scope(unknowns, environment(formulas$location))
  }
  anyway <- names(formulas) == "location" & length(grouping) > 0L
  sides <- Filter(Negate(is.null), Map(evaluate_side, formulas, list(columns), n, anyway))
  missing <- c(lapply(sides, `[[`, "missing"), lapply(labels, is.na))
  sample <- observe(response, name, Reduce(`|`, missing, FALSE))
  rows <- sample$rows %||% seq_along(sample$lower)
  design <- assemble_design(Map(function(side, key) {
    prefix <- if (key == "location") "" else paste0(side_parameter(link, key), ":")
    learn_design(side, columns, rows, prefix, if (key == "location") unknowns)
  }, sides, names(sides)))
  for (kind in names(grouping)) {
    design <- with_grouping(design, kind, grouping[[kind]], labels[[kind]][rows])
  }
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
