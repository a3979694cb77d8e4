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

stencil_bend <- function(at, eta, value, one, other) {
  if (one$slot == other$slot) {
    rise <- (one$b$value - value) / one$to_b - (one$a$value - value) / one$to_a
    return(2 * rise / (one$to_b - one$to_a))
  }
  corner <- function(first, second) {
    at(replace(eta, c(one$slot, other$slot), list(first, second)), 0L)$value + value
  }
  twist <- corner(one$at_a, other$at_a) - one$a$value - other$a$value +
    corner(one$at_b, other$at_b) - one$b$value - other$b$value
  twist / (one$to_a * other$to_a + one$to_b * other$to_b)
}

# Terms like a law's for `f(eta)`, from one call of it. `places` are the `stencil_places` of each
# slot, or NULL for one that does not move.
slot_differences <- function(f, eta, places, order) {
  count <- max(lengths(eta))
  slots <- if (order > 0L) which(lengths(places) > 0L)
  pairs <- if (order == 2L && length(slots) > 1L) utils::combn(slots, 2L, simplify = FALSE)
  moves <- c(as.list(slots), pairs)
  stacked <- lapply(seq_along(eta), function(j) {
    sides <- lapply(moves, function(move) {
      if (j %in% move) places[[j]][c("at_a", "at_b")] else eta[c(j, j)]
    })
    unlist(lapply(c(eta[j], unlist(sides, recursive = FALSE)), rep_len, count), use.names = FALSE)
  })
  values <- matrix(f(stacked), count)
  value <- values[, 1L]
  rise <- function(i, side) values[, 2L * i + side] - value
  first <- vector("list", length(eta))
  second <- rep(list(first), length(eta))
  for (i in seq_along(slots)) {
    at <- places[[slots[i]]]
    first[[slots[i]]] <- stencil_slope(at, 0, rise(i, 0L), rise(i, 1L))
    second[[slots[i]]][[slots[i]]] <-
      2 * (rise(i, 1L) / at$to_b - rise(i, 0L) / at$to_a) / (at$to_b - at$to_a)
  }
  both <- function(i) rise(i, 0L) + rise(i, 1L)
  for (i in seq_along(pairs)) {
    own <- match(pairs[[i]], slots)
    at <- places[pairs[[i]]]
    second[[pairs[[i]][2L]]][[pairs[[i]][1L]]] <-
      (both(length(slots) + i) - both(own[1L]) - both(own[2L])) /
      (at[[1L]]$to_a * at[[2L]]$to_a + at[[1L]]$to_b * at[[2L]]$to_b)
  }
  list(value = value, first = first, second = second)
}
