% Made from r_src/ by `make r-docs`, with roxygen2 7.2.3
\name{fit}
\alias{fit}
\title{Fit a family by maximum likelihood}
\usage{
fit(
  x,
  family = "bs",
  data = NULL,
  spread = NULL,
  event = NULL,
  entry = NULL,
  weights = NULL,
  upper = NULL,
  fixed = NULL,
  start = NULL,
  method = "auto",
  information = "auto",
  extra = "ml",
  penalty = FALSE,
  name = "x",
  formulas = NULL,
  unknowns = NULL,
  cutoff = NULL,
  subset = NULL,
  na.action = NULL
)
}
\arguments{
\item{x}{Positive numbers, a \code{Surv} object, the name of a column of \code{data}, or a formula for the
log of the scale, such as \code{Surv(time, status) ~ log(load)}. A formula may also hold smooths
\code{s(x)}, and one random intercept \code{(1 | batch)} or one \code{cluster(id)} for robust standard errors.
Rows with a missing value are dropped with a warning.}

\item{family}{A family's name; see \code{\link[=families]{families()}}. Names joined by \code{+} build a mixture, and
\code{+cure}, \code{+zeros} and \code{+threshold} add those to it, as in \code{"weibull+cure"}.}

\item{data}{A data frame with the columns that formulas and names refer to.}

\item{spread}{A one-sided formula for the log of the spread parameter, such as \code{~ batch}.}

\item{event}{1 or \code{TRUE} for a failure, 0 or \code{FALSE} for a unit still running at \code{x}. This and
\code{entry}, \code{weights}, \code{upper} and \code{cutoff} may each be a column of \code{data}, quoted or not.}

\item{entry}{The age at which each unit came under observation.}

\item{weights}{How many units each row stands for.}

\item{upper}{The upper end of an interval \verb{(x, upper]} that holds the failure: equal to \code{x} if
it was seen exactly, and infinite if it is right-censored.}

\item{fixed}{Named values of parameters that are not to be estimated.}

\item{start}{Named starting values. The default method tries them beside its own.}

\item{method}{\code{"auto"} finds the global maximum, by an exact route where there is one.
\code{\link[=families]{families()}} lists each family's other algorithms. \code{"spacings"} maximises the product of
spacings, which suits a threshold whose likelihood has no maximum.}

\item{information}{Where standard errors come from: \code{"observed"}, \code{"expected"} or \code{"empirical"}
(the outer product of the scores). \code{"auto"} takes the observed information, but the expected
for \code{method = "scoring"} and the empirical where the density has a kink.}

\item{extra}{How the extra parameters are chosen: \code{"ml"}, or \code{"upsilon"} to minimise \code{\link[=upsilon]{upsilon()}}.}

\item{penalty}{Whether to penalise the skew, which keeps it finite in small samples.}

\item{name}{What to call the data in messages.}

\item{formulas}{A list of one-sided formulas by parameter, such as \code{list(cure = ~ batch)}. A
positive parameter is linear on the log scale, and a share on the logit scale.}

\item{unknowns}{Starting values, by name, of constants in the formula that are to be estimated,
such as a fatigue limit in \code{life ~ log(load - limit)}.}

\item{cutoff}{The age by which a unit had to fail to be seen at all: one, or one for each row.}

\item{subset, na.action}{As in \code{\link[=lm]{lm()}}. With \code{na.omit} or \code{na.exclude} there is no warning.}
}
\value{
A \code{pybsr_fit}: a list with \code{params}, \code{se}, \code{vcov}, \code{loglik}, \code{aic}, \code{bic}, \code{nobs},
\code{status} and \code{message}. Any status but \code{"converged"} also gives a warning.
}
\description{
Fit a family by maximum likelihood
}
\details{
A family states that a link \eqn{z(t)} of the response follows a kernel with density \eqn{g}, so
that \eqn{f(t) = g(z(t)) z'(t)}. The Birnbaum-Saunders link is
\deqn{z(t) = (\sqrt{t / \beta} - \sqrt{\beta / t}) / \alpha,}
and the log-symmetric link is \eqn{z(t) = \log(t / \eta) / \sqrt{\phi}}. A formula is a linear
model for \eqn{\log \beta} or \eqn{\log \eta}, so it is an accelerated failure time model.

A row with weight \eqn{w}, entry age \eqn{e} and cutoff \eqn{c} adds
\deqn{w \log \frac{P}{F(c) - F(e)}}{w log(P / (F(c) - F(e)))}
to the log-likelihood. \eqn{P} is \eqn{f(t)} for an exact value, and \eqn{F(u) - F(l)} for one
censored to the interval from \eqn{l} to \eqn{u}. Every constant is kept, so AIC compares
families.

The \code{status} is \code{"converged"} at an interior maximum, \code{"boundary"} at a limit of a parameter's
range, \code{"no_maximum"} if the supremum is not attained, and otherwise \code{"failed"}.
}
\examples{
stress <- load_dataset("carbon_fibres")$stress
summary(fit(stress, "slap_bs"))
fit(stress, "bs_t", fixed = c(nu = 3), method = "em")
fit(pmin(stress, 3.5), "bs", event = stress < 3.5)
fit(etch_rate ~ log(power), "lognormal", data = load_dataset("etch_rate"))
}
\references{
Birnbaum, Z. W. and Saunders, S. C. (1969). A new family of life distributions. \emph{Journal of
Applied Probability} 6, 319-327. \doi{10.2307/3212003}

Vanegas, L. H. and Paula, G. A. (2016). Log-symmetric distributions: statistical properties and
parameter estimation. \emph{Brazilian Journal of Probability and Statistics} 30, 196-220.

Azzalini, A. and Arellano-Valle, R. B. (2013). Maximum penalized likelihood estimation for
skew-normal and skew-t distributions. \emph{Journal of Statistical Planning and Inference} 143,
419-433. \doi{10.1016/j.jspi.2012.06.022}
}
\seealso{
\code{\link[=confint.pybsr_fit]{confint.pybsr_fit()}}, \code{\link[=predict.pybsr_fit]{predict.pybsr_fit()}}, \code{\link[=anova.pybsr_fit]{anova.pybsr_fit()}} and \code{\link[=gof]{gof()}} for
inference; \code{\link[=compare]{compare()}} and \code{\link[=average]{average()}} for several families; \link{pybsr-formulas}, \link{pybsr-tables} and
\link{pybsr-extensions} for other generics.
}
