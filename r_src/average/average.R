#' Average over families
#'
#' Estimates and intervals that include the doubt about which family the data come from. Each
#' family's likelihood is integrated under the same flat prior on the median of log(t) and on the
#' log of its interquartile range, with a proper prior on any shape. The integrals weigh the
#' families, and answers are read from the pooled posterior. Nothing is random, and the unit of
#' measurement does not matter.
#'
#' @inheritParams fit
#' @param families Names of the families to average, or `"all"`. The default is nine that between
#'   them cover light, heavy and skewed tails.
#' @param unknowns Not served yet: a model with unknowns is refused.
#' @return A `pybsr_average`: a list with `weights` by family, heaviest first; a `table` of each
#'   family's `prior` weight, `weight`, `log_evidence` and the reason if it was left out; and
#'   `doubts`, each of which is also a warning. See [predict.pybsr_average()] and [forecast()].
#' @details
#' Family \eqn{j} has prior weight \eqn{\pi_j} and marginal likelihood \eqn{M_j}, so its weight is
#' \deqn{W_j = \pi_j M_j / \sum_k \pi_k M_k.}
#' Families with the same kernel share one prior vote. A quantity's posterior is the mixture of the
#' families' posteriors with these weights; its median is the estimate. The flat prior is tapered
#' far from the data, because some likelihoods tend to a positive limit there.
#' @seealso [predict.pybsr_average()], [forecast()], [compare()], [bayes()]
#' @examples
#' answer <- average(load_dataset("carbon_fibres")$stress)
#' answer$weights
#' quantile(answer, c(0.01, 0.1))
#' @export
average <- function(x, families = NULL, data = NULL, spread = NULL, event = NULL, entry = NULL,
                    weights = NULL, upper = NULL, name = "x", unknowns = NULL, cutoff = NULL,
                    subset = NULL, na.action = NULL) { # nolint: object_name_linter.
  families <- chosen_families(families, c(
    "weibull", "gamma", "lognormal", "bs", "log_logistic", "gengamma", "bs_t", "csnbs", "slap_bs"
  ))
  prepared <- verb_data(environment(), parent.frame(), side_formulas(spread), common_link(families))
  result <- average_sample(families, prepared$sample, prepared$design)
  for (doubt in result$doubts) {
    warn_fit(doubt)
  }
  result$na.action <- prepared$na.action
  with_origin(result, "average", match.call(), x, data)
}

average_sample <- function(families, sample, design) {
  refuse_extras(design, "average()", advice = " Use compare() and fit().")
  check_shows_spread(sample, design)
  prior <- prior_weights(families)
  found <- integrate_families(families, sample, design, prior)
  messages <- vapply(found, function(one) one$message %||% "", "")
  if (all(nzchar(messages))) {
    stop_data(
      "No family can be averaged for these data.",
      paste0("\n  ", names(found), ": ", messages, collapse = "")
    )
  }
  weights <- posterior_weights(found, prior)
  evidence <- function(one) one$log_mass + (one$target$model$constant %||% NaN)
  table <- data.frame(
    family = names(found), prior = prior, weight = weights, message = messages,
    log_evidence = vapply(found, evidence, 0)
  )[order(-weights), c("family", "prior", "weight", "log_evidence", "message")]
  drawn <- names(which(weights > 1e-6 & lengths(lapply(found, `[[`, "x")) > 0L))
  parts <- Map(drawn_part, found[drawn], weights[drawn] / sum(weights[drawn]))
  structure(list(
    weights = setNames(table$weight, table$family), table = table,
    parts = lapply(parts, `[`, c("family", "draws", "weights")),
    doubts = c(character(), cutoff_doubt(parts), roughness_doubt(found[drawn], weights[drawn])),
    nobs = sample$nobs, sample = sample, design = design
  ), class = "pybsr_average")
}

# Families that share a kernel are near copies, and share one vote.
prior_weights <- function(families) {
  kernels <- vapply(families, function(family) family$kernel$name %||% family$name, "")
  votes <- 1 / as.vector(table(kernels)[kernels])
  votes / sum(votes)
}

posterior_weights <- function(found, prior) {
  log_mass <- vapply(found, `[[`, 0, "log_mass")
  if (all(log_mass == -Inf)) 0 * prior else normalised_weights(log_mass + log(prior))
}

# Each family's posterior, or its `message`. Each stage works only on the families that the last
# one left in the running.
integrate_families <- function(families, sample, design, prior) {
  data <- distinct_observations(sample, design)
  stage <- function(found, least, step) {
    shares <- posterior_weights(found, prior)
    for (name in names(which(shares > least))) {
      found[[name]] <- or_reason(step(found[[name]], shares[[name]]))
    }
    found
  }
  pilot <- NULL
  found <- Map(function(family, i) {
    on.exit(report_progress("Averaging", i, length(families) + 2L))
    or_reason({
      exact_zeros(family$link, sample)
      model <- averaged_model(family, data)
      approximate_posterior(model, pilot <<- pilot %||% flat_pilot(model))
    })
  }, families, seq_along(families))
  found <- stage(found, 1e-12, function(one, share) refine_posterior(one))
  report_progress("Averaging", length(families) + 1L, length(families) + 2L)
  on.exit(report_progress("Averaging", 1L, 1L))
  stage(found, 1e-3, function(one, share) final_draws(one, share))
}

or_reason <- function(code) {
  # Points far out give NaN, which only makes their weight nil.
  tryCatch(suppressWarnings(code), error = function(error) {
    list(log_mass = -Inf, message = conditionMessage(error))
  })
}

averaged_model <- function(family, data) {
  if (!family$link$logged) {
    stop_argument("average() cannot serve '", family$name, "', whose values need not be positive.")
  }
  model <- collapse_ties(new_model(family, data$sample, design_for_link(data$design, family$link)))
  check_enough_data(model)
  if (length(model$law$parts) > 1L && !is.null(data$design[["spread"]])) {
    stop_argument("average() cannot serve the mixture '", family$name, "' with a 'spread' formula.")
  }
  tie <- collapsing_ties(model)
  if (!is.na(tie)) {
    stop_data("A heavy tail lets its density collapse to ", tie, ".")
  }
  model
}

check_shows_spread <- function(sample, design) {
  if (is.null(design) && max(sample$lower) <= min(sample$upper %||% sample$lower)) {
    stop_data(
      "Every unit of '", sample$name, "' could have the one value ",
      format(min(sample$upper), digits = 7), ", so the data say nothing of the spread."
    )
  }
}

# The pooled draws are worth this many independent ones.
roughness_doubt <- function(found, weights) {
  worth <- 1 / sum(weights^2 / vapply(found, `[[`, 0, "worth"))
  if (worth < 100) {
    paste0(
      "The posterior is too irregular to integrate well: its draws are worth only ", round(worth),
      " independent ones, so the ends of intervals are rough. Check them with bayes()."
    )
  }
}
