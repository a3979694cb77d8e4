% Made from r_src/ by `make r-docs`, with roxygen2 7.2.3
\name{robustness_weights}
\alias{robustness_weights}
\title{The weight that a fit gives each observation}
\usage{
robustness_weights(fit)
}
\arguments{
\item{fit}{A result of \code{\link[=fit]{fit()}}, for a family with a symmetric kernel.}
}
\value{
One weight for each observation used; \code{NaN} for a censored one.
}
\description{
The weight is \verb{v(z) = -(log f)'(z) / z} for the kernel's density \code{f}. It is 1 everywhere for a
normal kernel. In a log-symmetric fit, \code{log(eta)} is the mean of the log data with these
weights, so a small one marks an observation that the fit discounts.
}
\examples{
stress <- load_dataset("carbon_fibres")$stress
range(robustness_weights(fit(stress, "log_t")))
}
