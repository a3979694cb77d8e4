# The penalty of Azzalini and Arellano-Valle (2013), which keeps a slant finite in small samples.
# It is the one derived for the skew-normal law, applied to any kernel's slant.

# Its value, and its slope in the slant.
slant_penalty <- function(slant) {
  second <- 0.2854166
  list(
    value = log1p(3 * second * slant^2) / (4 * second),
    slope = 1.5 * slant / (1 + 3 * second * slant^2)
  )
}

# NULL, or function(par) to subtract from the log-likelihood.
skew_penalty <- function(family, penalty) {
  if (is.null(penalty) || isFALSE(penalty)) {
    return(NULL)
  }
  if (!isTRUE(penalty)) {
    stop_argument("'penalty' must be true or false.")
  }
  walled <- names(Filter(function(parameter) parameter$wall, family$kernel$parameters))
  name <- intersect(c("lambda", "gamma"), walled)[1L]
  if (is.na(name)) {
    stop_argument("'", family$name, "' has no skew parameter, so there is nothing to penalise.")
  }
  function(par) {
    slant <- if (name == "gamma") convert_skew(gamma = par$gamma)$lambda else par$lambda
    slant_penalty(slant)$value
  }
}
