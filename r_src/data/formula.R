# Reading a formula, and the scope in which its terms are evaluated.

is_formula <- function(x) {
  inherits(x, "formula") || (is.character(x) && length(x) == 1L && grepl("~", x, fixed = TRUE))
}

# A formula object keeps its environment, as everywhere in R. One given as text sees only the data
# and `formula_scope()`.
read_formula <- function(formula, argument, sides) {
  call <- if (inherits(formula, "formula")) formula else if (is_formula(formula)) read_code(formula)
  if (!is.call(call) || !identical(call[[1L]], quote(`~`)) || length(call) != sides + 1L) {
    stop_argument(
      "'", argument, "' must be one formula with ",
      if (sides == 2L) "a response, such as \"life ~ log(load)\"." else
        "no response, such as \"~ batch\"."
    )
  }
  called <- sub("^.*:", "", called_functions(call))
  survival_only <- grep("^(strata|frailty(\\..*)?|pspline|ridge|tt)$", called, value = TRUE)
  if (length(survival_only)) {
    stop_argument(
      survival_only[1L], "() is not supported. For a spread that differs between groups, use ",
      "spread = \"~ group\"; for batches, (1 | batch) or cluster(batch); for a smooth term, s(x)."
    )
  }
  as_formula(call, formula_scope(if (inherits(formula, "formula")) environment(formula)))
}

as_formula <- function(call, scope) {
  structure(call, class = "formula", .Environment = scope)
}

read_code <- function(text) {
  tryCatch(str2lang(to_native(text)), error = function(error) {
    stop_argument(
      "R cannot read \"", text, "\": ", sub("\n.*", "", conditionMessage(error)),
      ". Put a column name with spaces or punctuation in `backticks`."
    )
  })
}

# Fifteen digits give a typed constant back as it was typed. A spline's knots need seventeen.
write_code <- function(code, exact = TRUE) {
  spelt <- function(code, digits = NULL) {
    control <- c("keepNA", "keepInteger", "niceNames", if (exact) "showAttributes", digits)
    paste(deparse(code, 500L, backtick = TRUE, control = control), collapse = " ")
  }
  text <- spelt(code)
  if (exact && spelt(str2lang(text), "digits17") != spelt(code, "digits17")) {
    text <- spelt(code, "digits17")
  }
  from_native(text)
}

# What stands in each call's function position, as text.
called_functions <- function(code) {
  if (!is.call(code) && !is.pairlist(code)) {
    return(character())
  }
  head <- if (is.call(code)) paste(deparse(code[[1L]], backtick = FALSE), collapse = "")
  arguments <- if (is.call(code)) as.list(code)[-1L] else code
  unique(c(head, unlist(lapply(arguments, called_functions))))
}

formula_scopes <- new.env(parent = emptyenv())

# Base R, stats, the splines and Surv(), and never the user's workspace. Given the environment of
# a formula object, it only adds what is not found there.
formula_scope <- function(own = NULL) {
  extras <- list(
    Surv = quick_surv,
    ns = function(...) splines::ns(...), bs = function(...) splines::bs(...),
    .spline_table = spline_table
  )
  if (!is.null(own)) {
    absent <- !vapply(names(extras), exists, TRUE, envir = own, mode = "function")
    return(list2env(extras[absent], parent = own))
  }
  if (is.null(formula_scopes$stats)) {
    exports <- mget(getNamespaceExports("stats"), asNamespace("stats"), inherits = TRUE)
    formula_scopes$stats <- list2env(exports, parent = baseenv())
    lockEnvironment(formula_scopes$stats, bindings = TRUE)
  }
  list2env(extras, parent = formula_scopes$stats)
}

# Outside a UTF-8 locale R cannot hold an accented symbol. There, formulas, names and levels are
# spelt in ASCII while R works on them, in a way that keeps their order.
to_native <- function(text) {
  if (l10n_info()[["UTF-8"]]) {
    return(text)
  }
  wide <- which(grepl("[^\001-\177]", text, useBytes = TRUE))
  text[wide] <- vapply(text[wide], function(one) {
    codes <- utf8ToInt(if (validUTF8(one)) one else enc2utf8(one))
    paste(ifelse(codes < 128L, intToUtf8(codes, TRUE), sprintf("zzU%06X", codes)), collapse = "")
  }, "")
  text
}

from_native <- function(text) {
  if (l10n_info()[["UTF-8"]] || length(text) == 0L) {
    return(text)
  }
  found <- gregexpr("zzU[0-9A-F]{6}", text)
  regmatches(text, found) <- lapply(regmatches(text, found), function(codes) {
    intToUtf8(strtoi(substring(codes, 4L), 16L), TRUE)
  })
  text
}

native_columns <- function(data) {
  columns <- lapply(Filter(Negate(is.null), as.list(data)), function(column) {
    if (is.factor(column)) attr(column, "levels") <- to_native(levels(column))
    if (is.character(column)) to_native(column) else column
  })
  setNames(columns, to_native(as.character(names(columns))))
}

# Runs `code` with the settings that name and order a model's columns at R's defaults. The order
# of text levels, which decides the baseline, is by code point in every locale.
with_formula_defaults <- function(code) {
  collation <- Sys.getlocale("LC_COLLATE")
  saved <- options(
    contrasts = c(unordered = "contr.treatment", ordered = "contr.poly"), OutDec = ".", scipen = 0
  )
  on.exit({
    options(saved)
    Sys.setlocale("LC_COLLATE", collation)
  })
  Sys.setlocale("LC_COLLATE", "C")
  code
}

# One variable of a formula. `columns` are the data from `native_columns`.
evaluate_variable <- function(code, columns, scope) {
  fail <- function(reason) {
    unknown <- Filter(function(name) {
      !name %in% names(columns) && is.function(get0(name, scope, ifnotfound = identity))
    }, all.vars(code))
    if (length(unknown)) {
      stop_data("The data have no column ", quoted(from_native(unknown)), ", which a formula uses.")
    }
    stop_data("R cannot evaluate ", write_code(code, FALSE), ": ", from_native(reason))
  }
  value <- tryCatch(
    withCallingHandlers(eval(code, columns, scope), warning = function(warning) {
      # Surv() turns a bad status or interval into a missing value, which would then be dropped.
      if (any(c("Surv", "survival::Surv") %in% called_functions(code))) {
        stop(sub(", (converted to NA|NA created)", "", conditionMessage(warning)), call. = FALSE)
      }
      # A value that is no number is reported later, with its row. A spline warns of extrapolation.
      spline <- any(grepl("^(splines::)?[bn]s$", called_functions(code)))
      if (!spline) tryInvokeRestart("muffleWarning")
    }),
    error = function(error) {
      if (inherits(error, "pybsr_error")) stop(error) else fail(conditionMessage(error))
    }
  )
  if (!is.atomic(value) || is.null(value)) fail("it is not a column of values.")
  value
}
