# Text tables that look the same whatever options the session has set.

significant <- function(values, digits) {
  ifelse(is.na(values), "NA", sprintf("%.*g", digits, values))
}

aligned_table <- function(cells, rows, columns) {
  pad <- function(text, left) {
    gap <- strrep(" ", max(nchar(text, "width")) - nchar(text, "width"))
    if (left) paste0(text, gap) else paste0(gap, text)
  }
  body <- lapply(seq_along(columns), function(j) pad(c(columns[j], cells[, j]), FALSE))
  do.call(paste, c(list(pad(c("", rows), TRUE)), body, sep = "  "))
}
