# Derivatives in a law's slots, by differences.

# Two places `at_a` and `at_b` beside the working values `x`, and how far away they are. Both are
# inwards at an end of a shape's search range, since the domain may end there.
stencil_places <- function(x, shape = NULL, step = shape$step %||% 1e-4) {
  if (is.null(shape)) {
    return(list(at_a = x - step, at_b = x + step, to_a = -step, to_b = step))
  }
  a <- x + step * (3 * (x - step < shape$limits[1L]) - 1)
  b <- x + step * (1 - 3 * (x + step > shape$limits[2L]))
  # Near a bound, rounding the value moves it by a good part of the step.
  reached <- function(x) shape$scale$to(from_working(shape, x))
  from <- reached(x)
  list(at_a = a, at_b = b, to_a = reached(a) - from, to_b = reached(b) - from)
}

# With the terms `a` and `b` that `at(eta, order)` gives when slot j is in those places.
shape_stencil <- function(at, eta, j, shape, order) {
  places <- stencil_places(eta[[j]], shape)
  c(places, list(
    slot = j, a = at(replace(eta, j, list(places$at_a)), order),
    b = at(replace(eta, j, list(places$at_b)), order)
  ))
}

stencil_slope <- function(stencil, centre, a, b) {
  ratio <- stencil$to_b / stencil$to_a
  ((a - centre) * ratio - (b - centre) / ratio) / (stencil$to_b - stencil$to_a)
}

stencil_bend <- function(stencil, centre, a, b) {
  2 * ((b - centre) / stencil$to_b - (a - centre) / stencil$to_a) / (stencil$to_b - stencil$to_a)
}

# Terms like a law's for `f(eta)`, from one call of it. `places` are the `stencil_places` of each
# slot, or NULL for one that does not move. `f` gets copies of the slots end to end, and gives its
# values for one copy after another.
slot_differences <- function(f, eta, places, order) {
  count <- max(lengths(eta))
  slots <- if (order > 0L) which(lengths(places) > 0L)
  pairs <- if (order == 2L && length(slots) > 1L) utils::combn(slots, 2L, simplify = FALSE)
  moves <- c(as.list(slots), pairs)
  stacked <- lapply(seq_along(eta), function(j) {
    values <- matrix(eta[[j]], count, 1L + 2L * length(moves))
    for (i in seq_along(moves)) {
      if (any(moves[[i]] == j)) {
        values[, 2L * i] <- places[[j]]$at_a
        values[, 2L * i + 1L] <- places[[j]]$at_b
      }
    }
    c(values)
  })
  values <- matrix(f(stacked), ncol = 1L + 2L * length(moves))
  value <- values[, 1L]
  first <- vector("list", length(eta))
  second <- rep(list(first), length(eta))
  for (i in seq_along(slots)) {
    at <- places[[slots[i]]]
    a <- values[, 2L * i]
    b <- values[, 2L * i + 1L]
    first[[slots[i]]] <- stencil_slope(at, value, a, b)
    second[[slots[i]]][[slots[i]]] <- stencil_bend(at, value, a, b)
  }
  both <- function(i) (values[, 2L * i] - value) + (values[, 2L * i + 1L] - value)
  for (i in seq_along(pairs)) {
    own <- match(pairs[[i]], slots)
    at <- places[pairs[[i]]]
    second[[pairs[[i]][2L]]][[pairs[[i]][1L]]] <-
      (both(length(slots) + i) - both(own[1L]) - both(own[2L])) /
      (at[[1L]]$to_a * at[[2L]]$to_a + at[[1L]]$to_b * at[[2L]]$to_b)
  }
  list(value = value, first = first, second = second)
}
