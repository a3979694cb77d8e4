# A family is a link and a kernel. Any function named `family_<name>` in these sources declares
# one; nothing else needs to know of it.
#
# methods:  the names in `algorithm_catalogue` of its own algorithms, by what users call them.
# shortcut: the name there of a closed form or exact route, which is taken by default.
# information: the kind that standard errors come from when every extra parameter is known.
# nests:   the families that this one contains, each with the values that give it (which may be
#          limits, such as nu = Inf).
# alternative: list(names, convert), another set of parameters that `distribution` accepts.
new_family <- function(name, link, kernel, title = name, methods = character(), shortcut = NULL,
                       information = NULL, nests = list(), alternative = NULL) {
  structure(
    list(
      name = name, title = title, link = link, kernel = kernel,
      parameters = c(link$parameters, kernel$parameters),
      methods = methods, shortcut = shortcut, information = information, nests = nests,
      alternative = alternative
    ),
    class = "pybsr_family"
  )
}

get_family <- function(family) {
  if (inherits(family, "pybsr_family")) {
    return(family)
  }
  named <- is.character(family) && length(family) == 1L && isTRUE(nzchar(family, keepNA = TRUE))
  found <- if (named) built_families[[family]]
  if (is.null(found)) {
    found <- if (named && grepl("+", family, fixed = TRUE)) {
      compound_family(family)
    } else {
      get(paste0("family_", check_family_name(family)))()
    }
    built_families[[family]] <- found
  }
  found
}

check_family_name <- function(family) {
  if (is.data.frame(family)) {
    stop_argument(
      "The second argument is the family, and the data frame goes by name, as in ",
      "fit(y ~ x, \"bs\", data = frame)."
    )
  }
  check_choice(family, declared_families(), "family")
}

builtin_families <- function() {
  names <- ls(environment(builtin_families), pattern = "^family_", sorted = FALSE)
  sort(substring(names, 8L), method = "radix")
}

# With those that the user has added.
declared_families <- function() {
  union(builtin_families(), sort(added_families(), method = "radix"))
}

added_families <- function() {
  intersect(names(added_code), names(built_families))
}

# A user's family is no special case of ours, though it may have the name of one.
nested_families <- function(family) {
  own <- vapply(name_words(names(family$nests)), function(words) {
    any(words %in% setdiff(added_families(), name_words(family$name)[[1L]]))
  }, TRUE)
  family$nests[!own]
}

#' List the families
#'
#' @return A data frame with each family's name, title, link, parameters and fitting methods.
#' @references
#' Birnbaum, Z. W. and Saunders, S. C. (1969). A new family of life distributions. *Journal of
#' Applied Probability* 6, 319-327. \doi{10.2307/3212003}
#'
#' Chaves et al. (2019), on the Birnbaum-Saunders distribution with a centred skew-normal kernel.
#' *Chilean Journal of Statistics*.
#'
#' Vanegas, L. H. and Paula, G. A. (2016). Log-symmetric distributions: statistical properties and
#' parameter estimation. *Brazilian Journal of Probability and Statistics* 30, 196-220.
#'
#' Prentice, R. L. (1974). A log gamma model and its maximum likelihood estimation. *Biometrika* 61,
#' 539-544. \doi{10.1093/biomet/61.3.539}
#' @seealso [fit()] for the links, [distribution()], [add_family()]
#' @examples
#' families()
#' @export
families <- function() {
  all <- lapply(declared_families(), get_family)
  column <- function(f) vapply(all, function(family) toString(f(family)), "")
  data.frame(
    family = column(function(family) family$name),
    title = column(function(family) family$title),
    link = column(function(family) family$link$name),
    parameters = column(function(family) names(family$parameters)),
    methods = column(available_methods)
  )
}

# The families that a user asked for, by name.
chosen_families <- function(families, default) {
  if (!is.null(families) && length(families) == 0L) {
    stop_argument("'families' is empty.")
  }
  if (is.data.frame(families)) check_family_name(families)
  families <- if (identical(families, "all")) declared_families() else unique(families %||% default)
  by_name(lapply(families, get_family))
}

# A link whose checks of the data suit all of `families`.
common_link <- function(families) {
  links <- lapply(families, `[[`, "link")
  link <- if (any(vapply(links, `[[`, TRUE, "logged"))) link_log() else link_identity()
  c(link, list(zeros = any(unlist(lapply(links, `[[`, "zeros")))))
}

available_methods <- function(family) {
  union(c("auto", "newton", "lbfgsb"), c(names(family$methods), "spacings"))
}

# The parameters that are neither a location nor a spread.
shape_parameters <- function(family) {
  taken <- unlist(lapply(parts_of(family), function(part) names(part$link$parameters)))
  family$parameters[!names(family$parameters) %in% taken]
}

kernel_par <- function(family, params) {
  as.list(params)[names(family$kernel$parameters)]
}
