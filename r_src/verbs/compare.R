#' Fit several families and rank them
#'
#' A family whose fit is no true maximum, or is a spike on tied values, is listed last with its
#' reason and no criteria. It never stops the others.
#'
#' @inheritParams fit
#' @param families Names of the families to fit, or `"all"`. The default is the commonly used ones.
#' @return A data frame with a row for each family, best AIC first. `weight` is the Akaike weight.
#'   `two_log_b` is twice the log Bayes factor of the first family against this one, from BIC, and
#'   `evidence` puts it in words. `aicc` is AIC corrected for a small sample, and `edge` marks a fit
#'   whose density starts or ends at an extreme observation. For estimates, use [average()].
#' @details
#' With \eqn{k} estimated parameters, AIC is \eqn{-2 \ell + 2k} and BIC is \eqn{-2 \ell + k \log n}.
#' If \eqn{\Delta_j} is a family's AIC less the smallest, its Akaike weight is
#' \deqn{w_j = \exp(-\Delta_j / 2) / \sum_i \exp(-\Delta_i / 2).}
#' The best family's own intervals ignore that the data chose it, and are too narrow in the tails.
#' @references
#' Vanegas, L. H. and Paula, G. A. (2016). Log-symmetric distributions: statistical properties and
#' parameter estimation. *Brazilian Journal of Probability and Statistics* 30, 196-220.
#' @seealso [average()], [fit()], [lr_test()], [upsilon()], and [pybsr_compare()] if the name is
#' masked.
#' @examples
#' compare(load_dataset("carbon_fibres")$stress, c("bs", "csnbs", "slap_bs", "weibull"))
#' @export
compare <- function(x, families = NULL, data = NULL, spread = NULL, event = NULL, entry = NULL,
                    weights = NULL, upper = NULL, name = "x", cutoff = NULL, subset = NULL,
                    na.action = NULL, unknowns = NULL) { # nolint: object_name_linter.
  ranking(environment(), parent.frame())$table
}

# The `table` of `compare`, and the `fits` behind it.
ranked_fits <- function(x, families = NULL, data = NULL, spread = NULL, event = NULL, entry = NULL,
                        weights = NULL, upper = NULL, name = "x", cutoff = NULL, unknowns = NULL) {
  ranking(environment(), parent.frame())
}

ranking <- function(verb, caller) {
  families <- chosen_families(verb$families, c(
    "bs", "bs_t", "bs_laplace", "bs_logistic", "snbs", "csnbs", "slap_bs",
    "lognormal", "log_t", "log_logistic", "ebs", "weibull", "gamma", "gengamma"
  ))
  prepared <- verb_data(verb, caller, side_formulas(verb$spread), common_link(families))
  rows <- lapply(seq_along(families), function(i) {
    on.exit(report_progress("Fitting", i, length(families)))
    comparison_row(families[[i]], prepared$sample, prepared$design)
  })
  columns <- setNames(nm = setdiff(names(rows[[1L]]), "fit"))
  table <- rank_models(list2DF(lapply(columns, function(name) unlist(lapply(rows, `[[`, name)))))
  rownames(table) <- table$family
  table <- table[c(
    "family", "loglik", "n_params", "aic", "delta_aic", "weight", "bic", "two_log_b", "evidence",
    "upsilon", "status", "message", "aicc", "edge"
  )]
  class(table) <- c("pybsr_comparison", "data.frame")
  fits <- setNames(lapply(rows, `[[`, "fit"), names(families))
  list(table = table, fits = fits[lengths(fits) > 0L])
}

comparison_row <- function(family, sample, design) {
  row <- list(
    family = family$name, loglik = NA_real_, n_params = length(model_parameters(family, design)),
    aic = NA_real_, bic = NA_real_, upsilon = NA_real_, status = "failed", message = "",
    aicc = NA_real_, edge = ""
  )
  found <- tryCatch(
    comparison_values(fit_sample(family, sample, design_for_link(design, family$link))),
    error = function(error) list(message = conditionMessage(error))
  )
  replace(row, names(found), found)
}

comparison_values <- function(fit) {
  flaw <- if (fit$status %in% c("converged", "boundary")) degeneracy(fit) else fit$message
  if (!is.null(flaw)) {
    return(list(status = fit$status, message = flaw, fit = fit))
  }
  room <- fit$nobs - fit$n_params - 1
  c(unclass(fit)[c("loglik", "n_params", "aic", "bic", "status", "message")], list(
    upsilon = upsilon(fit), edge = edge_words(fit), fit = fit,
    aicc = if (room > 0) fit$aic + 2 * fit$n_params * (fit$n_params + 1) / room else Inf
  ))
}

# An edge fit's density starts or stops abruptly at an extreme observation. Its likelihood is real,
# but AIC's penalty does not hold there and its tail is no guide to what lies beyond the data.
edge_words <- function(fit) {
  if (fit$status != "boundary") {
    return("")
  }
  shares <- c(1e-6, 0.01, 0.5, 0.99, 1 - 1e-6)
  params <- lapply(fitted_params(fit), median)
  abrupt <- Reduce(`|`, lapply(parts_of(get_family(fit$family)), function(part) {
    own <- kernel_par(part$family, part_params(part, params))
    z <- kernel_quantile(part$family$kernel, shares, own)
    # A normal tail goes on as far again past its 1% point, and a uniform one by a fiftieth.
    c(z[2L] - z[1L], z[5L] - z[4L]) < 0.06 * c(z[3L] - z[2L], z[4L] - z[3L])
  }))
  ends <- c("starts at the smallest value", "ends at the largest value")[abrupt %in% TRUE]
  if (length(ends)) paste("edge fit: the density", paste(ends, collapse = " and ")) else ""
}

# Why a finite likelihood still cannot be compared with the others, or NULL.
degeneracy <- function(fit) {
  if (!is.null(fit$design)) {
    return(NULL)
  }
  sample <- fit$sample
  ends <- c(sample$lower, sample$upper)
  # A glance settles it for all but tiny or heavily tied samples.
  if (fit$n_params >= length(unique(spaced(ends, 50L)))) {
    distinct <- length(unique(ends[is.finite(ends)]))
    if (fit$n_params > distinct) {
      return(paste0(
        "Not ranked: it has ", fit$n_params, " parameters for only ", distinct, " distinct values."
      ))
    }
  }
  spike <- if (fit$status == "boundary") spiked_tie(fit)
  if (length(spike)) {
    paste0("Not ranked: its density is a spike on the tied value ", spike[1L], ".")
  }
}

# The tied values where the density is well over one divided by the gap to the next value. There
# it describes the rounding of the data, not their spread.
spiked_tie <- function(fit) {
  sample <- fit$sample
  exact <- sample$lower == (sample$upper %||% sample$lower) &
    !(sample$lower == 0 & isTRUE(get_family(fit$family)$link$zeros))
  values <- sort(unique(sample$lower[exact]))
  repeated <- duplicated(sample$lower[exact]) | (sample$weights[exact] %||% 1) > 1
  gaps <- pmin(c(Inf, diff(values)), c(diff(values), Inf))
  height <- law_logpdf(get_family(fit$family), fit$params, values) + log(gaps)
  values[height > log(2) & values %in% sample$lower[exact][repeated]]
}

#' @export
print.pybsr_comparison <- function(x, ...) {
  shown <- as.data.frame(x)[setdiff(names(x), c("family", "message", "edge"))]
  if ("weight" %in% names(shown)) {
    shown$weight <- round(shown$weight, 3)
  }
  print(shown, ...)
  for (notes in list(x$edge, x$message)) {
    writeLines(strwrap(sprintf("%s: %s", rownames(x), notes)[nzchar(notes)], 80, exdent = 2))
  }
  invisible(x)
}
