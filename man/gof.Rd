% Made from r_src/ by `make r-docs`, with roxygen2 7.2.3
\name{gof}
\alias{gof}
\title{Test goodness of fit}
\usage{
gof(fit, replicates = 999, seed = NULL, workers = NULL)
}
\arguments{
\item{fit}{A fit from \code{\link[=fit]{fit()}}.}

\item{replicates}{The number of simulated samples. With 0, \code{gof} gives only the statistics.}

\item{seed}{A seed, or \code{NULL} to draw one from the session's stream.}

\item{workers}{A number of processes, or \code{NULL} for the session's \code{future} plan. The result does
not depend on it.}
}
\value{
A data frame with a row for each \code{test} (Anderson-Darling, Cramer-von Mises and
Kolmogorov-Smirnov): \code{statistic}, \code{pvalue}, \code{replicates}, and how many of those \code{failed}.
}
\description{
The p-values come from a parametric bootstrap that imitates the sample's censoring, entry and
weights, and fits each replicate afresh.
}
\examples{
gof(fit(load_dataset("carbon_fibres")$stress, "bs"), replicates = 99, seed = 1)
}
\references{
Davison, A. C. and Hinkley, D. V. (1997). \emph{Bootstrap Methods and their Application}. Cambridge
University Press. \doi{10.1017/CBO9780511802843}
}
\seealso{
\code{\link[=residuals.pybsr_fit]{residuals.pybsr_fit()}}, \code{\link[=envelope]{envelope()}}, \code{\link[=upsilon]{upsilon()}}
}
