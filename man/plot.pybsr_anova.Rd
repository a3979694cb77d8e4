% Made from r_src/ by `make r-docs`, with roxygen2 7.2.3
\name{plot.pybsr_anova}
\alias{plot.pybsr_anova}
\title{Plot a skew-normal ANOVA}
\usage{
\method{plot}{pybsr_anova}(x, kind = "means", ..., values = NULL, level = 0.95)
}
\arguments{
\item{x}{A result of \code{\link[=skew_anova]{skew_anova()}}.}

\item{kind}{\code{"means"} for each group's data with its mean and standard error, \code{"residuals"} for
their departures from it, \code{"qq"} for \code{\link[=anova_qq]{anova_qq()}}, \code{"profile"} for \code{\link[=skew_profile]{skew_profile()}}, or
\code{"contrasts"} for \code{\link[=anova_contrasts]{anova_contrasts()}}.}

\item{...}{Passed to \code{\link[=plot.default]{plot.default()}}, such as \code{main} or \code{xlim}.}

\item{values}{The skews for \code{"qq"} or \code{"profile"}.}

\item{level}{The confidence level for \code{"profile"} and \code{"contrasts"}.}
}
\value{
\code{x}, invisibly.
}
\description{
Plot a skew-normal ANOVA
}
\examples{
etch <- skew_anova(etch_rate ~ power, load_dataset("etch_rate"), skew = 1)
plot(etch)
plot(etch, "qq", values = c(0, 1, 3))
}
