# The command line of reproduce.R.

reproduce_usage <- function() {
  c(
    "Usage: Rscript reproduce.R [PAPER[:TABLE] ...] [OPTIONS]", "",
    "Recompute the papers' tables and figures, and put each printed value beside ours.", "",
    "  --full            Use the papers' numbers of replicates. The largest take hours.",
    "  --out DIR         Write CSV, Markdown, figures and index.html here (default: reproduction).",
    "  --install-data    Install the R packages that hold any missing data.",
    "  --replicates N    Use N replicates in every simulation.",
    "  --seed N          The seed (default: 1).",
    "  --workers N       Simulate in N processes. The results are the same.",
    "  --checkpoint DIR  Keep finished blocks here, so that the same command resumes.", "",
    strwrap(paste("Tables and figures:", toString(declared_paper_items())), 100L, exdent = 2L)
  )
}

# Returns the exit status: 2 for a mistake in the arguments.
reproduce_command <- function(arguments) {
  if (any(arguments %in% c("--help", "-h"))) {
    writeLines(reproduce_usage())
    return(0L)
  }
  tryCatch(
    {
      given <- parse_reproduce_arguments(arguments)
      names <- select_paper_items(given$tables)
      settings <- do.call(reproduction_settings, given$options)
      results <- lapply(names, function(name) {
        result <- reproduce_item(name, settings)
        writeLines(item_text(result))
        result
      })
      writeLines(verdicts_text(new_reproduction(results, settings$out)$verdicts, results))
      writeLines(paste("Written to", settings$out))
      0L
    },
    pybsr_argument_error = function(error) {
      message("Error: ", conditionMessage(error), " See --help.")
      2L
    }
  )
}

parse_reproduce_arguments <- function(arguments) {
  numbers <- c("--replicates", "--seed", "--workers")
  switches <- c("--full" = "full", "--install-data" = "install_data")
  flags <- c(names(switches), "--out", "--checkpoint", numbers)
  given <- list(tables = character(), options = list(out = "reproduction"))
  words <- unlist(lapply(arguments, function(word) {
    if (grepl("^--[a-z]+=", word)) c(sub("=.*", "", word), sub("^[^=]*=", "", word)) else word
  }))
  while (length(words)) {
    word <- words[1L]
    words <- words[-1L]
    if (!startsWith(word, "-")) {
      given$tables <- c(given$tables, word)
    } else if (check_choice(word, flags, "option") %in% names(switches)) {
      given$options[[switches[[word]]]] <- TRUE
    } else if (length(words) == 0L || startsWith(words[1L], "--")) {
      stop_argument(word, " needs a value.")
    } else {
      value <- if (word %in% numbers) suppressWarnings(as.double(words[1L])) else words[1L]
      given$options[[substring(word, 3L)]] <- value
      words <- words[-1L]
    }
  }
  given
}
