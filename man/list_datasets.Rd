% Made from r_src/ by `make r-docs`, with roxygen2 7.2.3
\name{list_datasets}
\alias{list_datasets}
\title{List the data sets}
\usage{
list_datasets(folder = Sys.getenv("PYBSR_DATA"))
}
\arguments{
\item{folder}{A folder of CSV files to look in first.}
}
\value{
A data frame: each data set's name, whether it is available, and if not how to get it.
}
\description{
List the data sets
}
\examples{
list_datasets()
}
