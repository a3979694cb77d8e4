% Made from r_src/ by `make r-docs`, with roxygen2 7.2.3
\name{skew_profile}
\alias{skew_profile}
\title{Profile likelihood of an ANOVA's skew}
\usage{
skew_profile(fit, values = NULL)
}
\arguments{
\item{fit}{A result of \code{\link[=skew_anova]{skew_anova()}}.}

\item{values}{The skews to try. By default, a grid on both sides of zero with the fit's own.}
}
\value{
A data frame: \code{skew}, the highest \code{loglik} there, and that less the penalty
(\code{penalised}).
}
\description{
Profile likelihood of an ANOVA's skew
}
\examples{
fit <- skew_anova(etch_rate ~ power, load_dataset("etch_rate"), skew = 1)
skew_profile(fit, -2:2)
}
