# The law of a compound family: laws wrapped round those of its parts. Their slots come first, and
# then those of `added`, which are the shares, the threshold with its ceiling, `cure` and `zeros`.
compound_law <- function(family, parts, added) {
  inner <- lapply(parts, `[[`, "law")
  law <- if (length(inner) > 1L) mixed_law(inner, added[names(family$shares)]) else inner[[1L]]
  if (!is.null(family$added$threshold)) {
    locations <- vapply(parts, function(part) part$slots[1L], 0L)
    law <- list(inner = law, locations = locations, size = law$size + 2L, terms = threshold_terms)
  }
  # The kinds of observation that each atom explains.
  atoms <- list(cure = "right", zeros = c("zero", "left"))
  for (name in intersect(names(atoms), names(family$added))) {
    atom <- list(size = 0L, kinds = atoms[[name]], terms = atom_terms)
    law <- mixed_law(list(atom, law), added[name])
  }
  law
}

atom_terms <- function(law, ends, ...) {
  list(value = log(ends$kind %in% law$kinds))
}

# The last of the `members` takes the share that the others leave.
mixed_law <- function(members, shares) {
  sizes <- vapply(members, `[[`, 0L, "size")
  list(
    members = members, owner = rep(seq_along(sizes), sizes), shares = unname(shares),
    size = sum(sizes) + length(shares), terms = mixed_terms
  )
}

mixed_terms <- function(law, ends, eta, order, moving) {
  members <- Map(function(member, k) {
    own <- which(law$owner == k)
    if (ends$kind == "zero" && length(own)) {
      return(list(value = -Inf))
    }
    member$terms(member, ends, eta[own], order, moving[own])
  }, law$members, seq_along(law$members))
  shares <- Map(from_working, law$shares, eta[length(law$owner) + seq_along(law$shares)])
  left <- 1 - Reduce(`+`, shares)
  weights <- c(shares, list(pmax.int(left, 0)))
  value <- Reduce(log_add, Map(function(one, weight) one$value + log(weight), members, weights))
  if (length(shares) > 1L) value <- value + log(left > 0)
  if (order == 0L) {
    return(list(value = value))
  }
  ratios <- lapply(members, function(one) exp(pmin.int(one$value - value, 200)))
  c(list(value = value), mixed_derivatives(law, members, weights, ratios, order, moving))
}

# With P the mixed probability, the second derivative of log P is P'' / P less the product of the
# first ones. `ratios` are each member's probability over P.
mixed_derivatives <- function(law, members, weights, ratios, order, moving) {
  owner <- law$owner
  place <- sequence(tabulate(owner, length(members)))
  last <- length(members)
  # Where a member's probability is nil, its derivatives need not be numbers.
  scaled <- function(k, values) {
    values <- ratios[[k]] * if (length(values)) values else 0
    if (anyNA(values)) replace(values, ratios[[k]] == 0, 0) else values
  }
  # A threshold's ceiling is the last of its slots, and has no slope.
  slope <- function(j) as.list(members[[owner[j]]]$first)[place[j]][[1L]]
  first <- second <- pulls <- vector("list", law$size)
  for (j in which(moving[seq_along(owner)])) {
    k <- owner[j]
    pulls[[j]] <- scaled(k, slope(j))
    first[[j]] <- weights[[k]] * pulls[[j]]
    row <- list()
    for (i in if (order == 2L) which(moving[seq_len(j)])) {
      bend <- if (owner[i] == k) members[[k]]$second[[place[j]]][[place[i]]] + slope(j) * slope(i)
      row[[i]] <- (if (length(bend)) weights[[k]] * scaled(k, bend) else 0) -
        first[[j]] * first[[i]]
    }
    second[[j]] <- row
  }
  for (k in which(moving[length(owner) + seq_along(law$shares)])) {
    j <- length(owner) + k
    scale <- law$shares[[k]]$scale
    rate <- scale$slope(weights[[k]])
    first[[j]] <- rate * (ratios[[k]] - ratios[[last]])
    if (order < 2L) next
    second[[j]] <- lapply(seq_len(j), function(i) {
      if (moving[i]) {
        inner <- if (i <= length(owner)) rate * pulls[[i]] * ((owner[i] == k) - (owner[i] == last))
        own <- if (i == j) first[[j]] * scale_growth(scale, weights[[k]])
        (inner %||% own %||% 0) - first[[j]] * first[[i]]
      }
    })
  }
  list(first = first, second = second)
}

# The last two slots are the threshold's working value w and the ceiling, as a value of y. The
# threshold is the ceiling times 1 - exp(-w), and the inner law sees the log of what lies beyond it.
threshold_terms <- function(law, ends, eta, order, moving) {
  j <- law$size - 1L
  moved <- lapply(ends[c("y", if (ends$kind == "interval") "y2")], past_threshold, eta[j + 0:1])
  inner <- seq_len(j - 1L)
  moving[law$locations] <- moving[law$locations] | moving[j]
  at <- function(kind, moved, order) {
    ends <- list(kind = kind, y = moved[[1L]]$y, y2 = moved[[length(moved)]]$y)
    law$inner$terms(law$inner, ends, eta[inner], order, moving[inner])
  }
  terms_of <- function(kind, moved) {
    terms <- at(kind, moved, order)
    if (kind == "exact") terms$value <- terms$value - moved[[1L]]$shift
    if (order == 0L || !moving[j]) {
      return(terms)
    }
    heights <- if (kind != "exact") lapply(moved, function(end) at("exact", list(end), order - 1L))
    with_threshold_derivatives(terms, kind, moved, heights, law$locations, moving[inner], order)
  }
  short <- which(moved[[1L]]$short)
  if (length(short) == 0L) {
    return(terms_of(ends$kind, moved))
  }
  # No unit fails below the threshold, so an end there is open.
  open <- if (ends$kind == "interval") terms_of("left", moved[2L])
  if (ends$kind == "interval") moved[[1L]]$y[short] <- moved[[2L]]$y[short] - 1
  patched_terms(terms_of(ends$kind, moved), open, short, length(moved[[1L]]$y))
}

# An end moves by `shift`, whose `slope` and `bend` are in w. A `short` one stays where it is.
past_threshold <- function(y, eta) {
  depth <- eta[[2L]] - y
  rest <- exp(depth - eta[[1L]])
  gap <- rest - expm1(depth)
  short <- !gap > 0
  gap[short] <- 1
  ratio <- rest / gap
  shift <- log(gap)
  list(y = y + shift, shift = shift, slope = -ratio, bend = ratio - ratio^2, short = short)
}

# Moving an exact value is the same as moving every location the other way. Moving the end of an
# interval adds the density there, which is in `heights`.
with_threshold_derivatives <- function(terms, kind, moved, heights, locations, moving, order) {
  j <- length(moving) + 1L
  against <- function(f) -Reduce(`+`, lapply(locations, f))
  if (kind == "exact") {
    end <- moved[[1L]]
    by_shift <- against(function(i) terms$first[[i]]) - 1
    terms$first[[j]] <- by_shift * end$slope
    twist <- function(k) against(function(i) terms$second[[max(i, k)]][[min(i, k)]])
    cross <- function(k) twist(k) * end$slope
    own <- function() against(twist) * end$slope^2 + by_shift * end$bend
  } else {
    signs <- switch(kind, right = -1, left = 1, interval = c(-1, 1))
    at_ends <- function(f) {
      Reduce(`+`, Map(function(end, height, sign) {
        rate <- sign * exp(height$value - terms$value)
        replace(rate * f(end, height), rate == 0, 0)
      }, moved, heights, signs))
    }
    terms$first[[j]] <- first <- at_ends(function(end, height) end$slope)
    cross <- function(k) {
      at_ends(function(end, height) end$slope * height$first[[k]]) - first * terms$first[[k]]
    }
    own <- function() {
      bend <- function(end, height) end$bend + end$slope^2 * against(function(i) height$first[[i]])
      at_ends(bend) - first^2
    }
  }
  if (order == 2L) {
    terms$second[[j]] <- c(
      lapply(seq_along(moving), function(k) if (moving[k]) cross(k)), list(own())
    )
  }
  terms
}

# `terms` with those of `other` in `cells`, or with zeros if there is none.
patched_terms <- function(terms, other, cells, size) {
  if (is.list(terms)) {
    patch <- function(one, i) if (!is.null(one)) patched_terms(one, other[[i]], cells, size)
    return(Map(patch, terms, seq_along(terms)))
  }
  replace(rep_len(terms, size), cells, recycled(other %||% 0, cells))
}
