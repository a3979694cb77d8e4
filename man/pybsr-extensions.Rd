% Made from r_src/ by `make r-docs`, with roxygen2 7.2.3
\name{pybsr-extensions}
\alias{pybsr-extensions}
\title{Using results with emmeans, sandwich, loo and posterior}
\description{
The methods are registered when their package loads, so pybsr needs none of these packages.
}
\details{
\strong{emmeans} serves a regression from \code{\link[=fit]{fit()}} or \code{\link[=bayes]{bayes()}}. Its means are of the linear predictor,
the log of the scale, so with \code{type = "response"} a contrast is a ratio of lifetimes. Give
\code{parameter = "alpha"}, say, for another parameter's formula.

\strong{sandwich} serves a converged maximum-likelihood fit with no smooth or random intercept.
\code{estfun()} has each row's score in the parameters of \code{vcov()}, times the row's weight, and
\code{bread()} is the inverse information times the number of rows. So \code{sandwich()} and \code{vcovCL()}
take each row as one sampled unit, even if its weight counts several.

\strong{loo} serves a posterior with \code{loo()} and \code{waic()}. A row of weight k counts as k observations.

\strong{posterior} serves one with \code{as_draws()}, and so with \code{as_draws_df()} and the like.
}
\examples{
etch <- load_dataset("etch_rate")
groups <- fit(etch_rate ~ factor(power), "bs", data = etch)
if (requireNamespace("emmeans", quietly = TRUE)) {
  emmeans::emmeans(groups, "power", type = "response")
}
if (requireNamespace("sandwich", quietly = TRUE)) sqrt(diag(sandwich::sandwich(groups)))
}
\seealso{
\link{pybsr-tables} for 'broom', and \link{pybsr-formulas}.
}
