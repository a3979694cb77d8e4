% Made from r_src/ by `make r-docs`, with roxygen2 7.2.3
\name{average}
\alias{average}
\title{Average over families}
\usage{
average(
  x,
  families = NULL,
  data = NULL,
  spread = NULL,
  event = NULL,
  entry = NULL,
  weights = NULL,
  upper = NULL,
  name = "x",
  unknowns = NULL,
  cutoff = NULL,
  subset = NULL,
  na.action = NULL
)
}
\arguments{
\item{x}{Positive numbers, a \code{Surv} object, the name of a column of \code{data}, or a formula for the
log of the scale, such as \code{Surv(time, status) ~ log(load)}. A formula may also hold smooths
\code{s(x)}, and one random intercept \code{(1 | batch)} or one \code{cluster(id)} for robust standard errors.
Rows with a missing value are dropped with a warning.}

\item{families}{Names of the families to average, or \code{"all"}. The default is nine that between
them cover light, heavy and skewed tails.}

\item{data}{A data frame with the columns that formulas and names refer to.}

\item{spread}{A one-sided formula for the log of the spread parameter, such as \code{~ batch}.}

\item{event}{1 or \code{TRUE} for a failure, 0 or \code{FALSE} for a unit still running at \code{x}. This and
\code{entry}, \code{weights}, \code{upper} and \code{cutoff} may each be a column of \code{data}, quoted or not.}

\item{entry}{The age at which each unit came under observation.}

\item{weights}{How many units each row stands for.}

\item{upper}{The upper end of an interval \verb{(x, upper]} that holds the failure: equal to \code{x} if
it was seen exactly, and infinite if it is right-censored.}

\item{name}{What to call the data in messages.}

\item{unknowns}{Not served yet: a model with unknowns is refused.}

\item{cutoff}{The age by which a unit had to fail to be seen at all: one, or one for each row.}

\item{subset, na.action}{As in \code{\link[=lm]{lm()}}. With \code{na.omit} or \code{na.exclude} there is no warning.}
}
\value{
A \code{pybsr_average}: a list with \code{weights} by family, heaviest first; a \code{table} of each
family's \code{prior} weight, \code{weight}, \code{log_evidence} and the reason if it was left out; and
\code{doubts}, each of which is also a warning. See \code{\link[=predict.pybsr_average]{predict.pybsr_average()}} and \code{\link[=forecast]{forecast()}}.
}
\description{
Estimates and intervals that include the doubt about which family the data come from. Each
family's likelihood is integrated under the same flat prior on the median of log(t) and on the
log of its interquartile range, with a proper prior on any shape. The integrals weigh the
families, and answers are read from the pooled posterior. Nothing is random, and the unit of
measurement does not matter.
}
\details{
Family \eqn{j} has prior weight \eqn{\pi_j} and marginal likelihood \eqn{M_j}, so its weight is
\deqn{W_j = \pi_j M_j / \sum_k \pi_k M_k.}
Families with the same kernel share one prior vote. A quantity's posterior is the mixture of the
families' posteriors with these weights; its median is the estimate. The flat prior is tapered
far from the data, because some likelihoods tend to a positive limit there.
}
\examples{
answer <- average(load_dataset("carbon_fibres")$stress)
answer$weights
quantile(answer, c(0.01, 0.1))
}
\seealso{
\code{\link[=predict.pybsr_average]{predict.pybsr_average()}}, \code{\link[=forecast]{forecast()}}, \code{\link[=compare]{compare()}}, \code{\link[=bayes]{bayes()}}
}
