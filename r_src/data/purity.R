# A formula that came from a file may be anyone's code. It is evaluated only if it is made of the
# data's columns, constants, and functions that compute a value and can call nothing else.

pure_functions <- c(
  "(", "+", "-", "*", "/", "^", "%%", "%/%", ":", "==", "!=", "<", "<=", ">", ">=", "&", "|", "!",
  "%in%", "c", "list", "I", "offset", "abs", "sign", "sqrt", "exp", "expm1", "log", "log10", "log2",
  "log1p", "sin", "cos", "tan", "asin", "acos", "atan", "sinh", "cosh", "tanh", "asinh", "acosh",
  "atanh", "floor", "ceiling", "round", "signif", "trunc", "pmin", "pmax", "ifelse", "is.na",
  "qlogis", "plogis", "qnorm", "pnorm", "as.numeric", "as.double", "as.integer", "as.logical",
  "as.character", "numeric", "factor", "as.factor", "ordered", "as.ordered", "relevel",
  "interaction", "cut", "cbind", "tolower", "toupper", "scale", "poly", "ns", "bs", "stats::poly",
  "splines::ns", "splines::bs", ".spline_table"
)

check_pure <- function(recipe) {
  group <- recipe[["group"]]$code
  inputs <- c(
    to_native(c(vapply(recipe$inputs, `[[`, "", "name"), names(recipe[["unknowns"]]))),
    if (!is.null(group)) all.vars(read_code(group))
  )
  for (text in c(recipe$variables, vapply(recipe$nonlinear, `[[`, "", "code"), group)) {
    code <- read_code(text)
    foreign <- c(
      setdiff(called_functions(code), pure_functions),
      setdiff(argument_symbols(code), c(inputs, "pi", "T", "F", ""))
    )
    if (length(foreign)) {
      stop_argument(
        "This fit was loaded from a file, and its formula uses ", quoted(from_native(foreign)),
        ", which pybsr does not know to be harmless. If you trust the file, load it with ",
        "trust=True."
      )
    }
  }
}

argument_symbols <- function(code) {
  if (is.call(code)) {
    unlist(lapply(as.list(code)[-1L], argument_symbols))
  } else if (is.name(code)) {
    as.character(code)
  }
}
