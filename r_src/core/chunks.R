# Long vectors are worked on a piece at a time. That bounds the memory held by intermediate
# results, and is faster too, since a piece stays in the processor's cache.
chunk_size <- 16000L

chunk_rows <- function(n) {
  lapply(seq.int(1L, n, by = chunk_size), function(from) from:min(from + chunk_size - 1L, n))
}

# f(x), for an f that treats each element alone.
in_chunks <- function(x, f) {
  if (length(x) <= chunk_size) {
    return(f(x))
  }
  for (rows in chunk_rows(length(x))) {
    x[rows] <- f(x[rows])
  }
  x
}
