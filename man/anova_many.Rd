% Made from r_src/ by `make r-docs`, with roxygen2 7.2.3
\name{anova_many}
\alias{anova_many}
\title{Many one-way ANOVAs of one design}
\usage{
anova_many(
  columns,
  groups,
  skew = NULL,
  method = "ml",
  penalty = TRUE,
  test = "auto",
  replicates = NULL,
  seed = 1
)
}
\arguments{
\item{columns}{A matrix or data frame with a column for each response. Missing values are
dropped from their own column.}

\item{groups}{Each row's group.}

\item{skew}{The errors' slant, lambda. \code{NULL} estimates it from the profile likelihood.}

\item{method}{\code{"ml"} (maximum likelihood), \code{"ira"} (the paper's reweighting), \code{"mml"} (modified
maximum likelihood) or \code{"ls"} (least squares).}

\item{penalty}{Whether an estimated skew is held finite by the penalty of Azzalini and
Arellano-Valle (2013).}

\item{test}{Where the p-value comes from: \code{"f"}, \code{"asymptotic"} (F rescaled for large groups),
\code{"simulated"} or \code{"permutation"}. \code{"auto"} takes the first of these that holds its level.}

\item{replicates}{The number of simulated or permuted data sets. By default 9999, falling to 999
as the work grows.}

\item{seed}{A whole number, or \code{NULL} to draw one.}
}
\value{
A data frame with a row for each column: \code{mu}, \code{effect[level]} for each level, \code{sigma},
\code{skew}, \code{statistic}, \code{raw_statistic}, \code{pvalue}, \code{loglik}, \code{test}, \code{status} and \code{message}.
}
\description{
Fits all the columns at once, and simulates one null distribution for them all. A column that
cannot be fitted gets the status \code{"failed"} and does not stop the others.
}
\examples{
anova_many(matrix(rnorm(90), 30), rep(1:3, each = 10), skew = 1)
}
