% Made from r_src/ by `make r-docs`, with roxygen2 7.2.3
\name{fit_many}
\alias{fit_many}
\title{Fit one family to many samples}
\usage{
fit_many(
  data,
  family = "bs",
  by = NULL,
  column = NULL,
  event = NULL,
  entry = NULL,
  weights = NULL,
  upper = NULL,
  fixed = NULL,
  method = "auto",
  information = "auto",
  extra = "ml",
  cutoff = NULL
)
}
\arguments{
\item{data}{A matrix or data frame with a column for each sample, or a list of samples; \code{NA} at
the end of a column is padding. With \code{by}, a data frame with a row for each observation.}

\item{family}{A family's name; see \code{\link[=families]{families()}}. Names joined by \code{+} build a mixture, and
\code{+cure}, \code{+zeros} and \code{+threshold} add those to it, as in \code{"weibull+cure"}.}

\item{by}{The names of the columns that say which sample each row belongs to.}

\item{column}{With \code{by}, the name of the column of values, if there is more than one other.}

\item{event, entry, weights, upper}{With \code{by}, names of columns that mean what they do in \code{\link[=fit]{fit()}}.}

\item{fixed}{Named values of parameters that are not to be estimated.}

\item{method}{\code{"auto"} finds the global maximum, by an exact route where there is one.
\code{\link[=families]{families()}} lists each family's other algorithms. \code{"spacings"} maximises the product of
spacings, which suits a threshold whose likelihood has no maximum.}

\item{information}{Where standard errors come from: \code{"observed"}, \code{"expected"} or \code{"empirical"}
(the outer product of the scores). \code{"auto"} takes the observed information, but the expected
for \code{method = "scoring"} and the empirical where the density has a kink.}

\item{extra}{How the extra parameters are chosen: \code{"ml"}, or \code{"upsilon"} to minimise \code{\link[=upsilon]{upsilon()}}.}

\item{cutoff}{The same, or one number for all.}
}
\value{
A data frame with a row for each sample: its label (\code{sample}, or the \code{by} columns), each
parameter, each standard error as \verb{se_<parameter>}, \code{loglik}, \code{aic}, \code{bic}, \code{nobs}, \code{status}
and \code{message}. One warning counts the samples that did not converge.
}
\description{
Each sample gets the estimates and the status that \code{\link[=fit]{fit()}} would give it. One that cannot be
fitted is \code{"failed"}, with the reason, and does not stop the others.
}
\examples{
fit_many(load_dataset("etch_rate"), "bs", by = "power", column = "etch_rate")
}
