# From a formula and a data frame to a checked response and its groups.

read_oneway <- function(formula, data) {
  if (!is.null(data) && !is.list(data)) {
    stop_argument("'data' must be a data frame.")
  }
  columns <- if (is.character(formula) && length(formula) == 2L) {
    named_oneway_columns(formula, data)
  } else {
    evaluated_oneway_columns(formula, data)
  }
  names <- names(columns)
  y <- numeric_column(columns[[1L]], names[1L])
  group <- as_groups(columns[[2L]], names[2L], length(y))
  if (any(is.infinite(y))) {
    stop_at_row(y, is.infinite(y), NULL, names[1L], "finite")
  }
  if (any(y - min(y, 0, na.rm = TRUE) == Inf, na.rm = TRUE)) {
    stop_data("'", names[1L], "' spans more than a double can hold. Give it in a larger unit.")
  }
  if (anyNA(y)) warn_missing(sum(is.na(y)), names[1L])
  unlabelled <- is.na(group) & !is.na(y)
  if (any(unlabelled)) warn_missing(sum(unlabelled), names[2L])
  rows <- which(!is.na(y) & !is.na(group))
  sizes <- group_sizes(group[rows], names[2L])
  if (standardise_groups(rbind(y[rows][order(group[rows])]), sizes)$flat) {
    stop_data(no_spread_message(names[1L]))
  }
  list(y = y[rows], group = group[rows], rows = rows, sizes = sizes, names = names)
}

no_spread_message <- function(name) {
  paste0("'", name, "' does not vary within any group, so there is no spread to test against.")
}

named_oneway_columns <- function(names, data) {
  absent <- setdiff(names, names(data))
  if (length(absent)) {
    stop_data("The data have no column ", quoted(absent), ".")
  }
  as.list(data)[names]
}

evaluated_oneway_columns <- function(formula, data) {
  formula <- read_formula(formula, "formula", 2L)
  columns <- native_columns(data)
  shape <- terms(formula, data = list2DF(lapply(columns, function(column) logical())))
  variables <- as.list(attr(shape, "variables"))[-1L]
  if (length(variables) != 2L || length(attr(shape, "term.labels")) != 1L) {
    stop_argument(
      "A one-way ANOVA takes one response and one factor, as in \"yield ~ batch\". For two ",
      "factors or a covariate, use fit(\"yield ~ batch * oven\", \"skew_normal\", data = ...) and ",
      "that fit's anova(). For the factors' combinations, use ",
      "\"yield ~ interaction(batch, oven)\"."
    )
  }
  # In Python's formula languages C(x) marks a factor, which the right-hand side always is here.
  scope <- list2env(list(C = function(x, ...) x), parent = environment(formula))
  values <- lapply(variables, evaluate_variable, columns, scope)
  names(values) <- vapply(variables, function(code) {
    if (is.name(code)) from_native(as.character(code)) else write_code(code, FALSE)
  }, "")
  inputs <- columns[intersect(all.vars(variables[[1L]]), names(columns))]
  check_response_defined(values[[1L]], inputs, names(values)[1L])
  if (is.factor(values[[2L]])) levels(values[[2L]]) <- from_native(levels(values[[2L]]))
  if (is.character(values[[2L]])) {
    known <- !is.na(values[[2L]])
    values[[2L]][known] <- from_native(values[[2L]][known])
  }
  values
}

# A transformation that is undefined for a value must not pass for a missing one.
check_response_defined <- function(response, inputs, name) {
  if (is.double(response) && length(inputs) && length(response) == NROW(inputs[[1L]])) {
    undefined <- is.nan(response) & complete.cases(inputs)
    if (any(undefined)) stop_at_row(response, undefined, NULL, name, "a number")
  }
}

# A factor keeps its levels. Numbers are put in numerical order and text in that of its code
# points, which is the same in every locale.
as_groups <- function(values, name, count) {
  if (!is.atomic(values) || NCOL(values) != 1L || length(values) != count) {
    stop_data("'", name, "' must have one label for each of ", counted(count, "value"), ".")
  }
  if (is.factor(values)) {
    return(values)
  }
  distinct <- sort(unique(values), method = "radix")
  labels <- if (is.numeric(values)) sprintf("%.15g", distinct + 0) else as.character(distinct)
  if (anyDuplicated(labels)) labels <- sprintf("%.17g", distinct + 0)
  structure(match(values, distinct), levels = labels, class = "factor")
}

group_sizes <- function(group, name) {
  sizes <- tabulate(group, nlevels(group))
  present <- sum(sizes > 0L)
  if (present < 2L) {
    stop_data("'", name, "' has ", counted(present, "group"), " with data. An ANOVA needs 2.")
  }
  if (any(sizes == 0L)) {
    stop_data(
      "'", name, "' has no observations at level ", quoted(utils::head(levels(group)[sizes == 0L])),
      ". Drop empty levels and their rows first: droplevels() in R, or ",
      ".cat.remove_unused_categories() in pandas."
    )
  }
  if (all(sizes == 1L)) {
    stop_data(
      "Every level of '", name, "' has one observation, which leaves no residual degrees of ",
      "freedom. Replicate a level, or fit a regression if '", name, "' is a measurement."
    )
  }
  sizes
}

check_skews <- function(values, name, single = FALSE) {
  valid <- is.numeric(values) && length(values) > 0L && isTRUE(all(abs(values) <= largest_slant))
  if (!valid || (single && length(values) != 1L)) {
    stop_argument(
      "'", name, "' must be ", if (single) "one number" else "numbers", " between -10000 and 10000."
    )
  }
  as.double(values)
}

checked_oneway_model <- function(sizes, skew, method, penalty = TRUE) {
  if (!isTRUE(penalty) && !isFALSE(penalty)) {
    stop_argument("'penalty' must be true or false.")
  }
  oneway_model(
    sizes, if (!is.null(skew)) check_skews(skew, "skew", single = TRUE),
    check_choice(method, names(oneway_estimators()), "method"), penalty
  )
}
