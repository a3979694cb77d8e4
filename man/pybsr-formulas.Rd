% Made from r_src/ by `make r-docs`, with roxygen2 7.2.3
\name{pybsr-formulas}
\alias{pybsr-formulas}
\alias{update.pybsr_fit}
\alias{formula.pybsr_fit}
\alias{terms.pybsr_fit}
\alias{model.frame.pybsr_fit}
\alias{model.matrix.pybsr_fit}
\title{The formula, data and design of a result, and refitting}
\usage{
\method{update}{pybsr_fit}(object, formula., ..., evaluate = TRUE)

\method{formula}{pybsr_fit}(x, ..., parameter = NULL)

\method{terms}{pybsr_fit}(x, ..., parameter = NULL)

\method{model.frame}{pybsr_fit}(formula, ...)

\method{model.matrix}{pybsr_fit}(object, ..., parameter = NULL)
}
\arguments{
\item{object, x, formula}{A result.}

\item{formula.}{Changes to the formula, as in \code{\link[=update.formula]{update.formula()}}.}

\item{...}{For \code{update()}, arguments to change, by name; \code{NULL} restores the default.}

\item{evaluate}{Whether to fit, or only to return the call.}

\item{parameter}{The parameter whose formula or design is wanted. The default is the scale.}
}
\value{
\code{model.frame()} has the response and the variables of every parameter's formula, in the
rows that were fitted. The columns of \code{model.matrix()} are named as the coefficients are.
}
\description{
These serve the results of \code{\link[=fit]{fit()}}, \code{\link[=bayes]{bayes()}}, \code{\link[=average]{average()}} and \code{\link[=skew_anova]{skew_anova()}}. \code{update()} also
serves that of \code{\link[=fit_matrix]{fit_matrix()}}.
}
\details{
A result keeps its call, the columns that it used, and the local variables that its formulas
name. As for \code{\link[=lm]{lm()}}, \code{update()} evaluates the call again, so the data must still be in reach. A
result that came from Python or from version 0.1.0 has no call and no model frame.
}
\examples{
etch <- load_dataset("etch_rate")
line <- fit(etch_rate ~ power, "bs", data = etch)
update(line, . ~ . + I(power^2), family = "weibull")
head(model.matrix(line))
}
\seealso{
\link{pybsr-tables} for tables, and \link{pybsr-extensions} for other packages.
}
