# Fisher scoring for a log-symmetric family (Vanegas and Paula, 2016, Algorithm 3.1). The
# information is diagonal, so log(eta) and log(phi) each take a step of their own.
fit_fisher_scoring <- function(model, theta) {
  data <- plain_data(model)
  last <- list(par = NA)
  iterate_updates(model, theta, function(theta) {
    point <- plain_point(model, theta)
    if (!identical(point$par, last$par)) {
      last <<- list(par = point$par, information = kernel_information(model$kernel, point$par))
    }
    z <- (data$y - point$mu) / point$sigma
    pull <- -model$kernel$score(z, point$par)$dz
    point <- scoring_step(point, data, z, pull, last$information[1L, 1L], last$information[2L, 2L])
    maximise_extras(model, no_worse(theta, plain_theta(model, point), model_height(model)))
  })
}

# `pull` is v(z) z; `d` and `f` are the mean information about mu (times sigma^2) and log(sigma).
scoring_step <- function(point, data, z, pull, d, f) {
  point$mu <- point$mu + point$sigma * sum(data$share * pull) / d
  point$sigma <- point$sigma * exp(min((sum(data$share * pull * z) - 1) / f, 2))
  point
}

# EM for an extended Birnbaum-Saunders family whose inner kernel is a scale mixture of normals
# (their Algorithm 3.2). Given its mixing weight u, an observation is sinh-normal with shape
# zeta / sqrt(u), and the M-step is Fisher scoring on those.
fit_sinh_mixture_em <- function(model, theta) {
  data <- plain_data(model)
  standardised <- function(point) (data$y - point$mu) / point$sigma
  iterate_updates(model, theta, function(theta) {
    point <- plain_point(model, theta)
    zeta <- point$par[[1L]]
    x <- 2 * sinh(standardised(point)) / zeta
    shape <- zeta / sqrt(kernel_weight(model$kernel$inner, x, point$par))
    information <- colSums(data$share * sinh_normal_information(shape))
    q <- function(theta) {
      point <- plain_point(model, theta)
      z <- standardised(point)
      sum(data$share * (log_cosh(z) - 2 * (sinh(z) / shape)^2)) - log(point$sigma)
    }
    for (step in 1:4) {
      point <- plain_point(model, theta)
      z <- standardised(point)
      pull <- 2 * sinh(2 * z) / shape^2 - tanh(z)
      point <- scoring_step(point, data, z, pull, information[1L], information[2L])
      theta <- no_worse(theta, plain_theta(model, point), q)
    }
    maximise_extras(model, theta)
  })
}

# d and f - 1 for each sinh-normal shape. They only size a step, so a coarse rule will do.
sinh_normal_information <- function(shape) {
  x <- seq(0.125, 6, by = 0.25)
  weights <- dnorm(x) / sum(dnorm(x))
  z <- asinh(outer(shape, x) / 2)
  pull <- 2 * sinh(2 * z) / shape^2 - tanh(z)
  cbind(pull^2 %*% weights, (pull * z - 1)^2 %*% weights)
}
