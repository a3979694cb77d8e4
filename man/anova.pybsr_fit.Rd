% Made from r_src/ by `make r-docs`, with roxygen2 7.2.3
\name{anova.pybsr_fit}
\alias{anova.pybsr_fit}
\alias{drop1.pybsr_fit}
\title{Test each term of a regression}
\usage{
\method{anova}{pybsr_fit}(object, ..., test = NULL)

\method{drop1}{pybsr_fit}(object, scope = NULL, test = NULL, ...)
}
\arguments{
\item{object}{A fit from \code{\link[=fit]{fit()}}.}

\item{...}{For \code{anova()}, larger fits of the same data.}

\item{test}{\code{"lr"} (or \code{"Chisq"}, \code{"LRT"}), \code{"wald"} or \code{"score"} (or \code{"Rao"}). The default is
the likelihood ratio, but Wald's test with \code{cluster()} or a smooth.}

\item{scope}{The terms to test. The default is all that can be dropped.}
}
\value{
A data frame with each \code{term}'s \code{df}, \code{statistic} and \code{pvalue}. A smooth's test is
approximate, and its \code{df} is its effective degrees of freedom.
}
\description{
\code{anova()} tests each term in the model that has all the others but its own interactions, so the
order of the terms does not matter (type II). Given several fits, it tests each against the one
before. \code{drop1()} tests only the terms that are in no interaction.
}
\examples{
anova(fit(etch_rate ~ factor(power), "lognormal", data = load_dataset("etch_rate")))
}
