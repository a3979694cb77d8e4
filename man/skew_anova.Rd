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
\details{
The errors have density \eqn{2 \phi(e) \Phi(\lambda e)}, so a group's mean exceeds its location
by
\deqn{\sigma \sqrt{2 / \pi} \lambda / \sqrt{1 + \lambda^2}.}
The effects sum to zero when weighted by group size. At \eqn{\lambda = 0} every method gives the
table of \code{\link[=aov]{aov()}}.
}
\examples{
summary(skew_anova(etch_rate ~ power, load_dataset("etch_rate"), skew = 1))
}
\references{
Celik, N., Senoglu, B. and Arslan, O. (2015). Estimation and testing in one-way ANOVA when the
errors are skew-normal.

Azzalini, A. and Arellano-Valle, R. B. (2013). Maximum penalized likelihood estimation for
skew-normal and skew-t distributions. \emph{Journal of Statistical Planning and Inference} 143,
419-433. \doi{10.1016/j.jspi.2012.06.022}
}
\seealso{
\code{\link[=anova_contrasts]{anova_contrasts()}}, \code{\link[=anova.pybsr_anova]{anova.pybsr_anova()}}, \code{\link[=skew_profile]{skew_profile()}}, \code{\link[=anova_power]{anova_power()}}
}
