% Made from r_src/ by `make r-docs`, with roxygen2 7.2.3
\name{pybsr-tables}
\alias{pybsr-tables}
\alias{as.data.frame.pybsr_fit}
\alias{tidy.pybsr_fit}
\alias{glance.pybsr_fit}
\alias{augment.pybsr_fit}
\title{Results as data frames}
\usage{
\method{as.data.frame}{pybsr_fit}(x, row.names = NULL, optional = FALSE, ..., level = 0.95)

\method{tidy}{pybsr_fit}(x, conf.int = FALSE, conf.level = 0.95, ...)

\method{glance}{pybsr_fit}(x, ...)

\method{augment}{pybsr_fit}(x, data = NULL, newdata = NULL, ...)
}
\arguments{
\item{x}{A result.}

\item{row.names, optional}{As in \code{\link[=as.data.frame]{as.data.frame()}}.}

\item{...}{Not used.}

\item{level, conf.level}{The level of the intervals, which for a fit are Wald's.}

\item{conf.int}{Whether to add \code{conf.low} and \code{conf.high}.}

\item{data}{The data that were fitted, to keep columns that the model does not use.}

\item{newdata}{A data frame of covariates to predict for.}
}
\value{
A data frame.
}
\description{
\code{as.data.frame()} gives a result's main table under pybsr's own column names. \code{tidy()},
\code{glance()} and \code{augment()} follow the conventions of 'broom', and work once 'broom' or 'generics'
is loaded.
}
\details{
\tabular{lllll}{
   Result of \tab \code{as.data.frame()} \tab \code{tidy()} \tab \code{glance()} \tab \code{augment()} \cr
   \code{\link[=fit]{fit()}} \tab Coefficients \tab Coefficients \tab Yes \tab Median, quantile residual \cr
   \code{\link[=bayes]{bayes()}} \tab Draws \tab Posterior means \tab Yes \tab Median \cr
   \code{\link[=average]{average()}} \tab Families' weights \tab The same \tab Yes \tab Median \cr
   \code{\link[=skew_anova]{skew_anova()}} \tab Groups \tab ANOVA table \tab Yes \tab Group mean, standardised residual \cr
   \code{\link[=fit_matrix]{fit_matrix()}} \tab Coefficients \tab Coefficients \tab Yes \tab  \cr
   \code{\link[=compare]{compare()}} \tab Ranking \tab The same \tab  \tab  \cr
   \code{\link[=lr_test]{lr_test()}}, \code{\link[=matrix_test]{matrix_test()}} \tab The test \tab The same \tab The same \tab  \cr
}
}
\examples{
line <- fit(etch_rate ~ log(power), "bs", data = load_dataset("etch_rate"))
as.data.frame(line)
if (requireNamespace("generics", quietly = TRUE)) {
  print(generics::glance(line))
  head(generics::augment(line))
}
}
\seealso{
\link{pybsr-formulas}, \link{pybsr-extensions}
}
