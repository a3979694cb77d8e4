% Made from r_src/ by `make r-docs`, with roxygen2 7.2.3
\name{envelope}
\alias{envelope}
\title{A simulated envelope for the normal QQ plot of the quantile residuals}
\usage{
envelope(fit, level = 0.95, replicates = 199, seed = NULL, workers = NULL)
}
\arguments{
\item{fit}{A result of \code{\link[=fit]{fit()}} or \code{\link[=bayes]{bayes()}}.}

\item{level}{The share of simulated residuals that the band holds at each rank.}

\item{replicates}{The number of simulated samples. With 0, \code{gof} gives only the statistics.}

\item{seed}{A seed, or \code{NULL} to draw one from the session's stream.}

\item{workers}{A number of processes, or \code{NULL} for the session's \code{future} plan. The result does
not depend on it.}
}
\value{
A data frame with a line for each unit, in order of \code{residual}: its \code{row}, the
\code{theoretical} normal quantile, \code{lower}, \code{median}, \code{upper}, and whether it is \code{censored}.
}
\description{
The band is pointwise, and comes from the same bootstrap as \code{\link[=gof]{gof()}}. A posterior's residuals are
those at its medians. Its band is that of standard normal samples, which makes no allowance for
estimation and so is wider.
}
\examples{
head(envelope(fit(load_dataset("carbon_fibres")$stress, "bs"), replicates = 39, seed = 1))
}
