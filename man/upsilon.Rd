% Made from r_src/ by `make r-docs`, with roxygen2 7.2.3
\name{upsilon}
\alias{upsilon}
\title{The Upsilon statistic}
\usage{
upsilon(fit)
}
\arguments{
\item{fit}{A result of \code{\link[=fit]{fit()}}.}
}
\value{
A number; \code{NaN} if no observation is exact.
}
\description{
The mean distance between a fit's sorted quantile residuals and the expected order statistics
of a normal sample (Vanegas and Paula, 2016). Smaller is better. With censoring or late entry
the mean is over the exact observations, each at its expected rank among all the units.
}
\examples{
upsilon(fit(load_dataset("carbon_fibres")$stress, "log_t"))
}
