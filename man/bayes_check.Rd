% Made from r_src/ by `make r-docs`, with roxygen2 7.2.3
\name{bayes_check}
\alias{bayes_check}
\title{Posterior predictive checks}
\usage{
bayes_check(posterior, replicates = 1000, seed = NULL)
}
\arguments{
\item{posterior}{A result of \code{\link[=bayes]{bayes()}}.}

\item{replicates}{The number of replicate samples, each from one posterior draw.}

\item{seed}{A whole number, or \code{NULL} to draw from R's own stream.}
}
\value{
A data frame with each \code{statistic}, its mean for the \code{observed} and the \code{replicated}
residuals, and \code{pvalue}: the share of replicates in which it is at least the observed. A value
near 0 or 1 shows a feature of the data that the model misses.
}
\description{
Under each of many draws, the data are turned into normal quantile residuals and compared with
the residuals of a replicate sample. So the same statistics serve with covariates, late entry
and censoring; a censored unit's residual is drawn from its interval.
}
\examples{
post <- bayes(load_dataset("carbon_fibres")$stress, "bs", seed = 1)
bayes_check(post, replicates = 200, seed = 1)
}
