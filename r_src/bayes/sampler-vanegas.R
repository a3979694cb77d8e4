# The samplers of Vanegas and Paula (2016), section 4, for the log-symmetric class.

is_log_symmetric_family <- function(family) {
  link <- family$link
  family$kernel$symmetric && link$name == "log" && identical(link$spread, "phi")
}

serves_gibbs <- function(family) {
  is_log_symmetric_family(family) && family$kernel$name %in% names(scale_mixtures())
}

# Its proposals are scaled by the kernel's variance, which a power tail may not have.
serves_metropolis <- function(family) {
  kernel <- family$kernel
  heaviest <- lapply(kernel$parameters, function(one) one$search[1L])
  is_log_symmetric_family(family) && kernel$tails(heaviest)$power == Inf
}

# The kernels under which z is normal given a latent precision. `precision(square, values)` draws
# it given z^2, a row for each chain, and `extra` draws the extra parameters given it (section 4.3).
scale_mixtures <- function() {
  list(
    normal = list(precision = function(square, values) 1),
    student = list(precision = function(square, values) {
      rgamma(length(square), (values$zeta + 1) / 2, (square + values$zeta) / 2)
    }),
    slash = list(
      precision = function(square, values) unit_gamma(values$zeta + 0.5, square / 2),
      extra = function(target, values, precision, square) {
        gamma_step(target, values, "zeta", 1, ncol(precision), -rowSums(log(precision)))
      }
    ),
    contaminated_normal = list(precision = contaminated_precision, extra = contaminated_extras),
    laplace = list(precision = function(square, values) inverse_gaussian(0.5 / sqrt(square), 0.25)),
    hyperbolic = list(
      precision = function(square, values) {
        inverse_gaussian(values$zeta / sqrt(1 + square), values$zeta^2)
      },
      extra = hyperbolic_extra
    )
  )
}

contaminated_precision <- function(square, values) {
  log_odds <- qlogis(values$zeta1) + log(values$zeta2) / 2 + (1 - values$zeta2) * square / 2
  values$zeta2^(rlogis(length(square)) < log_odds)
}

contaminated_extras <- function(target, values, precision, square) {
  wide <- precision < 1
  count <- rowSums(wide)
  values <- beta_step(target, values, "zeta1", count, ncol(wide) - count)
  gamma_step(target, values, "zeta2", 1, count / 2, rowSums(square * wide) / 2, otherwise = c(1, 1))
}

# The latent variance u has density zeta / (2 K1(zeta)) * exp(-(1 / u + zeta^2 u) / 2).
hyperbolic_extra <- function(target, values, precision, square) {
  n <- ncol(precision)
  variances <- rowSums(1 / precision)
  loglik <- function(values) {
    zeta <- values$zeta
    n * (log(zeta / besselK(zeta, 1, TRUE)) + zeta) - zeta^2 * variances / 2
  }
  proposed <- values$zeta * exp(rnorm(nrow(precision)) / sqrt(n))
  hastings_step(target, values, "zeta", proposed, loglik, function(value) -log(value))
}

# Gamma draws, given that they are below 1.
unit_gamma <- function(shape, rate) {
  rate <- pmax(rate, 1e-100)
  qgamma(pgamma(rate, shape, log.p = TRUE) - rexp(length(rate)), shape, log.p = TRUE) / rate
}

# Michael, Schucany and Haas (1976), with the smaller root in a form that does not cancel.
inverse_gaussian <- function(mean, shape) {
  half <- rnorm(length(mean))^2 / (2 * shape)
  root <- 1 / (1 / mean + half + sqrt(half * (half + 2 / mean)))
  ifelse(runif(length(mean)) * (1 + root / mean) <= 1, root, mean^2 / root)
}

# function(values) -> each unit's log response, in a row for each chain.
unit_logs <- function(model) {
  logs <- log(unit_sample(model$sample)$lower)
  function(values) matrix(logs, length(values$eta), length(logs), byrow = TRUE)
}

# Algorithm 4.1
gibbs_moves <- function(target, root) {
  mixture <- scale_mixtures()[[target$model$kernel$name]]
  logs <- unit_logs(target$model)
  sweep <- values_move(target, function(values) {
    y <- logs(values)
    precision <- y
    precision[] <- mixture$precision((y - log(values$eta))^2 / values$phi, values)
    total <- rowSums(precision)
    centre <- rowSums(precision * y) / total
    values <- lognormal_step(target, values, "eta", centre, total / values$phi)
    square <- (y - log(values$eta))^2
    values <- gamma_step(target, values, "phi", -1, ncol(y) / 2, rowSums(precision * square) / 2)
    if (is.null(mixture$extra)) {
      return(values)
    }
    mixture$extra(target, values, precision, square / values$phi)
  })
  c(sweep, if (is.null(mixture$extra)) coordinate_move(target, root, target$model$index$extra))
}

# Algorithm 4.2. The paper leaves the proposal's density out of the acceptance ratio, which counts
# the data twice and makes the posterior too narrow.
metropolis_moves <- function(target, root) {
  model <- target$model
  logs <- unit_logs(model)
  has_own_step <- model$kernel$name == "sinh_normal"
  sweep <- values_move(target, function(values) {
    y <- logs(values)
    n <- ncol(y)
    z <- function(values) (y - log(values$eta)) / sqrt(values$phi)
    par <- kernel_par(model$family, values)
    loglik <- function(values) {
      rowSums(matrix(model$kernel$logpdf(z(values), par), nrow(y))) - n / 2 * log(values$phi)
    }
    variance <- rough_variance(model$kernel, par, nrow(y))
    precision <- n / (variance * values$phi)
    values <- lognormal_step(target, values, "eta", rowMeans(y), precision, loglik)
    misfit <- rowSums((y - log(values$eta))^2) / (2 * variance)
    values <- gamma_step(target, values, "phi", -1, n / 2, misfit, loglik)
    if (!has_own_step) {
      return(values)
    }
    gamma_step(target, values, "zeta", -2, n / 2, 2 * rowSums(sinh(z(values))^2))
  })
  c(sweep, if (!has_own_step) coordinate_move(target, root, model$index$extra))
}

# The tuning parameter of Algorithm 4.2: a symmetric kernel's variance, for each chain's `par`.
rough_variance <- function(kernel, par, chains) {
  z <- matrix(exp(seq(-16, 8, by = 0.25)), chains, 97L, byrow = TRUE)
  mass <- z * exp(kernel$logpdf(z, par))
  rowSums(z^2 * mass) / rowSums(mass)
}
