% Made from r_src/ by `make r-docs`, with roxygen2 7.2.3
\name{matrix_distribution}
\alias{matrix_distribution}
\title{A multivariate or matrix-variate distribution}
\usage{
matrix_distribution(family, ...)
}
\arguments{
\item{family}{\code{"bs"} or \code{"bs_t"}, with parameters \code{alpha} and \code{beta}; or the elliptical
\code{"normal"} or \code{"t"}, with \code{mu} and \code{sigma2}. The t kernels also need \code{nu}.}

\item{...}{The parameters, by name. \code{alpha}, \code{beta} and \code{mu} are matrices, or vectors for a
multivariate law; a single number stands for every entry. \code{sigma2} and \code{nu} are numbers.}
}
\value{
A list of \code{family}, \code{params}, \code{shape} and these functions: \code{pdf(x)} and \code{logpdf(x)}, for
one matrix or an array of them along its first axis; \code{mean()} and \code{median()}, entry by entry;
\code{rvs(size, seed)}, which draws from the joint law; and \code{rvs_by_row(size, seed)}, Algorithm 1
of Sanchez et al. (2015). That gives each row its own mixing variable, so for a t kernel it
has the same margins as \code{rvs} but not the density \code{pdf}.
}
\description{
A multivariate or matrix-variate distribution
}
\examples{
d <- matrix_distribution("bs_t", alpha = 0.3, beta = matrix(1:6, 3), nu = 5)
d$mean()
d$logpdf(d$rvs(4, seed = 1))
}
