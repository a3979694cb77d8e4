% Made from r_src/ by `make r-docs`, with roxygen2 7.2.3
\name{fit_matrix}
\alias{fit_matrix}
\title{Fit a multivariate or matrix-variate model}
\usage{
fit_matrix(
  data,
  family = "bs",
  fixed = NULL,
  method = "joint",
  specimen = NULL,
  row = NULL,
  column = NULL,
  value = NULL
)
}
\arguments{
\item{data}{An m x n x k array of m specimens, an m x n matrix of m vectors, or a data frame with
a line for each row of each specimen. A specimen with a missing entry is dropped with a
warning.}

\item{family}{\code{"bs"}, \code{"bs_t"}, or the elliptical \code{"normal"} or \code{"t"}; see
\code{\link[=matrix_distribution]{matrix_distribution()}}.}

\item{fixed}{\code{c(nu = )} to hold the degrees of freedom. Otherwise the data choose them.}

\item{method}{\code{"joint"} maximises the likelihood. \code{"elementwise"} fits each entry of a
Birnbaum-Saunders model alone, as Sanchez et al. (2015) do. Either way \code{loglik} is that of the
joint law.}

\item{specimen, row, column, value}{Names of a data frame's columns. By default the first is the
specimen, the second is the row, and each of the others is a \code{value}: one column of the
matrices. Give \code{column} if the frame has a line for each entry.}
}
\value{
A \code{pybsr_matrix_fit}: a list with \code{params} and \code{se} (lists of matrices and numbers),
\code{loglik}, \code{aic}, \code{bic}, \code{nobs}, \code{status} and \code{message}. \code{mean()} gives its mean shape. Any
status but \code{"converged"} also gives a warning.
}
\description{
Fit a multivariate or matrix-variate model
}
\details{
Each of the \eqn{p} entries has its own link \eqn{z_j}, and these are jointly spherical with a
normal or Student density generator \eqn{g}:
\deqn{f(T) = g(\sum_j z_j(t_j)^2) \prod_j z_j'(t_j).}
There is no covariance between rows or between columns.
}
\examples{
threes <- fit_matrix(load_dataset("digit3"), "bs_t", fixed = c(nu = 3), method = "elementwise")
mean(threes)
}
\references{
Sanchez, Leiva, Caro-Lopera and Cysneiros (2015), on matrix-variate Birnbaum-Saunders
distributions.
}
\seealso{
\code{\link[=compare_matrix]{compare_matrix()}}, \code{\link[=matrix_test]{matrix_test()}}, \code{\link[=matrix_distribution]{matrix_distribution()}}
}
