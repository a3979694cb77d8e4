# The races that are run inside R. Each prints a line per round, with seconds per call and
# log-likelihoods.
#
#   Rscript peers.R LOADER bs N CALLS ROUNDS
#   Rscript peers.R LOADER survreg FILE...

arguments <- commandArgs(trailingOnly = TRUE)
source(arguments[1L])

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

if (arguments[2L] == "bs") {
  do.call(race_bs, as.list(as.double(arguments[3:5])))
} else {
  race_survreg(arguments[-(1:2)])
}
