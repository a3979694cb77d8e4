% Made from r_src/ by `make r-docs`, with roxygen2 7.2.3
\name{summary.pybsr_posterior}
\alias{summary.pybsr_posterior}
\alias{confint.pybsr_posterior}
\title{Summarise a posterior}
\usage{
\method{summary}{pybsr_posterior}(object, level = 0.95, interval = "equal_tailed", ..., side = "both")

\method{confint}{pybsr_posterior}(
  object,
  parm,
  level = 0.95,
  interval = "equal_tailed",
  ...,
  side = "both"
)
}
\arguments{
\item{object}{A result of \code{\link[=bayes]{bayes()}}.}

\item{level}{The posterior probability of each interval.}

\item{interval}{\code{"equal_tailed"}, or \code{"hpd"} for the shortest interval.}

\item{...}{Ignored.}

\item{side}{\code{"both"}, or \code{"lower"} or \code{"upper"} for a one-sided bound at \code{level}. The other end
is then the end of the quantity's range.}

\item{parm}{The parameters' names; by default, all that were sampled.}
}
\value{
\code{summary()} gives a data frame with each parameter's \code{mean}, \code{sd}, \code{lower}, \code{upper},
\code{rhat}, \code{ess_bulk} and \code{ess_tail}; it needs the package 'posterior'. \code{confint()} gives the
intervals alone, \code{coef()} the means and \code{vcov()} the covariance.
}
\description{
Summarise a posterior
}
\examples{
post <- bayes(load_dataset("carbon_fibres")$stress, "bs", seed = 1)
confint(post, interval = "hpd")
if (requireNamespace("posterior", quietly = TRUE)) summary(post)
}
