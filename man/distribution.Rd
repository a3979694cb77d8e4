% Made from r_src/ by `make r-docs`, with roxygen2 7.2.3
\name{distribution}
\alias{distribution}
\title{A member of a family, with its parameters set}
\usage{
distribution(family, ...)
}
\arguments{
\item{family}{A family's name, or a compound one such as \code{"bs+cure"}; see \code{\link[=families]{families()}}.}

\item{...}{The parameters, by name.}
}
\value{
A list of functions with SciPy's names: \code{pdf}, \code{logpdf}, \code{cdf}, \code{logcdf}, \code{sf},
\code{logsf}, \code{ppf}, \code{isf}, \code{hazard}, \code{rvs(size, seed)}, \code{mean}, \code{var}, \code{moment(order)} and
\code{entropy}; and \code{modes}, \code{hazard_shape} and \code{shape_summary(q)}.
}
\description{
A member of a family, with its parameters set
}
\examples{
d <- distribution("csnbs", alpha = 0.5, beta = 1, gamma = 0.67)
d$ppf(c(0.01, 0.1))
d$logsf(500)
}
