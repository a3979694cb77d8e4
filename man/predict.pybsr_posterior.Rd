% Made from r_src/ by `make r-docs`, with roxygen2 7.2.3
\name{predict.pybsr_posterior}
\alias{predict.pybsr_posterior}
\alias{quantile.pybsr_posterior}
\alias{simulate.pybsr_posterior}
\title{Predict from a posterior}
\usage{
\method{predict}{pybsr_posterior}(
  object,
  newdata = NULL,
  kind = "quantile",
  p = 0.5,
  times = NULL,
  level = 0.95,
  interval = "equal_tailed",
  ...,
  side = "both",
  age = NULL,
  type = NULL
)

\method{quantile}{pybsr_posterior}(
  x,
  probs = 0.5,
  level = 0.95,
  newdata = NULL,
  interval = "equal_tailed",
  ...
)

\method{simulate}{pybsr_posterior}(object, nsim = 1, seed = NULL, newdata = NULL, ...)
}
\arguments{
\item{object, x}{A result of \code{\link[=bayes]{bayes()}}.}

\item{newdata}{Covariates, for a regression. By default, the rows that were fitted.}

\item{kind}{\code{"quantile"}, \code{"survival"}, \code{"cdf"}, \code{"pdf"}, \code{"hazard"} or \code{"mean"}.}

\item{p, probs}{The quantiles' probabilities.}

\item{times}{Where the other kinds are evaluated.}

\item{level}{The posterior probability of each interval.}

\item{interval}{\code{"equal_tailed"}, or \code{"hpd"} for the shortest interval.}

\item{...}{Ignored.}

\item{side}{\code{"both"}, or \code{"lower"} or \code{"upper"} for a one-sided bound at \code{level}. The other end
is then the end of the quantity's range.}

\item{age}{An age that the unit is known to have reached. Times, quantiles and the mean are still
total ages, so the life left is the answer less \code{age}.}

\item{type}{R's usual name for \code{kind}. \code{"response"} is the mean.}

\item{nsim}{The number of replicate samples, each from one posterior draw.}

\item{seed}{A whole number, or \code{NULL} to draw from R's own stream.}
}
\value{
A data frame of \code{row}, \code{p} or \code{time}, \code{estimate} (the posterior median), \code{lower},
\code{upper}, \code{mean} and \code{sd}. The \code{mean} of a probability or a density is the predictive one.
\code{simulate()} gives a data frame with a column for each replicate.
}
\description{
\code{predict()} and \code{quantile()} give the posterior of a quantile, or of a function of time.
\code{simulate()} draws uncensored lifetimes from the posterior predictive law: one for each row of
\code{newdata}, or else for each unit fitted, beyond its entry age.
}
\examples{
post <- bayes(load_dataset("carbon_fibres")$stress, "bs", seed = 1)
quantile(post, c(0.01, 0.1))
predict(post, kind = "survival", times = 2)
}
