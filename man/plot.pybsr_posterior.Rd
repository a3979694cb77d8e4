% Made from r_src/ by `make r-docs`, with roxygen2 7.2.3
\name{plot.pybsr_posterior}
\alias{plot.pybsr_posterior}
\title{Plot a posterior}
\usage{
\method{plot}{pybsr_posterior}(
  x,
  kind = "overview",
  ...,
  names = NULL,
  others = list(),
  level = 0.95,
  replicates = 199,
  seed = NULL
)
}
\arguments{
\item{x}{A result of \code{\link[=bayes]{bayes()}}.}

\item{kind}{\code{"trace"} for each parameter's chains, \code{"posterior"} for its histogram, \code{"overview"}
for the two side by side, or \code{"pairs"} for the draws of each two parameters. Three more set
the model beside its data: \code{"density"}, a histogram under the posterior predictive density;
\code{"predictive"}, the histograms of the data and of predictive samples; and \code{"qq"}, the quantile
residuals in their \code{\link[=envelope]{envelope()}}. Only the last serves a regression.}

\item{...}{Passed to \code{\link[=plot.default]{plot.default()}}, such as \code{main} or \code{xlim}.}

\item{names}{The parameters to show. The default is the first six.}

\item{others}{A list of more posteriors to draw on \code{"density"}.}

\item{level}{The level of the envelope.}

\item{replicates, seed}{For the envelope and the predictive samples.}
}
\value{
\code{x}, invisibly.
}
\description{
Plot a posterior
}
\examples{
plot(bayes(load_dataset("carbon_fibres")$stress, "bs", seed = 1))
}
