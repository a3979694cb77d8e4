% Made from r_src/ by `make r-docs`, with roxygen2 7.2.3
\name{anova_qq}
\alias{anova_qq}
\title{Residuals of an ANOVA against skew-normal quantiles}
\usage{
anova_qq(fit, values = NULL)
}
\arguments{
\item{fit}{A result of \code{\link[=skew_anova]{skew_anova()}}.}

\item{values}{The candidate skews. By default, the fit's own.}
}
\value{
A data frame: \code{skew}, the \code{theoretical} quantile and the standardised \code{residual}.
}
\description{
The model is fitted again at each skew. A skew that suits the data puts its points near the
line of equality.
}
\examples{
fit <- skew_anova(etch_rate ~ power, load_dataset("etch_rate"), skew = 1)
head(anova_qq(fit, c(0, 1)))
}
