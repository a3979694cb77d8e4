% Made from r_src/ by `make r-docs`, with roxygen2 7.2.3
\name{predict.pybsr_fit}
\alias{predict.pybsr_fit}
\alias{quantile.pybsr_fit}
\title{Predict quantiles, survival, hazard or the mean, with intervals}
\usage{
\method{predict}{pybsr_fit}(
  object,
  newdata = NULL,
  kind = "quantile",
  p = NULL,
  times = NULL,
  level = 0.95,
  method = "wald",
  ...,
  side = "both",
  age = NULL,
  type = NULL,
  interval = "confidence"
)

\method{quantile}{pybsr_fit}(x, probs = 0.5, level = 0.95, method = "profile", newdata = NULL, ...)
}
\arguments{
\item{object}{A fit from \code{\link[=fit]{fit()}}.}

\item{newdata}{A data frame of covariates. The default is the rows that were fitted.}

\item{kind}{\code{"quantile"}, \code{"survival"}, \code{"cdf"}, \code{"hazard"} or \code{"mean"}.}

\item{p, probs}{Probabilities of failure, for quantiles. The default is the median.}

\item{times}{Ages, for \code{"survival"}, \code{"cdf"} and \code{"hazard"}.}

\item{level}{The confidence level, or \code{NA} for no intervals.}

\item{method}{\code{"profile"} inverts the likelihood-ratio test. \code{"wald"} uses the standard error on
a scale that has no bounds. \code{"bootstrap"} gives the bias-corrected and accelerated interval.}

\item{...}{For the bootstrap: \code{replicates} (999), \code{seed}, \code{workers}, and \code{resample}, which is
\code{"cases"} or \code{"parametric"}.}

\item{side}{\code{"both"}, or \code{"lower"} or \code{"upper"} for a one-sided bound at \code{level}. The other end
is then the end of the quantity's range.}

\item{age}{An age that the unit is known to have reached. Times, quantiles and the mean are still
total ages, so the life left is the answer less \code{age}.}

\item{type}{R's usual name for \code{kind}. \code{"response"} is the mean.}

\item{interval}{\code{"confidence"}, \code{"none"}, or \code{"prediction"} for the interval that holds a new
unit's value. That includes the doubt about the parameters, as \code{\link[=forecast]{forecast()}} does.}

\item{x}{A fit from \code{\link[=fit]{fit()}}.}
}
\value{
A data frame with a line for each \code{row} and each \code{p} or \code{time}: \code{estimate}, \code{lower} and
\code{upper}. A row with a missing covariate gives \code{NaN}.
}
\description{
Predictions are for a new unit, whatever the entry ages in the data were.
}
\examples{
etch <- fit(etch_rate ~ log(power), "bs", data = load_dataset("etch_rate"))
predict(etch, data.frame(power = c(170, 210)), "survival", times = 600)
quantile(fit(load_dataset("carbon_fibres")$stress, "bs"), c(0.01, 0.1))
}
