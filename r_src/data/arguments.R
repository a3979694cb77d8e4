# A verb's arguments about its data, read as `lm` reads them.

# `prepare_data` for the verb whose frame is `verb`, and which was called from `caller`.
verb_data <- function(verb, caller, sides, link, rules = data_rules(link)) {
  data <- verb$data
  alone <- is.null(data) && is.null(verb$na.action) &&
    is.null(verb$event %||% verb$entry %||% verb$weights %||% verb$upper %||% verb$cutoff)
  # Reading the arguments would take a fifth of the time of a closed-form fit.
  if (alone) {
    return(
      prepare_data(verb$x, NULL, list(), sides, verb$name, link, rules, verb$subset, verb$unknowns)
    )
  }
  read <- function(argument) column_argument(argument, verb, data, caller)
  given <- lapply(setNames(nm = c("event", "entry", "weights", "upper", "cutoff")), read)
  prepare <- function(subset) {
    prepare_data(verb$x, data, given, sides, verb$name, link, rules, subset, verb$unknowns)
  }
  subset <- read("subset")
  if (is.null(verb$na.action)) {
    return(prepare(subset))
  }
  with_na_action(verb$na.action, function() prepare(subset %||% TRUE))
}

# An argument may be written in terms of the columns of `data`. Where it also makes sense without
# them, as it had to in version 0.1.0, that reading stands.
column_argument <- function(argument, verb, data, caller) {
  code <- if (is.list(data)) do.call(substitute, list(as.name(argument), verb))
  if (!any(all.vars(code) %in% names(data))) {
    return(verb[[argument]])
  }
  inside <- tryCatch(eval(code, data, caller), error = function(error) NULL)
  if (argument == "subset" && !is.null(inside)) {
    return(inside)
  }
  outside <- tryCatch(verb[[argument]], error = identity)
  usable <- is.null(outside) || is_name(outside) ||
    (is.atomic(outside) && length(outside) %in% c(1L, row_count(data)))
  if (!usable) {
    return(inside %||% stop(outside))
  }
  differs <- length(outside) > 1L && !isTRUE(all.equal(as.vector(outside), as.vector(inside)))
  if (is.name(code) && differs) {
    warn_data(
      "'", argument, "' is your variable '", as.character(code),
      "', which differs from the column ",
      "of that name. For the column, put its name in quotes."
    )
  }
  outside
}

# Rows with a missing value are dropped with a warning unless `action` says otherwise.
with_na_action <- function(action, prepare) {
  known <- list(na.omit = na.omit, na.exclude = na.exclude, na.fail = na.fail)
  if (is.function(action)) action <- names(Filter(function(f) identical(f, action), known))
  check_choice(c(action, "another function")[1L], names(known), "na.action")
  prepared <- withCallingHandlers(prepare(), pybsr_missing_warning = function(warning) {
    if (action == "na.fail") stop_data("There are missing values, which na.fail forbids.")
    if (!isTRUE(warning$biased)) invokeRestart("muffleWarning")
  })
  rows <- prepared$sample$rows
  if (action == "na.exclude" && !is.null(rows)) {
    # In the form that `naresid` takes.
    lost <- which(!which(prepared$wanted) %in% rows)
    names(lost) <- which(prepared$wanted)[lost]
    if (length(lost)) prepared$na.action <- structure(lost, class = "exclude")
  }
  prepared
}
