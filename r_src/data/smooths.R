# Penalised smooths, `s(x)`. mgcv gives the basis and the penalty. The basis is then kept as a table
# of values, so that a fit predicts with no object of mgcv's.

is_smooth <- function(code, scope) {
  own <- get0("s", scope, mode = "function")
  is_call_to(code, "s") && (is.null(own) || identical(environmentName(environment(own)), "mgcv"))
}

# As `learn_variable`, with the `smooth`'s penalty.
learn_smooth <- function(code, columns, scope, n) {
  require_package("mgcv", "s() in a formula")
  label <- write_code(code, FALSE)
  arguments <- as.list(code)[-1L]
  named <- nzchar(names(arguments) %||% character(length(arguments)))
  if (sum(!named) != 1L || !all(names(arguments)[named] %in% c("k", "bs", "m"))) {
    stop_argument(label, " is not supported: s() takes one variable, and 'k', 'bs' and 'm'.")
  }
  variable <- learn_variable(arguments[!named][[1L]], columns, scope, n)
  x <- variable$value
  if (!is.numeric(x) || is.matrix(x)) {
    stop_data(label, " needs one column of numbers.")
  }
  seen <- data.frame(x = as.double(x[!variable$missing]))
  smooth <- tryCatch(
    {
      term <- do.call(mgcv::s, c(list(quote(x)), lapply(arguments[named], eval, scope)))
      keeping_random_state(mgcv::smoothCon(term, seen, absorb.cons = TRUE)[[1L]])
    },
    error = function(error) {
      stop_data(
        "mgcv cannot build ", label, " on ", counted(length(unique(seen$x)), "distinct value"),
        ": ",
        conditionMessage(error), ". A smaller 'k', as in s(x, k = 4), needs fewer."
      )
    }
  )
  if (length(smooth$S) != 1L) {
    stop_argument(label, " is not supported: its basis must have one penalty.")
  }
  knots <- table_knots(seen$x, ncol(smooth$X))
  values <- as.vector(mgcv::PredictMat(smooth, data.frame(x = knots)))
  list(
    value = spline_table(x, knots, values),
    code = call(".spline_table", variable$code, knots, values),
    missing = variable$missing,
    smooth = list(
      label = label, variable = write_code(variable$code, FALSE),
      penalty = as.vector(smooth$S[[1L]]), rank = smooth$rank
    )
  )
}

# The data's own values if they are few, and enough others to follow the basis between them.
table_knots <- function(x, size) {
  count <- 8L * size
  knots <- sort(c(spaced(sort(unique(x)), count), seq(min(x), max(x), length.out = count)))
  knots[c(TRUE, diff(knots) > 1e-6 * diff(range(x)))]
}

# Natural cubic splines through the columns of `values`, which are straight beyond the `knots`.
spline_table <- function(x, knots, values) {
  values <- matrix(values, length(knots))
  known <- which(!is.na(x))
  basis <- matrix(
    NA_real_, length(x), ncol(values), dimnames = list(NULL, paste0(".", seq_len(ncol(values))))
  )
  for (j in seq_len(ncol(values))) {
    basis[known, j] <- splinefun(knots, values[, j], method = "natural")(x[known])
  }
  basis
}

# Every smooth of a design, each with the `side` that it is on.
design_smooths <- function(design) {
  if (is.null(design)) {
    return(NULL)
  }
  unlist(unname(Map(function(recipe, side) {
    lapply(recipe$smooths, c, list(side = side))
  }, design$recipes, names(design$recipes))), recursive = FALSE)
}

# The design with a value of `field` for each of its smooths.
with_smooths <- function(design, field, values) {
  for (side in names(design$recipes)) {
    for (i in seq_along(design$recipes[[side]]$smooths)) {
      design$recipes[[side]]$smooths[[i]][[field]] <- values[[1L]]
      values <- values[-1L]
    }
  }
  design
}
