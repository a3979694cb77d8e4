# A whole reproduction as one HTML page, beside its figures.

write_page <- function(results, verdicts, out) {
  shown <- html_text(cbind(shown_verdicts(verdicts), reason = verdicts$reason))
  shown[, "table"] <- sprintf("<a href=\"#%s\">%s</a>", item_stem(verdicts$table), shown[, "table"])
  writeLines(c(
    "<!DOCTYPE html>", "<html lang=\"en\">", "<head>", "<meta charset=\"utf-8\">",
    html_element("title", "The papers' tables"), html_element("style", page_style()), "</head>",
    "<body>", html_element("h1", "The papers' tables"), html_table(shown, "verdicts"),
    html_element("p", html_text(c(install_advice(results), reading_rules()))),
    unlist(lapply(results, item_html)), "</body>", "</html>"
  ), file.path(out, "index.html"))
}

page_style <- function() {
  paste(
    "body { font-family: sans-serif; margin: 2em } p { max-width: 50em } img { max-width: 100% }",
    "table { border-collapse: collapse } th, td { padding: 0.15em 0.6em; text-align: left }",
    "th { border-bottom: 1px solid } .values { display: block; overflow-x: auto }",
    ".values td { white-space: nowrap } .first td { border-top: 1px solid #ddd }"
  )
}

item_html <- function(result) {
  file <- html_text(basename(result$figure %||% ""))
  figure <- if (endsWith(file, ".png")) {
    sprintf("<img src=\"%s\" alt=\"%s\">", file, html_text(result$title))
  } else if (nzchar(file)) {
    sprintf("<p><a href=\"%s\">%s</a></p>", file, file)
  }
  c(
    sprintf("<h2 id=\"%s\">%s</h2>", item_stem(result$name), html_text(item_heading(result))),
    html_element("p", html_text(item_paragraphs(result))), figure,
    if (!is.null(result$cells)) {
      html_table(html_text(labelled_once(shown_cells(result$cells, result$columns))), "values")
    }
  )
}

# The cells of `shown` are HTML already.
html_table <- function(shown, class) {
  line <- function(cells, tag) paste(html_element(tag, cells), collapse = "")
  opening <- ifelse(nzchar(shown[, 1L]), "<tr class=\"first\">", "<tr>")
  c(
    sprintf("<table class=\"%s\">", class),
    html_element("tr", line(html_text(colnames(shown)), "th")),
    paste0(opening, apply(shown, 1L, line, "td"), "</tr>"), "</table>"
  )
}

html_element <- function(tag, content) {
  sprintf("<%s>%s</%s>", tag, content, tag)
}

html_text <- function(text) {
  entities <- c("&" = "&amp;", "<" = "&lt;", ">" = "&gt;", "\"" = "&quot;")
  for (sign in names(entities)) text[] <- gsub(sign, entities[[sign]], text, fixed = TRUE)
  text
}
