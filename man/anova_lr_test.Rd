% Made from r_src/ by `make r-docs`, with roxygen2 7.2.3
\name{anova_lr_test}
\alias{anova_lr_test}
\title{Likelihood-ratio test of equal locations}
\usage{
anova_lr_test(fit)
}
\arguments{
\item{fit}{A result of \code{\link[=skew_anova]{skew_anova()}}.}
}
\value{
A list of \code{statistic}, \code{df}, \code{pvalue} and \code{test}, which says where the p-value is from.
}
\description{
Both models are fitted by maximum likelihood, whatever the method of \code{fit}. An estimated skew is
estimated under each, with the penalty if \code{fit} used it.
}
\examples{
anova_lr_test(skew_anova(etch_rate ~ power, load_dataset("etch_rate"), skew = 1))
}
