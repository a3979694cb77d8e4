# The ends of profile intervals against refits, for every family.
#
#   Rscript benchmarks/profile_refits.R [samples for each family] [FAMILY ...]
#
# At an end inside a parameter's search range, the fit with the parameter fixed there must have a
# likelihood-ratio statistic of 3.84. A smaller one means that the interval ends too soon. Exits
# with 1 if any differs by more than 0.02.

home <- source("r_src/load.R")$value
arguments <- commandArgs(TRUE)
count <- as.integer(c(arguments, 2L)[1L])
names <- if (length(arguments) > 1L) arguments[-1L] else families()$family

# Every second sample has its longest quarter censored.
draw <- function(seed) {
  set.seed(seed, "Mersenne-Twister", "Inversion", "Rejection")
  t <- 10 * exp(0.4 * if (seed %% 4L < 2L) rt(40L, 6) else log(rgamma(40L, 2)))
  stop <- if (seed %% 2L == 0L) quantile(t, 0.75) else Inf
  list(x = pmin(t, stop), event = t <= stop)
}

statistics <- function(family, seed) {
  refit <- function(...) suppressWarnings(do.call(fit, c(draw(seed), list(family = family, ...))))
  best <- refit()
  if (!best$status %in% c("converged", "boundary")) {
    return(NULL)
  }
  ends <- suppressWarnings(confint(best))
  found <- expand.grid(name = rownames(ends), end = colnames(ends), stringsAsFactors = FALSE)
  found$at <- c(ends)
  search <- lapply(home$get_family(family)$parameters[found$name], `[[`, "search")
  found <- found[mapply(function(at, range) at > range[1L] && at < range[2L], found$at, search), ]
  found$statistic <- vapply(seq_len(nrow(found)), function(i) {
    2 * (best$loglik - refit(fixed = setNames(found$at[i], found$name[i]))$loglik)
  }, 0)
  if (nrow(found)) cbind(family, seed, found)
}

all <- NULL
for (family in names) {
  found <- do.call(rbind, lapply(seq_len(count), statistics, family = family))
  error <- found$statistic - qchisq(0.95, 1)
  cat(sprintf("%-16s %2d ends, largest error %.4f\n", family, length(error), max(abs(error), 0)))
  all <- rbind(all, found)
}
wrong <- abs(all$statistic - qchisq(0.95, 1)) > 0.02
cat(nrow(all), "ends, of which", sum(wrong), "disagree\n")
if (any(wrong)) print(all[wrong, ], row.names = FALSE)
quit(status = as.integer(any(wrong)))
