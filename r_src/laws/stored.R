# A distribution holds functions, and those that version 0.1.0 stored with `saveRDS` call on code
# that has since changed. They are made afresh when they are asked for.

#' @export
`$.pybsr_distribution` <- function(x, name) { # nolint: object_name_linter.
  x[[name, exact = FALSE]]
}

#' @export
`[[.pybsr_distribution` <- function(x, i, ...) { # nolint: object_name_linter.
  fields <- unclass(x)
  if (is.null(attr(x, "format")) && is.function(fields[[i, ...]])) {
    family <- renewed_family(get("family", environment(fields$pdf)))
    fields <- unclass(new_distribution(family, fields$params))
  }
  fields[[i, ...]]
}

# A user's kernel is rebuilt from its log-density.
renewed_family <- function(family) {
  if (family$name %in% reserved_families) {
    return(get_family(family$name))
  }
  old <- family$kernel$inner %||% family$kernel
  parameters <- lapply(old$parameters, function(one) new_parameter(one$name, one$lower, one$upper))
  kernel <- new_kernel(old$name, old$logpdf, parameters, old$symmetric, tails = old$tails)
  link <- if (family$link$curved) link_bs() else link_log()
  new_family(family$name, link, if (is.null(family$kernel$inner)) kernel else kernel_sinh(kernel))
}
