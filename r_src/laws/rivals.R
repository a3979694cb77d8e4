# The families that the papers compare against, or that users would try first.

family_weibull <- function() {
  link <- link_log("scale", "shape", power = -1, spread_first = TRUE)
  new_family("weibull", link, kernel_extreme_value(), "Weibull",
    nests = list(exponential = c(shape = 1))
  )
}

family_exponential <- function() {
  new_family("exponential", link_log("scale", NULL), kernel_extreme_value(), "Exponential")
}

family_frechet <- function() {
  link <- link_log("scale", "shape", power = -1, spread_first = TRUE)
  new_family("frechet", link, kernel_gumbel(), "Frechet")
}

family_inverse_gaussian <- function() {
  from_shape <- function(params) list(mean = params$mu, cv = sqrt(params$mu / params$lambda))
  new_family("inverse_gaussian", link_log("mean", NULL), kernel_log_inverse_gaussian(),
    "Inverse Gaussian",
    alternative = list(names = c("mu", "lambda"), convert = from_shape)
  )
}

family_gamma <- function() {
  new_family("gamma", link_log("scale", NULL), kernel_log_gamma(), "Gamma",
    shortcut = "gamma_root", nests = list(exponential = c(shape = 1))
  )
}

family_gengamma <- function() {
  new_family("gengamma", link_log("scale", "sigma", power = 1), kernel_prentice(),
    "Generalised gamma",
    # `gamma` is the case q = sigma, which fixes no one parameter.
    nests = list(lognormal = c(q = 0), weibull = c(q = 1), gamma = numeric())
  )
}

family_gig <- function() {
  new_family("gig", link_log("scale", NULL), kernel_log_gig(), "Generalised inverse Gaussian")
}

family_gmw <- function() {
  new_family("gmw", link_log("median", NULL), kernel_modified_weibull(),
    "Generalised modified Weibull",
    nests = list(weibull = c(k = 0, b = 1)),
    alternative = list(names = c("a", "g", "l", "b"), convert = modified_weibull_from_paper)
  )
}

family_log_skew_t <- function() {
  new_family("log_skew_t", link_log(), kernel_skew_t(), "Log-skew-t",
    nests = list(log_t = c(lambda = 0), lognormal = c(lambda = 0, nu = Inf))
  )
}

family_box_cox_t <- function() {
  from_power <- function(params) {
    c(params[c("mu", "sigma", "tau")], list(kappa = params$nu * params$sigma))
  }
  new_family("box_cox_t", link_log("mu", "sigma", power = 1), kernel_box_cox_t(), "Box-Cox t",
    nests = list(log_t = c(kappa = 0), lognormal = c(kappa = 0, tau = Inf)),
    alternative = list(names = c("mu", "sigma", "nu", "tau"), convert = from_power)
  )
}
