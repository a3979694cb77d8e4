# The likelihood at many points in one call: a row for each point, a column for each observation.

# Small enough to stay in the processor's cache, and to keep memory free of draws times n.
batch_cells <- 32768L

# Cuts `items` into runs that each fill at most one batch, at `width` cells an item.
in_batches <- function(items, width, cells = batch_cells) {
  size <- max(1L, cells %/% width)
  count <- length(items)
  lapply(seq_len(ceiling(count / size)), function(i) {
    items[((i - 1L) * size + 1L):min(i * size, count)]
  })
}

# As `model_loglik`, for each row of theta. The extra parameters come from `par`, a value a row.
batch_loglik <- function(model, theta, par) {
  value <- 0
  for (block in model$blocks) {
    terms <- batch_terms(model, block, theta, par)
    total <- if (is.null(block$weights)) rowSums(terms) else drop(terms %*% block$weights)
    value <- value + block$sign * total
  }
  value
}

batch_terms <- function(model, block, theta, par) {
  count <- nrow(theta)
  across <- function(values) rep.int(values, rep.int(count, length(values)))
  linear <- function(basis, index) {
    part <- theta[, index, drop = FALSE]
    if (is.null(basis)) rowSums(part) else as.vector(tcrossprod(part, basis))
  }
  mu <- model$unit * linear(block$x, model$index$location)
  s <- linear(block$z, model$index$spread) + if (length(block$s) > 1L) across(block$s) else block$s
  ends <- list(kind = block$kind, y = across(block[["y"]]))
  if (block$kind == "interval") {
    ends$y2 <- across(block$y2)
  }
  terms <- block_terms(model, ends, mu, s, par, 0L)$value
  dim(terms) <- c(count, length(block$y))
  terms
}
