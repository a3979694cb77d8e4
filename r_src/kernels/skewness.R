# The three ways to state a skew-normal law's asymmetry: the slant lambda, the correlation
# delta = lambda / sqrt(1 + lambda^2), and the skewness gamma.

half_normal_mean <- sqrt(2 / pi)
skewness_factor <- (4 - pi) / 2
largest_skewness <- skewness_factor * (2 / (pi - 2))^1.5

#' Convert among the skew-normal law's measures of asymmetry
#'
#' Give exactly one of the three.
#'
#' @param gamma Skewness, between -0.99527 and 0.99527.
#' @param delta Correlation, between -1 and 1.
#' @param lambda Slant, any number.
#' @return A list of `gamma`, `delta` and `lambda`.
#' @examples
#' convert_skew(gamma = 0.67)
#' @export
convert_skew <- function(gamma = NULL, delta = NULL, lambda = NULL) {
  given <- Filter(Negate(is.null), list(gamma = gamma, delta = delta, lambda = lambda))
  if (length(given) != 1L) {
    stop_argument("Give exactly one of 'gamma', 'delta' and 'lambda'.")
  }
  limit <- c(gamma = largest_skewness, delta = 1, lambda = Inf)[[names(given)]]
  if (!is.numeric(given[[1]]) || !isTRUE(all(abs(given[[1]]) < limit))) {
    stop_argument(
      "'", names(given), "' must lie strictly between ", format(-limit), " and ", format(limit), "."
    )
  }
  lambda <- lambda %||%
    if (is.null(delta)) centring(gamma)$lambda else delta / sqrt((1 - delta) * (1 + delta))
  list(
    gamma = gamma %||% slant_to_skewness(lambda), delta = delta %||% slant_to_delta(lambda),
    lambda = lambda
  )
}

slant_to_delta <- function(lambda) {
  tanh(asinh(lambda))
}

slant_to_skewness <- function(lambda) {
  shift <- half_normal_mean * slant_to_delta(lambda)
  skewness_factor * (shift / sqrt(1 - shift^2))^3
}

# If z has mean 0, variance 1 and skewness gamma, `shift + stretch * z` is skew-normal(lambda).
# `ratio` is shift / stretch.
centring <- function(gamma) {
  ratio <- sign(gamma) * (abs(gamma) / skewness_factor)^(1 / 3)
  stretch <- 1 / sqrt(1 + ratio^2)
  # 1 - (gamma / largest) ^ (2/3), formed so that it stays positive right up to the limit.
  room <- -expm1(2 / 3 * log1p((abs(gamma) - largest_skewness) / largest_skewness))
  list(
    ratio = ratio, shift = ratio * stretch, stretch = stretch, room = room,
    lambda = ratio / (half_normal_mean * sqrt(room))
  )
}
