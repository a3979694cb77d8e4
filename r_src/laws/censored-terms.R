# A law's terms (see law.R) for a censored block. `moving` are the shapes whose derivatives are
# wanted. Those of the probability itself are differences, and the others follow from the density's.
censored_terms <- function(law, block, eta, order, moving) {
  link <- law$link
  kernel <- law$kernel$sharp %||% law$kernel
  par <- law_par(law, eta)
  shrink <- exp(-eta[[2L]])
  ends <- lapply(if (block$kind == "interval") block[c("y", "y2")] else block["y"], function(y) {
    g <- link$bend(y - eta[[1L]])
    q <- if (link$curved && order > 0L) sqrt(1 + g * g / 4) * shrink else shrink
    list(z = g * shrink, q = q)
  })
  mass <- if (length(moving)) {
    shaped_log_mass(law, kernel, block$kind, ends, eta, order, moving)
  } else {
    list(value = censored_log_mass(kernel, block$kind, lapply(ends, `[[`, "z"), par))
  }
  if (order == 0L) {
    return(mass)
  }
  rates <- if (order == 2L) {
    lapply(law$shapes[moving], function(shape) shape$scale$slope(par[[shape$name]]))
  }
  sign <- if (block$kind == "left") 1 else -1
  own <- end_terms(kernel, link, ends[[1L]], sign, mass$value, par, order, rates)
  if (length(ends) == 2L) {
    own <- Map(`+`, own, end_terms(kernel, link, ends[[2L]], 1, mass$value, par, order, rates))
  }
  terms <- list(value = mass$value, first = c(list(own$m, own$s), mass$first))
  if (order == 2L) {
    terms$second <- list(
      list(own$mm - own$m * own$m), list(own$ms - own$m * own$s, own$ss - own$s * own$s)
    )
    for (i in moving) {
      name <- law$shapes[[i]]$name
      terms$second[[i + 2L]] <- c(list(
        own[[paste("m", name)]] - own$m * mass$first[[i]],
        own[[paste("s", name)]] - own$s * mass$first[[i]]
      ), mass$second[[i]])
    }
  }
  terms
}

# One end's share of the derivatives of a probability P, divided by P. `rates` are the slopes of the
# moving shapes in their slots.
end_terms <- function(kernel, link, end, sign, log_mass, par, order, rates) {
  z <- end$z
  at <- if (order < 2L) {
    list(value = kernel$logpdf(z, par))
  } else if (length(rates)) {
    kernel$score(z, par)
  } else {
    kernel$slope(z, par)
  }
  rate <- -sign * exp(at$value - log_mass)
  terms <- list(m = rate * end$q, s = rate * z)
  if (order < 2L) {
    return(terms)
  }
  gone <- which(rate == 0)
  dz <- if (length(gone)) replace(at$dz, gone, 0) else at$dz
  growth <- -1 - dz * z
  terms$mm <- terms$m * dz * -end$q
  if (link$curved) terms$mm <- terms$mm - link$curvature * terms$s
  terms$ms <- terms$m * growth
  terms$ss <- terms$s * growth
  for (name in names(rates)) {
    dv <- replace(rep_len(at$dpar[[name]], length(z)) * rates[[name]], gone, 0)
    terms[paste(c("m", "s"), name)] <- list(terms$m * dv, terms$s * dv)
  }
  terms
}

# The log probability with its differences in the shapes, from one call of the kernel.
shaped_log_mass <- function(law, kernel, kind, ends, eta, order, moving) {
  shapes <- eta[-(1:2)]
  count <- max(lengths(shapes))
  places <- vector("list", length(shapes))
  for (i in moving) places[[i]] <- stencil_places(shapes[[i]], law$shapes[[i]])
  slot_differences(function(stacked) {
    copies <- length(stacked[[1L]]) %/% count
    z <- lapply(ends, function(end) matrix(end$z, count)[rep.int(seq_len(count), copies), ])
    value <- censored_log_mass(kernel, kind, z, law_par(law, c(eta[1:2], stacked)))
    aperm(array(value, c(count, copies, length(value) %/% (count * copies))), c(1L, 3L, 2L))
  }, shapes, places, order)
}

censored_log_mass <- function(kernel, kind, z, par) {
  if (kind == "interval") {
    return(interval_log_mass(kernel, z[[1L]], z[[2L]], par))
  }
  kernel_logtail(kernel, z[[1L]], par, kind == "left")
}

# log P(from < Z <= to), as a difference of whichever tails are the smaller.
interval_log_mass <- function(kernel, from, to, par) {
  below <- kernel_logtail(kernel, from, par, TRUE)
  value <- log_subtract(kernel_logtail(kernel, to, par, TRUE), below)
  upper <- which(below > -log(2))
  if (length(upper)) {
    above <- function(z) kernel_logtail(kernel, z[upper], lapply(par, recycled, upper), FALSE)
    value[upper] <- log_subtract(above(from), above(to))
  }
  # In a very short interval those tails cancel, and the midpoint rule is exact instead.
  short <- which(value < pmin(below, log1mexp(below)) - 14)
  if (length(short)) {
    middle <- (from[short] + to[short]) / 2
    height <- kernel$logpdf(middle, lapply(par, recycled, short))
    value[short] <- height + log(to[short] - from[short])
  }
  value
}
