# Our values beside the printed ones.

# Wide, because a table has up to 400 cells and one stray cell decides its verdict.
verdict_errors <- 4

cell_verdicts <- function() {
  c("agrees", "within Monte Carlo error", "differs")
}

verdict_rule <- function() {
  paste(
    "A value agrees if it is within one unit of the last printed digit, or a wider tolerance that",
    "the table states. It is within Monte Carlo error if the rest of the gap is at most",
    verdict_errors, "standard errors of the difference between the two simulations (more, by",
    "Student's law, when few replicates estimate that error).",
    "Otherwise it differs. A table takes the verdict of its worst value."
  )
}

# The file has the paper's layout: a column `row` of labels, and numbers as printed.
read_printed <- function(name) {
  path <- shipped_file("extdata", "papers", paste0(item_stem(name), ".csv"))
  wide <- utils::read.csv(path, colClasses = "character", check.names = FALSE, strip.white = TRUE)
  long <- data.frame(
    row = rep(wide$row, each = ncol(wide) - 1L), column = names(wide)[-1L],
    paper = c(t(wide[-1L]))
  )
  structure(long[nzchar(long$paper), ], columns = names(wide)[-1L])
}

cell_keys <- function(cells) {
  paste0(cells$row, " / ", cells$column)
}

# `share` is our number of replicates over the paper's, which scales our error to theirs.
judge_cells <- function(ours, printed, share = 1, replicates = Inf) {
  absent <- setdiff(cell_keys(printed), cell_keys(ours))
  if (length(absent)) {
    stop("No value was computed for ", quoted(absent), ".", call. = FALSE)
  }
  table <- ours[order(match(cell_keys(ours), cell_keys(printed))), ]
  table$paper <- printed$paper[match(cell_keys(table), cell_keys(printed))]

  number <- sub("^[<>] *", "", table$paper)
  gap <- table$ours - as.double(number)
  bound <- match(substr(table$paper, 1L, 1L), c("<", ">"), nomatch = 0L)
  gap <- ifelse(bound == 0L, abs(gap), pmax(gap * c(1, -1)[pmax(bound, 1L)], 0))
  table$tolerance <- pmax(table$tolerance, last_digit(number) * (bound == 0L))
  excess <- gap - table$tolerance * (1 + 1e-9)
  errors <- qt(pnorm(verdict_errors), replicates - 1)
  noise <- errors * table$mcse * sqrt(1 + share)
  rank <- 3L - ((excess <= 0) %in% TRUE) - ((excess <= 0 | excess <= noise) %in% TRUE)
  table$verdict <- ifelse(is.na(table$paper), "not printed", cell_verdicts()[rank])
  table$paper[is.na(table$paper)] <- ""
  rownames(table) <- NULL
  table[c("row", "column", "paper", "ours", "mcse", "tolerance", "verdict")]
}

last_digit <- function(number) {
  decimals <- nchar(sub("^[^.]*\\.?", "", sub("[eE].*", "", number)))
  exponent <- ifelse(grepl("[eE]", number), sub(".*[eE]", "", number), "0")
  10^(as.double(exponent) - decimals)
}

table_verdict <- function(cells) {
  cell_verdicts()[max(match(cells$verdict, cell_verdicts(), nomatch = 1L))]
}

# A reconstruction is shown beside the table, and has no part in its verdict.
unjudged_inference <- function(judged) {
  judged$column <- paste0(judged$column, inferred_suffix)
  judged[c("paper", "tolerance", "verdict")] <- list("", NA_real_, "not printed")
  judged
}

inference_remark <- function(stated, inferred) {
  holding <- function(cells) sum(cells$verdict %in% cell_verdicts()[1:2])
  paste0(
    "The lines marked 'inferred' are an inference, not the paper's stated method. Of the ",
    sum(nzchar(stated$paper)), " printed values, ", holding(inferred), " agree with them or are ",
    "within Monte Carlo error, against ", holding(stated), " for the method as stated."
  )
}
