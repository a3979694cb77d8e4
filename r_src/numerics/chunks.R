# Long vectors are worked on a piece at a time. That bounds the memory held by intermediate
# results, and is faster too, since a piece stays in the processor's cache.
chunk_size <- 16000L

chunk_rows <- function(n) {
  in_batches(seq_len(n), 1L)
}

# Cuts `items` into runs that each fill at most one chunk, at `width` cells an item.
in_batches <- function(items, width, cells = chunk_size) {
  size <- max(1L, cells %/% width)
  count <- length(items)
  lapply(seq_len(ceiling(count / size)), function(i) {
    items[((i - 1L) * size + 1L):min(i * size, count)]
  })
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

# At most `most` evenly spaced elements.
spaced <- function(values, most = 5001L) {
  if (length(values) <= most) values else values[seq.int(1, length(values), length.out = most)]
}

weighted_sum <- function(values, weights) {
  if (is.null(weights)) sum(values) else sum(weights * values)
}
