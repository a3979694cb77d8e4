% Made from r_src/ by `make r-docs`, with roxygen2 7.2.3
\name{forecast}
\alias{forecast}
\title{Forecast failures among the survivors}
\usage{
forecast(object, horizon, level = 0.95, side = "both")
}
\arguments{
\item{object}{A result of \code{\link[=fit]{fit()}}, \code{\link[=bayes]{bayes()}} or \code{\link[=average]{average()}}.}

\item{horizon}{How much longer every survivor runs: one or more times.}

\item{level}{The probability that the interval holds the count.}

\item{side}{\code{"both"}, or \code{"lower"} or \code{"upper"} for a one-sided bound at \code{level}. The other end
is then the end of the quantity's range.}
}
\value{
A data frame with a line for each \code{horizon}: the units \code{at_risk}, the expected number of
failures as \code{estimate}, and \code{lower} and \code{upper}.
}
\description{
The survivors are the right-censored units, each at its own age and covariates. The interval is
a prediction interval for the count: it holds both chance and the doubt about the parameters.
For a fit, that doubt is its likelihood under the flat prior of \code{\link[=average]{average()}}.
}
\examples{
stress <- load_dataset("carbon_fibres")$stress
forecast(fit(pmin(stress, 2.5), "weibull", event = stress < 2.5), horizon = c(0.25, 0.5))
}
