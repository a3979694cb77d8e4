% Made from r_src/ by `make r-docs`, with roxygen2 7.2.3
\name{residuals.pybsr_fit}
\alias{residuals.pybsr_fit}
\title{Residuals of a fit}
\usage{
\method{residuals}{pybsr_fit}(object, kind = "quantile", seed = 0, ..., type = NULL)
}
\arguments{
\item{object}{A fit from \code{\link[=fit]{fit()}}.}

\item{kind}{\code{"quantile"} for standard normal residuals, or \code{"cox_snell"} for unit exponential.}

\item{seed}{The seed for the draws of censored observations.}

\item{...}{Not used.}

\item{type}{R's usual name for \code{kind}. It may also be \code{"response"}, for each exact value less its
fitted median.}
}
\value{
A number for each row that was fitted.
}
\description{
A censored observation's residual is drawn from its interval under the fit (Dunn and Smyth,
1996), so that all of them follow one law if the model is right.
}
\examples{
summary(residuals(fit(load_dataset("carbon_fibres")$stress, "bs")))
}
