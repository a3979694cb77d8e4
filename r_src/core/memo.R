# `value` is evaluated only if the environment `store` has nothing under `key`.
remembered <- function(store, key, value) {
  found <- store[[key]]
  if (is.null(found)) {
    found <- store[[key]] <- value
  }
  found
}

# The same, keyed by parameter values, for the last `most` of them. They are compared as numbers:
# as names they would fill R's symbol table, which is never emptied.
remembered_for <- function(store, par, value, most = 12L) {
  key <- unlist(par, use.names = FALSE)
  for (entry in store$entries) {
    if (identical(entry$key, key)) {
      return(entry$value)
    }
  }
  entries <- c(list(list(key = key, value = value)), store$entries)
  store$entries <- entries[seq_len(min(length(entries), most))]
  value
}
