# How long the slowest small censored fits take, and the profile intervals under edge fits.
#
#   Rscript benchmarks/slow_tail.R LOADER [samples for each family]
#
# Prints a line for each job: 1 for a fit or 2 for the profile interval of B10, the family's and the
# sample's numbers, its seconds, and those of one survreg fit of the same sample.

arguments <- commandArgs(TRUE)
home <- source(arguments[1L])$value
count <- as.integer(c(arguments[-1L], 12L)[1L])
names <- families()$family

laws <- list(
  function(n) rweibull(n, 2, 100), function(n) rlnorm(n, 4, 0.6), function(n) rgamma(n, 3, 0.05),
  function(n) 50 * exp(0.3 * rt(n, 4))
)

# A third to a half of the units survive: to the end of the test, or each to an age of its own.
draw <- function(seed) {
  set.seed(seed, "Mersenne-Twister", "Inversion", "Rejection")
  lives <- laws[[sample.int(length(laws), 1L)]](sample(c(12, 20, 40, 80), 1L))
  shares <- if (runif(1L) < 0.5) runif(1L, 0.5, 0.67) else runif(length(lives), 0.2, 1)
  ends <- quantile(lives, shares, names = FALSE)
  data.frame(age = pmin(lives, ends), failed = lives <= ends)
}

seconds <- function(job, calls = 1L) {
  began <- proc.time()
  for (call in seq_len(calls)) suppressWarnings(job())
  sum((proc.time() - began)[1:2]) / calls
}

jobs <- function(family, seed) {
  sample <- draw(seed)
  found <- NULL
  peer <- seconds(function() survival::survreg(survival::Surv(age, failed) ~ 1, sample), 20L)
  taken <- seconds(function() found <<- fit(sample$age, names[family], event = sample$failed))
  if (nzchar(home$edge_words(found))) {
    taken[2L] <- seconds(function() predict(found, p = 0.1, method = "profile"))
  }
  cbind(seq_along(taken), family, seed, taken, peer)
}

# R compiles a function on its second call, which an installed package has no need of.
for (name in ls(home)) {
  if (is.function(home[[name]])) home[[name]] <- compiler::cmpfun(home[[name]])
}
for (family in seq_along(names)) {
  jobs(family, 0L)
  for (seed in (family - 1L) * count + seq_len(count)) write(t(jobs(family, seed)), "", 5L)
}
