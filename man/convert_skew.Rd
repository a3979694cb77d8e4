% Made from r_src/ by `make r-docs`, with roxygen2 7.2.3
\name{convert_skew}
\alias{convert_skew}
\title{Convert among the skew-normal law's measures of asymmetry}
\usage{
convert_skew(gamma = NULL, delta = NULL, lambda = NULL)
}
\arguments{
\item{gamma}{Skewness, between -0.99527 and 0.99527.}

\item{delta}{Correlation, between -1 and 1.}

\item{lambda}{Slant, any number.}
}
\value{
A list of \code{gamma}, \code{delta} and \code{lambda}.
}
\description{
Give exactly one of the three.
}
\examples{
convert_skew(gamma = 0.67)
}
