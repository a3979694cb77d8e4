#' Fit several families and rank them
#'
#' A family whose fit is no true maximum, or is a spike on tied values, is listed last with its
#' reason and no criteria. It never stops the others.
#'
#' @inheritParams fit
#' @param families Names of the families to fit, or `"all"`. The default is the commonly used ones.
#' @return A data frame with a row for each family, best AIC first. `weight` is the Akaike weight.
#'   `two_log_b` is twice the log Bayes factor of the first family against this one, from BIC, and
#'   `evidence` puts it in words.
#' @examples
#' compare(load_dataset("carbon_fibres")$stress, c("bs", "csnbs", "slap_bs", "weibull"))
#' @export
compare <- function(x, families = NULL, data = NULL, spread = NULL, event = NULL, entry = NULL,
                    weights = NULL, upper = NULL, name = "x") {
  families <- lapply(chosen_families(families), get_family)
  link <- if (any(vapply(families, function(one) one$link$logged, TRUE))) {
    link_log()
  } else {
    link_identity()
  }
  prepared <- prepare_data(x, data, spread, event, entry, weights, upper, name, link)
  rows <- lapply(seq_along(families), function(i) {
    on.exit(report_progress("Fitting", i, length(families)))
    comparison_row(families[[i]], prepared$sample, prepared$design)
  })
  table <- rank_models(list2DF(lapply(setNames(nm = names(rows[[1L]])), function(column) {
    unlist(lapply(rows, `[[`, column))
  })))
  rownames(table) <- table$family
  table <- table[c(
    "family", "loglik", "n_params", "aic", "delta_aic", "weight", "bic", "two_log_b", "evidence",
    "upsilon", "status", "message"
  )]
  class(table) <- c("pybsr_comparison", "data.frame")
  table
}

chosen_families <- function(families) {
  if (is.null(families)) {
    return(c(
      "bs", "bs_t", "bs_laplace", "bs_logistic", "snbs", "csnbs", "slap_bs",
      "lognormal", "log_t", "log_logistic", "ebs", "weibull", "gamma", "gengamma"
    ))
  }
  if (length(families) == 0L) {
    stop_argument("'families' is empty.")
  }
  if (identical(families, "all")) declared_families() else unique(families)
}

comparison_row <- function(family, sample, design) {
  row <- list(
    family = family$name, loglik = NA_real_, n_params = length(model_parameters(family, design)),
    aic = NA_real_, bic = NA_real_, upsilon = NA_real_, status = "failed", message = ""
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
    return(list(status = fit$status, message = flaw))
  }
  c(unclass(fit)[c("loglik", "aic", "bic", "status", "message")], upsilon = upsilon(fit))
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
  exact <- sample$lower == (sample$upper %||% sample$lower)
  values <- sort(unique(sample$lower[exact]))
  repeated <- duplicated(sample$lower[exact]) | (sample$weights[exact] %||% 1) > 1
  gaps <- pmin(c(Inf, diff(values)), c(diff(values), Inf))
  height <- law_logpdf(get_family(fit$family), fit$params, values) + log(gaps)
  values[height > log(2) & values %in% sample$lower[exact][repeated]]
}

#' @export
print.pybsr_comparison <- function(x, ...) {
  shown <- as.data.frame(x)[setdiff(names(x), c("family", "message"))]
  if ("weight" %in% names(shown)) {
    shown$weight <- round(shown$weight, 3)
  }
  print(shown, ...)
  notes <- which(nzchar(x$message))
  writeLines(strwrap(sprintf("%s: %s", rownames(x)[notes], x$message[notes]), 80, exdent = 2))
  invisible(x)
}
