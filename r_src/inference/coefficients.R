# A fit's parameters and terms, as tables.

# Wald's z tests zero, and so is NaN for a parameter that cannot be zero or is not estimated. The
# interval is that of `confint(method = "wald")`.
coefficient_table <- function(fit, level = 0.95) {
  radius <- qnorm((1 + check_coverage(level)) / 2)
  estimate <- fit$params
  parameters <- model_of(fit)$parameters[names(estimate)]
  se <- as.double(fit$se[match(names(estimate), names(fit$se))])
  se[is.na(se)] <- NaN
  signed <- vapply(parameters, function(one) one$lower < 0 && one$upper > 0, TRUE)
  z <- ifelse(signed, estimate / se, NaN)
  ends <- mapply(bounded_wald, parameters, estimate, se, radius)
  data.frame(
    name = names(estimate), estimate = unname(estimate), se = se, z = unname(z),
    pvalue = unname(2 * pnorm(-abs(z))), lower = ends[1L, ], upper = ends[2L, ],
    row.names = names(estimate)
  )
}

# Each term of each formula: its `label`, its `coefficients`, those of the interactions `above` it,
# the `unknowns` that only it holds, and its `smooth`, if it is one.
model_terms <- function(fit) {
  family <- get_family(fit$family)
  design <- design_of(fit)
  sides <- parameter_designs(family, design)
  unlist(lapply(names(sides), function(name) {
    recipe <- design$recipes[[sides[[name]]$key]]
    terms <- terms(as_formula(read_code(recipe$formula), baseenv()))
    labels <- from_native(attr(terms, "term.labels"))
    holds <- attr(terms, "factors") > 0
    assign <- recipe$assign %||% assign_by_name(recipe$columns, holds)
    columns <- colnames(sides[[name]]$columns)
    alone <- sides[[name]]$key == "location" && length(parts_of(family)) == 1L
    lapply(seq_along(labels), function(i) {
      above <- setdiff(which(colSums(holds & holds[, i]) == sum(holds[, i])), i)
      used <- function(these) from_native(all.vars(str2expression(c("1", colnames(holds)[these]))))
      list(
        label = paste0(if (!alone) paste0(name, ":"), labels[i]),
        coefficients = columns[assign == i],
        above = columns[assign %in% above],
        matrix = sides[[name]]$columns[, assign == i, drop = FALSE],
        unknowns = setdiff(intersect(used(i), names(recipe[["unknowns"]])), used(-c(i, above))),
        smooth = Find(function(one) all(assign[one$columns] == i), recipe$smooths)
      )
    })
  }), recursive = FALSE)
}

# Version 0.1.0 did not keep `assign`. A column's name is made of those of its term's variables.
assign_by_name <- function(columns, holds) {
  variables <- from_native(rownames(holds))
  vapply(columns, function(column) {
    found <- vapply(seq_len(ncol(holds)), function(i) {
      own <- variables[holds[, i]]
      parts <- paste0(":", column)
      if (all(vapply(paste0(":", own), grepl, TRUE, parts, fixed = TRUE))) sum(nchar(own)) else 0L
    }, 0L)
    which.max(c(0.5, found)) - 1L
  }, 0L, USE.NAMES = FALSE)
}

# Each smooth on a grid, with a pointwise band. It is on its predictor's scale, and centred.
smooth_curves <- function(fit, level = 0.95) {
  radius <- qnorm((1 + check_coverage(level)) / 2)
  design <- design_of(fit)
  smooths <- design_smooths(design)
  if (length(smooths) == 0L) {
    stop_argument("This fit has no smooth, such as s(x), in its formulas.")
  }
  do.call(rbind, lapply(smooths, function(smooth) {
    recipe <- design$recipes[[smooth$side]]
    if (isTRUE(design$untrusted)) check_pure(recipe)
    table <- lapply(as.list(read_code(recipe$variables[smooth$position]))[3:4], eval, baseenv())
    x <- seq(min(table[[1L]]), max(table[[1L]]), length.out = 100L)
    basis <- spline_table(x, table[[1L]], table[[2L]])
    names <- recipe$columns[smooth$columns]
    estimate <- drop(basis %*% fit$params[names])
    se <- sqrt(rowSums((basis %*% coefficient_covariance(fit, names)) * basis))
    data.frame(
      term = sub("\\.1$", "", names[1L]), variable = smooth$variable, edf = smooth$edf, x = x,
      estimate = estimate, lower = estimate - radius * se, upper = estimate + radius * se
    )
  }))
}

coefficient_covariance <- function(fit, names) {
  place <- match(names, names(fit$se))
  matrix(fit$vcov, length(fit$se))[place, place, drop = FALSE]
}

# The estimates of the unknowns that a formula subtracts from the covariate `stress`, as it does a
# fatigue limit.
stress_limits <- function(fit, stress) {
  subtracted <- function(code) {
    if (is.call(code)) {
      is_difference <- is_call_to(code, "-") && length(code) == 3L && is.name(code[[3L]])
      is_limit <- is_difference && identical(code[[2L]], as.name(to_native(stress)))
      own <- if (is_limit) as.character(code[[3L]])
      c(own, unlist(lapply(as.list(code)[-1L], subtracted)))
    }
  }
  recipe <- fit$design$recipes$location
  names <- from_native(as.character(subtracted(read_code(recipe$formula))))
  fit$params[intersect(names(recipe[["unknowns"]]), names)]
}
