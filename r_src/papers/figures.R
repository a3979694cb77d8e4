# Panels that several papers' figures share.

draw_fitted_densities <- function(x, families, label) {
  fits <- lapply(families, function(family) fit(x, family))
  plot.pybsr_fit(fits[[1L]], "density", others = fits[-1L], xlab = label)
}
