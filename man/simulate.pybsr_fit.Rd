% Made from r_src/ by `make r-docs`, with roxygen2 7.2.3
\name{simulate.pybsr_fit}
\alias{simulate.pybsr_fit}
\title{Simulate lifetimes from a fit}
\usage{
\method{simulate}{pybsr_fit}(object, nsim = 1, seed = NULL, ...)
}
\arguments{
\item{object}{A fit from \code{\link[=fit]{fit()}}.}

\item{nsim}{The number of samples.}

\item{seed}{A seed, or \code{NULL} to draw from the session's stream.}

\item{...}{Not used.}
}
\value{
A data frame with a column for each sample.
}
\description{
There is one lifetime for each unit fitted, at its covariates and beyond its entry age. A row
with weight k gives k of them. They are not censored. Batches get new random effects.
}
\examples{
head(simulate(fit(load_dataset("carbon_fibres")$stress, "bs"), 2, seed = 1))
}
