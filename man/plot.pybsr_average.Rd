% Made from r_src/ by `make r-docs`, with roxygen2 7.2.3
\name{plot.pybsr_average}
\alias{plot.pybsr_average}
\title{Plot the weights of an average}
\usage{
\method{plot}{pybsr_average}(x, ...)
}
\arguments{
\item{x}{A result of \code{\link[=average]{average()}}.}

\item{...}{Passed to \code{\link[=plot.default]{plot.default()}}, such as \code{main} or \code{xlim}.}
}
\value{
\code{x}, invisibly.
}
\description{
Plot the weights of an average
}
\examples{
plot(average(load_dataset("carbon_fibres")$stress))
}
