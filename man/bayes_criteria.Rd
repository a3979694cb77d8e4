% Made from r_src/ by `make r-docs`, with roxygen2 7.2.3
\name{bayes_criteria}
\alias{bayes_criteria}
\alias{bayes_pointwise}
\title{Criteria for comparing posteriors}
\usage{
bayes_criteria(posterior)

bayes_pointwise(posterior)
}
\arguments{
\item{posterior}{A result of \code{\link[=bayes]{bayes()}}.}
}
\value{
\code{bayes_criteria()} gives a named vector. \code{bayes_pointwise()} gives a data frame with
each row's \code{elpd_loo}, \code{lpml}, \code{waic} and \code{pareto_k}, for one unit of its weight.
}
\description{
With D the deviance and k sampled parameters, \code{dic} is 2 mean(D) - D(posterior mean), \code{eaic} is
mean(D) + 2k and \code{ebic} is mean(D) + k log(n); lower is better for these and for \code{waic}. Higher
is better for \code{lpml} and \code{elpd_loo}, which both estimate the leave-one-out log predictive
density. A warning says when those two are unreliable. Needs the package 'loo'.
}
\examples{
post <- bayes(load_dataset("carbon_fibres")$stress, "slap_bs", seed = 1)
if (requireNamespace("loo", quietly = TRUE)) bayes_criteria(post)
}
