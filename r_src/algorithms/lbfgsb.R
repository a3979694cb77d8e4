# Moves each row of theta, a start for one sample, uphill by `optim`'s L-BFGS-B.
lbfgsb_rows <- function(model, theta) {
  for (row in seq_len(nrow(theta))) {
    theta[row, ] <- lbfgsb_from(model, theta[row, ])
  }
  theta
}

lbfgsb_from <- function(model, theta) {
  best <- list(theta = theta, value = -Inf)
  origin <- slope <- NULL
  # The loss per observation since the start. Beyond 1 it is compressed by a logarithm, so that a
  # trial step over a density's edge does not wreck the line search.
  loss <- function(theta) {
    at <- loglik(model, theta, 1L)
    origin <<- origin %||% at$value
    slope <<- 0 * theta
    if (at$value == -Inf || !isTRUE(all(abs(at$gradient) < 1e100))) {
      return(1e3)
    }
    if (at$value > best$value) best <<- list(theta = theta, value = at$value)
    lost <- (origin - at$value) / model$nobs
    slope <<- -drop(at$gradient) / (model$nobs * max(lost, 1))
    if (lost > 1) 1 + log(lost) else lost
  }
  # optim() asks for the gradient right after the value, at the same point. It raises an error if
  # its own arithmetic overflows, and the best point so far then stands.
  tryCatch(
    optim(
      theta, loss, function(theta) slope,
      method = "L-BFGS-B", lower = model$lower, upper = model$upper,
      control = list(factr = 1e-7 / .Machine$double.eps, maxit = 200L)
    ),
    simpleError = function(error) {
      if (!identical(conditionCall(error)[[1L]], quote(optim))) stop(error)
    }
  )
  best$theta
}
