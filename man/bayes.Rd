% Made from r_src/ by `make r-docs`, with roxygen2 7.2.3
\name{bayes}
\alias{bayes}
\title{Sample a family's posterior}
\usage{
bayes(
  x,
  family = "bs",
  data = NULL,
  spread = NULL,
  event = NULL,
  entry = NULL,
  weights = NULL,
  upper = NULL,
  fixed = NULL,
  priors = NULL,
  method = "auto",
  draws = 4000,
  chains = 4,
  warmup = NULL,
  thin = NULL,
  seed = NULL,
  name = "x",
  formulas = NULL,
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

\item{family}{A family's name; see \code{\link[=families]{families()}}. Names joined by \code{+} build a mixture, and
\code{+cure}, \code{+zeros} and \code{+threshold} add those to it, as in \code{"weibull+cure"}.}

\item{data}{A data frame with the columns that formulas and names refer to.}

\item{spread}{A one-sided formula for the log of the spread parameter, such as \code{~ batch}.}

\item{event}{1 or \code{TRUE} for a failure, 0 or \code{FALSE} for a unit still running at \code{x}. This and
\code{entry}, \code{weights}, \code{upper} and \code{cutoff} may each be a column of \code{data}, quoted or not.}

\item{entry}{The age at which each unit came under observation.}

\item{weights}{How many units each row stands for.}

\item{upper}{The upper end of an interval \verb{(x, upper]} that holds the failure: equal to \code{x} if
it was seen exactly, and infinite if it is right-censored.}

\item{fixed}{Named values of parameters that are not to be estimated.}

\item{priors}{A list of \link{priors} by parameter name, or \code{"jeffreys"} for the Jeffreys prior of
\code{bs} or the independence Jeffreys prior of \code{csnbs}, with \code{beta} cut off a factor of 100 beyond
the data. A parameter that is left out gets a vague, proper default.}

\item{method}{\code{"auto"} serves every model and needs no tuning. \code{"original"} and \code{"augmented"}
are the samplers of Chaves et al. (2019); \code{"gibbs"} and \code{"metropolis"} are Algorithms 4.1 and
4.2 of Vanegas and Paula (2016).}

\item{draws}{The number of draws kept in all, rounded up to a multiple of \code{chains}.}

\item{chains}{The number of chains.}

\item{warmup}{The steps that each chain discards first. \code{NULL} lets the sampler choose.}

\item{thin}{Each chain keeps one step in this many. \code{NULL} lets the sampler choose.}

\item{seed}{A whole number, for the same draws each time. \code{NULL} draws from R's own stream.}

\item{name}{What to call the data in messages.}

\item{formulas}{A list of one-sided formulas by parameter, such as \code{list(cure = ~ batch)}. A
positive parameter is linear on the log scale, and a share on the logit scale.}

\item{unknowns}{Not served yet: a model with unknowns is refused.}

\item{cutoff}{The age by which a unit had to fail to be seen at all: one, or one for each row.}

\item{subset, na.action}{As in \code{\link[=lm]{lm()}}. With \code{na.omit} or \code{na.exclude} there is no warning.}
}
\value{
A \code{pybsr_posterior}: a list with \code{draws} (a data frame of \code{chain}, \code{draw} and each
parameter), \code{priors}, \code{method}, \code{warmup}, \code{thin} and \code{doubts}. Each doubt, such as chains that
have not mixed, is also a warning. See \code{\link[=summary.pybsr_posterior]{summary.pybsr_posterior()}} for what to do with it.
}
\description{
Sample a family's posterior
}
\details{
The likelihood is that of \code{\link[=fit]{fit()}}. The default priors are proper, because the Birnbaum-Saunders
likelihood tends to a positive limit as \eqn{\beta} grows, and the prior \eqn{1 / (\alpha \beta)}
then gives an improper posterior. They are centred on the data, so a change of unit changes only
the scale.

The default sampler fits a mixture \eqn{q} to the posterior \eqn{p} by adaptive importance
sampling. It then runs independence Metropolis, which moves from \eqn{x} to a proposal \eqn{y}
with probability
\deqn{\min\{1, p(y) q(x) / (p(x) q(y))\}.}
}
\examples{
stress <- load_dataset("carbon_fibres")$stress
bayes(stress, "csnbs", seed = 1)
}
\references{
Chaves et al. (2019), on the Birnbaum-Saunders distribution with a centred skew-normal kernel.
\emph{Chilean Journal of Statistics}.

Vanegas, L. H. and Paula, G. A. (2016). Log-symmetric distributions: statistical properties and
parameter estimation. \emph{Brazilian Journal of Probability and Statistics} 30, 196-220.
}
\seealso{
\link{priors}, \code{\link[=bayes_criteria]{bayes_criteria()}}, \code{\link[=bayes_check]{bayes_check()}}, \code{\link[=predict.pybsr_posterior]{predict.pybsr_posterior()}}, and
\link{pybsr-extensions} for 'loo' and 'posterior'.
}
