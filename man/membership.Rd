% Made from r_src/ by `make r-docs`, with roxygen2 7.2.3
\name{membership}
\alias{membership}
\title{Which population each unit belongs to}
\usage{
membership(fit)
}
\arguments{
\item{fit}{A fit from \code{\link[=fit]{fit()}} of a mixture, or of a family with \code{+cure} or \code{+zeros}.}
}
\value{
A data frame with a line for each row that was fitted, and its probability of being of
\code{component_1}, \code{component_2} and so on, of never failing (\code{cure}) and of being a zero
(\code{zeros}).
}
\description{
Which population each unit belongs to
}
\examples{
stress <- load_dataset("carbon_fibres")$stress
head(membership(fit(c(stress, 5 * stress), "lognormal+lognormal")))
}
