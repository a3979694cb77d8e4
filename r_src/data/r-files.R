# The tables in an .rds or .RData file, as plain columns. Classes are stripped, so that no method
# runs on what the file holds, and the caller's workspace is not touched.

# A list with, for each object that is a table or a vector, its `name`, its `columns` and their
# `names`. A column has `values` and, if it is a factor, `levels`.
read_r_tables <- function(path, workspace) {
  objects <- tryCatch(
    suppressWarnings(if (workspace) workspace_objects(path) else list(x = readRDS(path))),
    error = function(error) {
      stop_data("R cannot read the file (", conditionMessage(error), "). Save it again.")
    }
  )
  tables <- lapply(names(objects), function(name) {
    columns <- plain_columns(objects[[name]], name)
    sizes <- vapply(columns, function(column) length(column$values), 1L)
    if (length(unique(sizes)) == 1L) {
      list(name = name, names = I(names(columns)), columns = unname(columns))
    }
  })
  Filter(Negate(is.null), tables)
}

workspace_objects <- function(path) {
  holder <- new.env(parent = emptyenv())
  names <- load(path, holder)
  # substitute() gives a saved promise's code, where get() would run it.
  sapply(names[!startsWith(names, ".")], simplify = FALSE, function(name) {
    do.call(substitute, list(as.name(name), holder))
  })
}

plain_columns <- function(object, name, nested = FALSE) {
  if (typeof(object) == "list" && !nested) {
    object <- unclass(object)
    labels <- names(object) %||% paste0("V", seq_along(object))
    return(do.call(c, unname(Map(plain_columns, object, labels, nested = TRUE))))
  }
  if (!typeof(object) %in% c("double", "integer", "logical", "character")) {
    return(list())
  }
  if (inherits(object, "Surv")) {
    return(plain_surv_columns(unclass(object), if (nested) paste0(name, "_")))
  }
  shape <- attr(object, "dim")
  if (length(shape) > 2L) {
    return(list())
  }
  if (length(shape) == 2L) {
    labels <- colnames(unclass(object)) %||% paste0("V", seq_len(shape[2L]))
    columns <- lapply(seq_along(labels), function(j) plain_column(unclass(object)[, j]))
    return(stats::setNames(columns, paste0(if (nested) paste0(name, "_"), labels)))
  }
  stats::setNames(list(plain_column(object)), name)
}

plain_column <- function(column) {
  values <- as.vector(unclass(column))
  levels <- attr(column, "levels")
  if (inherits(column, "integer64")) {
    # The bits of a 64-bit integer, stored in a double, are that many of the smallest double.
    values <- ifelse(1 / values == -Inf & values == 0, NA, values * 2^537 * 2^537)
  } else if (inherits(column, c("Date", "POSIXct"))) {
    values <- format(.POSIXct(values * if (inherits(column, "Date")) 86400 else 1, "UTC"))
  } else if (is.character(levels)) {
    values <- levels[values]
  } else if (is.logical(values)) {
    values <- as.character(values)
  }
  list(values = I(values), levels = if (is.character(levels)) I(as.vector(levels)))
}

# A Surv object's status codes depend on its type, so only those that mean "failed" are passed on.
plain_surv_columns <- function(times, prefix) {
  if (!attr(times, "type") %in% c("right", "counting")) {
    return(list())
  }
  columns <- lapply(colnames(times), function(label) plain_column(times[, label]))
  stats::setNames(columns, paste0(prefix, colnames(times)))
}
