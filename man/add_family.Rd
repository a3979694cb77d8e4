% Made from r_src/ by `make r-docs`, with roxygen2 7.2.3
\name{add_family}
\alias{add_family}
\title{Add a family with a kernel of your own}
\usage{
add_family(name, logpdf, link = "log", parameters = list(), normalise = FALSE)
}
\arguments{
\item{name}{A new name, of letters, digits and underscores.}

\item{logpdf}{The kernel's log-density: a function, or its source as text, of \code{z} and then of
each extra parameter by name.}

\item{link}{\code{"bs"} for a Birnbaum-Saunders family (\code{alpha}, \code{beta}), \code{"log"} for a log-symmetric
one (\code{eta}, \code{phi}), or \code{"ebs"} for a generalised extended Birnbaum-Saunders one (\code{eta}, \code{phi},
\code{zeta}).}

\item{parameters}{For each extra parameter, a list with its \code{start}; the \code{lower} and \code{upper}
ends of its domain, if it has any; and, optionally, the range to \code{search}.}

\item{normalise}{Whether \code{logpdf} leaves out its constant, which is then found by quadrature.}
}
\value{
The name, invisibly.
}
\description{
The new family works with every verb until the session ends. Its cdf, quantiles, draws, moments
and scores are derived numerically from \code{logpdf}, which is checked now: it must take a vector,
integrate to one, and be symmetric unless \code{link} is \code{"bs"}.
}
\examples{
add_family("bs_sech", function(z) -log(2 * cosh(pi * z / 2)), link = "bs")
fit(load_dataset("carbon_fibres")$stress, "bs_sech")
}
