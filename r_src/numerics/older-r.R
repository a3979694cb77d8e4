# From R 4.2 on, `Map` gives an empty list if any argument is empty. R 4.1 stops unless all are.
if (getRversion() < "4.2") {
  Map <- function(f, ...) { # nolint: object_name_linter.
    inputs <- list(...)
    if (all(lengths(inputs) > 0L)) {
      return(base::Map(f, ...))
    }
    do.call(base::Map, c(list(f), lapply(inputs, `[`, 0L)))
  }
}
