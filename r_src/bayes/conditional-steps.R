# Steps that draw one parameter from a standard law. `values` is a list of every parameter, each a
# vector over the chains. With the conjugate prior the law is the full conditional and every draw
# is accepted; under any other prior, or any other `loglik(values)`, it is a Hastings proposal.

# Turns function(values) -> values into a move.
values_move <- function(target, update) {
  function(state, tuning) {
    fixed <- lapply(target$model$fixed, rep, nrow(state$x))
    values <- update(c(target_points(target, state$x)$values, fixed))
    x <- target_position(target, target_coefficients(target, values))
    list(x = x, value = log_posterior(target, x))
  }
}

# `log_proposal` is a density in the parameter itself. A fixed parameter is left alone.
hastings_step <- function(target, values, name, proposed, loglik, log_proposal) {
  axis <- target$axes[[name]]
  if (is.null(axis)) {
    return(values)
  }
  # A value that rounds to an end of the support has no position on the line.
  inside <- proposed > axis$support[1L] & proposed < axis$support[2L]
  proposed <- ifelse(inside & !is.na(inside), proposed, values[[name]])
  log_weight <- function(value) {
    loglik(replace(values, name, list(value))) + prior_logpdf(axis$prior, value) -
      log_proposal(value)
  }
  moved <- which(log_weight(proposed) - log_weight(values[[name]]) > -rexp(length(proposed)))
  values[[name]][moved] <- proposed[moved]
  values
}

# For a likelihood that is normal in the parameter's logarithm.
lognormal_step <- function(target, values, name, mean, precision, loglik = NULL) {
  loglik <- loglik %||% function(values) -precision * (log(values[[name]]) - mean)^2 / 2
  prior <- target$axes[[name]]$prior
  pull <- if (identical(prior$kind, "lognormal")) c(prior$meanlog, 1) / prior$sdlog^2 else c(0, 0)
  sdlog <- 1 / sqrt(precision + pull[2L])
  meanlog <- (mean * precision + pull[1L]) * sdlog^2
  proposed <- rlnorm(length(values[[name]]), meanlog, sdlog)
  hastings_step(target, values, name, proposed, loglik, function(value) {
    dlnorm(value, meanlog, sdlog, log = TRUE)
  })
}

# For a likelihood of the form v^shape exp(-rate v), where v is the parameter to `power`.
# `otherwise` stands for a prior that is not conjugate, where the data may leave the law improper.
gamma_step <- function(target, values, name, power, shape, rate, loglik = NULL,
                       otherwise = c(0, 0)) {
  kernel <- function(value, shape, rate) shape * power * log(value) - rate * value^power
  loglik <- loglik %||% function(values) kernel(values[[name]], shape, rate)
  added <- gamma_form(target$axes[[name]]$prior, power) %||% otherwise
  proposed <- rgamma(length(values[[name]]), shape + added[1L], rate + added[2L])^(1 / power)
  hastings_step(target, values, name, proposed, loglik, function(value) {
    kernel(value, shape + added[1L], rate + added[2L]) - log(value)
  })
}

# The shape and rate of a prior under which the parameter to `power` is gamma.
gamma_form <- function(prior, power) {
  if (identical(prior$kind, "gamma") && prior$power == power) {
    c(prior$shape, prior$rate)
  } else if (identical(prior$kind, "inverse_gamma") && power == -1) {
    c(prior$shape, prior$scale)
  }
}

# For a binomial likelihood.
beta_step <- function(target, values, name, successes, failures) {
  prior <- target$axes[[name]]$prior
  conjugate <- identical(prior$kind, "beta") && prior$lower == 0 && prior$upper == 1
  a <- successes + if (conjugate) prior$a else 1
  b <- failures + if (conjugate) prior$b else 1
  hastings_step(
    target, values, name, rbeta(length(a), a, b),
    function(values) successes * log(values[[name]]) + failures * log1p(-values[[name]]),
    function(value) dbeta(value, a, b, log = TRUE)
  )
}
