# R's default methods for these generics answer NULL, or a meaningless number, for a list that has
# no such field. Every result refuses those that it has no method for.

silent_generics <- c("coef", "fitted", "residuals", "deviance", "df.residual", "weights", "sigma")

result_classes <- paste0("pybsr_", c(
  "fit", "posterior", "average", "comparison", "lr_test", "anova", "matrix_fit", "matrix_test",
  "distribution", "matrix_distribution", "reproduction"
))

# By method name. The weights of an average are its own field.
refusing_methods <- function() {
  cells <- expand.grid(generic = silent_generics, class = result_classes, stringsAsFactors = FALSE)
  names <- paste(cells$generic, cells$class, sep = ".")
  methods <- Map(function(generic, class) {
    function(object, ...) stop_argument(generic, "() cannot serve a result of class '", class, "'.")
  }, cells$generic, cells$class)
  taken <- c(names(environment(refusing_methods)), "weights.pybsr_average")
  setNames(methods, names)[!names %in% taken]
}

.onLoad <- function(libname, pkgname) { # nolint: object_name_linter.
  register_methods(refusing_methods())
}
