#' Test each term of a regression
#'
#' `anova()` tests each term in the model that has all the others but its own interactions, so the
#' order of the terms does not matter (type II). Given several fits, it tests each against the one
#' before. `drop1()` tests only the terms that are in no interaction.
#'
#' @param object A fit from [fit()].
#' @param ... For `anova()`, larger fits of the same data.
#' @param test `"lr"` (or `"Chisq"`, `"LRT"`), `"wald"` or `"score"` (or `"Rao"`). The default is
#'   the likelihood ratio, but Wald's test with `cluster()` or a smooth.
#' @param scope The terms to test. The default is all that can be dropped.
#' @return A data frame with each `term`'s `df`, `statistic` and `pvalue`. A smooth's test is
#'   approximate, and its `df` is its effective degrees of freedom.
#' @examples
#' anova(fit(etch_rate ~ factor(power), "lognormal", data = load_dataset("etch_rate")))
#' @export
anova.pybsr_fit <- function(object, ..., test = NULL) { # nolint: object_name_linter.
  others <- list(...)
  test <- chosen_test(test, if (length(others)) others[[length(others)]] else object)
  if (length(others) == 0L) {
    return(term_tests(object, model_terms(object), test))
  }
  if (!all(vapply(others, inherits, TRUE, "pybsr_fit"))) {
    stop_argument("anova() takes only fits, and 'test'.")
  }
  fits <- c(list(object), others)
  tests <- Map(
    list(lr = lr_test, wald = wald_test, score = score_test)[[test]], fits[-length(fits)], others
  )
  test_table(paste(seq_along(others), "against", seq_along(others) + 1L), tests)
}

#' @rdname anova.pybsr_fit
#' @export
drop1.pybsr_fit <- function(object, scope = NULL, test = NULL, ...) { # nolint: object_name_linter.
  check_no_more("drop1", ...)
  terms <- model_terms(object)
  labels <- vapply(terms, `[[`, "", "label")
  if (inherits(scope, "formula")) scope <- attr(terms(scope), "term.labels")
  lapply(scope, check_choice, labels, "scope")
  wanted <- if (is.null(scope)) lengths(lapply(terms, `[[`, "above")) == 0L else labels %in% scope
  term_tests(object, terms[wanted], chosen_test(test, object))
}

chosen_test <- function(test, fit) {
  tests <- c(
    lr = "lr", Chisq = "lr", LRT = "lr", wald = "wald", Wald = "wald", score = "score",
    Rao = "score"
  )
  if (is.null(test)) {
    return(if (any(c("cluster", "smooth") %in% names(design_extras(fit$design)))) "wald" else "lr")
  }
  tests[[check_choice(test, names(tests), "test")]]
}

test_table <- function(labels, tests) {
  column <- function(name) vapply(tests, function(one) as.double(one[[name]]), 0)
  data.frame(
    term = labels, df = column("df"), statistic = column("statistic"), pvalue = column("pvalue"),
    row.names = labels
  )
}

term_tests <- function(fit, terms, test) {
  check_testable(fit, "given")
  terms <- Filter(function(term) any(term$coefficients %in% names(fit$se)), terms)
  if (length(terms) == 0L) {
    stop_argument("This fit has no terms to test. For a regression, give a formula such as y ~ x.")
  }
  if (test != "wald") {
    refuse_extras(
      fit$design, paste0("test = \"", test, "\""), c("smooth", if (test == "lr") "cluster")
    )
  }
  family <- get_family(fit$family)
  free <- function(names) intersect(names, names(fit$se))
  # Without its term an unknown has no effect, so it is held where it is.
  without <- function(names, unknowns = NULL) {
    if (length(names) == 0L) {
      return(fit)
    }
    fixed <- c(fixed_params(fit), 0 * fit$params[names], fit$params[free(unknowns)])
    smaller <- fit_sample(family, fit$sample, design_of(fit), fixed)
    if (!has_finite_top(smaller)) {
      warn_fit(
        "The fit without ", quoted(names), " has status '", smaller$status, "'. ", smaller$message
      )
    }
    smaller
  }
  test_table(vapply(terms, `[[`, "", "label"), lapply(terms, function(term) {
    own <- free(term$coefficients)
    above <- free(term$above)
    statistic <- if (is.null(term$smooth)) {
      switch(test,
        wald = zero_statistic(fit, c(own, above)) - zero_statistic(fit, above),
        lr = likelihood_ratio(without(c(own, above), term$unknowns)$loglik, without(above)$loglik),
        score = score_statistic(without(c(own, above)), without(above), NULL)
      )
    }
    df <- length(own) + if (test == "lr") length(free(term$unknowns)) else 0L
    found <- if (is.null(statistic)) {
      smooth_test(fit, term)
    } else {
      list(df = df, statistic = statistic)
    }
    c(found, pvalue = pchisq(found$statistic, found$rank %||% df, lower.tail = FALSE))
  }))
}

# Wald's statistic for those coefficients all being zero.
zero_statistic <- function(fit, names) {
  if (length(names) == 0L) {
    return(0)
  }
  z <- fit$params[names] / fit$se[names]
  sum(
    z * (invert_information(coefficient_covariance(fit, names) / tcrossprod(fit$se[names])) %*% z)
  )
}

# On the curve's leading directions, as many as its effective degrees of freedom: the penalty has
# all but removed the others.
smooth_test <- function(fit, term) {
  root <- qr.R(qr(term$matrix, tol = 0))
  covariance <- root %*% tcrossprod(coefficient_covariance(fit, term$coefficients), root)
  rank <- min(max(ceiling(term$smooth$edf - 0.05), 1), nrow(root))
  statistic <- NaN
  if (all(is.finite(covariance))) {
    parts <- eigen(covariance, symmetric = TRUE)
    statistic <- sum(
      (crossprod(
        parts$vectors, root %*% fit$params[term$coefficients]
      )^2 / parts$values)[seq_len(rank)]
    )
  }
  list(df = term$smooth$edf, rank = rank, statistic = statistic)
}

#' The predicted effect of each batch
#'
#' @param fit A fit from [fit()] with `(1 | batch)` in its formula.
#' @return A data frame with each `batch`, its `effect` on the location's linear predictor, which is
#'   the mean given the data, and the standard deviation `sd` about that.
#' @examples
#' etch <- load_dataset("etch_rate")
#' etch$run <- rep(1:5, 4)
#' batch_effects(suppressWarnings(fit(etch_rate ~ log(power) + (1 | run), "lognormal", data =
#' etch)))
#' @export
batch_effects <- function(fit) {
  check_fit(fit)
  group <- fit$design$recipes$location[["group"]] %||%
    stop_argument("This fit has no random intercept, such as (1 | batch), in its formula.")
  data.frame(batch = group$levels, effect = group$effects, sd = group$errors)
}
