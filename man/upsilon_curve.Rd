% Made from r_src/ by `make r-docs`, with roxygen2 7.2.3
\name{upsilon_curve}
\alias{upsilon_curve}
\title{Upsilon against an extra parameter}
\usage{
upsilon_curve(fit, values = NULL, name = NULL)
}
\arguments{
\item{fit}{A result of \code{\link[=fit]{fit()}}.}

\item{values}{Values of the parameter. The default is a range around the fitted value.}

\item{name}{The parameter, if the family has several. The default is the first.}
}
\value{
A data frame with the parameter's values, \code{upsilon} and \code{loglik}.
}
\description{
Refits with one extra parameter held at each of several values, and any others held at their
fitted values.
}
\examples{
upsilon_curve(fit(load_dataset("carbon_fibres")$stress, "log_t"), values = 2:6)
}
