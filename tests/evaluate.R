# Sourced among pybsr's R functions, so that a test can reach them and R's other packages.
evaluate_for_test <- function(code, values) {
  eval(parse(text = code), values, environment(get_family))
}
NULL
