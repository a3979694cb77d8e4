# `value` is evaluated only if the environment `store` has nothing under `key`.
remembered <- function(store, key, value) {
  found <- store[[key]]
  if (is.null(found)) {
    found <- store[[key]] <- value
  }
  found
}

# The same, keyed by parameter values, for the last `most` of them. The keys are not used as names,
# which would fill R's symbol table, and that is never emptied.
remembered_for <- function(store, par, value, most = 64L) {
  key <- paste(sprintf("%a", as.double(unlist(par, use.names = FALSE))), collapse = " ")
  place <- match(key, store$keys)
  if (!is.na(place)) {
    return(store$values[[place]])
  }
  force(value)
  place <- store$last <- if (length(store$keys)) store$last %% most + 1L else 1L
  store$keys[place] <- key
  store$values[place] <- list(value)
  value
}
