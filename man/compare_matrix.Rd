% Made from r_src/ by `make r-docs`, with roxygen2 7.2.3
\name{compare_matrix}
\alias{compare_matrix}
\title{Rank matrix-variate models}
\usage{
compare_matrix(
  data,
  nu = c(3, 8, 50),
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

\item{nu}{Degrees of freedom for the t kernels. \code{NA} or \code{NULL} lets the data choose them.}

\item{method}{How the Birnbaum-Saunders models are fitted; see \code{\link[=fit_matrix]{fit_matrix()}}.}

\item{specimen, row, column, value}{Names of a data frame's columns. By default the first is the
specimen, the second is the row, and each of the others is a \code{value}: one column of the
matrices. Give \code{column} if the frame has a line for each entry.}
}
\value{
A data frame with a row for each model, best AIC first. \code{two_log_b} is Schwarz's
approximation to twice the log Bayes factor of the first model against that row's.
}
\description{
Fits the elliptical and the Birnbaum-Saunders models, each with the normal kernel and with each
t kernel. A model that has no true maximum is listed last, with its reason and no criteria.
}
\examples{
compare_matrix(load_dataset("digit3"), nu = 3)[c("aic", "bic", "two_log_b", "evidence")]
}
