% Made from r_src/ by `make r-docs`, with roxygen2 7.2.3
\name{plot.pybsr_posterior}
\alias{plot.pybsr_posterior}
\title{Plot a posterior}
\usage{
\method{plot}{pybsr_posterior}(x, kind = "overview", ..., names = NULL)
}
\arguments{
\item{x}{A result of \code{\link[=bayes]{bayes()}}.}

\item{kind}{\code{"trace"} for each parameter's chains, \code{"posterior"} for its histogram, \code{"overview"}
for the two side by side, or \code{"pairs"} for the draws of each two parameters.}

\item{...}{Passed to \code{\link[=plot.default]{plot.default()}}, such as \code{main} or \code{xlim}.}

\item{names}{The parameters to show. The default is the first six.}
}
\value{
\code{x}, invisibly.
}
\description{
Plot a posterior
}
\examples{
plot(bayes(load_dataset("carbon_fibres")$stress, "bs", seed = 1))
}
