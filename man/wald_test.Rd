% Made from r_src/ by `make r-docs`, with roxygen2 7.2.3
\name{wald_test}
\alias{wald_test}
\alias{score_test}
\title{Wald and score tests of nested fits}
\usage{
wald_test(null, alternative)

score_test(null, alternative)
}
\arguments{
\item{null, alternative}{Fits of the same data, the first a special case of the second.}
}
\value{
As for \code{\link[=lr_test]{lr_test()}}.
}
\description{
The Wald statistic measures the alternative's estimates from the null, in the parameters' own
units. The score statistic measures the alternative's slope at the null's estimates, by the
expected information where that is known (Vanegas and Paula, 2016, section 3.2). Both allow for
\code{cluster()}. Neither serves a null on the edge of the alternative's range; \code{\link[=lr_test]{lr_test()}} does.
}
\examples{
stress <- load_dataset("carbon_fibres")$stress
null <- fit(stress, "lognormal", fixed = c(eta = 3))
wald_test(null, fit(stress, "lognormal"))
score_test(null, fit(stress, "lognormal"))
}
