# The races that are run inside R. Each prints a line per round, with seconds per call and
# log-likelihoods.
#
#   Rscript peers.R LOADER bs N CALLS ROUNDS
#   Rscript peers.R LOADER survreg FILE...
#   Rscript peers.R LOADER lme|gam|resampling ROUNDS

arguments <- commandArgs(trailingOnly = TRUE)
home <- source(arguments[1L])$value

timed <- function(fitter, samples) {
  invisible(gc())
  began <- proc.time()
  loglik <- vapply(samples, fitter, 0)
  list(seconds = sum((proc.time() - began)[1:2]) / length(samples), loglik = loglik)
}

race_bs <- function(n, calls, rounds) {
  suppressMessages(library(extraDistr))
  fitters <- list(
    ours = function(x) fit(x, "bs")$loglik,
    vgam = function(x) VGAM::logLik(VGAM::vglm(x ~ 1, VGAM::bisa(), data.frame(x))),
    fitdistrplus = function(x) {
      start <- list(alpha = sd(log(x)), beta = median(x))
      fitdistrplus::fitdist(x, "fatigue", start = start, fix.arg = list(mu = 0))$loglik
    }
  )
  law <- distribution("bs", alpha = 0.5, beta = 2)
  for (round in 0:rounds) {
    samples <- lapply(round * 20 * calls + seq_len(20 * calls), law$rvs, size = n)
    # Ours gets more calls, since the clock ticks in milliseconds.
    ours <- timed(fitters$ours, samples)
    peers <- suppressWarnings(lapply(fitters[-1L], timed, samples[seq_len(calls)]))
    best <- do.call(pmax, lapply(peers, `[[`, "loglik"))
    shortfall <- max(best - ours$loglik[seq_len(calls)])
    if (round > 0L) cat(ours$seconds, sapply(peers, `[[`, "seconds"), shortfall, "\n")
  }
}

race_survreg <- function(files) {
  fitter <- function(frame) {
    survival::survreg(survival::Surv(time, status) ~ ., frame, dist = "lognormal")$loglik[2L]
  }
  for (file in files) {
    result <- timed(fitter, list(utils::read.csv(file)))
    cat(result$seconds, sprintf("%.10f", result$loglik), "\n")
  }
}

# Batches of 20 units, or a curved trend.
term_data <- function(peer, n) {
  frame <- data.frame(x = runif(n), batch = rep(seq_len(n / 20), each = 20L))
  trend <- switch(peer,
    lme = frame$x + rnorm(n / 20, sd = 0.3)[frame$batch],
    gam = sin(6 * frame$x)
  )
  cbind(frame, life = exp(2 + trend + rnorm(n, sd = 0.5)))
}

# Prints our seconds and the peer's at 10,000 rows, our shortfall, and our seconds at 100,000.
race_terms <- function(peer, rounds) {
  formula <- c(lme = "life ~ x + (1 | batch)", gam = "life ~ s(x)")[[peer]]
  ours <- function(frame) fit(formula, "lognormal", data = frame)$loglik + sum(log(frame$life))
  theirs <- switch(peer,
    lme = function(frame) c(logLik(nlme::lme(log(life) ~ x, frame, ~ 1 | batch, method = "ML"))),
    gam = function(frame) c(logLik(mgcv::gam(log(life) ~ s(x), data = frame, method = "REML")))
  )
  set.seed(1)
  for (round in 0:rounds) {
    samples <- lapply(rep(1e4, 3L), term_data, peer = peer)
    small <- lapply(list(ours, theirs), timed, samples)
    large <- timed(ours, list(term_data(peer, 1e5)))
    # Penalised fits with their own smoothing maximise no common likelihood.
    shortfall <- if (peer == "lme") max(small[[2L]]$loglik - small[[1L]]$loglik) else 0
    if (round > 0L) cat(sapply(small, `[[`, "seconds"), shortfall, large$seconds, "\n")
  }
}

# Prints the seconds of our bootstrap, of our test of fit, and of as many fits by survreg.
race_resampling <- function(rounds, n = 70L, replicates = 999L) {
  seconds <- function(job, sample) {
    timed(function(sample) length(job(sample)), list(sample))$seconds
  }
  ours <- function(sample) fit(sample$age, "weibull", event = sample$failed)
  jobs <- list(
    function(sample) confint(ours(sample), method = "bootstrap", replicates = replicates),
    function(sample) gof(ours(sample), replicates),
    function(sample) {
      replicate(replicates, {
        rows <- sample[sample.int(n, replace = TRUE), ]
        coef(survival::survreg(survival::Surv(age, failed) ~ 1, rows))
      })
    }
  )
  set.seed(1)
  # As in an installed package, so that no round pays for R's compiler.
  for (name in ls(home)) {
    if (is.function(home[[name]])) home[[name]] <- compiler::cmpfun(home[[name]])
  }
  for (round in -1:rounds) {
    lives <- rweibull(n, 2, 100)
    ends <- runif(n, 0, 200)
    sample <- data.frame(age = pmin(lives, ends), failed = lives <= ends)
    taken <- vapply(jobs, seconds, 0, sample)
    if (round > 0L) cat(taken, "\n")
  }
}

switch(arguments[2L],
  resampling = race_resampling(as.double(arguments[3L])),
  bs = do.call(race_bs, as.list(as.double(arguments[3:5]))),
  survreg = race_survreg(arguments[-(1:2)]),
  race_terms(arguments[2L], as.double(arguments[3L]))
)
