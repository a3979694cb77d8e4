# `Surv()` in a formula. Loading 'survival' takes seconds, so its commonest forms, when nothing is
# amiss in them, are made here. Any other call goes to that package.
quick_surv <- function(time, time2, event, type, ...) {
  given <- !c(missing(time2), missing(event), missing(type))
  parts <- if (!missing(time) && !given[3L] && ...length() == 0L) {
    c(list(time), if (given[1L]) list(time2), if (given[2L]) list(event))
  }
  if (length(parts) > 1L && is_plain_surv(parts)) {
    kind <- if (length(parts) == 2L) "right" else "counting"
    return(structure(do.call(cbind, lapply(parts, as.double)), type = kind, class = "Surv"))
  }
  require_package("survival", "Surv() in a formula")
  call <- match.call()
  call[[1L]] <- quote(survival::Surv)
  eval(call, parent.frame())
}

is_plain_surv <- function(parts) {
  status <- parts[[length(parts)]]
  bare <- vapply(parts, function(one) is.atomic(one) && !is.object(one) && is.null(dim(one)), TRUE)
  all(bare, lengths(parts) == length(status), vapply(parts[-length(parts)], is.numeric, TRUE)) &&
    (is.logical(status) || is.numeric(status) && all(status %in% c(0, 1, NA, NaN))) &&
    (length(parts) == 2L || !any(parts[[1L]] >= parts[[2L]], na.rm = TRUE))
}
