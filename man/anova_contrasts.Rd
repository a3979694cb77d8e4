% Made from r_src/ by `make r-docs`, with roxygen2 7.2.3
\name{anova_contrasts}
\alias{anova_contrasts}
\title{Compare every pair of groups}
\usage{
anova_contrasts(fit, adjust = "tukey", level = 0.95)
}
\arguments{
\item{fit}{A result of \code{\link[=skew_anova]{skew_anova()}}.}

\item{adjust}{How to allow for the number of pairs: \code{"tukey"} (by the largest statistic),
\code{"holm"}, \code{"bonferroni"} or \code{"none"}. Holm's method takes Bonferroni's intervals.}

\item{level}{The confidence level: of all the intervals together, unless \code{adjust} is \code{"none"}.}
}
\value{
A data frame with a row for each pair. \code{estimate} is \code{second} minus \code{first}.
}
\description{
The groups share sigma and the skew, so a difference of locations is also a difference of means.
If the p-value of \code{fit} was simulated, so are these p-values and intervals.
}
\examples{
anova_contrasts(skew_anova(etch_rate ~ power, load_dataset("etch_rate"), skew = 1))
}
