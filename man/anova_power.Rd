% Made from r_src/ by `make r-docs`, with roxygen2 7.2.3
\name{anova_power}
\alias{anova_power}
\alias{anova_sample_size}
\title{Power and sample size of a skew-normal ANOVA}
\usage{
anova_power(
  effects,
  n,
  sigma = 1,
  skew = 0,
  method = "ml",
  significance = 0.05,
  replicates = 10000,
  seed = 1
)

anova_sample_size(
  effects,
  power = 0.8,
  sigma = 1,
  skew = 0,
  method = "ml",
  significance = 0.05,
  replicates = 10000,
  seed = 1
)
}
\arguments{
\item{effects}{Each group's location or mean; only their differences matter.}

\item{n}{The size of every group, or of each.}

\item{sigma}{The errors' scale. Their standard deviation is
\code{sigma * sqrt(1 - 2 / pi * skew^2 / (1 + skew^2))}.}

\item{skew}{The errors' slant, lambda.}

\item{method}{\code{"ml"} (maximum likelihood), \code{"ira"} (the paper's reweighting), \code{"mml"} (modified
maximum likelihood) or \code{"ls"} (least squares).}

\item{significance}{The test's level.}

\item{replicates}{The number of simulated data sets.}

\item{seed}{A whole number, or \code{NULL} to draw one.}

\item{power}{The power to reach.}
}
\value{
\code{anova_power()} gives the chance of rejecting equal locations. \code{anova_sample_size()}
gives the smallest size for every group that reaches \code{power}.
}
\description{
The power of the test that \code{\link[=skew_anova]{skew_anova()}} reports when it is given the true skew. It comes from
the noncentral F distribution at zero skew and for large groups, and is otherwise simulated.
}
\examples{
anova_power(c(0, 0, 1), n = 10, skew = 1, replicates = 500)
anova_sample_size(c(0, 0, 1), power = 0.9)
}
