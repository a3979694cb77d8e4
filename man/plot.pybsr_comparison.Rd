% Made from r_src/ by `make r-docs`, with roxygen2 7.2.3
\name{plot.pybsr_comparison}
\alias{plot.pybsr_comparison}
\title{Plot a ranking of families}
\usage{
\method{plot}{pybsr_comparison}(x, ...)
}
\arguments{
\item{x}{A result of \code{\link[=compare]{compare()}}.}

\item{...}{Passed to \code{\link[=plot.default]{plot.default()}}, such as \code{main} or \code{xlim}.}
}
\value{
\code{x}, invisibly.
}
\description{
Each ranked family's AIC above the best. The dotted line is at 2, within which families fit
about equally well. An open point is a fit on the boundary.
}
\examples{
plot(compare(load_dataset("carbon_fibres")$stress, c("bs", "slap_bs", "weibull")))
}
