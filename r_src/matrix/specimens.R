# Checked matrices: list(data, labels). `data` is an m x n x k array, or m x n for vectors, and
# `labels` has the specimens, rows and columns as text.
read_specimens <- function(data, specimen = NULL, row = NULL, column = NULL, value = NULL,
                           name = "data") {
  if (is.data.frame(data)) {
    data <- frame_specimens(data, specimen, row, column, value)
  } else if (length(c(specimen, row, column, value))) {
    stop_argument("'specimen', 'row', 'column' and 'value' name the columns of a data frame.")
  }
  if (!is.numeric(data) || !length(dim(data)) %in% 2:3 || length(data) == 0L) {
    stop_data(
      "'", name, "' must be a data frame, or a numeric array of specimens by rows by columns, ",
      "but it is ", mode(data), " and ", shape_text(dim(data) %||% length(data)), "."
    )
  }
  labels <- lapply(seq_along(dim(data)), function(axis) {
    dimnames(data)[[axis]] %||% as.character(seq_len(dim(data)[axis]))
  })
  names(labels) <- c("specimens", "rows", "columns")[seq_along(labels)]
  specimens <- list(data = array(as.double(data), dim(data)), labels = labels, name = name)
  specimens <- complete_specimens(specimens)
  stop_at_entry(specimens, is.infinite(specimens$data), "finite")
  specimens
}

complete_specimens <- function(specimens) {
  data <- specimens$data
  kept <- rowSums(is.na(data)) == 0
  if (!all(kept)) {
    warn_data(
      "Dropped ", counted(sum(!kept), "specimen"), " with a missing entry from '", specimens$name,
      "'. The first is ", entry_place(specimens, is.na(data)), "."
    )
    specimens$data <- array(data[kept], c(sum(kept), dim(data)[-1L]))
    specimens$labels$specimens <- specimens$labels$specimens[kept]
  }
  if (sum(kept) < 2L) {
    stop_data(
      "'", specimens$name, "' has ", counted(sum(kept), "complete specimen"),
      ": too few. A fit needs 2, along the first axis."
    )
  }
  specimens
}

specimen_cells <- function(specimens) {
  t(matrix(specimens$data, nrow(specimens$data)))
}

# What the family asks of the data beyond their being numbers.
check_specimens <- function(specimens, family) {
  if (family$link$logged) {
    stop_at_entry(
      specimens, specimens$data <= 0, "positive",
      "A Birnbaum-Saunders fit depends on the origin; the families 'normal' and 't' do not."
    )
  }
  cells <- specimen_cells(specimens)
  constant <- rowSums(cells != cells[, 1L]) == 0
  if (all(constant) || (any(constant) && !family$shared)) {
    stop_data(
      "'", specimens$name, "' is constant at ", cell_place(specimens, which.max(constant)),
      ": every specimen has ", format(cells[which.max(constant), 1L], digits = 15),
      ", so there is no spread to fit."
    )
  }
}

stop_at_entry <- function(specimens, bad, requirement, advice = NULL) {
  if (!any(bad)) {
    return(invisible())
  }
  others <- sum(bad) - 1L
  stop_data(
    "'", specimens$name, "' must be ", requirement, ", but ", entry_place(specimens, bad), " is ",
    format(specimens$data[first_entry(bad)], digits = 15),
    if (others > 0L) paste0(" (and ", counted(others, "more value"), " like it)"), ".",
    if (!is.null(advice)) paste0(" ", advice)
  )
}

# In reading order: by specimen, then row, then column.
first_entry <- function(bad) {
  t(rev(arrayInd(which.max(aperm(bad)), rev(dim(bad)))))
}

entry_place <- function(specimens, bad) {
  place_text(specimens$labels, first_entry(bad))
}

cell_place <- function(specimens, cell) {
  place_text(specimens$labels[-1L], arrayInd(cell, dim(specimens$data)[-1L]))
}

place_text <- function(labels, index) {
  toString(paste(sub("s$", "", names(labels)), unlist(Map(`[`, labels, index))))
}

# By default the first column is the specimen, the second is the row, and each of the others is a
# column of the matrix. With `column`, the frame has one line for each entry.
frame_specimens <- function(frame, specimen, row, column, value) {
  if (nrow(frame) == 0L) {
    stop_data("The data have no rows, so there are no specimens to fit.")
  }
  if (anyDuplicated(names(frame))) {
    stop_data("The data have two columns named '", names(frame)[anyDuplicated(names(frame))], "'.")
  }
  unclaimed <- function() setdiff(names(frame), c(specimen, row, column, value))
  specimen <- specimen %||% unclaimed()[1L]
  row <- row %||% unclaimed()[1L]
  value <- value %||% unclaimed()
  keys <- Filter(length, list(specimen = specimen, row = row, column = column))
  valid <- all(vapply(keys, is_name, TRUE)) && !anyNA(keys) && is.character(value)
  if (!valid || length(value) == 0L || (!is.null(column) && length(value) > 1L)) {
    stop_argument(
      "A frame needs one column each for 'specimen' and 'row', and then either several for ",
      "'value' or one each for 'column' and 'value'. It has ", quoted(names(frame)), "."
    )
  }
  axes <- lapply(keys, function(key) frame_axis(named_column(key, frame), key))
  index <- do.call(cbind, lapply(axes, `[[`, "index"))
  labels <- lapply(axes, `[[`, "labels")
  twice <- anyDuplicated(drop((index - 1) %*% cumprod(c(1, lengths(labels)))[seq_along(labels)]))
  if (twice) {
    stop_data(
      "The data have more than one line for ", place_text(labels, index[twice, ]), ". Say which ",
      "of ", quoted(names(frame)), " are the 'specimen', 'row' and 'column'.",
      row = twice
    )
  }
  if (is.null(column)) {
    labels$column <- value
    lines <- rep(seq_len(nrow(frame)), length(value))
    index <- cbind(index[lines, , drop = FALSE], rep(seq_along(value), each = nrow(frame)))
  }
  if (prod(lengths(labels)) > 2 * nrow(index)) {
    stop_data(
      "With ", toString(paste0(names(keys), " = '", keys, "'")), " most entries are missing. ",
      "Name the right columns, or give an array."
    )
  }
  data <- array(NA_real_, unname(lengths(labels)), unname(labels))
  data[index] <- unlist(lapply(value, function(key) numeric_column(named_column(key, frame), key)))
  data
}

# Numbers and factors keep their own order. Text keeps the order in which it first appears, since
# sorting would put "L10" before "L2".
frame_axis <- function(values, name) {
  check_rows(values, is.na(values), NULL, name, "known")
  levels <- if (is.character(values)) unique(values) else sort(unique(values))
  labels <- if (is.numeric(levels)) sprintf("%.15g", levels) else as.character(levels)
  list(index = match(values, levels), labels = labels)
}
