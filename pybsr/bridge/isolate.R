# Whatever the user has done to this R, a call sees R's defaults, and leaves their settings as
# they were.

isolated <- function(code) {
  with_standard_options(with_utf8(without_workspace_methods(code)))
}

standard_options <- list(
  check.bounds = FALSE, contrasts = c(unordered = "contr.treatment", ordered = "contr.poly"),
  digits = 7L, encoding = "native.enc", error = NULL, keep.source = FALSE, matprod = "default",
  max.print = 99999L, na.action = "na.omit", OutDec = ".", scipen = 0L, useFancyQuotes = FALSE,
  verbose = FALSE, warn = 0L, warning.expression = NULL, warnPartialMatchArgs = FALSE,
  warnPartialMatchAttr = FALSE, warnPartialMatchDollar = FALSE, width = 80L
)

with_standard_options <- function(code) {
  saved <- options(standard_options)
  on.exit(options(saved))
  code
}

# Outside a UTF-8 locale R turns an accented name into escapes once it becomes a symbol.
with_utf8 <- function(code) {
  if (!l10n_info()[["UTF-8"]]) {
    saved <- Sys.getlocale("LC_CTYPE")
    on.exit(Sys.setlocale("LC_CTYPE", saved))
    for (locale in c("C.UTF-8", "en_US.UTF-8", ".UTF-8")) {
      if (nzchar(suppressWarnings(Sys.setlocale("LC_CTYPE", locale)))) break
    }
  }
  code
}

# A function in the workspace with a name like `mean.numeric` would be dispatched to from any
# package. R tries registered methods first, so one that passes the call on hides it.
without_workspace_methods <- function(code) {
  names <- names(globalenv())
  if (!identical(names, workspace$names)) {
    workspace$suspects <- grep(plain_method, names, value = TRUE)
    workspace$names <- names
  }
  if (length(workspace$suspects) == 0L) {
    return(code)
  }
  for (name in workspace$suspects) {
    table <- method_table(sub(plain_method, "", name))
    if (!is.null(table) && !exists(name, table, inherits = FALSE)) {
      do.call(on.exit, list(call("rm", name, envir = table), add = TRUE))
      table[[name]] <- function(...) NextMethod()
    }
  }
  code
}

workspace <- new.env(parent = emptyenv())

plain_method <- paste0(
  "\\.(numeric|double|integer|logical|character|list|matrix|array|function|factor|data\\.frame)$"
)

# Where the methods of a generic of base or stats are registered; NULL for any other name.
method_table <- function(generic) {
  for (owner in list(asNamespace("stats"), baseenv())) {
    if (nzchar(generic) && exists(generic, owner, inherits = FALSE)) {
      return(owner[[".__S3MethodsTable__."]])
    }
  }
}
