# The levels and contrasts of the factors in a formula.

learn_factor <- function(value, position, label) {
  own <- attr(value, "contrasts")
  present <- if (is.factor(value)) droplevels(value) else factor(value)
  if (nlevels(present) < 2L) {
    stop_data(
      "'", label, "' has only the level ", quoted(from_native(levels(present))),
      ", so its effect cannot be estimated. Take it out of the formula."
    )
  }
  coding <- if (!is.null(own) && nlevels(present) == nlevels(value)) {
    contrasts(value)
  } else if (is.ordered(value)) {
    contr.poly(nlevels(present))
  } else {
    contr.treatment(levels(present))
  }
  list(
    position = position, levels = from_native(levels(present)), contrasts = as.vector(coding),
    suffixes = from_native(colnames(coding) %||% as.character(seq_len(ncol(coding))))
  )
}

coded_factor <- function(value, known, label) {
  coded <- known_levels(value, known$levels, label)
  attr(coded, "contrasts") <- matrix(
    known$contrasts, nlevels(coded),
    dimnames = list(levels(coded), to_native(known$suffixes))
  )
  coded
}

known_levels <- function(value, levels, label, ordered = FALSE) {
  codes <- match(as.character(value), to_native(levels))
  if (is.numeric(value)) {
    # The level "1.0" is the number 1.
    by_number <- match(value, suppressWarnings(as.numeric(levels)), incomparables = c(NA, NaN))
    codes <- ifelse(is.na(codes), by_number, codes)
  }
  unseen <- which(is.na(codes) & !is.na(value))
  if (length(unseen)) {
    stop_data(
      "'", label, "' has the level ", quoted(from_native(as.character(value[unseen[1L]]))),
      " in row ", unseen[1L], ", which the fit has not seen. Its levels are ",
      quoted(utils::head(levels, 20L)), if (length(levels) > 20L) " and more", ".",
      row = unseen[1L]
    )
  }
  structure(codes, levels = to_native(levels), class = c(if (ordered) "ordered", "factor"))
}
