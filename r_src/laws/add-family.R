# The built-in families of version 0.1.0. A user's family may take the name of any later one, since
# a program may have used that name first.
reserved_families <- c(
  "bs", "bs_t", "bs_slash", "bs_laplace", "bs_logistic", "snbs", "csnbs", "slap_bs", "snt_bs",
  "lognormal", "log_t", "log_powerexp", "log_laplace", "log_hyperbolic", "log_slash",
  "log_contnormal", "log_logistic", "log_logistic1", "harmonic", "ebs", "ebs_t", "ebs_slash",
  "weibull", "gamma", "gengamma", "gig", "gmw", "log_skew_t", "box_cox_t", "gamma_normal"
)

#' Add a family with a kernel of your own
#'
#' The new family works with every verb until the session ends. Its cdf, quantiles, draws, moments
#' and scores are derived numerically from `logpdf`, which is checked now: it must take a vector,
#' integrate to one, and be symmetric unless `link` is `"bs"`.
#'
#' @param name A new name, of letters, digits and underscores.
#' @param logpdf The kernel's log-density: a function, or its source as text, of `z` and then of
#'   each extra parameter by name.
#' @param link `"bs"` for a Birnbaum-Saunders family (`alpha`, `beta`), `"log"` for a log-symmetric
#'   one (`eta`, `phi`), or `"ebs"` for a generalised extended Birnbaum-Saunders one (`eta`, `phi`,
#'   `zeta`).
#' @param parameters For each extra parameter, a list with its `start`; the `lower` and `upper`
#'   ends of its domain, if it has any; and, optionally, the range to `search`.
#' @param normalise Whether `logpdf` leaves out its constant, which is then found by quadrature.
#' @return The name, invisibly.
#' @examples
#' add_family("bs_sech", function(z) -log(2 * cosh(pi * z / 2)), link = "bs")
#' fit(load_dataset("carbon_fibres")$stress, "bs_sech")
#' @export
add_family <- function(name, logpdf, link = "log", parameters = list(), normalise = FALSE) {
  if (!is.character(name) || length(name) != 1L || !grepl("^[A-Za-z][A-Za-z0-9_]*$", name)) {
    stop_argument("'name' must be letters, digits and underscores, starting with a letter.")
  }
  if (name %in% c(reserved_families, "all")) {
    stop_argument("'", name, "' is taken by a built-in family. Choose another name.")
  }
  check_choice(link, c("bs", "log", "ebs"), "link")
  chosen <- if (link == "bs") link_bs() else link_log()
  taken <- intersect(names(parameters), c(names(chosen$parameters), if (link == "ebs") "zeta"))
  if (length(taken)) {
    stop_argument("The link \"", link, "\" already has a parameter named ", quoted(taken), ".")
  }
  kernel <- user_kernel(name, as_kernel_function(logpdf, names(parameters)), parameters, normalise)
  if (link != "bs" && !kernel$symmetric) {
    stop_argument("The link \"", link, "\" needs a symmetric kernel, but logpdf(z) != logpdf(-z).")
  }
  rm(list = grep("+", names(built_families), fixed = TRUE, value = TRUE), envir = built_families)
  built_families[[name]] <- switch(link,
    bs = new_family(name, chosen, kernel, "Birnbaum-Saunders, own kernel"),
    log = log_symmetric(name, kernel, "Log-symmetric, own kernel"),
    ebs = log_symmetric(name, kernel_sinh(kernel), "Extended Birnbaum-Saunders, own kernel")
  )
  added_code[[name]] <- built_families[[name]]$kernel$logpdf
  invisible(name)
}

as_kernel_function <- function(logpdf, parameters) {
  if (is.character(logpdf)) {
    logpdf <- tryCatch(
      eval(parse(text = logpdf, keep.source = FALSE), new.env(parent = asNamespace("stats"))),
      error = function(error) stop_argument("'logpdf' is not valid R: ", conditionMessage(error))
    )
  }
  if (!is.function(logpdf)) {
    stop_argument("'logpdf' must be a function, such as function(z) dnorm(z, log = TRUE).")
  }
  arguments <- names(formals(logpdf))[-1L]
  if (!setequal(arguments, parameters)) {
    stop_argument(
      "After z, 'logpdf' must take exactly the declared parameters. It takes (",
      toString(arguments), ") and those are (", toString(parameters), ")."
    )
  }
  function(z, par) do.call(logpdf, c(list(z), par[parameters]))
}
