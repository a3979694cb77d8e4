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
\references{
Birnbaum, Z. W. and Saunders, S. C. (1969). A new family of life distributions. \emph{Journal of
Applied Probability} 6, 319-327. \doi{10.2307/3212003}

Chaves et al. (2019), on the Birnbaum-Saunders distribution with a centred skew-normal kernel.
\emph{Chilean Journal of Statistics}.

Vanegas, L. H. and Paula, G. A. (2016). Log-symmetric distributions: statistical properties and
parameter estimation. \emph{Brazilian Journal of Probability and Statistics} 30, 196-220.

Prentice, R. L. (1974). A log gamma model and its maximum likelihood estimation. \emph{Biometrika} 61,
539-544. \doi{10.1093/biomet/61.3.539}
}
\seealso{
\code{\link[=fit]{fit()}} for the links, \code{\link[=distribution]{distribution()}}, \code{\link[=add_family]{add_family()}}
}
