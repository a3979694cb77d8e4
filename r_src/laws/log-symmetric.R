# The log-symmetric class of Vanegas and Paula (2016).

log_symmetric <- function(name, kernel, title, em = NULL, nests = list()) {
  new_family(name, link_log(), kernel, title,
    methods = c(scoring = "fisher_scoring", em = em), information = "expected", nests = nests
  )
}

family_lognormal <- function() {
  log_symmetric("lognormal", kernel_normal(), "Lognormal", "mixture_em")
}

family_log_t <- function() {
  log_symmetric("log_t", kernel_student("zeta"), "Log-Student t", "mixture_em",
    nests = list(lognormal = c(zeta = Inf))
  )
}

family_log_slash <- function() {
  log_symmetric("log_slash", kernel_slash("zeta"), "Log-slash", "mixture_em",
    nests = list(lognormal = c(zeta = Inf))
  )
}

family_log_logistic <- function() {
  log_symmetric("log_logistic", kernel_logistic(), "Log-logistic (type II)", "mixture_em")
}

family_log_logistic1 <- function() {
  log_symmetric("log_logistic1", kernel_logistic1(), "Log-logistic (type I)")
}

family_log_powerexp <- function() {
  log_symmetric("log_powerexp", kernel_power_exponential(), "Log-power-exponential",
    "mixture_em",
    nests = list(lognormal = c(zeta = 0), log_laplace = c(zeta = 1))
  )
}

family_log_laplace <- function() {
  new_family("log_laplace", link_log(), kernel_laplace(width = 2), "Log-Laplace",
    methods = c(
      profile = "laplace_profile", scoring = "fisher_scoring", em = "mixture_em"
    ),
    shortcut = "laplace_profile"
  )
}

family_log_hyperbolic <- function() {
  log_symmetric("log_hyperbolic", kernel_hyperbolic(), "Log-hyperbolic", "mixture_em",
    nests = list(lognormal = c(zeta = Inf), log_laplace = c(zeta = 0))
  )
}

family_log_contnormal <- function() {
  log_symmetric("log_contnormal", kernel_contaminated_normal(), "Log-contaminated-normal",
    "mixture_em",
    nests = list(lognormal = c(zeta1 = 0), lognormal = c(zeta2 = 1))
  )
}

family_harmonic <- function() {
  log_symmetric("harmonic", kernel_harmonic(), "Harmonic law",
    nests = list(lognormal = c(zeta = Inf))
  )
}

family_ebs <- function() {
  log_symmetric("ebs", kernel_sinh(kernel_normal()), "Extended Birnbaum-Saunders",
    nests = list(bs = c(phi = 4), lognormal = c(zeta = 0))
  )
}

family_ebs_t <- function() {
  log_symmetric("ebs_t", kernel_sinh(kernel_student("zeta2"), "zeta1"),
    "Extended Birnbaum-Saunders, Student t kernel", "sinh_mixture_em",
    nests = list(ebs = c(zeta2 = Inf), bs_t = c(phi = 4), log_t = c(zeta1 = 0))
  )
}

family_ebs_slash <- function() {
  log_symmetric("ebs_slash", kernel_sinh(kernel_slash("zeta2"), "zeta1"),
    "Extended Birnbaum-Saunders, slash kernel", "sinh_mixture_em",
    nests = list(ebs = c(zeta2 = Inf), bs_slash = c(phi = 4), log_slash = c(zeta1 = 0))
  )
}
