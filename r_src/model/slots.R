# From derivatives in the slots to those in theta. Each coordinate moves its `slot` by its column of
# `carriers`.
onto_coordinates <- function(terms, carriers, slot, order) {
  found <- list(value = terms$value)
  cells <- function(values) {
    unlist(lapply(values, function(one) rep_len(one %||% 0, nrow(carriers))))
  }
  if (order >= 1L) {
    found$gradient <- carriers * cells(terms$first[slot])
  }
  if (order == 2L) {
    pairs <- Map(
      function(j, k) terms$second[[max(j, k)]][[min(j, k)]], slot, rep(slot, each = length(slot))
    )
    found$hessian <- outer_rows(carriers) * cells(pairs)
  }
  found
}

# The `stencil_places` of those of the `slots` that have coordinates.
slot_places <- function(model, eta, members = 1L, slots = seq_along(eta)) {
  Map(function(predictor, x, j) {
    if (predictor$size == 0L || !j %in% slots) {
      NULL
    } else if (is.null(predictor$shape)) {
      stencil_places(x, step = 1e-4 * of_members(predictor$step, members))
    } else {
      stencil_places(x, predictor$shape)
    }
  }, model$predictors, eta, seq_along(eta))
}
