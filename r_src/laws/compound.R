# A compound family is built from others by its name: up to three families, which are mixed, and
# then any of `threshold`, `cure` and `zeros`. In whatever order those are written, its cdf is
#
#   zeros + (1 - zeros) (1 - cure) sum_k share_k F_k(t - threshold)
#
# It has no kernel. Its `parts` are each list(family, link, suffix), where the suffix tells that
# component's parameters apart and the link bears it. Its own link is that of the first.
compound_family <- function(name) {
  words <- name_words(name)[[1L]]
  is_added <- words %in% names(added_parameters()) & seq_along(words) > 1L
  check_compound_name(name, words, is_added)
  families <- lapply(words[!is_added], get_family)
  count <- length(families)
  parts <- Map(function(family, suffix) {
    list(family = family, link = renamed_link(family$link, suffix), suffix = suffix)
  }, families, if (count > 1L) paste0("_", seq_len(count)) else "")
  added <- added_parameters()[names(added_parameters()) %in% words[is_added]]
  shares <- by_name(lapply(sprintf("share_%d", seq_len(count - 1L)), parameter_share))
  own <- lapply(parts, function(part) renamed_parameters(part$family$parameters, part$suffix))
  parameters <- c(unlist(own, recursive = FALSE), shares, added)
  check_compound_parts(name, families, names(added), names(parameters))

  link <- c(parts[[1L]]$link, list(zeros = "zeros" %in% names(added)))
  family <- new_family(name, link, NULL, compound_title(families, names(added)))
  family[c("parameters", "parts", "shares", "added", "nests")] <- list(
    parameters, parts, shares, added, compound_nests(families, names(added))
  )
  family$form <- list(
    logpdf = compound_logpdf, logtail = compound_logtail, quantile = compound_quantile,
    mean = compound_mean
  )
  family
}

name_words <- function(names) {
  lapply(strsplit(paste0(names, " ", recycle0 = TRUE), "+", fixed = TRUE), trimws)
}

# One spelling for the names that mean the same family.
canonical_name <- function(name) {
  words <- name_words(name)[[1L]]
  place <- c(0L, match(words[-1L], names(added_parameters()), 0L))
  paste(words[order(place)], collapse = "+")
}

is_compound <- function(family) {
  is.null(family[["kernel"]])
}

parts_of <- function(family) {
  family$parts %||% list(list(family = family, link = family$link, suffix = ""))
}

# A part's parameters, under its own family's names.
part_params <- function(part, params) {
  names <- names(part$family$parameters)
  setNames(as.list(params)[paste0(names, part$suffix)], names)
}

added_parameters <- function() {
  mass <- function(name, ...) {
    new_parameter(
      name, 0, 1, c(0, 1 - 1e-10), scale_below(), c(TRUE, FALSE),
      plausible = pnorm, ...
    )
  }
  list(
    # Its range in a fit depends on the data: see `bounded_threshold`.
    threshold = new_parameter("threshold", 0, closed = c(TRUE, FALSE)),
    cure = mass("cure", untold = paste(
      "The follow-up is too short to tell units that never fail from a long tail. Follow the",
      "survivors for longer, or fit the family without 'cure'."
    )),
    zeros = mass("zeros")
  )
}

# A threshold lies below `top`, the least value by which a unit is known to have failed.
bounded_threshold <- function(top) {
  scale <- scale_below(top)
  limits <- c(0, 20)
  parameter <- new_parameter(
    "threshold", 0, top[1L], scale_below(top[1L])$from(limits), scale_identity(), c(TRUE, FALSE),
    plausible = function(score) top * pnorm(score),
    pole = "Use method = \"spacings\", whose criterion is bounded there (Cheng and Amin, 1983)."
  )
  replace(parameter, c("scale", "limits"), list(scale, limits))
}

parameter_share <- function(name) {
  new_parameter(name, 0, 1, c(1e-10, 1 - 1e-10), closed = c(TRUE, TRUE), plausible = pnorm)
}

check_compound_name <- function(name, words, is_added) {
  count <- sum(!is_added)
  if (count > 3L || is.unsorted(is_added) || anyDuplicated(words[is_added])) {
    stop_argument(
      "'", name, "' is no family. Name up to three families and then any of 'threshold', 'cure' ",
      "and 'zeros', once each, such as \"weibull+weibull\" or \"bs+threshold+cure\"."
    )
  }
}

check_compound_parts <- function(name, families, added, parameters) {
  logged <- vapply(families, function(family) family$link$logged, TRUE)
  unfit <- intersect(added, c("threshold", "zeros"))
  if (!all(logged) && (any(logged) || length(unfit))) {
    stop_argument(
      "'", name, "' is no family: '", families[[which.min(logged)]]$name, "' takes values of ",
      "either sign, and ", quoted(c(unfit, families[[which.max(logged)]]$name)[1L]),
      " is for positive ones."
    )
  }
  if (anyDuplicated(parameters)) {
    twice <- parameters[anyDuplicated(parameters)]
    stop_argument("'", name, "' would have two parameters named '", twice, "'.")
  }
}

compound_title <- function(families, added) {
  listed <- function(words) sub(", ([^,]*)$", " and \\1", toString(words))
  titles <- vapply(families, `[[`, "", "title")
  words <- c(threshold = "a threshold", cure = "a cure fraction", zeros = "a mass at zero")
  paste0(
    if (length(titles) > 1L) paste("Mixture of", paste(titles, collapse = " and ")) else titles,
    if (length(added)) paste(" with", listed(words[added]))
  )
}

title_of <- function(family) {
  get_family(family)$title
}

# Each addition can vanish, a component can lose its share, and a lone one can be a simpler family.
compound_nests <- function(families, added) {
  names <- vapply(families, `[[`, "", "name")
  count <- length(names)
  named <- function(values, words) setNames(list(values), paste(words, collapse = "+"))
  without <- lapply(added, function(one) named(setNames(0, one), c(names, setdiff(added, one))))
  fewer <- if (count == 1L) {
    nests <- nested_families(families[[1L]])
    Map(function(values, name) named(values, c(name, added)), nests, names(nests))
  } else {
    lapply(rev(seq_len(count)), function(k) {
      share <- setNames(as.double(k == count), paste0("share_", min(k, count - 1L)))
      named(share, c(names[-k], added))
    })
  }
  unlist(unname(c(without, fewer)), recursive = FALSE)
}
