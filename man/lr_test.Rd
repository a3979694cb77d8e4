% Made from r_src/ by `make r-docs`, with roxygen2 7.2.3
\name{lr_test}
\alias{lr_test}
\title{Likelihood-ratio test of nested fits}
\usage{
lr_test(
  null,
  alternative,
  method = "auto",
  replicates = 999,
  seed = NULL,
  workers = NULL
)
}
\arguments{
\item{null, alternative}{Fits of the same data, the first a special case of the second.}

\item{method}{\code{"auto"}, or \code{"bootstrap"} to simulate even where a chi-squared law holds.}

\item{replicates}{The number of simulated samples in a bootstrap.}

\item{seed}{A seed, or \code{NULL} to draw one from the session's stream.}

\item{workers}{A number of processes, or \code{NULL} for the session's \code{future} plan. The result does
not depend on it.}
}
\value{
A \code{pybsr_lr_test}: a list with \code{statistic}, \code{df}, \code{pvalue}, \code{null_distribution}, and the
bootstrap's \code{replicates} and how many \code{failed}.
}
\description{
Where the null puts a parameter on the edge of its range, as \code{bs} does to \code{nu} in \code{bs_t}, the
statistic follows an equal mixture of two chi-squared laws (Self and Liang, 1987). Where another
parameter loses its meaning under the null, or several are on an edge, no such law holds and the
null fit is bootstrapped.
}
\examples{
stress <- load_dataset("carbon_fibres")$stress
lr_test(fit(stress, "bs"), fit(stress, "bs_t"))
}
\references{
Self, S. G. and Liang, K.-Y. (1987). Asymptotic properties of maximum likelihood estimators and
likelihood ratio tests under nonstandard conditions. \emph{Journal of the American Statistical
Association} 82, 605-610. \doi{10.1080/01621459.1987.10478472}
}
\seealso{
\code{\link[=anova.pybsr_fit]{anova.pybsr_fit()}}, and \code{\link[=compare]{compare()}} for families that are not nested.
}
