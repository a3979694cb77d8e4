% Made from r_src/ by `make r-docs`, with roxygen2 7.2.3
\name{anova.pybsr_anova}
\alias{anova.pybsr_anova}
\alias{confint.pybsr_anova}
\alias{predict.pybsr_anova}
\title{Tables, intervals and predictions from a skew-normal ANOVA}
\usage{
\method{anova}{pybsr_anova}(object, ...)

\method{confint}{pybsr_anova}(object, parm = NULL, level = 0.95, ...)

\method{predict}{pybsr_anova}(object, newdata = NULL, level = 0.95, ...)
}
\arguments{
\item{object}{A result of \code{\link[=skew_anova]{skew_anova()}}.}

\item{...}{Not used.}

\item{parm}{Names or positions among \code{coef(object)}. The default is all that were estimated.}

\item{level}{The confidence level.}

\item{newdata}{A data frame with the factor. The default is the rows that were fitted.}
}
\value{
\code{predict()} gives each row's group mean as \code{estimate}, with \code{lower} and \code{upper}.
}
\description{
Intervals are the estimate plus or minus a Student quantile, on the residual degrees of freedom,
times the standard error; that of \code{sigma} is on the log scale. For differences between groups use
\code{\link[=anova_contrasts]{anova_contrasts()}}, and for the skew's profile likelihood \code{\link[=skew_profile]{skew_profile()}}.
}
\examples{
etch <- skew_anova(etch_rate ~ power, load_dataset("etch_rate"), skew = 1)
anova(etch)
confint(etch)
predict(etch, data.frame(power = 180))
}
