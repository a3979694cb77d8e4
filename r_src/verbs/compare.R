#' Fit several families and rank them
#'
#' A family whose fit is no true maximum, or is a spike on tied values, is listed last with its
#' reason and no criteria. It never stops the others.
#'
#' @inheritParams fit
#' @param families Names of the families to fit. The default is all of them.
#' @return A data frame with a row for each family, best AIC first.
#' @examples
#' compare(load_dataset("carbon_fibres")$stress, c("bs", "bs_t", "csnbs", "slap_bs"))
#' @export
compare <- function(x, families = NULL, name = "x") {
  families <- lapply(unique(families %||% declared_families()), get_family)
  if (length(families) == 0L) {
    stop_argument("'families' is empty.")
  }
  sample <- exact_sample(x, name)
  table <- do.call(rbind, lapply(families, comparison_row, sample))
  table <- table[order(table$aic), ]
  table$delta_aic <- table$aic - table$aic[1L]
  rownames(table) <- table$family
  table[c("family", "loglik", "n_params", "aic", "delta_aic", "bic", "status", "message")]
}

comparison_row <- function(family, sample) {
  result <- tryCatch(fit_sample(family, sample), error = function(error) {
    list(status = "failed", message = conditionMessage(error), n_params = length(family$parameters))
  })
  flaw <- if (result$status %in% c("converged", "boundary")) degeneracy(result) else result$message
  criterion <- function(name) if (is.null(flaw)) result[[name]] else NA_real_
  data.frame(
    family = family$name, loglik = criterion("loglik"), n_params = result$n_params,
    aic = criterion("aic"), bic = criterion("bic"), status = result$status,
    message = flaw %||% result$message
  )
}

# Why a finite likelihood still cannot be compared with the others, or NULL.
degeneracy <- function(fit) {
  values <- sort(unique(fit$sample$lower))
  if (fit$n_params > length(values)) {
    return(paste0(
      "Not ranked: it has ", fit$n_params, " parameters for only ", length(values),
      " distinct values."
    ))
  }
  if (fit$status == "boundary") {
    # A density many times higher than one over the gap to the next value describes the rounding
    # of the data, not their spread.
    gaps <- pmin(c(Inf, diff(values)), c(diff(values), Inf))
    height <- law_logpdf(get_family(fit$family), fit$params, values) + log(gaps)
    spike <- height > log(2) & values %in% fit$sample$lower[duplicated(fit$sample$lower)]
    if (any(spike)) {
      paste0("Not ranked: its density is a spike on the tied value ", values[spike][1L], ".")
    }
  }
}
