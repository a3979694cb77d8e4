% Made from r_src/ by `make r-docs`, with roxygen2 7.2.3
\name{upsilon}
\alias{upsilon}
\title{The Upsilon statistic}
\usage{
upsilon(fit)
}
\arguments{
\item{fit}{A result of \code{\link[=fit]{fit()}}.}
}
\value{
A number; \code{NaN} if no observation is exact.
}
\description{
The mean distance between a fit's sorted quantile residuals and the expected order statistics
of a normal sample (Vanegas and Paula, 2016). Smaller is better. With censoring or late entry
the mean is over the exact observations, each at its expected rank among all the units.
}
\details{
With \eqn{r_{(k)}} the sorted residuals and \eqn{m_k} the expected normal order statistics,
\deqn{\Upsilon = \frac{1}{n} \sum_k |r_{(k)} - m_k|.}
}
\examples{
upsilon(fit(load_dataset("carbon_fibres")$stress, "log_t"))
}
\references{
Vanegas, L. H. and Paula, G. A. (2016). Log-symmetric distributions: statistical properties and
parameter estimation. \emph{Brazilian Journal of Probability and Statistics} 30, 196-220.
}
\seealso{
\code{\link[=upsilon_curve]{upsilon_curve()}}, \code{\link[=gof]{gof()}}
}
