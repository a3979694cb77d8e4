# What this R can do, for `pybsr doctor`.

optional_packages <- function() {
  c(
    survival = "Surv() in formulas",
    mgcv = "s() in formulas",
    posterior = "R-hat and effective sample sizes",
    loo = "PSIS-LOO and WAIC",
    future.apply = "simulation and bootstrap on several workers",
    future.batchtools = "simulation on a Slurm cluster"
  )
}

package_installed <- function(package) {
  !is.null(package) && nzchar(system.file(package = package))
}

r_version <- function() {
  as.character(getRversion())
}

describe_environment <- function() {
  packages <- names(optional_packages())
  version <- function(package) {
    if (package_installed(package)) as.character(utils::packageVersion(package)) else ""
  }
  list(
    version = r_version(), home = R.home(),
    packages = data.frame(
      name = packages, purpose = unname(optional_packages()),
      version = vapply(packages, version, ""), command = install_command(packages)
    )
  )
}
