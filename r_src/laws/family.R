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
  named <- is.character(family) && length(family) == 1L && nzchar(family)
  found <- if (named) built_families[[family]]
  if (is.null(found)) {
    check_choice(family, declared_families(), "family")
    found <- get(paste0("family_", family))()
    built_families[[family]] <- found
  }
  found
}

builtin_families <- function() {
  names <- ls(environment(builtin_families), pattern = "^family_", sorted = FALSE)
  sort(substring(names, 8L), method = "radix")
}

# With those that the user has added.
declared_families <- function() {
  union(builtin_families(), sort(names(built_families), method = "radix"))
}

#' List the families
#'
#' @return A data frame with each family's name, title, link, parameters and fitting methods.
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
  families <- if (identical(families, "all")) declared_families() else unique(families %||% default)
  by_name(lapply(families, get_family))
}

# A link whose checks of the data suit all of `families`.
common_link <- function(families) {
  if (any(vapply(families, function(one) one$link$logged, TRUE))) link_log() else link_identity()
}

available_methods <- function(family) {
  c("auto", "newton", "lbfgsb", names(family$methods))
}

kernel_par <- function(family, params) {
  as.list(params)[names(family$kernel$parameters)]
}
