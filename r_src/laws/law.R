# A law is what a model evaluates. It has `slots`, one for each of its parameters on a working
# scale, and `terms(law, ends, eta, order, moving)`, which gives each observation's log-likelihood:
#
#   ends    list(kind, y, y2): see `observation_blocks`
#   eta     the value of each slot, recycled along the observations
#   order   0 for `value` alone; 1 adds `first[[j]]`, the derivative in slot j; 2 adds
#           `second[[j]][[k]]` for k <= j
#   moving  the slots whose derivatives are wanted. The others' may be NULL
#
# A link and a kernel make a law whose slots are mu, log(sigma) and the free `shapes`.
link_kernel_law <- function(family, fixed) {
  extras <- family$kernel$parameters
  held <- names(extras) %in% names(fixed)
  list(
    link = family$link, kernel = family$kernel, shapes = extras[!held],
    par = replace(lapply(extras, function(one) NULL), held, as.list(fixed[names(extras)[held]])),
    slots = c("location", "spread", names(extras)[!held]), terms = link_kernel_terms
  )
}

link_kernel_terms <- function(law, ends, eta, order, moving) {
  shapes <- law$shapes
  with_shape_derivatives(function(eta, order) {
    par <- law_par(law, eta)
    if (ends$kind != "exact") {
      return(censored_terms(law, ends, eta[[1L]], eta[[2L]], par, order))
    }
    terms <- exact_terms(law, ends$y - eta[[1L]], eta[[2L]], par, order)
    if (order > 0L && length(shapes)) on_working_scales(terms, shapes, par) else terms
  }, eta, shapes, order, moving)
}

# From derivatives in the shapes' values to those in their slots.
on_working_scales <- function(terms, shapes, par) {
  for (i in seq_along(shapes)) {
    value <- par[[shapes[[i]]$name]]
    slope <- shapes[[i]]$scale$slope
    rate <- slope(value)
    terms$shapes[i] <- list(terms$dpar[[shapes[[i]]$name]] * rate)
  }
  if (!is.null(terms$twists)) {
    step <- 1e-4 * rate
    growth <- (slope(value + step) - slope(value - step)) / ((value + step) - (value - step))
    terms$twists <- list(
      terms$twists[[1L]] * rate, terms$twists[[2L]] * rate,
      terms$twists[[3L]] * rate^2 + terms$shapes[[1L]] * growth
    )
  }
  terms
}

# The kernel's parameters, given the slots.
law_par <- function(law, eta) {
  par <- law$par
  for (i in seq_along(law$shapes)) {
    shape <- law$shapes[[i]]
    par[[shape$name]] <- from_working(shape, eta[[i + 2L]])
  }
  par
}

# Completes the derivatives of `at(eta, order)`, which gives `value` with those in mu and
# log(sigma) as `exact_terms` names them, and perhaps the first ones in the `shapes` and the
# second ones as `twists`. What it leaves out comes from two more evaluations for each shape, and
# two for each pair.
with_shape_derivatives <- function(at, eta, shapes, order, moving) {
  here <- at(eta, order)
  if (order == 0L) {
    return(here)
  }
  first <- c(list(here$m, here$s), here$shapes)
  second <- if (order == 2L) list(list(here$mm), list(here$ms, here$ss), here$twists)
  known <- !is.null(here$shapes)
  stencils <- list()
  for (j in if (!known || (order == 2L && is.null(here$twists))) which(moving[-(1:2)]) + 2L) {
    stencil <- stencils[[j]] <- shape_stencil(at, eta, j, shapes[[j - 2L]], order - 1L)
    slope <- function(centre, pick) stencil_slope(stencil, centre, pick(stencil$a), pick(stencil$b))
    if (!known) first[[j]] <- slope(here$value, function(terms) terms$value)
    if (order == 1L) next
    row <- list(slope(here$m, function(terms) terms$m), slope(here$s, function(terms) terms$s))
    for (k in which(moving[3:j]) + 2L) {
      row[[k]] <- if (known) {
        slope(first[[k]], function(terms) terms$shapes[[k - 2L]])
      } else {
        stencil_bend(at, eta, here$value, stencil, stencils[[k]])
      }
    }
    second[[j]] <- row
  }
  list(value = here$value, first = first, second = second)
}

# The terms `a` and `b` with slot j moved by `to_a` and `to_b`. Both moves are inwards at an end of
# the search range, since the domain may end there.
shape_stencil <- function(at, eta, j, shape, order) {
  x <- eta[[j]]
  step <- if (shape$widens) 1e-5 else 1e-4
  a <- x + step * (3 * (x - step < shape$limits[1L]) - 1)
  b <- x + step * (1 - 3 * (x + step > shape$limits[2L]))
  # Near a bound, rounding the value moves it by a good part of the step.
  reached <- function(x) shape$scale$to(from_working(shape, x))
  from <- reached(x)
  list(
    slot = j, at_a = a, at_b = b, to_a = reached(a) - from, to_b = reached(b) - from,
    a = at(replace(eta, j, list(a)), order), b = at(replace(eta, j, list(b)), order)
  )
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
