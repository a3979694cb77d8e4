# Seeded hard samples for every family. They are drawn with base R alone, so that no change to the
# package can change them.

hard_families <- c(
  "bs", "bs_t", "bs_slash", "bs_laplace", "bs_logistic", "snbs", "csnbs", "slap_bs", "snt_bs",
  "lognormal", "log_t", "log_powerexp", "log_laplace", "log_hyperbolic", "log_slash",
  "log_contnormal", "log_logistic", "log_logistic1", "harmonic", "ebs", "ebs_t", "ebs_slash",
  "weibull", "gamma", "gengamma", "gig", "gmw", "log_skew_t", "box_cox_t", "gamma_normal"
)

hard_layouts <- c(
  "plain", "right", "plain", "regression", "interval", "plain", "right", "censored regression",
  "late entry", "left"
)

hard_count <- 2100L

hard_errors <- list(
  normal = rnorm, extreme = function(n) log(rexp(n)), heavy = function(n) rt(n, 2.5),
  skewed = function(n) abs(rnorm(n)) + 0.2 * rnorm(n), flat = function(n) runif(n, -1.7, 1.7),
  bimodal = function(n) 0.5 * rnorm(n) + sample(c(-1, 1), n, TRUE)
)

# list(family, layout, flaw, n, data), where `data` has lower, upper, entry and x.
hard_case <- function(id) {
  set.seed(id, "Mersenne-Twister", "Inversion", "Rejection")
  round <- (id - 1L) %/% length(hard_families)
  layout <- hard_layouts[round %% length(hard_layouts) + 1L]
  n <- sample(c(8, 12, 20, 40, 80), 1L)
  flaw <- sample(c("none", "none", "outlier", "ties"), 1L)
  x <- if (grepl("regression", layout)) rnorm(n) else numeric(n)
  y <- hard_errors[[sample.int(length(hard_errors), 1L)]](n)
  if (flaw == "outlier") y[1L] <- y[1L] + sample(c(-8, 8), 1L)
  if (flaw == "ties") y <- round(3 * y) / 3
  t <- exp(runif(1L, -3, 8) + exp(runif(1L, -2.5, 0.3)) * (y + x))
  list(
    family = hard_families[(id - 1L) %% length(hard_families) + 1L], layout = layout, flaw = flaw,
    n = n, data = data.frame(hard_observation(t, layout), x = x)
  )
}

hard_observation <- function(t, layout) {
  at <- function(p) quantile(t, p, names = FALSE)
  seen <- list(lower = t, upper = t, entry = 0)
  if (layout %in% c("right", "censored regression")) {
    limit <- if (runif(1L) < 0.5) at(runif(1L, 0.35, 0.85)) else at(runif(length(t), 0.3, 1))
    seen[c("lower", "upper")] <- list(pmin(t, limit), ifelse(t > limit, Inf, t))
  } else if (layout == "left") {
    limit <- at(runif(1L, 0.15, 0.5))
    seen[c("lower", "upper")] <- list(ifelse(t < limit, 0, t), pmax(t, limit))
  } else if (layout == "interval") {
    visits <- c(0, unique(at(seq(0.1, 0.9, length.out = 6L))), Inf)
    cell <- findInterval(t, visits, left.open = TRUE)
    seen[c("lower", "upper")] <- list(visits[cell], visits[cell + 1L])
  } else if (layout == "late entry") {
    seen$entry <- ifelse(runif(length(t)) < 0.5, t * runif(length(t), 0.3, 0.95), 0)
  }
  seen
}

# `home` holds the package's sources.
fit_hard_case <- function(home, case) {
  formula <- if (grepl("regression", case$layout)) "lower ~ x" else "lower"
  suppressWarnings(home$fit(formula, case$family, case$data, upper = "upper", entry = "entry"))
}
