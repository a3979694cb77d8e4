# A reproduction as text, Markdown and CSV.

verdict_row <- function(result) {
  count <- function(verdict) sum(result$cells$verdict == verdict)
  data.frame(
    table = result$name, title = result$title, verdict = result$verdict,
    agree = count("agrees"), within_error = count("within Monte Carlo error"),
    differ = count("differs"), replicates = result$replicates %||% NA_real_,
    note = trimws(paste(c(result$remarks, result$note), collapse = " ")),
    difference = table_difference(result$cells), reason = result$reason
  )
}

item_heading <- function(result) {
  paste0(result$name, ". ", paper_titles()[[sub(":.*", "", result$name)]], ": ", result$title)
}

item_paragraphs <- function(result) {
  paragraphs <- c(paste0("Verdict: ", result$verdict, "."), result$remarks, result$note)
  paragraphs[nzchar(paragraphs)]
}

reading_rules <- function() {
  c(verdict_rule(), difference_rule(), marks_key())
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
  parts <- if (!is.null(result$cells)) column_parts(shown_cells(result$cells, result$columns))
  c(
    paste("==", item_heading(result)),
    unlist(lapply(parts, function(part) c(trimws(text_table(part), "right"), ""))),
    if (!is.null(result$figure)) paste("Figure:", result$figure),
    strwrap(item_paragraphs(result), 100L), ""
  )
}

verdicts_text <- function(verdicts, results) {
  reasons <- paste0(verdicts$table, ": ", verdicts$reason)[nzchar(verdicts$reason)]
  advice <- install_advice(results)
  c(
    "== Verdicts", text_table(shown_verdicts(verdicts)), "",
    if (length(reasons)) c(strwrap(reasons, 100L, exdent = 2L), ""),
    strwrap(reading_rules(), 100L), if (length(advice)) c("", advice)
  )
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
    if (!is.null(cells)) {
      c(markdown_table(labelled_once(shown_cells(cells, result$columns))), "", reading_rules())
    }
  ), paste0(stem, ".md"))
}

write_verdicts <- function(verdicts, results, out) {
  utils::write.csv(verdicts, file.path(out, "verdicts.csv"), row.names = FALSE, na = "")
  shown <- cbind(shown_verdicts(verdicts), title = verdicts$title, reason = verdicts$reason)
  shown[, "table"] <- sprintf("[%s](%s.md)", verdicts$table, item_stem(verdicts$table))
  advice <- install_advice(results)
  writeLines(c(
    "# Verdicts", "", markdown_table(shown), "", reading_rules(),
    if (length(advice)) c("", advice[1L], "", paste0("    ", advice[2L]))
  ), file.path(out, "verdicts.md"))
}
