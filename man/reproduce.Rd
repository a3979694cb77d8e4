% Made from r_src/ by `make r-docs`, with roxygen2 7.2.3
\name{reproduce}
\alias{reproduce}
\title{Recompute the papers' tables and figures}
\usage{
reproduce(
  tables = NULL,
  full = FALSE,
  out = NULL,
  replicates = NULL,
  seed = 1,
  workers = NULL,
  checkpoint = NULL,
  folder = Sys.getenv("PYBSR_DATA"),
  install_data = FALSE
)
}
\arguments{
\item{tables}{Papers (\code{"chaves"}, \code{"naderi"}, \code{"celik"}, \code{"sanchez"}, \code{"vanegas"}) or single
tables and figures, such as \code{"naderi:2"}. The default is everything.}

\item{full}{Use the papers' numbers of replicates, which takes hours for the largest.}

\item{out}{A folder for a CSV and a Markdown file of each table, the figures, a summary,
and \code{index.html}, which shows them all. With none, nothing is written or drawn.}

\item{replicates}{A number of replicates for every simulation, in place of the default.}

\item{seed}{The seed of every simulation.}

\item{workers}{A number of local processes. \code{NULL} uses the \code{future} plan if one is set, and
otherwise this process.}

\item{checkpoint}{A folder that keeps finished blocks, so that the same call resumes.}

\item{folder}{A folder of CSV files to look in for the data sets; see \code{\link[=load_dataset]{load_dataset()}}.}

\item{install_data}{Install the R packages that hold any missing data, from \code{getOption("repos")}.}
}
\value{
A \code{pybsr_reproduction}: a list with the data frames \code{verdicts} (a row for each table)
and \code{cells} (a row for each value). In both, \code{difference} says whether what differs is
rounding, a misprint, a wrong value or a changed conclusion.
}
\description{
Puts each printed value beside ours, with a verdict. A table whose data or packages are not
installed says how to get them, and the others go on.
}
\examples{
reproduce("naderi:2")
}
