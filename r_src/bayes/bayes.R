#' Sample a family's posterior
#'
#' @inheritParams fit
#' @param priors A list of [priors] by parameter name, or `"jeffreys"` for the Jeffreys prior of
#'   `bs` or the independence Jeffreys prior of `csnbs`, with `beta` cut off a factor of 100 beyond
#'   the data. A parameter that is left out gets a vague, proper default.
#' @param method `"auto"` serves every model and needs no tuning. `"original"` and `"augmented"`
#'   are the samplers of Chaves et al. (2019); `"gibbs"` and `"metropolis"` are Algorithms 4.1 and
#'   4.2 of Vanegas and Paula (2016).
#' @param unknowns Not served yet: a model with unknowns is refused.
#' @param draws The number of draws kept in all, rounded up to a multiple of `chains`.
#' @param chains The number of chains.
#' @param warmup The steps that each chain discards first. `NULL` lets the sampler choose.
#' @param thin Each chain keeps one step in this many. `NULL` lets the sampler choose.
#' @param seed A whole number, for the same draws each time. `NULL` draws from R's own stream.
#' @return A `pybsr_posterior`: a list with `draws` (a data frame of `chain`, `draw` and each
#'   parameter), `priors`, `method`, `warmup`, `thin` and `doubts`. Each doubt, such as chains that
#'   have not mixed, is also a warning. See [summary.pybsr_posterior()] for what to do with it.
#' @details
#' The likelihood is that of [fit()]. The default priors are proper, because the Birnbaum-Saunders
#' likelihood tends to a positive limit as \eqn{\beta} grows, and the prior \eqn{1 / (\alpha \beta)}
#' then gives an improper posterior. They are centred on the data, so a change of unit changes only
#' the scale.
#'
#' The default sampler fits a mixture \eqn{q} to the posterior \eqn{p} by adaptive importance
#' sampling. It then runs independence Metropolis, which moves from \eqn{x} to a proposal \eqn{y}
#' with probability
#' \deqn{\min\{1, p(y) q(x) / (p(x) q(y))\}.}
#' @references
#' Chaves et al. (2019), on the Birnbaum-Saunders distribution with a centred skew-normal kernel.
#' *Chilean Journal of Statistics*.
#'
#' Vanegas, L. H. and Paula, G. A. (2016). Log-symmetric distributions: statistical properties and
#' parameter estimation. *Brazilian Journal of Probability and Statistics* 30, 196-220.
#' @seealso [priors], [bayes_criteria()], [bayes_check()], [predict.pybsr_posterior()], and
#' [pybsr-extensions] for 'loo' and 'posterior'.
#' @examples
#' stress <- load_dataset("carbon_fibres")$stress
#' bayes(stress, "csnbs", seed = 1)
#' @export
bayes <- function(x, family = "bs", data = NULL, spread = NULL, event = NULL, entry = NULL,
                  weights = NULL, upper = NULL, fixed = NULL, priors = NULL, method = "auto",
                  draws = 4000, chains = 4, warmup = NULL, thin = NULL, seed = NULL, name = "x",
                  formulas = NULL, unknowns = NULL, cutoff = NULL, subset = NULL,
                  na.action = NULL) { # nolint: object_name_linter.
  family <- get_family(family)
  # A prior on the spread can stand in for what the data do not show.
  rules <- rules_of(family, c(fixed, if (is.list(priors)) priors))
  sides <- side_formulas(spread, formulas, family)
  prepared <- verb_data(environment(), parent.frame(), sides, family$link, rules)
  refuse_extras(prepared$design, "bayes()")
  model <- new_model(family, prepared$sample, prepared$design, fixed)
  control <- chain_control(draws, chains, warmup, thin)
  posterior <- with_seed(seed, sample_posterior(model, priors, method, control))
  for (doubt in posterior$doubts) {
    warn_fit(doubt)
  }
  posterior$na.action <- prepared$na.action
  with_origin(posterior, "bayes", match.call(), x, data)
}

chain_control <- function(draws = 4000, chains = 4, warmup = NULL, thin = NULL) {
  check_count(chains, "chains")
  list(
    kept = ceiling(check_count(draws, "draws", least = 10 * chains) / chains), chains = chains,
    warmup = if (!is.null(warmup)) check_count(warmup, "warmup", least = 0),
    thin = if (!is.null(thin)) check_count(thin, "thin")
  )
}

# The posterior of a model, with no warning.
sample_posterior <- function(model, priors = NULL, method = "auto", control = chain_control()) {
  check_sampler(method, model)
  if (length(model$free) == 0L) {
    stop_argument("Every parameter is fixed, so there is nothing to sample.")
  }
  if (any(model$free %in% c("chain", "draw"))) {
    stop_argument("'chain' and 'draw' label the draws. Give the covariate another name.")
  }
  priors <- model_priors(model, priors)
  target <- new_target(model, priors)
  run <- if (method == "auto") {
    sample_default(target, control)
  } else {
    sample_by_sweeps(target, control, method)
  }
  points <- target_points(target, run$x)
  free <- intersect(names(model$parameters), model$free)
  mixing <- draws_mixing(points$values[free], control$chains)
  doubts <- c(
    character(), mixing_doubt(mixing, method), spike_doubt(model, points$theta),
    improper_prior_doubt(target, points$theta),
    default_prior_doubt(model, priors$vague, points$theta)
  )
  labels <- list(
    chain = rep(seq_len(control$chains), each = control$kept),
    draw = rep(seq_len(control$kept), control$chains)
  )
  structure(list(
    family = model$family$name, draws = list2DF(c(labels, points$values[free])),
    fixed = model$fixed, priors = priors$text[free], method = run$method, chains = control$chains,
    warmup = run$warmup, thin = run$thin, least_ess = min(mixing["ess", ]), doubts = doubts,
    nobs = model$nobs, sample = model$sample, design = model$design
  ), class = "pybsr_posterior")
}

# `serves` says which families a sampler is for, and `plain` that it takes no censoring or
# covariates.
paper_samplers <- function() {
  centred <- function(family) identical(family$kernel$name, "centred_skew_normal")
  list(
    original = list(moves = original_moves, serves = centred, plain = FALSE),
    augmented = list(moves = augmented_moves, serves = centred, plain = TRUE),
    gibbs = list(moves = gibbs_moves, serves = serves_gibbs, plain = TRUE),
    metropolis = list(moves = metropolis_moves, serves = serves_metropolis, plain = TRUE)
  )
}

check_sampler <- function(method, model) {
  if (identical(method, "auto")) {
    return(invisible())
  }
  sampler <- paper_samplers()[[check_choice(method, c("auto", names(paper_samplers())), "method")]]
  if (length(model$index$regressed)) {
    stop_argument("method = \"", method, "\" cannot serve a shape with a formula.")
  }
  if (is_compound(model$family) || !sampler$serves(model$family)) {
    served <- Filter(function(name) sampler$serves(get_family(name)), declared_families())
    stop_argument(
      "method = \"", method, "\" is for ", quoted(served), ". Leave 'method' out for '",
      model$family$name, "'."
    )
  }
  weights <- model$sample$weights
  if (sampler$plain && (!model$plain || any(weights != round(weights %||% 0)))) {
    stop_argument(
      "method = \"", method, "\" is for uncensored data with no covariates or fractional weights. ",
      "Leave 'method' out for these data."
    )
  }
}
