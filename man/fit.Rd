% Made from r_src/ by `make r-docs`, with roxygen2 7.2.3
\name{fit}
\alias{fit}
\title{Fit a family by maximum likelihood}
\usage{
fit(
  x,
  family = "bs",
  data = NULL,
  spread = NULL,
  event = NULL,
  entry = NULL,
  weights = NULL,
  upper = NULL,
  fixed = NULL,
  start = NULL,
  method = "auto",
  information = "auto",
  extra = "ml",
  penalty = FALSE,
  name = "x",
  formulas = NULL,
  cutoff = NULL,
  subset = NULL,
  na.action = NULL
)
}
\arguments{
\item{x}{Positive numbers, a \code{Surv} object, the name of a column of \code{data}, or a formula for the
log of the scale, such as \code{Surv(time, status) ~ log(load)}. Rows with a missing value are
dropped with a warning.}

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

\item{start}{Named starting values. The default method tries them beside its own.}

\item{method}{\code{"auto"} finds the global maximum, by an exact route where there is one.
\code{\link[=families]{families()}} lists each family's other algorithms. \code{"spacings"} maximises the product of
spacings, which suits a threshold whose likelihood has no maximum.}

\item{information}{Where standard errors come from: \code{"observed"}, \code{"expected"} or \code{"empirical"}
(the outer product of the scores). \code{"auto"} takes the observed information, but the expected
for \code{method = "scoring"} and the empirical where the density has a kink.}

\item{extra}{How the extra parameters are chosen: \code{"ml"}, or \code{"upsilon"} to minimise \code{\link[=upsilon]{upsilon()}}.}

\item{penalty}{Whether to penalise the skew, which keeps it finite in small samples.}

\item{name}{What to call the data in messages.}

\item{formulas}{A list of one-sided formulas by parameter, such as \code{list(cure = ~ batch)}. A
positive parameter is linear on the log scale, and a share on the logit scale.}

\item{cutoff}{The age by which a unit had to fail to be seen at all: one, or one for each row.}

\item{subset, na.action}{As in \code{\link[=lm]{lm()}}. With \code{na.omit} or \code{na.exclude} there is no warning.}
}
\value{
A \code{pybsr_fit}: a list with \code{params}, \code{se}, \code{vcov}, \code{loglik}, \code{aic}, \code{bic}, \code{nobs},
\code{status} and \code{message}. Any status but \code{"converged"} also gives a warning.
}
\description{
Fit a family by maximum likelihood
}
\examples{
stress <- load_dataset("carbon_fibres")$stress
summary(fit(stress, "slap_bs"))
fit(stress, "bs_t", fixed = c(nu = 3), method = "em")
fit(pmin(stress, 3.5), "bs", event = stress < 3.5)
fit(etch_rate ~ log(power), "lognormal", data = load_dataset("etch_rate"))
}
