% Made from r_src/ by `make r-docs`, with roxygen2 7.2.3
\name{predict.pybsr_average}
\alias{predict.pybsr_average}
\alias{quantile.pybsr_average}
\title{Predict from an average of families}
\usage{
\method{predict}{pybsr_average}(
  object,
  newdata = NULL,
  kind = "quantile",
  p = NULL,
  times = NULL,
  level = 0.95,
  side = "both",
  age = NULL,
  ...,
  type = NULL,
  interval = "confidence"
)

\method{quantile}{pybsr_average}(x, probs = 0.5, level = 0.95, newdata = NULL, ...)
}
\arguments{
\item{object, x}{A result of \code{\link[=average]{average()}}.}

\item{newdata}{A data frame of covariates. The default is the rows that were fitted.}

\item{kind}{\code{"quantile"}, \code{"survival"}, \code{"cdf"}, \code{"hazard"} or \code{"mean"}.}

\item{p, probs}{Probabilities of failure, for quantiles. The default is the median.}

\item{times}{Ages, for \code{"survival"}, \code{"cdf"} and \code{"hazard"}.}

\item{level}{The confidence level, or \code{NA} for no intervals.}

\item{side}{\code{"both"}, or \code{"lower"} or \code{"upper"} for a one-sided bound at \code{level}. The other end
is then the end of the quantity's range.}

\item{age}{An age that the unit is known to have reached. Times, quantiles and the mean are still
total ages, so the life left is the answer less \code{age}.}

\item{...}{For \code{quantile()}, \code{side} and \code{age}.}

\item{type}{R's usual name for \code{kind}. \code{"response"} is the mean.}

\item{interval}{\code{"confidence"}, \code{"none"}, or \code{"prediction"} for the interval that holds a new
unit's value. That includes the doubt about the parameters, as \code{\link[=forecast]{forecast()}} does.}
}
\value{
A data frame with a line for each \code{row} and each \code{p} or \code{time}: \code{estimate}, which is the
median of the pooled posterior, \code{lower} and \code{upper}.
}
\description{
Predict from an average of families
}
\examples{
answer <- average(load_dataset("carbon_fibres")$stress)
quantile(answer, 0.1, side = "lower")
predict(answer, kind = "survival", times = 3, age = 2)
}
