% Made from r_src/ by `make r-docs`, with roxygen2 7.2.3
\name{compare}
\alias{compare}
\title{Fit several families and rank them}
\usage{
compare(
  x,
  families = NULL,
  data = NULL,
  spread = NULL,
  event = NULL,
  entry = NULL,
  weights = NULL,
  upper = NULL,
  name = "x",
  cutoff = NULL,
  subset = NULL,
  na.action = NULL,
  unknowns = NULL
)
}
\arguments{
\item{x}{Positive numbers, a \code{Surv} object, the name of a column of \code{data}, or a formula for the
log of the scale, such as \code{Surv(time, status) ~ log(load)}. A formula may also hold smooths
\code{s(x)}, and one random intercept \code{(1 | batch)} or one \code{cluster(id)} for robust standard errors.
Rows with a missing value are dropped with a warning.}

\item{families}{Names of the families to fit, or \code{"all"}. The default is the commonly used ones.}

\item{data}{A data frame with the columns that formulas and names refer to.}

\item{spread}{A one-sided formula for the log of the spread parameter, such as \code{~ batch}.}

\item{event}{1 or \code{TRUE} for a failure, 0 or \code{FALSE} for a unit still running at \code{x}. This and
\code{entry}, \code{weights}, \code{upper} and \code{cutoff} may each be a column of \code{data}, quoted or not.}

\item{entry}{The age at which each unit came under observation.}

\item{weights}{How many units each row stands for.}

\item{upper}{The upper end of an interval \verb{(x, upper]} that holds the failure: equal to \code{x} if
it was seen exactly, and infinite if it is right-censored.}

\item{name}{What to call the data in messages.}

\item{cutoff}{The age by which a unit had to fail to be seen at all: one, or one for each row.}

\item{subset, na.action}{As in \code{\link[=lm]{lm()}}. With \code{na.omit} or \code{na.exclude} there is no warning.}

\item{unknowns}{Starting values, by name, of constants in the formula that are to be estimated,
such as a fatigue limit in \code{life ~ log(load - limit)}.}
}
\value{
A data frame with a row for each family, best AIC first. \code{weight} is the Akaike weight.
\code{two_log_b} is twice the log Bayes factor of the first family against this one, from BIC, and
\code{evidence} puts it in words. \code{aicc} is AIC corrected for a small sample, and \code{edge} marks a fit
whose density starts or ends at an extreme observation. For estimates, use \code{\link[=average]{average()}}.
}
\description{
A family whose fit is no true maximum, or is a spike on tied values, is listed last with its
reason and no criteria. It never stops the others.
}
\details{
With \eqn{k} estimated parameters, AIC is \eqn{-2 \ell + 2k} and BIC is \eqn{-2 \ell + k \log n}.
If \eqn{\Delta_j} is a family's AIC less the smallest, its Akaike weight is
\deqn{w_j = \exp(-\Delta_j / 2) / \sum_i \exp(-\Delta_i / 2).}
The best family's own intervals ignore that the data chose it, and are too narrow in the tails.
}
\examples{
compare(load_dataset("carbon_fibres")$stress, c("bs", "csnbs", "slap_bs", "weibull"))
}
\references{
Vanegas, L. H. and Paula, G. A. (2016). Log-symmetric distributions: statistical properties and
parameter estimation. \emph{Brazilian Journal of Probability and Statistics} 30, 196-220.
}
\seealso{
\code{\link[=average]{average()}}, \code{\link[=fit]{fit()}}, \code{\link[=lr_test]{lr_test()}}, \code{\link[=upsilon]{upsilon()}}, and \code{\link[=pybsr_compare]{pybsr_compare()}} if the name is
masked.
}
