# The R end of the bridge. A request and its reply are each one serialised list, so both engines
# carry exactly the same bytes.

# Returns function(bytes, progress) -> bytes. `progress(label, done, total)` reports long work.
# `cache` is a folder for byte code, or "" for none.
new_server <- function(loader, cache) {
  home <- with_standard_options(without_workspace_methods(load_sources(loader, cache)))
  function(bytes, progress) serve(home, bytes, progress)
}

load_sources <- function(loader, cache) {
  if (getRversion() < "4.1.0") {
    stop("pybsr needs R 4.1 or later, but this is R ", getRversion(), call. = FALSE)
  }
  caller <- list2env(list(pybsr_attach = FALSE), parent = baseenv())
  home <- source(loader, local = caller)$value
  use_byte_code(home, names(home), cache)
  postpone_compiling(0.25)
  # These run before a call is isolated, and the compiler itself must not.
  each_call <- c(
    "serve", "answer", "isolated", "with_standard_options", "with_utf8", "without_workspace_methods"
  )
  use_byte_code(environment(load_sources), each_call, cache)
  lapply(each_call, get, environment(load_sources))
  home
}

serve <- function(home, bytes, progress) {
  reply <- isolated(home$keeping_random_state(answer(home, unserialize(bytes), progress)))
  serialize(reply, NULL, xdr = FALSE, version = 2L)
}

# Errors, warnings and interrupts come back as data.
answer <- function(home, request, progress) {
  if (length(backlog$jobs)) compile_backlog()
  # Only a process's first call is spared the compiler.
  on.exit(backlog$from <- 0)
  warnings <- list()
  describe <- function(condition) {
    list(kind = class(condition)[1L], message = conditionMessage(condition), row = condition$row)
  }
  reply <- tryCatch(
    withCallingHandlers(
      list(value = do.call(request$name, request$arguments, quote = TRUE, envir = home)),
      warning = function(condition) {
        warnings <<- unique(c(warnings, list(describe(condition))))
        tryInvokeRestart("muffleWarning")
      },
      message = function(condition) tryInvokeRestart("muffleMessage"),
      pybsr_progress = function(condition) {
        progress(condition$message, as.double(condition$done), as.double(condition$total))
        invokeRestart("pybsr_progress_shown")
      }
    ),
    error = function(condition) list(error = describe(condition)),
    interrupt = function(condition) list(error = list(kind = "interrupt", message = ""))
  )
  # A result's call and model frame are code and environments, which only R can use.
  if (is.list(reply$value) && is.call(.subset2(reply$value, "call"))) {
    reply$value[c("call", "frame")] <- NULL
  }
  c(reply, list(warnings = warnings))
}

# The Rscript worker. Payloads go through a file, since R has no portable binary standard output;
# one line each way says when the file is ready. It ends when its standard input closes.
serve_files <- function(server, path) {
  force(server)
  input <- file("stdin", "r", encoding = "native.enc")
  say <- function(...) {
    cat("\n@pybsr ", paste(...), "\n", sep = "")
    flush(stdout())
  }
  progress <- function(label, done, total) say("progress", sprintf("%.0f %.0f", done, total), label)
  say("done")
  while (length(readLines(input, 1L))) {
    writeBin(server(readBin(path, "raw", file.size(path)), progress), path)
    say("done")
  }
}

# R is started without the user's profile, because one that prints breaks rpy2's start and one
# that fails ends Rscript. It is read afterwards, since it may say where packages are.
read_profile <- function() {
  named <- Sys.getenv("R_PROFILE_USER")
  paths <- path.expand(if (nzchar(named)) named else c(".Rprofile", "~/.Rprofile"))
  path <- paths[file.exists(paths)][1L]
  if (!is.na(path)) {
    utils::capture.output(try(suppressWarnings(suppressMessages(source(path))), silent = TRUE))
  }
  invisible()
}
