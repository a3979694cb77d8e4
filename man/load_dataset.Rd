% Made from r_src/ by `make r-docs`, with roxygen2 7.2.3
\name{load_dataset}
\alias{load_dataset}
\title{Load a data set}
\usage{
load_dataset(name, folder = Sys.getenv("PYBSR_DATA"))
}
\arguments{
\item{name}{The data set's name; see \code{\link[=list_datasets]{list_datasets()}}.}

\item{folder}{A folder of CSV files to look in first.}
}
\value{
A data frame.
}
\description{
\code{carbon_fibres}, \code{etch_rate} and \code{digit3} are included. Each of the others is read from
\code{NAME.csv} in the folder that the environment variable \code{PYBSR_DATA} names, or else from the R
package that publishes it.
}
\examples{
head(load_dataset("carbon_fibres"))
}
