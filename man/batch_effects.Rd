% Made from r_src/ by `make r-docs`, with roxygen2 7.2.3
\name{batch_effects}
\alias{batch_effects}
\title{The predicted effect of each batch}
\usage{
batch_effects(fit)
}
\arguments{
\item{fit}{A fit from \code{\link[=fit]{fit()}} with \code{(1 | batch)} in its formula.}
}
\value{
A data frame with each \code{batch}, its \code{effect} on the location's linear predictor, which is
the mean given the data, and the standard deviation \code{sd} about that.
}
\description{
The predicted effect of each batch
}
\examples{
etch <- load_dataset("etch_rate")
etch$run <- rep(1:5, 4)
batch_effects(suppressWarnings(fit(etch_rate ~ log(power) + (1 | run), "lognormal", data =
etch)))
}
