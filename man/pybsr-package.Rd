% Made from r_src/ by `make r-docs`, with roxygen2 7.2.3
\docType{package}
\name{pybsr-package}
\alias{pybsr}
\alias{pybsr-package}
\title{Birnbaum-Saunders and log-symmetric models}
\description{
Start with \code{\link[=average]{average()}} for percentiles that allow for the choice among the \code{\link[=families]{families()}},
\code{\link[=compare]{compare()}} to rank those, and \code{\link[=fit]{fit()}} to fit one. \code{vignette("pybsr")} is a worked example.
}
\author{
\strong{Maintainer}: The pybsr maintainers \email{maintainers@pybsr.invalid}

}
\keyword{internal}
