# A unit's state given in words.

status_words <- function() {
  failures <- c(
    "fail", "fails", "failed", "failure", "event", "dead", "died", "death", "deceased", "broken",
    "broke", "break", "fracture", "fractured", "ruptured", "cracked", "relapsed"
  )
  list(
    failed = c(failures, "1", "true", "yes", "y", "observed", "uncensored", "exact", "complete"),
    running = c(
      "0", "false", "no", "n", "c", "cen", "cens", "censor", "censored", "right censored", "s",
      "susp", "suspend", "suspended", "suspension", "runout", "run out", "unfailed", "survived",
      "survive", "survivor", "surviving", "alive", "living", "running", "working", "operating",
      "intact", "unbroken", "removed", "withdrawn", "in service", "ok", "pass", "passed",
      "still running", "still working", "still alive", "end of test", "lost to follow up",
      outer(c("no", "not", "non", "did not"), failures, paste)
    )
  )
}

# 1 for a failure and 0 for a unit still running.
event_codes <- function(text) {
  words <- gsub("[-_ ]+", " ", tolower(trimws(text)))
  known <- status_words()
  # "F" is for false beside "T", and otherwise for failed.
  if ("t" %in% words) known$running <- c(known$running, "f")
  known$failed <- c(known$failed, if ("t" %in% words) "t" else "f")
  codes <- ifelse(words %in% known$failed, 1, ifelse(words %in% known$running, 0, NA))
  unknown <- is.na(codes) & !words %in% c(NA, "", "na")
  check_rows(
    paste0("'", text, "'"), unknown, NULL, "event",
    "1 or 0, or a word such as 'failed' or 'suspended'"
  )
  codes
}
