# A penalty is function(theta, order, members) with a result like that of `loglik`, from which it is
# taken off. A model holds any number of them, by name.

# The penalty of Azzalini and Arellano-Valle (2013), which keeps a slant finite in small samples.
# It is the one derived for the skew-normal law, applied to any kernel's slant. This gives its
# value, and its slope in the slant.
slant_penalty <- function(slant) {
  second <- 0.2854166
  list(
    value = log1p(3 * second * slant^2) / (4 * second),
    slope = 1.5 * slant / (1 + 3 * second * slant^2)
  )
}

# NULL, or the parameter to penalise.
skew_penalty <- function(family, penalty) {
  if (is.null(penalty) || isFALSE(penalty)) {
    return(NULL)
  }
  if (!isTRUE(penalty)) {
    stop_argument("'penalty' must be true or false.")
  }
  skews <- Filter(function(one) !is.null(one$slant), family$parameters)
  if (length(skews) != 1L) {
    stop_argument("'", family$name, "' has ", if (length(skews)) {
      "several skew parameters, and a penalty serves only one."
    } else {
      "no skew parameter, so there is nothing to penalise."
    })
  }
  skews[[1L]]
}

shape_penalty <- function(model, shape) {
  j <- intersect(match(shape$name, model$free), model$index$extra)
  fixed <- as.list(model$fixed)[[shape$name]]
  if (length(c(j, fixed)) == 0L) {
    stop_argument("The penalty cannot serve a skew that has a formula.")
  }
  at <- function(eta, order) {
    list(value = slant_penalty(shape$slant(fixed %||% from_working(shape, eta[[1L]])))$value)
  }
  function(theta, order, ...) {
    total <- blank_loglik(dim(theta), order)
    eta <- list(theta[, j])
    total$value <- total$value + at(eta)$value
    if (order > 0L && length(j)) {
      stencil <- shape_stencil(at, eta, 1L, shape, 0L)
      total$gradient[, j] <- stencil_slope(stencil, total$value, stencil$a$value, stencil$b$value)
      if (order == 2L) {
        total$hessian[, diagonal_cells(ncol(theta))[j]] <-
          stencil_bend(stencil, total$value, stencil$a$value, stencil$b$value)
      }
    }
    total
  }
}

# Holds each coordinate loosely to zero.
ridge_penalty <- function(precision) {
  function(theta, order, ...) {
    pull <- theta * across(precision, nrow(theta))
    list(
      value = row_totals(pull * theta) / 2, gradient = pull,
      hessian = across(diag(precision, length(precision)), nrow(theta))
    )
  }
}

# Ties `line(theta, order)`, a function with a result like that of `loglik`, to `centre`.
tether_penalty <- function(line, centre, stiffness) {
  function(theta, order, ...) {
    at <- line(theta, order)
    pull <- stiffness * (at$value - centre)
    list(
      value = pull * (at$value - centre) / 2, gradient = pull * at$gradient,
      hessian = if (order == 2L) stiffness * outer_rows(at$gradient) + pull * at$hessian
    )
  }
}
