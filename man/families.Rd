% Made from r_src/ by `make r-docs`, with roxygen2 7.2.3
\name{families}
\alias{families}
\title{List the families}
\usage{
families()
}
\value{
A data frame with each family's name, title, link, parameters and fitting methods.
}
\description{
List the families
}
\examples{
families()
}
