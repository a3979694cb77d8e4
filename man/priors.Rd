% Made from r_src/ by `make r-docs`, with roxygen2 7.2.3
\name{priors}
\alias{priors}
\alias{prior_gamma}
\alias{prior_inverse_gamma}
\alias{prior_lognormal}
\alias{prior_normal}
\alias{prior_uniform}
\alias{prior_log_uniform}
\alias{prior_beta}
\title{Priors for \code{\link[=bayes]{bayes()}}}
\usage{
prior_gamma(shape, rate, lower = 0, upper = Inf, power = 1)

prior_inverse_gamma(shape, scale, lower = 0, upper = Inf)

prior_lognormal(meanlog, sdlog, lower = 0, upper = Inf)

prior_normal(mean, sd, lower = -Inf, upper = Inf)

prior_uniform(lower = -Inf, upper = Inf)

prior_log_uniform(lower = 0, upper = Inf)

prior_beta(a, b, lower = 0, upper = 1)
}
\arguments{
\item{shape, rate, scale}{The gamma law has mean \code{shape / rate}. The inverse gamma law is that of
the reciprocal of a gamma variable whose rate is \code{scale}.}

\item{lower, upper}{The ends of the support.}

\item{power}{The law is that of the parameter raised to this power: \code{-2} puts it on \code{1 / zeta^2}.}

\item{meanlog, sdlog}{The mean and standard deviation of the parameter's logarithm.}

\item{mean, sd}{The mean and standard deviation.}

\item{a, b}{The beta law's two shapes.}
}
\value{
A \code{pybsr_prior}. \code{prior_log_uniform()} is proportional to one over the parameter. It and
\code{prior_uniform()} are improper when an end is left open, and the posterior may then be too.
}
\description{
\code{lower} and \code{upper} cut a prior off, except that a beta prior is stretched between them. A prior
is also cut off at the ends of its parameter's own range.
}
\examples{
stress <- load_dataset("carbon_fibres")$stress
priors <- list(alpha = prior_gamma(2, 4), beta = prior_lognormal(1, 0.5))
bayes(stress, "bs", priors = priors, seed = 1)
}
