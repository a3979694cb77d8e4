% Made from r_src/ by `make r-docs`, with roxygen2 7.2.3
\name{profile.pybsr_fit}
\alias{profile.pybsr_fit}
\title{The profile log-likelihood of one parameter}
\usage{
\method{profile}{pybsr_fit}(fitted, name, values = NULL, ...)
}
\arguments{
\item{fitted}{A fit from \code{\link[=fit]{fit()}}.}

\item{name}{An estimated parameter.}

\item{values}{Where to hold it. The default spans its 99.9\% interval.}

\item{...}{Not used.}
}
\value{
A data frame with \code{value}, \code{loglik}, and \code{relative}, which is \code{loglik} less its maximum.
For a penalised fit both include the penalty.
}
\description{
The profile log-likelihood of one parameter
}
\examples{
head(profile(fit(load_dataset("carbon_fibres")$stress, "bs"), "alpha"))
}
