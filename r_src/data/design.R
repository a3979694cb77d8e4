# From the right side of a formula to a model matrix, for the data and later for new data.
#
# What it takes to repeat the step is kept as a recipe of plain values, so that it crosses to
# Python and into a file:
#
#   formula    the right side, as text
#   variables  code for each variable, with whatever it learnt from the data written in
#   inputs     for each column used: its name, kind and any levels
#   factors    for each variable that is a factor: its position, levels and contrasts
#   columns    the coefficients' names
#   tied       variables whose value in one row depends on the other rows
#   assign     each column's term, counted from 1, with 0 for the intercept
#
# and, where they are used, what smooths.R, unknowns.R and groups.R add.

# The variables of a right side for every row of the data: list(terms, values, code, missing).
# NULL if there is only an intercept, unless that is to be kept `anyway`.
evaluate_side <- function(formula, columns, n, anyway = FALSE) {
  terms <- tryCatch(
    delete.response(terms(formula, data = list2DF(lapply(columns, function(column) NA)))),
    error = function(error) stop_argument("The formula is not valid: ", conditionMessage(error))
  )
  code <- as.list(attr(terms, "variables"))[-1L]
  if (length(code) == 0L && attr(terms, "intercept") == 1L && !anyway) {
    return(NULL)
  }
  variables <- lapply(code, learn_variable, columns, environment(formula), n)
  list(
    terms = terms, values = lapply(variables, `[[`, "value"),
    code = lapply(variables, `[[`, "code"), smooths = lapply(variables, `[[`, "smooth"),
    missing = Reduce(`|`, lapply(variables, `[[`, "missing"), logical(n))
  )
}

learn_variable <- function(code, columns, scope, n) {
  if (is_smooth(code, scope)) {
    return(learn_smooth(code, columns, scope, n))
  }
  used <- columns[intersect(all.vars(code), names(columns))]
  absent <- Reduce(`|`, lapply(used, row_is_missing), FALSE)
  # poly() refuses missing values, so it sees only the complete rows.
  complete <- if (any(absent) && "poly" %in% called_functions(code)) which(!absent)
  if (!is.null(complete)) {
    used <- lapply(used, take_rows, complete)
  }
  value <- evaluate_variable(code, used, scope)
  # The contrasts that C() sets are kept as numbers, so the call itself is not needed again.
  frozen <- if (identical(called_functions(code)[1L], "C")) code[[2L]] else code
  if (is.call(frozen)) {
    frozen <- makepredictcall(value, freeze_arguments(frozen, used, scope))
  }
  if (!is.null(complete)) {
    value <- take_rows(value, match(seq_len(n), complete))
  }
  check_variable(value, code, absent, n)
  list(value = value, code = frozen, missing = row_is_missing(value))
}

check_variable <- function(value, code, absent, n) {
  label <- write_code(code, FALSE)
  check_length(value, n, label)
  if (is.numeric(value)) {
    total <- if (is.matrix(value)) rowSums(value) else as.vector(value)
    bad <- is.infinite(total) | (is.nan(total) & !absent)
    if (any(bad)) stop_at_row(total, bad, NULL, label, "a finite number")
  }
}

# R remembers the centre of scale(x), but not that of I(x - mean(x)) or I(scale(x)^2), and then
# predicts wrongly. Here the inner calls learn too.
freeze_arguments <- function(code, columns, scope) {
  for (i in seq_along(code)[-1L]) {
    if (is.call(code[[i]]) && any(all.vars(code[[i]]) %in% names(columns))) {
      code[[i]] <- freeze_call(code[[i]], columns, scope)
    }
  }
  code
}

freeze_call <- function(code, columns, scope) {
  value <- tryCatch(suppressWarnings(eval(code, columns, scope)), error = function(error) NULL)
  if (is.null(value) || !is.atomic(value)) {
    return(code)
  }
  if (is.numeric(value) && NROW(value) != NROW(columns[[1L]])) {
    return(as.vector(value))
  }
  code <- makepredictcall(value, freeze_arguments(code, columns, scope))
  if (is.factor(value) && called_functions(code)[1L] %in% c("factor", "as.factor")) {
    code <- call("factor", code, levels = levels(value))
  }
  code
}

take_rows <- function(values, rows) {
  if (is.matrix(values)) values[rows, , drop = FALSE] else values[rows]
}

# list(matrix, offset, recipe) for the rows that are kept.
learn_design <- function(side, columns, rows, prefix = "", unknowns = NULL) {
  labels <- vapply(as.list(attr(side$terms, "variables"))[-1L], write_code, "", FALSE)
  values <- lapply(side$values, take_rows, rows)
  categorical <- which(!vapply(values, function(value) is.numeric(unclass(value)), TRUE) |
    vapply(values, is.factor, TRUE))
  factors <- lapply(categorical, function(i) learn_factor(values[[i]], i, labels[i]))
  built <- build_design(side$terms, values, factors, labels, length(rows))
  names <- paste0(prefix, from_native(colnames(built$matrix)), recycle0 = TRUE)
  colnames(built$matrix) <- names
  check_rank(built$matrix)
  used <- columns[intersect(unlist(lapply(side$code, all.vars)), names(columns))]
  recipe <- list(
    formula = write_code(call("~", side$terms[[2L]])),
    variables = vapply(side$code, write_code, ""),
    inputs = unname(Map(describe_input, used, names(used))), factors = factors, columns = names,
    tied = labels[!unlist(Map(stands_alone, side$code, side$values, MoreArgs = list(
      columns = used, scope = environment(side$terms), rows = rows
    )), use.names = FALSE) %||% logical()],
    assign = built$assign
  )
  recipe$smooths <- smooth_columns(side, built$assign)
  if (length(unknowns)) {
    recipe[c("unknowns", "nonlinear")] <- list(unknowns, learn_nonlinear(side, built, unknowns))
    inputs <- lapply(used, take_rows, rows)
    built <- c(built, nonlinear_parts(recipe, values, inputs, function(values) {
      build_design(side$terms, values, factors, labels, length(rows))
    }))
  }
  c(built, list(recipe = recipe))
}

# The smooths of a side, each with its `columns`; or NULL.
smooth_columns <- function(side, assign) {
  positions <- which(lengths(side$smooths) > 0L)
  if (length(positions) == 0L) {
    return(NULL)
  }
  lapply(positions, function(i) {
    term <- which(attr(side$terms, "factors")[i, ] > 0)
    if (length(term) != 1L || attr(side$terms, "order")[term] > 1L) {
      stop_argument(side$smooths[[i]]$label, " must be a term of its own, in no interaction.")
    }
    c(side$smooths[[i]], list(position = i, columns = which(assign == term)))
  })
}

describe_input <- function(column, name) {
  kind <- if (is.ordered(column)) "ordered" else if (is.factor(column)) "factor" else mode(column)
  list(name = from_native(name), kind = kind, levels = from_native(levels(column)))
}

# Whether a few rows, each evaluated alone, get the values that they had among the rest.
stands_alone <- function(code, value, columns, scope, rows) {
  is.name(code) || all(vapply(spaced(rows, 4L), function(row) {
    alone <- tryCatch(
      suppressWarnings(eval(code, lapply(columns, take_rows, row), scope)),
      error = function(error) NULL
    )
    isTRUE(all.equal(as.vector(alone), as.vector(take_rows(value, row)), check.attributes = FALSE))
  }, TRUE))
}

build_design <- function(terms, values, factors, labels, n) {
  for (one in factors) {
    values[[one$position]] <- coded_factor(values[[one$position]], one, labels[one$position])
  }
  names(values) <- vapply(as.list(attr(terms, "variables"))[-1L], function(code) {
    paste(deparse(code, 500L, backtick = !is.name(code)), collapse = " ")
  }, "")
  frame <- structure(values, class = "data.frame", row.names = c(NA, -n), terms = terms)
  matrix <- model.matrix(terms, frame)
  offset <- model.offset(frame)
  list(
    matrix = array(matrix, dim(matrix), list(NULL, colnames(matrix))),
    offset = if (!is.null(offset)) as.vector(offset), assign = attr(matrix, "assign")
  )
}

check_rank <- function(matrix) {
  if (ncol(matrix) > nrow(matrix)) {
    stop_data(
      "The design is rank-deficient: it has ", ncol(matrix), " coefficients for only ",
      counted(nrow(matrix), "row"), ". Is a column of numbers stored as text?"
    )
  }
  # Tighter than lm(), which takes a covariate far from zero for a copy of the intercept.
  parts <- qr(matrix, tol = 1e-11)
  if (parts$rank < ncol(matrix)) {
    stop_data(
      "The design is rank-deficient: ",
      quoted(colnames(matrix)[parts$pivot[seq(parts$rank + 1L, ncol(matrix))]]),
      " is constant, or a combination of the other columns. Take a term out of the formula, or ",
      "merge levels that never occur together."
    )
  }
}
