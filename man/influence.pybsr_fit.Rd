% Made from r_src/ by `make r-docs`, with roxygen2 7.2.3
\name{influence.pybsr_fit}
\alias{influence.pybsr_fit}
\title{Each case's influence on a fit}
\usage{
\method{influence}{pybsr_fit}(model, ...)
}
\arguments{
\item{model}{A fit from \code{\link[=fit]{fit()}}.}

\item{...}{Not used.}
}
\value{
A data frame with a line for each row fitted: \code{cook} (the generalised Cook's distance),
\code{likelihood_displacement}, and for each parameter the estimate less the estimate without the
case, in standard errors on the scale of its Wald interval.
}
\description{
One unit of each row is left out in turn. The 200 rows that matter most are fitted again; for
the others one Newton step stands in.
}
\examples{
head(influence(fit(load_dataset("carbon_fibres")$stress, "bs")))
}
