% Made from r_src/ by `make r-docs`, with roxygen2 7.2.3
\name{confint.pybsr_fit}
\alias{confint.pybsr_fit}
\title{Confidence intervals for the parameters}
\usage{
\method{confint}{pybsr_fit}(
  object,
  parm = NULL,
  level = 0.95,
  method = "profile",
  ...,
  side = "both"
)
}
\arguments{
\item{object}{A fit from \code{\link[=fit]{fit()}}.}

\item{parm}{Names or positions of estimated parameters. The default is all of them.}

\item{level}{The confidence level.}

\item{method}{\code{"profile"} inverts the likelihood-ratio test. \code{"wald"} uses the standard error on
a scale that has no bounds. \code{"bootstrap"} gives the bias-corrected and accelerated interval.}

\item{...}{For the bootstrap: \code{replicates} (999), \code{seed}, \code{workers}, and \code{resample}, which is
\code{"cases"} or \code{"parametric"}.}

\item{side}{\code{"both"}, or \code{"lower"} or \code{"upper"} for a one-sided bound at \code{level}. The other end
is then the end of the quantity's range.}
}
\value{
A matrix with columns \code{lower} and \code{upper}. A bootstrap adds the attributes \code{replicates}
and \code{failed}.
}
\description{
An end of a profile interval that never closes is the end of the parameter's domain, such as
\code{Inf}. An interval that does not exist, such as Wald's for a skew on its boundary, is \code{NaN}.
}
\details{
The profile interval is the range of the parameter over all \eqn{\theta} with
\deqn{2 (\ell(\hat\theta) - \ell(\theta)) \le q,}
where \eqn{q} is the \code{level} quantile of chi-squared on one degree of freedom.
}
\examples{
confint(fit(load_dataset("carbon_fibres")$stress, "bs"))
}
\references{
Efron, B. (1987). Better bootstrap confidence intervals. \emph{Journal of the American Statistical
Association} 82, 171-185. \doi{10.1080/01621459.1987.10478410}
}
\seealso{
\code{\link[=profile.pybsr_fit]{profile.pybsr_fit()}}, and \code{\link[=predict.pybsr_fit]{predict.pybsr_fit()}} for quantiles and probabilities.
}
