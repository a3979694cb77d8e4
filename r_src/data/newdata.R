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
  scope <- design$scope %||% formula_scope()
  with_formula_defaults(assemble_design(lapply(design$recipes, function(recipe) {
    if (isTRUE(design$untrusted)) check_pure(recipe)
    apply_recipe(recipe, columns, scope, row_count(newdata))
  })))
}

row_count <- function(data) {
  if (is.data.frame(data)) nrow(data) else max(0L, vapply(data, NROW, 0L))
}

assemble_design <- function(sides) {
  if (length(sides) == 0L) {
    return(NULL)
  }
  Filter(Negate(is.null), list(
    location = sides$location$matrix, offset = sides$location$offset,
    spread = sides$spread$matrix, spread_offset = sides$spread$offset,
    recipes = lapply(sides, `[[`, "recipe")
  ))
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
  built <- build_design(terms, values, recipe$factors, vapply(original, write_code, "", FALSE), n)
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

design_rows <- function(design, rows) {
  for (part in intersect(names(design), c("location", "offset", "spread", "spread_offset"))) {
    design[[part]] <- take_rows(design[[part]], rows)
  }
  if (!is.null(design$shapes)) design$shapes <- lapply(design$shapes, take_rows, rows)
  design
}

# Everything in a design that differs from row to row, side by side; NULL if there is none.
design_columns <- function(design) {
  linear <- list(design$location, design$offset, design[["spread"]], design$spread_offset)
  do.call(cbind, c(linear, unname(design$shapes)))
}

# The model matrices of the parameters that have one, by the parameter's name.
parameter_columns <- function(link, design) {
  sides <- list(design$location, design[["spread"]])
  c(setNames(sides, c(link$location, link$spread %||% ""))[lengths(sides) > 0L], design$shapes)
}

# Each observation's ends, entry and covariates, as a row.
observation_columns <- function(sample, design) {
  cbind(sample$lower, sample$upper, sample$entry, design_columns(design))
}

# list(sample, design) with equal observations merged into weights, and sorted. What is worked out
# from it cannot depend on the order of the rows, or on whether counts were written out.
distinct_observations <- function(sample, design) {
  columns <- observation_columns(sample, design)
  first <- first_equal_rows(columns)
  rows <- which(first == seq_along(first))
  weights <- as.vector(rowsum(sample$weights %||% rep(1, length(first)), first))
  sorted <- do.call(order, lapply(seq_len(ncol(columns)), function(j) columns[rows, j]))
  rows <- rows[sorted]
  list(
    sample = new_sample(
      sample$lower[rows], sample$upper[rows], sample$entry[rows],
      if (any(weights != 1)) weights[sorted],
      name = sample$name
    ),
    design = design_rows(design, rows)
  )
}

# The family's own parameters as a list, with a value for each row of `design` where they have
# covariates. It serves as `params` in `law_logpdf()` and its like. `params` may be a list of draws,
# which then vary fastest.
row_params <- function(family, params, design = NULL) {
  values <- as.list(params)
  link <- family$link
  columns <- parameter_columns(link, design)
  offsets <- list(design$offset, design$spread_offset)
  names(offsets) <- c(link$location, link$spread %||% "")
  for (name in names(columns)) {
    coefficients <- do.call(cbind, values[colnames(columns[[name]])])
    linear <- if (length(coefficients)) as.vector(tcrossprod(coefficients, columns[[name]])) else 0
    if (!is.null(offsets[[name]])) {
      linear <- linear + across(offsets[[name]], max(lengths(params), 1L))
    }
    parameter <- family$parameters[[name]]
    ends <- parameter$limits
    values[[name]] <- from_working(parameter, pmin.int(pmax.int(linear, ends[1L]), ends[2L]))
  }
  values[names(family$parameters)]
}
