# Tables as matrices of text, which each format then writes in its own way.

inferred_suffix <- ", inferred"

marks_key <- function() {
  kinds <- difference_kinds()
  paste0(
    "Marks on our values: ~ within Monte Carlo error, ", toString(paste(names(kinds), kinds)),
    ". A printed value with no mark agrees. Monte Carlo standard errors are in brackets."
  )
}

# The paper's rows and columns, and then ours. Each row has a line for the printed values, one for
# ours, and one for any reconstruction. The first two columns are labels.
shown_cells <- function(cells, columns) {
  inferred <- endsWith(cells$column, inferred_suffix)
  column <- sub(inferred_suffix, "", cells$column, fixed = TRUE)
  columns <- union(intersect(columns, column), column)
  rows <- unique(cells$row)
  lines <- c("paper", "ours", "inferred")
  body <- matrix("", 3L * length(rows), length(columns), dimnames = list(NULL, columns))
  at <- function(line) cbind(3L * (match(cells$row, rows) - 1L) + line, match(column, columns))
  body[at(1L)[!inferred, , drop = FALSE]] <- cells$paper[!inferred]
  body[at(2L + inferred)] <- shown_values(cells)
  filled_lines(cbind(row = rep(rows, each = 3L), source = lines, body))
}

filled_lines <- function(shown) {
  shown[rowSums(shown[, -(1:2), drop = FALSE] != "") > 0L, , drop = FALSE]
}

# One decimal more than the paper prints, or as many as the Monte Carlo error supports.
shown_values <- function(cells) {
  simulated <- is.finite(cells$mcse) & cells$mcse > 0
  text <- significant(cells$ours, 7L)
  printed <- nzchar(cells$paper)
  decimals <- rep(NA_real_, nrow(cells))
  decimals[printed] <- 1 - round(log10(last_digit(sub("^[<>] *", "", cells$paper[printed]))))
  decimals[simulated] <- pmin(1 - floor(log10(cells$mcse)), decimals, na.rm = TRUE)[simulated]
  fixed <- which(!is.na(decimals) & abs(cells$ours) < 1e7)
  text[fixed] <- sprintf("%.*f", as.integer(pmin(pmax(decimals[fixed], 0), 8)), cells$ours[fixed])
  marks <- c(names(difference_kinds()), "")[match(cells$difference, c(difference_kinds(), ""))]
  marks[cells$verdict == "within Monte Carlo error"] <- "~"
  trimws(paste0(
    text, ifelse(simulated, paste0(" (", significant(cells$mcse, 1L), ")"), ""), " ", marks
  ))
}

# A row's label stands on its first line only.
labelled_once <- function(shown) {
  shown[duplicated(shown[, 1L]), 1L] <- ""
  shown
}

# Cuts a table into parts, each with the labels, that fit in `width` characters.
column_parts <- function(shown, width = 100L) {
  widths <- apply(nchar(rbind(colnames(shown), shown)), 2L, max) + 2L
  parts <- list(1:2)
  for (j in seq_along(widths)[-(1:2)]) {
    last <- parts[[length(parts)]]
    full <- length(last) > 2L && sum(widths[c(last, j)]) - 2L > width
    parts[[length(parts) + full]] <- c(if (full) 1:2 else last, j)
  }
  lapply(parts, function(part) labelled_once(filled_lines(shown[, part, drop = FALSE])))
}

shown_verdicts <- function(verdicts) {
  names <- c("table", "verdict", "difference", "agree", "within_error", "differ", "replicates")
  do.call(cbind, lapply(verdicts[names], function(column) {
    ifelse(is.na(column), "", if (is.numeric(column)) sprintf("%.0f", column) else column)
  }))
}
