# R's default methods for these generics answer NULL, a meaningless number or an obscure error for a
# list that has no such field. A result refuses those that it has no method for.

silent_generics <- c(
  "coef", "fitted", "residuals", "deviance", "df.residual", "weights", "sigma", "update", "formula",
  "terms", "model.frame", "model.matrix", "drop1"
)

result_classes <- paste0("pybsr_", c(
  "fit", "posterior", "average", "comparison", "lr_test", "anova", "matrix_fit", "matrix_test",
  "distribution", "matrix_distribution", "reproduction"
))

# By method name. The weights of an average are its own field.
refusing_methods <- function() {
  cells <- expand.grid(generic = silent_generics, class = result_classes, stringsAsFactors = FALSE)
  names <- paste(cells$generic, cells$class, sep = ".")
  methods <- Map(function(generic, class) {
    function(...) stop_argument(generic, "() cannot serve a result of class '", class, "'.")
  }, cells$generic, cells$class)
  taken <- c(names(environment(refusing_methods)), "weights.pybsr_average")
  setNames(methods, names)[!names %in% taken]
}

.onLoad <- function(libname, pkgname) { # nolint: object_name_linter.
  register_methods(refusing_methods())
  home <- environment(refusing_methods)
  methods <- c(mget(Filter(is_method_name, names(home)), home), unmasking_methods())
  for (package in unique(foreign_generics)) {
    register_on_load(package, methods)
  }
}
