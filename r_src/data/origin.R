# What a result keeps of how it was asked for, for `update`, `formula` and `model.frame`.

# Adds the `call` of `verb`, and a `frame`: the `columns` of `data` that the model uses, in every
# row, the `labels` of the rows, and the `formula` if `x` was one.
with_origin <- function(result, verb, call, x = NULL, data = NULL) {
  call[[1L]] <- as.name(verb)
  for (i in seq_along(call)[-1L]) {
    if (inherits(call[[i]], "formula")) attributes(call[[i]]) <- NULL
  }
  result$call <- call
  if (is.null(data) && is.numeric(x) && is.null(names(x))) {
    return(result)
  }
  formula <- given_formula(x, data)
  inputs <- unlist(lapply(result[["design"]]$recipes, function(recipe) {
    lapply(recipe$inputs, `[[`, "name")
  }))
  used <- intersect(names(data), c(from_native(all.vars(formula)), inputs))
  labels <- if (is.data.frame(data)) attr(data, "row.names") else if (is.numeric(x)) names(x)
  if (length(used) || !is.null(formula) || !is.null(labels)) {
    result$frame <- list(columns = as.list(data)[used], labels = labels, formula = formula)
  }
  result
}

# A column's name stands for a formula with only an intercept.
given_formula <- function(x, data) {
  if (is.character(x) && all(x %in% names(data))) {
    sides <- c(lapply(to_native(x), as.name), 1)
    x <- as_formula(call("~", sides[[1L]], sides[[2L]]), asNamespace("stats"))
  }
  if (!is_formula(x)) {
    return(NULL)
  }
  if (is.character(x)) {
    x <- as_formula(read_code(x), asNamespace("stats"))
  }
  if ("." %in% all.vars(x)) {
    x <- formula(terms(x, data = list2DF(lapply(native_columns(data), function(column) NA))))
  }
  as_formula(x, kept_scope(list(x), data))
}

# The local variables and functions that `formulas` name, and no more of their environment: a
# stored result would otherwise hold everything in the function that made it.
kept_scope <- function(formulas, data) {
  own <- environment(formulas[[1L]]) %||% globalenv()
  kept <- new.env(parent = topenv(own))
  wanted <- list(
    `function` = unlist(lapply(formulas, called_functions)),
    any = setdiff(unlist(lapply(formulas, all.vars)), names(data))
  )
  for (mode in names(wanted)) {
    for (name in wanted[[mode]]) {
      value <- tryCatch(get0(name, own, mode), error = function(error) NULL)
      if (!identical(value, get0(name, kept, mode))) kept[[name]] <- value
    }
  }
  kept
}

# The positions, among the rows given, of those that were fitted.
fitted_rows <- function(result) {
  sample <- result[["sample"]]
  if (is.null(sample)) result$data$row else sample$rows %||% seq_along(sample$lower)
}

# One value for each row fitted, under the data's row names, and padded if `na.exclude` asks.
by_row <- function(result, values) {
  values <- naresid(result$na.action, unname(values))
  rows <- sort(c(fitted_rows(result), as.integer(names(result$na.action))))
  setNames(values, result$frame$labels[rows])
}
