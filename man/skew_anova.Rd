% Made from r_src/ by `make r-docs`, with roxygen2 7.2.3
\name{skew_anova}
\alias{skew_anova}
\title{One-way analysis of variance with skew-normal errors}
\usage{
skew_anova(
  formula,
  data = NULL,
  skew = NULL,
  method = "ml",
  penalty = TRUE,
  test = "auto",
  replicates = NULL,
  seed = 1
)
}
\arguments{
\item{formula}{\code{response ~ factor}, or the two columns' names, which are never read as code.
A numeric factor is taken as groups.}

\item{data}{A data frame. Rows with a missing value are dropped with a warning.}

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
A \code{pybsr_anova}: a list with \code{mu}, \code{effects}, \code{sigma}, \code{skew}, \code{se}, \code{groups} (a data
frame of effects, locations and means with standard errors), \code{table}, \code{statistic},
\code{raw_statistic} (the paper's uncorrected F), \code{pvalue}, \code{test}, \code{loglik}, \code{status} and
\code{message}. Any status but \code{"converged"} also gives a warning.
}
\description{
Fits \code{y = mu + effect + sigma * e}, where \code{e} is skew-normal (Celik, Senoglu and Arslan, 2015).
\code{mu} is a location and not a mean, except under \code{method = "ls"}, which gives the grand mean.
}
\examples{
summary(skew_anova(etch_rate ~ power, load_dataset("etch_rate"), skew = 1))
}
