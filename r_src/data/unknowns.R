# Constants inside a term of the location's formula, which are estimated with the rest.
#
# The recipe has their values as `unknowns`, and for each variable that holds one an entry in
# `nonlinear`: its `code`, and the `columns` that it multiplies, which are none for an offset. The
# design has the `inputs` of those variables, and the `rest` of the model matrix and of the offset.

check_unknowns <- function(unknowns, formulas, columns) {
  formula <- formulas$location
  names <- names(unknowns)
  unknowns <- check_values(unknowns, by_name(lapply(names, new_parameter)), "'unknowns'")
  absent <- setdiff(to_native(names), all.vars(formula[[length(formula)]]))
  if (length(absent)) {
    stop_argument(
      "'unknowns' names ", quoted(from_native(absent)), ", which the formula in 'x' does not use."
    )
  }
  elsewhere <- unlist(lapply(formulas[names(formulas) != "location"], all.vars))
  if (any(to_native(names) %in% elsewhere)) {
    stop_argument("An unknown may be only in the formula in 'x', not in 'spread' or 'formulas'.")
  }
  if (any(to_native(names) %in% names(columns))) {
    stop_argument("An unknown may not have the name of a column of the data: ", quoted(names), ".")
  }
  unknowns
}

unknown_scope <- function(unknowns, scope) {
  list2env(setNames(as.list(unknowns), to_native(as.character(names(unknowns)))), parent = scope)
}

learn_nonlinear <- function(side, built, unknowns) {
  holds <- which(
    vapply(side$code, function(code) any(all.vars(code) %in% to_native(names(unknowns))), TRUE)
  )
  lapply(holds, function(i) {
    value <- side$values[[i]]
    if (!is.numeric(value) || NCOL(value) > 1L) {
      stop_argument(
        "A term with an unknown must be one column of numbers, and ",
        side$smooths[[i]]$label %||% write_code(side$code[[i]], FALSE), " is not."
      )
    }
    terms <- if (!i %in% attr(side$terms, "offset")) which(attr(side$terms, "factors")[i, ] > 0)
    list(position = i, code = write_code(side$code[[i]]), columns = which(built$assign %in% terms))
  })
}

# The `rest` and `inputs` of a design. `build(values)` gives a model matrix and an offset.
nonlinear_parts <- function(recipe, values, inputs, build) {
  for (one in recipe$nonlinear) {
    values[[one$position]] <- rep(
      as.double(length(one$columns) > 0L), length(values[[one$position]])
    )
  }
  rest <- build(values)
  inputs <- inputs[nonlinear_inputs(recipe)]
  plain <- function(one) mode(one) != "character" && !is.factor(one) && !is.matrix(one)
  if (!all(vapply(inputs, plain, TRUE))) {
    stop_argument("A term with an unknown may use only columns of numbers.")
  }
  list(
    rest = unname(cbind(rest$matrix, rest$offset %||% 0)),
    inputs = matrix(as.double(unlist(inputs)), nrow(rest$matrix))
  )
}

nonlinear_inputs <- function(recipe) {
  used <- unlist(lapply(recipe$nonlinear, function(one) all.vars(read_code(one$code))))
  intersect(to_native(vapply(recipe$inputs, `[[`, "", "name")), used)
}

design_unknowns <- function(design) {
  unlist(design$recipes$location[["unknowns"]])
}

# function(unknowns) -> the location's `columns` and `offset`. Each unknown may be by row.
nonlinear_builder <- function(design) {
  recipe <- design$recipes$location
  if (isTRUE(design$untrusted)) check_pure(recipe)
  code <- lapply(recipe$nonlinear, function(one) read_code(one$code))
  size <- length(recipe$columns)
  rest <- matrix(design$rest, ncol = size + 1L)
  inputs <- setNames(
    split(design$inputs, col(matrix(design$inputs, nrow(rest)))), nonlinear_inputs(recipe)
  )
  scope <- formula_scope(design$scope)
  function(unknowns) {
    columns <- rest[, seq_len(size), drop = FALSE]
    offset <- rest[, size + 1L]
    for (i in seq_along(code)) {
      value <- as.double(suppressWarnings(eval(code[[i]], inputs, unknown_scope(unknowns, scope))))
      own <- recipe$nonlinear[[i]]$columns
      if (length(own)) columns[, own] <- columns[, own] * value else offset <- offset + value
    }
    colnames(columns) <- recipe$columns
    list(columns = columns, offset = offset)
  }
}

# The design at those of `values` that are its unknowns.
design_at <- function(design, values) {
  unknowns <- design_unknowns(design)
  given <- intersect(names(unknowns), names(values))
  if (length(given) == 0L) {
    return(design)
  }
  unknowns[given] <- unlist(values[given])
  design$recipes$location$unknowns <- unknowns
  design[c("location", "offset")] <- nonlinear_builder(design)(unknowns)
  design
}
