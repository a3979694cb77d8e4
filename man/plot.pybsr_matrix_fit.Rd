% Made from r_src/ by `make r-docs`, with roxygen2 7.2.3
\name{plot.pybsr_matrix_fit}
\alias{plot.pybsr_matrix_fit}
\title{Plot the mean shape of a matrix-variate fit}
\usage{
\method{plot}{pybsr_matrix_fit}(x, kind = "mean_shape", ..., others = list())
}
\arguments{
\item{x}{A result of \code{\link[=fit_matrix]{fit_matrix()}}.}

\item{kind}{\code{"mean_shape"}.}

\item{...}{Passed to \code{\link[=plot.default]{plot.default()}}, such as \code{main} or \code{xlim}.}

\item{others}{A list of more fits, whose shapes are drawn too.}
}
\value{
\code{x}, invisibly.
}
\description{
With two columns, each row is a landmark, and the mean shape is drawn over the specimens.
Otherwise each column is drawn against the row number. A model with no mean shows its median.
}
\examples{
plot(fit_matrix(load_dataset("digit3"), "bs"))
}
