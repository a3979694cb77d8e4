# The families whose values may have either sign.

family_normal <- function() {
  new_family("normal", link_identity(), kernel_normal(), "Normal")
}

family_skew_normal <- function() {
  new_family("skew_normal", link_identity(), kernel_skew_normal(), "Skew-normal",
    nests = list(normal = c(lambda = 0))
  )
}

family_skew_laplace <- function() {
  new_family("skew_laplace", link_identity(), kernel_skew_laplace(), "Skew-Laplace",
    methods = c(profile = "laplace_profile"), shortcut = "laplace_profile"
  )
}

family_gamma_normal <- function() {
  new_family("gamma_normal", link_identity(), kernel_gamma_normal(), "Gamma-normal",
    nests = list(normal = c(alpha = 1, beta = 1))
  )
}
