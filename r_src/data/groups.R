# The terms of a formula that group its rows: `cluster(id)` and `(1 | batch)`.

# list(formula, cluster, group): the formula without those terms, and the code of their variables.
split_grouping <- function(formula, columns) {
  found <- list()
  without <- function(code) {
    kind <- grouping_kind(code, columns)
    if (!is.null(kind)) {
      found <<- c(
        found, setNames(list(if (kind == "cluster") code[[2L]] else code[[2L]][[3L]]), kind)
      )
      return(NULL)
    }
    if (is_call_to(code, "+") || (is_call_to(code, "-") && length(code) == 3L)) {
      sides <- as.list(code)[-1L]
      kept <- c(
        without(sides[[1L]]), if (is_call_to(code, "+")) lapply(sides[-1L], without) else sides[-1L]
      )
      kept <- kept[lengths(kept) > 0L]
      return(
        if (length(kept) == length(sides) || is_call_to(code, "-")) {
          as.call(c(code[[1L]], kept))
        } else {
          kept[1L][[1L]]
        }
      )
    }
    if ("cluster" %in% sub("^.*:", "", called_functions(code))) {
      stop_argument("cluster() takes one variable, and is a term of its own.")
    }
    code
  }
  formula[[length(formula)]] <- without(formula[[length(formula)]]) %||% 1
  if (length(found) > 1L) {
    stop_argument("A formula may have one (1 | batch) or one cluster(), and not more.")
  }
  c(list(formula = formula), found)
}

is_call_to <- function(code, name) {
  is.call(code) && sub("^.*:", "", called_functions(code)[1L]) == name
}

grouping_kind <- function(code, columns) {
  if (is_call_to(code, "cluster") && length(code) == 2L) {
    return("cluster")
  }
  if (!is_call_to(code, "(") || !is_call_to(code[[2L]], "|")) {
    return(NULL)
  }
  left <- code[[2L]][[2L]]
  if (identical(left, 1) && !is_call_to(code[[2L]][[3L]], "/")) {
    return("group")
  }
  # Between logical values the bar is R's "or".
  either <- tryCatch(
    suppressWarnings(eval(left, columns, formula_scope())), error = function(error) NULL
  )
  if (!is.logical(either)) {
    stop_argument(
      write_code(code, FALSE), " is not supported: only one random intercept, as in (1 | batch)."
    )
  }
}

# Each row's label, as text. `a:b` is the pair of the two.
group_labels <- function(code, columns, scope, n) {
  if (is_call_to(code, "")) {
    parts <- lapply(as.list(code)[-1L], group_labels, columns, scope, n)
    return(replace(do.call(paste, c(parts, sep = ":")), Reduce(`|`, lapply(parts, is.na)), NA))
  }
  value <- evaluate_variable(code, columns, scope)
  check_length(value, n, write_code(code, FALSE))
  replace(
    if (is.numeric(value)) sprintf("%.15g", as.double(value)) else as.character(value),
    is.na(value), NA
  )
}

# The design with each row's number of cluster or group, and their description in its recipe.
with_grouping <- function(design, kind, code, labels) {
  levels <- unique(labels)
  label <- write_code(code, FALSE)
  if (length(levels) < 2L) {
    stop_data("'", label, "' has only one value, so it does not group the rows.")
  }
  if (kind == "group" && length(levels) == length(labels)) {
    stop_data(
      "Every row has its own '", label, "', so a random intercept cannot be told from the scatter."
    )
  }
  least <- c(cluster = 15L, group = 5L)[[kind]]
  if (length(levels) < least) {
    warn_fit(
      "'", label, "' has only ", length(levels), " ", kind, "s, where at least ", least,
      " are wanted: ",
      if (kind == "cluster") {
        "robust standard errors will be too small."
      } else {
        "their variance is poorly known."
      }
    )
  }
  design[[kind]] <- as.double(match(labels, levels))
  design$recipes$location[[kind]] <- list(
    label = label, code = write_code(code), levels = if (kind == "group") from_native(levels)
  )
  design
}

# The name of the random intercept's standard deviation, or NULL.
random_name <- function(design) {
  group <- design$recipes$location[["group"]]
  if (!is.null(group)) paste0("sd:", group$label)
}

# For new data, each row's `group` and its `effect`. A batch that the fit has not seen, or that is
# not given, is group 0.
with_known_groups <- function(design, columns, scope, n) {
  group <- design$recipes$location[["group"]]
  code <- read_code(group$code)
  labels <- if (all(all.vars(code) %in% names(columns))) group_labels(code, columns, scope, n)
  levels <- to_native(group$levels)
  labels <- labels %||% rep(NA, n)
  found <- match(labels, levels, 0L)
  # The batch "3.0" is the number 3.
  whole <- function(text) sub("^(-?[0-9]+)\\.0$", "\\1", text)
  design$group <- as.double(ifelse(found > 0L, found, match(whole(labels), whole(levels), 0L)))
  design$effect <- c(0, group$effects)[design$group + 1]
  design
}
