#' Names that no other package masks
#'
#' Each is the function of the same name without the prefix. They work whether pybsr was installed
#' or sourced.
#'
#' 'generics', which 'tidymodels' attaches, has its own `fit()` and `forecast()`. Those pass our
#' calls on to us, unless another package has a method for the first argument's class. The
#' `compare()` of 'loo' and 'testthat', the `envelope()` of 'boot' and the `membership()` of
#' 'igraph' cannot, so use these names beside them.
#'
#' @usage NULL
#' @seealso [fit()], [compare()], [forecast()], [envelope()], [membership()]
#' @examples
#' pybsr_compare(load_dataset("carbon_fibres")$stress, c("bs", "weibull"))
#' @export
pybsr_fit <- fit

#' @rdname pybsr_fit
#' @usage NULL
#' @export
pybsr_compare <- compare

#' @rdname pybsr_fit
#' @usage NULL
#' @export
pybsr_forecast <- forecast

#' @rdname pybsr_fit
#' @usage NULL
#' @export
pybsr_envelope <- envelope

#' @rdname pybsr_fit
#' @usage NULL
#' @export
pybsr_membership <- membership

# Methods for the generics of 'generics' that mask our verbs, by method name. A method of `fit` is
# the verb itself, so that it sees the user's call and frame.
unmasking_methods <- function() {
  names <- c(
    paste0("fit.", c("numeric", "character", "formula", "Surv")),
    paste0("forecast.pybsr_", c("fit", "posterior", "average"))
  )
  setNames(mget(sub("\\..*", "", names), environment(unmasking_methods)), names)
}
