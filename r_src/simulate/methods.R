# The estimators and tests of a study. Each is a list with `main` ("estimate" or "pvalue") and
# either the user's function `f` or the `options` of one of ours.

study_methods <- function(estimators, tests, generator) {
  if (length(estimators) + length(tests) == 0L) {
    if (is.function(generator)) {
      stop_argument("A study with its own generator needs 'estimators' or 'tests'.")
    }
    return(list(ml = list(main = "estimate", options = list())))
  }
  methods <- c(named_methods(estimators, study_estimator), named_methods(tests, study_test))
  repeated <- unique(names(methods)[duplicated(names(methods))])
  if (length(repeated)) {
    stop_argument("Two methods are called ", quoted(repeated), ". Give each its own name.")
  }
  methods
}

named_methods <- function(given, declare) {
  if (is.function(given)) given <- list(given)
  methods <- lapply(given, declare)
  labels <- names(given) %||% character(length(given))
  unnamed <- !nzchar(labels)
  labels[unnamed] <- vapply(methods[unnamed], function(method) {
    method$options$test %||% method$options$family %||% method$main
  }, "")
  setNames(methods, labels)
}

study_estimator <- function(estimator) {
  if (is.function(estimator)) {
    return(list(main = "estimate", f = estimator))
  }
  options <- fit_options(estimator, c("method", "information", "extra", "interval"))
  check_choice(options$interval %||% "wald", c("wald", "profile", "bootstrap"), "interval")
  if (identical(options$method, "bayes")) {
    check_option_names(options, c("family", "fixed", "method"))
  }
  list(main = "estimate", options = options)
}

fit_options <- function(options, others = NULL) {
  if (!is.list(options)) options <- list(family = options)
  check_option_names(options, c("family", "fixed", others))
  family <- get_family(options$family)
  options$fixed <- check_values(options$fixed, family$parameters, "'fixed'")
  options
}

check_option_names <- function(options, allowed) {
  for (name in names(options) %||% "") check_choice(name, allowed, "option")
}

study_test <- function(test) {
  if (is.function(test)) {
    return(list(main = "pvalue", f = test))
  }
  kind <- check_choice(if (is.list(test)) test$test else test, c("lr", "gof"), "test")
  options <- if (kind == "lr") {
    check_option_names(test, c("test", "null", "alternative"))
    list(null = fit_options(test$null), alternative = fit_options(test$alternative))
  } else {
    fit_options(test, c("test", "replicates"))
  }
  options$test <- kind
  list(main = "pvalue", options = options)
}

apply_method <- function(method, data, scenario, study, count) {
  if (is_by_block(method$f)) {
    return(as_outcome(method$f(data, scenario), method$main, count))
  }
  options <- method$options
  f <- if (!is.null(method$f)) {
    function(x) method$f(x, scenario)
  } else if (method$main == "pvalue") {
    function(x) run_named_test(x, options)
  } else if (identical(options$method, "bayes")) {
    function(x) bayes(x, options$family, fixed = options$fixed)
  } else if ((options$interval %||% "wald") != "wald" || inherits(replicate_at(data, 1L), "Surv")) {
    options$family <- fitted_family(method, study, scenario)$name
    function(x) fit_with(x, options)
  }
  if (is.null(f)) {
    family <- fitted_family(method, study, scenario)
    return(as_outcome(fit_block(family, data, options, study), "estimate", count))
  }
  outcome_by_replicate(function(x) {
    value <- f(x)
    switch(class(value)[1L],
      pybsr_fit = fit_values(value, options$interval, study),
      pybsr_posterior = posterior_values(value, study$level),
      value
    )
  }, data, method$main, count)
}

fitted_family <- function(method, study, scenario) {
  get_family(method$options$family %||% generating_law(study, scenario)$family)
}

estimation_options <- function(options) {
  options[intersect(c("fixed", "method", "information", "extra"), names(options))]
}

fit_with <- function(x, options) {
  do.call(fit, c(list(quote(x), options$family), estimation_options(options)))
}

fit_block <- function(family, data, options, study) {
  if (!is.matrix(data)) {
    if (!all(vapply(data, is.numeric, TRUE))) {
      stop_argument("To fit a family by name, the generator must return a vector of numbers.")
    }
    longest <- max(lengths(data))
    data <- matrix(unlist(lapply(data, function(x) as.double(x)[seq_len(longest)])), longest)
  }
  fits <- do.call(estimate_many, c(list(family, quote(data)), estimation_options(options)))
  free <- fits$params[, setdiff(colnames(fits$params), names(options$fixed)), drop = FALSE]
  c(
    list(estimate = cbind(free, fitted_quantiles(family, fits$params, study$quantiles))),
    fits[c("se", "status", "message")], wald_bounds(family, free, fits$se, study$level)
  )
}

wald_bounds <- function(family, estimate, se, level) {
  bounds <- list(lower = se, upper = se)
  for (name in colnames(se)) {
    ends <- bounded_wald(
      family$parameters[[name]], rep(estimate[, name], each = 2L), rep(se[, name], each = 2L),
      qnorm((1 + level) / 2)
    )
    bounds$lower[, name] <- ends[c(TRUE, FALSE)]
    bounds$upper[, name] <- ends[c(FALSE, TRUE)]
  }
  bounds
}

fit_values <- function(fit, interval, study) {
  values <- list(
    estimate = fit$params[c(names(fit$se), fit$chosen)], se = fit$se, status = fit$status,
    message = fit$message
  )
  if (is.null(fit$design)) {
    quantiles <- fitted_quantiles(get_family(fit$family), t(fit$params), study$quantiles)
    values$estimate <- cbind(t(values$estimate), quantiles)
  }
  if (is_usable(fit$status)) {
    bounds <- as.matrix(confint(fit, level = study$level, method = interval %||% "wald"))
    values$lower <- setNames(bounds[, 1L], rownames(bounds))
    values$upper <- setNames(bounds[, 2L], rownames(bounds))
  }
  values
}

# A posterior that the sampler doubts is a failure, since its draws may mean nothing.
posterior_values <- function(posterior, level) {
  draws <- parameter_draws(posterior)
  end <- function(p) vapply(draws, quantile, 0, p, names = FALSE)
  list(
    estimate = colMeans(draws), se = vapply(draws, sd, 0), lower = end((1 - level) / 2),
    upper = end((1 + level) / 2), status = if (length(posterior$doubts)) "failed" else "converged",
    message = paste(posterior$doubts, collapse = " ")
  )
}

# A row for each row of `params`, and a column such as q0.1 for each probability.
fitted_quantiles <- function(family, params, probabilities) {
  if (is.null(probabilities)) {
    return(NULL)
  }
  values <- matrix(NaN, nrow(params), length(probabilities))
  colnames(values) <- paste0("q", probabilities)
  for (i in which(rowSums(!is.finite(params)) == 0)) {
    values[i, ] <- law_quantile(family, params[i, ], probabilities)
  }
  values
}

run_named_test <- function(x, options) {
  if (options$test == "lr") {
    fits <- list(fit_with(x, options$null), fit_with(x, options$alternative))
  } else {
    fits <- list(fit_with(x, options))
  }
  statuses <- vapply(fits, function(fit) match(fit$status, outcome_statuses()), 0L)
  worst <- fits[[which.max(statuses)]]
  pvalue <- if (!is_usable(worst$status)) {
    NaN
  } else if (options$test == "lr") {
    lr_test(fits[[1L]], fits[[2L]])$pvalue
  } else {
    table <- gof(fits[[1L]], replicates = options$replicates %||% 199, workers = 1)
    setNames(table$pvalue, rownames(table))
  }
  list(pvalue = pvalue, status = worst$status, message = worst$message)
}

# True values by target. Two families share the meaning of their link's parameters only.
true_values <- function(study, method, scenario) {
  values <- unlist(Filter(is.numeric, scenario))
  law <- generating_law(study, scenario)
  if (!is.null(law)) {
    fitted <- fitted_family(method, study, scenario)
    if (fitted$name != law$family$name) {
      same <- intersect(names(fitted$link$parameters), names(law$family$link$parameters))
      values <- values[intersect(same, names(values))]
    }
    quantiles <- fitted_quantiles(law$family, t(law$params), study$quantiles)
    values[colnames(quantiles)] <- quantiles
  }
  if (!is.null(study$truth)) {
    given <- unlist(study$truth(scenario))
    if (!is.numeric(given) || is.null(names(given))) {
      stop_argument("'truth' must return numbers named as the targets are.")
    }
    values[names(given)] <- given
  }
  c(numeric(), values)
}
