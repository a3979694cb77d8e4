# A reproduction as text, Markdown and CSV.

verdict_row <- function(result) {
  count <- function(verdict) sum(result$cells$verdict == verdict)
  data.frame(
    table = result$name, title = result$title, verdict = result$verdict,
    agree = count("agrees"), within_error = count("within Monte Carlo error"),
    differ = count("differs"), replicates = result$replicates %||% NA_real_,
    note = trimws(paste(c(result$remarks, result$note), collapse = " "))
  )
}

item_heading <- function(result) {
  paste0(result$name, ". ", paper_titles()[[sub(":.*", "", result$name)]], ": ", result$title)
}

item_paragraphs <- function(result) {
  paragraphs <- c(paste0("Verdict: ", result$verdict, "."), result$remarks, result$note)
  paragraphs[nzchar(paragraphs)]
}

shown_cells <- function(cells) {
  simulated <- is.na(cells$mcse) | cells$mcse > 0
  shown <- cbind(
    row = cells$row, column = cells$column, paper = cells$paper,
    ours = ifelse(simulated, significant(cells$ours, 5L), significant(cells$ours, 8L)),
    mcse = ifelse(simulated, significant(cells$mcse, 2L), ""),
    tolerance = ifelse(nzchar(cells$paper), significant(cells$tolerance, 2L), ""),
    verdict = cells$verdict
  )
  shown[, any(simulated) | colnames(shown) != "mcse", drop = FALSE]
}

shown_verdicts <- function(verdicts) {
  columns <- verdicts[c("table", "verdict", "agree", "within_error", "differ", "replicates")]
  do.call(cbind, lapply(columns, function(column) {
    ifelse(is.na(column), "", if (is.numeric(column)) sprintf("%.0f", column) else column)
  }))
}

text_table <- function(shown) {
  aligned_table(shown[, -1L, drop = FALSE], shown[, 1L], colnames(shown)[-1L])
}

markdown_table <- function(shown) {
  line <- function(cells) {
    paste("|", paste(gsub("([|<*])", "\\\\\\1", cells), collapse = " | "), "|")
  }
  c(line(colnames(shown)), line(rep("---", ncol(shown))), apply(shown, 1L, line))
}

item_text <- function(result) {
  c(
    paste("==", item_heading(result)),
    if (!is.null(result$cells)) text_table(shown_cells(result$cells)),
    if (!is.null(result$figure)) paste("Figure:", result$figure),
    strwrap(item_paragraphs(result), 100L), ""
  )
}

verdicts_text <- function(verdicts) {
  c("== Verdicts", text_table(shown_verdicts(verdicts)), strwrap(verdict_rule(), 100L))
}

write_item <- function(result, stem) {
  cells <- result$cells
  if (is.null(cells)) {
    unlink(paste0(stem, ".csv"))
  } else {
    utils::write.csv(cells, paste0(stem, ".csv"), row.names = FALSE, na = "")
  }
  writeLines(c(
    paste("#", item_heading(result)), "", rbind(item_paragraphs(result), ""),
    if (!is.null(result$figure)) c(sprintf("![%s](%s)", result$title, basename(result$figure)), ""),
    if (!is.null(cells)) c(markdown_table(shown_cells(cells)), "", verdict_rule())
  ), paste0(stem, ".md"))
}

write_verdicts <- function(verdicts, out) {
  utils::write.csv(verdicts, file.path(out, "verdicts.csv"), row.names = FALSE, na = "")
  shown <- cbind(shown_verdicts(verdicts), title = verdicts$title)
  shown[, "table"] <- sprintf("[%s](%s.md)", verdicts$table, sub(":", "-", verdicts$table))
  writeLines(
    c("# Verdicts", "", markdown_table(shown), "", verdict_rule()), file.path(out, "verdicts.md")
  )
}
