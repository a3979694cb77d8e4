# What kind of difference a value that differs is.

# From the least serious to the most, named by their marks in a table.
difference_kinds <- function() {
  c(r = "rounding", m = "misprint", w = "wrong value", "!" = "changed conclusion")
}

difference_rule <- function() {
  paste(
    "A difference is rounding if it is within two units of the last printed digit and 1% of the",
    "value, a misprint if the paper's own figures show a slip in typesetting, a changed conclusion",
    "if it changes which model is the best, and otherwise a wrong value."
  )
}

# One kind for each of the judged `cells`, and "" for those that do not differ.
cell_differences <- function(cells, misprints = NULL, criterion = NULL) {
  paper <- suppressWarnings(as.double(cells$paper))
  slack <- pmin(2 * last_digit(ifelse(is.na(paper), "0", cells$paper)), 0.01 * abs(paper))
  kind <- rep("wrong value", nrow(cells))
  kind[which(abs(cells$ours - paper) <= slack * (1 + 1e-9))] <- "rounding"
  kind[cell_keys(cells) %in% misprints] <- "misprint"
  ranked <- which(cells$column %in% criterion & !is.na(paper))
  best <- ranked[c(which.min(paper[ranked]), which.min(cells$ours[ranked]))]
  if (length(unique(best)) == 2L) kind[best] <- "changed conclusion"
  ifelse(cells$verdict == "differs", kind, "")
}

table_difference <- function(cells) {
  c("", unname(difference_kinds()))[1L + max(0L, match(cells$difference, difference_kinds(), 0L))]
}
