% Made from r_src/ by `make r-docs`, with roxygen2 7.2.3
\name{pybsr_fit}
\alias{pybsr_fit}
\alias{pybsr_compare}
\alias{pybsr_forecast}
\alias{pybsr_envelope}
\alias{pybsr_membership}
\title{Names that no other package masks}
\description{
Each is the function of the same name without the prefix. They work whether pybsr was installed
or sourced.
}
\details{
'generics', which 'tidymodels' attaches, has its own \code{fit()} and \code{forecast()}. Those pass our
calls on to us, unless another package has a method for the first argument's class. The
\code{compare()} of 'loo' and 'testthat', the \code{envelope()} of 'boot' and the \code{membership()} of
'igraph' cannot, so use these names beside them.
}
\examples{
pybsr_compare(load_dataset("carbon_fibres")$stress, c("bs", "weibull"))
}
\seealso{
\code{\link[=fit]{fit()}}, \code{\link[=compare]{compare()}}, \code{\link[=forecast]{forecast()}}, \code{\link[=envelope]{envelope()}}, \code{\link[=membership]{membership()}}
}
