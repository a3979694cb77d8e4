# Long work calls this now and then. A caller can take over the display by handling the condition
# and invoking the restart; otherwise a bar is drawn when standard error is a terminal.
report_progress <- function(label, done, total) {
  condition <- structure(
    list(message = label, done = done, total = total),
    class = c("pybsr_progress", "condition")
  )
  withRestarts(
    {
      signalCondition(condition)
      if (isatty(stderr())) draw_progress(label, done, total)
    },
    pybsr_progress_shown = function() NULL
  )
  invisible()
}

draw_progress <- function(label, done, total) {
  bar <- strrep("#", round(30 * done / total))
  line <- sprintf("%s [%-30s] %3.0f%%", label, bar, 100 * done / total)
  shown <- if (done < total) line else paste0(strrep(" ", nchar(line)), "\r")
  cat("\r", shown, sep = "", file = stderr())
}
