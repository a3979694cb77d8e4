#' The formula, data and design of a result, and refitting
#'
#' These serve the results of [fit()], [bayes()], [average()] and [skew_anova()]. `update()` also
#' serves that of [fit_matrix()].
#'
#' A result keeps its call, the columns that it used, and the local variables that its formulas
#' name. As for [lm()], `update()` evaluates the call again, so the data must still be in reach. A
#' result that came from Python or from version 0.1.0 has no call and no model frame.
#'
#' @param object,x,formula A result.
#' @param formula. Changes to the formula, as in [update.formula()].
#' @param ... For `update()`, arguments to change, by name; `NULL` restores the default.
#' @param evaluate Whether to fit, or only to return the call.
#' @param parameter The parameter whose formula or design is wanted. The default is the scale.
#' @return `model.frame()` has the response and the variables of every parameter's formula, in the
#'   rows that were fitted. The columns of `model.matrix()` are named as the coefficients are.
#' @seealso [pybsr-tables] for tables, and [pybsr-extensions] for other packages.
#' @examples
#' etch <- load_dataset("etch_rate")
#' line <- fit(etch_rate ~ power, "bs", data = etch)
#' update(line, . ~ . + I(power^2), family = "weibull")
#' head(model.matrix(line))
#' @name pybsr-formulas
NULL

# nolint start: object_name_linter.

#' @rdname pybsr-formulas
#' @export
update.pybsr_fit <- function(object, formula., ..., evaluate = TRUE) {
  call <- object[["call"]] %||% stop_without_origin("update", "call")
  changes <- match.call(expand.dots = FALSE)$...
  if (length(changes) > sum(nzchar(names(changes)))) {
    stop_argument("update() needs a name for each argument but the formula.")
  }
  verb <- get(as.character(call[[1L]]), environment(update.pybsr_fit))
  first <- names(formals(verb))[1L]
  if (!missing(formula.) || (is.call(call[[first]]) && call[[first]][[1L]] == "~")) {
    old <- object$frame$formula %||% stop_without_origin("update", "formula")
    new <- if (missing(formula.)) old else update(old, formula.)
    call[[first]] <- as_formula(new, list2env(as.list(environment(old)), parent = parent.frame()))
  }
  call <- as.call(c(as.list(call)[!names(call) %in% names(changes)], Filter(length, changes)))
  # The verb itself, since its name may be masked or not attached.
  if (evaluate) eval(as.call(c(verb, as.list(call)[-1L])), parent.frame()) else call
}

#' @rdname pybsr-formulas
#' @export
formula.pybsr_fit <- function(x, ..., parameter = NULL) {
  check_no_more("formula", ..., .usual = "env")
  key <- chosen_side(x, parameter)
  if (key == "location" && !is.null(x$frame$formula)) {
    return(x$frame$formula)
  }
  recipe <- x[["design"]]$recipes[[key]]
  if (is.null(recipe) && is.null(parameter)) stop_without_origin("formula", "formula")
  as_formula(read_code(recipe$formula %||% "~1"), x[["design"]]$scope %||% asNamespace("stats"))
}

#' @rdname pybsr-formulas
#' @export
terms.pybsr_fit <- function(x, ..., parameter = NULL) {
  check_no_more("terms", ...)
  formula <- formula.pybsr_fit(x, parameter = parameter)
  # The recipe leaves out (1 | batch) and cluster(), which have no columns.
  fixed <- x[["design"]]$recipes[[chosen_side(x, parameter)]]$formula
  if (!is.null(fixed)) formula[[length(formula)]] <- read_code(fixed)[[2L]]
  terms <- terms(formula)
  learnt <- learnt_variables(x)
  variables <- lapply(as.list(attr(terms, "variables")), function(code) {
    learnt[[write_code(code, FALSE)]] %||% code
  })
  structure(terms, predvars = as.call(variables), .Environment = formula_scope(environment(terms)))
}

#' @rdname pybsr-formulas
#' @export
model.frame.pybsr_fit <- function(formula, ...) {
  check_no_more("model.frame", ...)
  object <- formula
  own <- object$frame$formula
  code <- learnt_variables(object)
  if (length(code) && is.null(object[["call"]])) stop_without_origin("model.frame", "data")
  if (!is.null(own)) {
    code <- c(setNames(list(own[[2L]]), variable_label(own[[2L]])), code)
  }
  columns <- native_columns(object$frame$columns)
  scope <- formula_scope(object[["design"]]$scope %||% environment(own))
  scope <- unknown_scope(design_unknowns(object[["design"]]), scope)
  groups <- setdiff(names(columns), unlist(lapply(code, all.vars)))
  code[from_native(groups)] <- lapply(groups, as.name)
  values <- lapply(code, function(one) {
    value <- take_rows(evaluate_variable(one, columns, scope), fitted_rows(object))
    if (is.factor(value)) droplevels(value) else value
  })
  if (is.null(own)) {
    values <- c(response_columns(object$sample), values)
  }
  values[["(weights)"]] <- object$sample$weights
  labelled_frame(object, values, if (!is.null(own)) terms.pybsr_fit(object))
}

#' @rdname pybsr-formulas
#' @export
model.matrix.pybsr_fit <- function(object, ..., parameter = NULL) {
  check_no_more("model.matrix", ...)
  rows <- fitted_rows(object)
  design <- design_of(object)[[chosen_side(object, parameter)]] %||%
    cbind(`(Intercept)` = rep(1, length(rows)))
  rownames(design) <- row_labels(object)
  design
}

#' @export
update.pybsr_posterior <- update.pybsr_fit
#' @export
update.pybsr_average <- update.pybsr_fit
#' @export
update.pybsr_anova <- update.pybsr_fit
#' @export
update.pybsr_matrix_fit <- update.pybsr_fit
#' @export
formula.pybsr_posterior <- formula.pybsr_fit
#' @export
formula.pybsr_average <- formula.pybsr_fit
#' @export
formula.pybsr_anova <- formula.pybsr_fit
#' @export
terms.pybsr_posterior <- terms.pybsr_fit
#' @export
terms.pybsr_average <- terms.pybsr_fit
#' @export
terms.pybsr_anova <- terms.pybsr_fit
#' @export
model.frame.pybsr_posterior <- model.frame.pybsr_fit
#' @export
model.frame.pybsr_average <- model.frame.pybsr_fit
#' @export
model.matrix.pybsr_posterior <- model.matrix.pybsr_fit
#' @export
model.matrix.pybsr_average <- model.matrix.pybsr_fit

# nolint end

stop_without_origin <- function(verb, what) {
  stop_argument(
    verb, "() cannot serve this result, which has no ", what, ". Fit it in R, with a formula."
  )
}

# The key in a design of `parameter`. The families of an average name theirs differently.
chosen_side <- function(object, parameter) {
  if (is.null(parameter)) {
    return("location")
  }
  if (is.null(object[["family"]])) {
    keys <- c("location", if (inherits(object, "pybsr_average")) "spread")
    return(check_choice(parameter, keys, "parameter"))
  }
  family <- get_family(object$family)
  side_key(family, check_choice(parameter, names(family$parameters), "parameter"))
}

variable_label <- function(code) {
  if (is.name(code)) from_native(as.character(code)) else write_code(code, FALSE)
}

# The code of each variable of each formula, with what it learnt from the data, by its label.
learnt_variables <- function(object) {
  code <- unlist(unname(lapply(object[["design"]]$recipes, function(recipe) {
    terms <- terms(as_formula(read_code(recipe$formula), emptyenv()))
    labels <- vapply(as.list(attr(terms, "variables"))[-1L], variable_label, "")
    setNames(lapply(as.character(recipe$variables), read_code), labels)
  })), recursive = FALSE)
  as.list(code[!duplicated(names(code))])
}

response_columns <- function(sample) {
  if (is.null(sample$upper)) {
    return(setNames(list(sample$lower), sample$name))
  }
  sample[c("lower", "upper")]
}

row_labels <- function(object) {
  rows <- fitted_rows(object)
  object$frame$labels[rows] %||% as.integer(rows)
}

labelled_frame <- function(object, columns, terms = NULL) {
  labels <- row_labels(object)
  if (anyDuplicated(labels) || anyNA(labels)) labels <- make.unique(paste(labels))
  structure(columns, class = "data.frame", row.names = labels, terms = terms)
}
