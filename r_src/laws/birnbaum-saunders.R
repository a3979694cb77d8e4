# The families on the Birnbaum-Saunders link.

family_bs <- function() {
  new_family("bs", link_bs(), kernel_normal(), "Birnbaum-Saunders",
    methods = c(brent = "bs_root", sanchez = "bs_newton"), shortcut = "bs_root"
  )
}

family_bs_t <- function() {
  new_family("bs_t", link_bs(), kernel_student(), "Birnbaum-Saunders, Student t kernel",
    methods = c(em = "mixture_em"), nests = list(bs = c(nu = Inf))
  )
}

family_bs_slash <- function() {
  new_family("bs_slash", link_bs(), kernel_slash(), "Birnbaum-Saunders, slash kernel",
    methods = c(em = "mixture_em"), nests = list(bs = c(nu = Inf))
  )
}

family_bs_laplace <- function() {
  new_family("bs_laplace", link_bs(), kernel_laplace(), "Birnbaum-Saunders, Laplace kernel",
    methods = c(profile = "laplace_profile"), shortcut = "laplace_profile"
  )
}

family_bs_logistic <- function() {
  new_family("bs_logistic", link_bs(), kernel_logistic(), "Birnbaum-Saunders, logistic kernel")
}

family_snbs <- function() {
  new_family("snbs", link_bs(), kernel_skew_normal(), "Skew-normal Birnbaum-Saunders",
    methods = c(ecm = "skew_normal_ecm"), nests = list(bs = c(lambda = 0))
  )
}

# Chaves et al. (2019)
family_csnbs <- function() {
  new_family("csnbs", link_bs(), kernel_centred_skew_normal(),
    "Centred skew-normal Birnbaum-Saunders",
    methods = c(ecm = "skew_normal_ecm"), nests = list(bs = c(gamma = 0))
  )
}

# Naderi, Arabpour and Jamalizadeh
family_slap_bs <- function() {
  new_family("slap_bs", link_bs(), kernel_skew_laplace(), "Skew-Laplace Birnbaum-Saunders",
    methods = c(profile = "laplace_profile", ecm = "skew_laplace_ecm"),
    shortcut = "laplace_profile", nests = list(bs_laplace = c(lambda = 0))
  )
}

family_snt_bs <- function() {
  new_family("snt_bs", link_bs(), kernel_skew_normal_t(), "Skew-normal-t Birnbaum-Saunders",
    nests = list(snbs = c(nu = Inf), bs = c(lambda = 0))
  )
}

family_st_bs <- function() {
  new_family("st_bs", link_bs(), kernel_skew_t(), "Skew-t Birnbaum-Saunders",
    nests = list(snbs = c(nu = Inf), bs_t = c(lambda = 0), bs = c(lambda = 0, nu = Inf))
  )
}
