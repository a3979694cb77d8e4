% Made from r_src/ by `make r-docs`, with roxygen2 7.2.3
\name{plot.pybsr_fit}
\alias{plot.pybsr_fit}
\title{Plot a fit}
\usage{
\method{plot}{pybsr_fit}(
  x,
  kind = NULL,
  ...,
  others = list(),
  name = NULL,
  values = NULL,
  level = 0.95,
  replicates = 199,
  seed = NULL
)
}
\arguments{
\item{x}{A fit from \code{\link[=fit]{fit()}}.}

\item{kind}{One of these. The default is \code{"probability"} for a regression, \code{"cdf"} for censored
data and otherwise \code{"density"}.
\itemize{
\item \code{"density"}: a histogram under the fitted density.
\item \code{"cdf"}, \code{"survival"}: the Kaplan-Meier or Turnbull estimate, the fit and its Wald band.
\item \code{"probability"}: the same on the family's probability paper, where the fit is straight.
\item \code{"hazard"}: the fitted hazard, with its Wald band.
\item \code{"qq"}: the quantile residuals, in their simulated \code{\link[=envelope]{envelope()}}.
\item \code{"profile"}: the profile log-likelihood of one parameter.
\item \code{"upsilon"}: the \code{\link[=upsilon_curve]{upsilon_curve()}} of one extra parameter.
\item \code{"life_stress"}: a regression's data and its 10\%, 50\% and 90\% quantiles, against the
covariate if there is one, or else against the fitted median. An unknown that is subtracted
from the covariate, such as a fatigue limit, is marked.
\item \code{"smooth"}: each smooth term, with its band.
}}

\item{...}{Passed to \code{\link[=plot.default]{plot.default()}}, such as \code{main} or \code{xlim}.}

\item{others}{A list of more fits to draw on \code{"density"}, \code{"cdf"}, \code{"survival"} or \code{"hazard"}.}

\item{name, values}{The parameter for \code{"profile"} or \code{"upsilon"}, and where to hold it.}

\item{level}{The level of a band or an envelope, or \code{NA} for no band.}

\item{replicates, seed}{For the envelope.}
}
\value{
\code{x}, invisibly.
}
\description{
Plot a fit
}
\examples{
stress <- load_dataset("carbon_fibres")$stress
plot(fit(stress, "slap_bs"), others = list(fit(stress, "bs")))
plot(fit(stress, "bs"), "probability")
}
