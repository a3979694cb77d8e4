# The design, and each row's location and spread, for the fitted data or for new data.

# A fit's design. Its matrices lose their names on the way to Python or to a file.
design_of <- function(fit) {
  design <- fit$design
  for (side in names(design$recipes)) {
    colnames(design[[side]]) <- design$recipes[[side]]$columns
  }
  design
}

# The design for the rows of `newdata`. A row with a missing value is a row of NA.
new_design <- function(design, newdata) {
  if (!is.list(newdata)) {
    stop_argument("'newdata' must be a data frame.")
  }
  columns <- native_columns(newdata)
  scope <- formula_scope(design$scope)
  n <- row_count(newdata)
  new <- with_formula_defaults(assemble_design(lapply(design$recipes, function(recipe) {
    if (isTRUE(design$untrusted)) check_pure(recipe)
    apply_recipe(recipe, columns, unknown_scope(recipe[["unknowns"]], scope), n)
  })))
  if (!is.null(design_unknowns(design))) new$scope <- design$scope
  if (is.null(random_name(design))) new else with_known_groups(new, columns, scope, n)
}

row_count <- function(data) {
  if (is.data.frame(data)) nrow(data) else max(0L, vapply(data, NROW, 0L))
}

assemble_design <- function(sides) {
  design <- list()
  for (key in names(sides)) {
    design[[key]] <- sides[[key]]$matrix
    design[[offset_key(key)]] <- sides[[key]]$offset
    if (!is.null(sides[[key]]$rest)) {
      design[c("rest", "inputs")] <- sides[[key]][c("rest", "inputs")]
    }
  }
  if (length(sides)) c(design, list(recipes = lapply(sides, `[[`, "recipe")))
}

apply_recipe <- function(recipe, columns, scope, n) {
  if (length(recipe$tied)) {
    stop_argument(
      "The value of ", quoted(recipe$tied), " in one row depends on the other rows, so it has no ",
      "meaning for new data. Compute it as a column of the data, and fit again."
    )
  }
  inputs <- lapply(recipe$inputs, conform_input, columns)
  names(inputs) <- to_native(vapply(recipe$inputs, `[[`, "", "name"))
  terms <- terms(as_formula(read_code(recipe$formula), scope))
  original <- as.list(attr(terms, "variables"))[-1L]
  values <- Map(function(text, code) {
    value <- evaluate_variable(read_code(text), inputs, scope)
    used <- inputs[intersect(all.vars(code), names(inputs))]
    absent <- Reduce(`|`, lapply(used, row_is_missing), FALSE)
    check_variable(value, code, absent, n)
    lost <- which(row_is_missing(value) & !absent)
    if (length(lost)) {
      stop_data(
        write_code(code, FALSE), " has no value in row ", lost[1L], " of 'newdata', which holds ",
        "a level or a range that the fit has not seen.",
        row = lost[1L]
      )
    }
    value
  }, as.character(recipe$variables), original)
  labels <- vapply(original, write_code, "", FALSE)
  build <- function(values) build_design(terms, values, recipe$factors, labels, n)
  built <- c(
    build(values), if (length(recipe$nonlinear)) nonlinear_parts(recipe, values, inputs, build)
  )
  colnames(built$matrix) <- recipe$columns
  c(built, list(recipe = recipe))
}

# A column of new data, as the same kind of column that was fitted.
conform_input <- function(input, columns) {
  column <- columns[[to_native(input$name)]]
  if (is.null(column)) {
    stop_data("'newdata' has no column '", input$name, "', which the formula uses.")
  }
  if (input$kind %in% c("factor", "ordered")) {
    return(known_levels(column, input$levels, input$name, input$kind == "ordered"))
  }
  if (input$kind == "character") {
    return(as.character(column))
  }
  if (input$kind == "logical" && all(column %in% c(0, 1, NA, NaN)) || all(is.na(column))) {
    return(as.vector(column, input$kind))
  }
  if (is.factor(column) || mode(column) != input$kind) {
    stop_data("'", input$name, "' must be ", input$kind, " in 'newdata', as it was in the fit.")
  }
  column
}
