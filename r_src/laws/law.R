# A law is what a model evaluates. It has `size` slots, one for each of its parameters on a working
# scale, and `terms(law, ends, eta, order, moving)`, which gives each observation's log-likelihood:
#
#   ends    list(kind, y, y2): see `observation_blocks`
#   eta     the value of each slot, recycled along the observations
#   order   0 for `value` alone; 1 adds `first[[j]]`, the derivative in slot j; 2 adds
#           `second[[j]][[k]]` for k <= j
#   moving  the slots whose derivatives are wanted. The others' may be NULL
#
# A family's law also lists its `parts`, each a link and a kernel: list(law, link, shapes, slots),
# under the family's own names. `added` are the parameters of its other slots. Shapes named in
# `regressed` have covariates, and any kink is rounded off over `width`.
new_law <- function(family, fixed = NULL, regressed = NULL, width = NULL) {
  parts <- parts_of(family)
  before <- 0L
  for (k in seq_along(parts)) {
    part <- parts[[k]]
    kernel <- part$family$kernel
    if (!is.null(width) && !is.null(kernel$smooth)) kernel <- rounded_kernel(kernel, width)
    extras <- with_regressed(kernel$parameters, regressed, part$suffix)
    law <- link_kernel_law(part$family$link, kernel, extras, fixed, part$suffix)
    shapes <- if (nzchar(part$suffix)) renamed_parameters(law$shapes, part$suffix) else law$shapes
    parts[[k]] <- c(part, list(law = law, shapes = shapes, slots = before + seq_len(law$size)))
    before <- before + law$size
  }
  added <- with_regressed(c(family$shares, family$added), regressed)
  if (is_compound(family)) {
    law <- c(compound_law(family, parts, added), list(par = list(), shapes = list()))
  }
  rounded <- function(width) new_law(family, fixed, regressed, width)
  c(law, list(parts = parts, added = added, rounded = rounded))
}

with_regressed <- function(parameters, regressed, suffix = "") {
  if (length(regressed)) {
    own <- paste0(names(parameters), suffix, recycle0 = TRUE) %in% regressed
    parameters[own] <- lapply(parameters[own], regressed_parameter)
  }
  parameters
}

# One part of a law, as a law of its own.
part_law <- function(law, k) {
  part <- law$parts[[k]]
  part$slots <- seq_along(part$slots)
  c(part$law, list(parts = list(part), rounded = function(width) part_law(law$rounded(width), k)))
}

# A link and a kernel make a law whose slots are mu, log(sigma) and the free `shapes`.
link_kernel_law <- function(link, kernel, extras, fixed, suffix) {
  place <- match(paste0(names(extras), suffix, recycle0 = TRUE), names(fixed))
  par <- lapply(setNames(place, names(extras)), function(i) if (!is.na(i)) fixed[[i]])
  list(
    link = link, kernel = kernel, shapes = extras[is.na(place)], par = par,
    size = 2L + sum(is.na(place)), terms = link_kernel_terms
  )
}

link_kernel_terms <- function(law, ends, eta, order, moving) {
  moving <- if (order > 0L) which(moving[-(1:2)])
  if (ends$kind != "exact") {
    return(censored_terms(law, ends, eta, order, moving))
  }
  u <- ends$y - eta[[1L]]
  at <- function(eta, order) {
    par <- law_par(law, eta)
    terms <- exact_terms(law, u, eta[[2L]], par, order, length(moving) > 0L)
    if (length(moving)) on_working_scales(terms, law$shapes, par) else terms
  }
  here <- at(eta, order)
  if (order == 0L) {
    return(here)
  }
  terms <- by_slot(here)
  if (order == 2L && is.null(here$twists)) {
    terms$second[moving + 2L] <- lapply(moving, shape_twists, at, eta, here, law$shapes, moving)
  }
  terms
}

# Terms that are named as in `exact_terms`, laid out as a law's.
by_slot <- function(terms) {
  list(
    value = terms$value, first = c(list(terms$m, terms$s), terms$shapes),
    second = if (!is.null(terms$mm)) list(list(terms$mm), list(terms$ms, terms$ss), terms$twists)
  )
}

# The second derivatives in shape i, as differences of the first ones that `at(eta, 1)` gives.
shape_twists <- function(i, at, eta, here, shapes, moving) {
  stencil <- shape_stencil(at, eta, i + 2L, shapes[[i]], 1L)
  slope <- function(pick) stencil_slope(stencil, pick(here), pick(stencil$a), pick(stencil$b))
  row <- list(slope(function(terms) terms$m), slope(function(terms) terms$s))
  for (k in moving[moving <= i]) row[[k + 2L]] <- slope(function(terms) terms$shapes[[k]])
  row
}

# From derivatives in the shapes' values to those in their slots.
on_working_scales <- function(terms, shapes, par) {
  for (i in seq_along(shapes)) {
    value <- par[[shapes[[i]]$name]]
    rate <- shapes[[i]]$scale$slope(value)
    terms$shapes[i] <- list(terms$dpar[[shapes[[i]]$name]] * rate)
  }
  if (!is.null(terms$twists)) {
    growth <- scale_growth(shapes[[1L]]$scale, value)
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
