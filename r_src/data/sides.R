# A design has a side for each formula: a model matrix under the side's key, any offset under its
# `offset_key`, and a recipe (see design.R). "location" and "spread" serve every part of a family.
# Whatever else it has as numbers is also by row.

side_key <- function(family, name) {
  link <- family$link
  roles <- c(location = link$location, spread = link$spread)
  if (length(parts_of(family)) == 1L && name %in% roles) {
    names(roles)[roles == name]
  } else {
    paste0("of:", name)
  }
}

side_parameter <- function(link, key) {
  if (startsWith(key, "of:")) substring(key, 4L) else link[[key]]
}

offset_key <- function(key) {
  if (key == "location") "offset" else paste0(key, "_offset")
}

design_rows <- function(design, rows) {
  for (part in names(Filter(is.numeric, design))) {
    design[[part]] <- take_rows(design[[part]], rows)
  }
  design
}

# Everything in a design that differs from row to row, side by side; NULL if there is none.
design_columns <- function(design) {
  do.call(cbind, unname(Filter(is.numeric, as.list(design))))
}

# list(key, columns, offset) for each parameter that has covariates, by its name. In a mixture each
# part has coefficients of its own.
parameter_designs <- function(family, design) {
  if (is.null(design)) {
    return(NULL)
  }
  side <- function(key) list(key = key, columns = design[[key]], offset = design[[offset_key(key)]])
  sides <- list()
  for (part in parts_of(family)) {
    for (key in intersect(c("location", if (!is.null(part$link$spread)) "spread"), names(design))) {
      one <- side(key)
      if (nzchar(part$suffix)) {
        bare <- sub(if (key == "spread") "^[^:]*:" else "^", "", colnames(one$columns))
        colnames(one$columns) <- paste0(part$link[[key]], ":", bare, recycle0 = TRUE)
      }
      sides[[part$link[[key]]]] <- one
    }
  }
  own <- names(family$parameters)[paste0("of:", names(family$parameters)) %in% names(design)]
  sides[own] <- lapply(paste0("of:", own, recycle0 = TRUE), side)
  Filter(function(one) !is.null(one$columns), sides)
}

# Each observation's times and covariates, as a row.
observation_columns <- function(sample, design) {
  cbind(do.call(cbind, unname(sample[time_fields])), design_columns(design))
}

# list(sample, design) with equal observations merged into weights, and sorted. What is worked out
# from it cannot depend on the order of the rows, or on whether counts were written out.
distinct_observations <- function(sample, design) {
  columns <- observation_columns(sample, design)
  first <- first_equal_rows(columns)
  rows <- which(first == seq_along(first))
  weights <- as.vector(rowsum(sample$weights %||% rep(1, length(first)), first))
  sorted <- do.call(order, lapply(seq_len(ncol(columns)), function(j) columns[rows, j]))
  rows <- rows[sorted]
  list(
    sample = sample_rows(sample, rows, if (any(weights != 1)) weights[sorted]),
    design = design_rows(design, rows)
  )
}

# The family's own parameters as a list, with a value for each row of `design` where they have
# covariates. It serves as `params` in `law_logpdf()` and its like. `params` may be a list of draws,
# which then vary fastest.
row_params <- function(family, params, design = NULL) {
  values <- as.list(params)
  design <- design_at(design, values)
  if (!is.null(design$effect)) design$offset <- (design$offset %||% 0) + design$effect
  if (!is.null(family$random)) {
    values[[family$random]] <- values[[family$random]] * (design[["group"]] == 0)
  }
  sides <- parameter_designs(family, design)
  for (name in names(sides)) {
    side <- sides[[name]]
    coefficients <- do.call(cbind, values[colnames(side$columns)])
    linear <- if (length(coefficients)) as.vector(tcrossprod(coefficients, side$columns)) else 0
    if (!is.null(side$offset)) {
      linear <- linear + across(side$offset, max(lengths(params), 1L))
    }
    values[[name]] <- within_range(regressed_parameter(family$parameters[[name]]), linear)
  }
  values[names(family$parameters)]
}

# What a design has beyond linear terms, in words.
design_extras <- function(design) {
  c(
    cluster = if (!is.null(design[["cluster"]])) "cluster()",
    group = if (!is.null(design[["group"]])) "a random intercept",
    smooth = if (length(design_smooths(design))) "a smooth",
    unknown = if (length(design_unknowns(design))) "unknowns"
  )
}

refuse_extras <- function(design, verb, kinds = c("cluster", "group", "smooth", "unknown"),
                          advice = "") {
  found <- design_extras(design)
  found <- found[names(found) %in% kinds]
  if (length(found)) {
    stop_argument(verb, " cannot yet serve a model with ", found[[1L]], ".", advice)
  }
}

# The family whose law a design's rows follow.
predicted_family <- function(family, design) {
  random <- random_name(design)
  if (is.null(random)) family else marginal_family(family, random)
}
