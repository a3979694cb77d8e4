% Made from r_src/ by `make r-docs`, with roxygen2 7.2.3
\name{matrix_test}
\alias{matrix_test}
\title{Test whether two groups of matrices share their parameters}
\usage{
matrix_test(
  x,
  y,
  family = "bs",
  fixed = NULL,
  method = "permutation",
  replicates = 999,
  seed = NULL,
  workers = NULL,
  specimen = NULL,
  row = NULL,
  column = NULL,
  value = NULL
)
}
\arguments{
\item{x, y}{The two groups, each as \code{data} is for \code{\link[=fit_matrix]{fit_matrix()}}.}

\item{family}{\code{"bs"}, \code{"bs_t"}, or the elliptical \code{"normal"} or \code{"t"}; see
\code{\link[=matrix_distribution]{matrix_distribution()}}.}

\item{fixed}{\code{c(nu = )} to hold the degrees of freedom. Otherwise the data choose them.}

\item{method}{\code{"permutation"} shuffles the specimens between the groups, and holds its level
whatever their law. \code{"asymptotic"} refers the statistic to the chi-squared law, which needs the
model to be right and the groups large.}

\item{replicates}{The number of permutations.}

\item{seed}{A whole number, or \code{NULL} to draw from R's stream.}

\item{workers}{A number of local processes. \code{NULL} uses the \code{future} plan if one is set, and
otherwise this process.}

\item{specimen, row, column, value}{Names of a data frame's columns. By default the first is the
specimen, the second is the row, and each of the others is a \code{value}: one column of the
matrices. Give \code{column} if the frame has a line for each entry.}
}
\value{
A \code{pybsr_matrix_test}: a list with \code{statistic}, \code{df}, \code{pvalue}, \code{nu}, \code{replicates} and
\code{failed}. A permutation that has no maximum is counted in \code{failed}, and as at least as extreme.
}
\description{
The statistic is the likelihood ratio of a joint fit to each group against one to both. A t
kernel has the same degrees of freedom throughout: those \code{fixed}, or else those of the pooled
fit.
}
\examples{
threes <- load_dataset("digit3")
odd <- threes$specimen \%\% 2 == 1
matrix_test(threes[odd, ], threes[!odd, ], "normal", replicates = 99, seed = 1)
}
