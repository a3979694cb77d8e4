% Made from r_src/ by `make r-docs`, with roxygen2 7.2.3
\name{simulate_study}
\alias{simulate_study}
\title{Run a simulation study}
\usage{
simulate_study(
  scenarios,
  generator = NULL,
  estimators = list(),
  tests = list(),
  replicates = 1000,
  contaminant = NULL,
  quantiles = NULL,
  truth = NULL,
  level = 0.95,
  seed = NULL,
  workers = NULL,
  checkpoint = NULL,
  block_size = 100,
  summary = TRUE
)
}
\arguments{
\item{scenarios}{A data frame with a row for each scenario, or a named list whose values are
crossed. With a family as generator, the columns are \code{n}, the family's parameters, and
optionally \code{family}, \code{contamination} (the chance that a value comes from \code{contaminant}),
\code{outliers} (how many values are multiplied by \code{outlier_factor}), \code{outlier_factor} (10) and
\code{end_of_test}, the age at which survivors are censored. With that, each sample is a \code{Surv}.}

\item{generator}{A family's name, or \verb{function(scenario)} that returns one data set. \code{NULL}
takes the family from the column \code{family}.}

\item{estimators}{A list, each a family's name, or a list of \code{family} and any of \code{fixed},
\code{method}, \code{information}, \code{extra} and \code{interval} (\code{"wald"}, \code{"profile"} or \code{"bootstrap"}), or
\verb{function(data, scenario)}. \code{method = "bayes"} gives posterior means and equal-tailed
intervals. A function returns a fit, a posterior, named numbers, or a list of \code{estimate} and
any of \code{se}, \code{lower}, \code{upper} and \code{status}. With no estimators and no tests, the generating
family is fitted.}

\item{tests}{A list, each \code{list(test = "lr", null = , alternative = )} with two families, or
\code{list(test = "gof", family = )}, or \verb{function(data, scenario)} that returns p-values.}

\item{replicates}{The number of samples for each scenario.}

\item{contaminant}{A \code{\link[=distribution]{distribution()}}, for the column \code{contamination}.}

\item{quantiles}{Probabilities. Each fitted family also estimates these quantiles, which lets a
misspecified family be compared with the true one.}

\item{truth}{\verb{function(scenario)} that returns true values by name. By default a target's true
value is the scenario's column of the same name.}

\item{level}{The level of intervals. Tests reject at \code{1 - level}.}

\item{seed}{A whole number. \code{NULL} draws one, and the result's attribute \code{seed} has it.}

\item{workers}{A number of local processes. \code{NULL} uses the \code{future} plan if one is set, and
otherwise this process.}

\item{checkpoint}{A folder that keeps finished blocks, so that the same call resumes. Only
\code{replicates}, \code{workers} and \code{summary} may change between calls.}

\item{block_size}{How many replicates share a random stream and a checkpoint file.}

\item{summary}{\code{FALSE} returns every replicate's values and status.}
}
\value{
A data frame with a row for each scenario, method and target. Each measure is followed
by its Monte Carlo standard error, \verb{_mcse}. Boundary fits are counted and used; failed fits
and those with no maximum are counted and left out, with a warning.
}
\description{
Draws \code{replicates} samples for each scenario, applies every estimator and test to each, and
summarises them with Monte Carlo standard errors. A seed gives the same table on any number of
workers.
}
\examples{
study <- simulate_study(list(n = c(20, 80), alpha = 0.5, beta = 1), replicates = 50, seed = 1)
study[c("n", "target", "bias", "bias_mcse", "coverage")]
}
