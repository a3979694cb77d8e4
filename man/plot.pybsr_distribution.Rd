% Made from r_src/ by `make r-docs`, with roxygen2 7.2.3
\name{plot.pybsr_distribution}
\alias{plot.pybsr_distribution}
\title{Plot a distribution}
\usage{
\method{plot}{pybsr_distribution}(x, kind = "density", ...)
}
\arguments{
\item{x}{A result of \code{\link[=distribution]{distribution()}}.}

\item{kind}{\code{"density"}, \code{"cdf"} or \code{"hazard"}.}

\item{...}{Passed to \code{\link[=plot.default]{plot.default()}}, such as \code{main} or \code{xlim}.}
}
\value{
\code{x}, invisibly.
}
\description{
Plot a distribution
}
\examples{
plot(distribution("bs", alpha = 0.5, beta = 1), "hazard")
}
