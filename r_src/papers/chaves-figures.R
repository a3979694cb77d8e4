# The figures of Chaves et al. (2019).

paper_chaves_skewness <- function() {
  new_paper_item(
    "Figure 1, csnbs densities as gamma varies",
    draw = function(run) {
      for (alpha in c(0.2, 0.8)) {
        for (sign in c(-1, 1)) {
          gammas <- list(gamma = sign * c(0, 0.3, 0.6, 0.9))
          draw_laws("csnbs", list(alpha = alpha, beta = 1), gammas, to = 1 + 4 * alpha)
        }
      }
    },
    panels = c(2, 2), note = "The panels are the paper's; the values of gamma are our choice."
  )
}

paper_chaves_spread <- function() {
  new_paper_item(
    "Figure 2, csnbs densities as alpha varies",
    draw = function(run) {
      for (gamma in c(0.9, -0.9)) {
        draw_laws("csnbs", list(beta = 1, gamma = gamma), list(alpha = 1:4 / 5), to = 3)
      }
    },
    panels = c(1, 2), note = "The panels are the paper's; the values of alpha are our choice."
  )
}

paper_chaves_scale <- function() {
  new_paper_item(
    "Figure 3, csnbs densities at four values of beta",
    draw = function(run) {
      for (beta in 2:5) {
        draw_laws("csnbs", list(beta = beta, gamma = 0.9), list(alpha = 1:4 / 10), to = 10)
      }
    },
    panels = c(2, 2), note = "The panels are the paper's; the values of alpha are our choice."
  )
}

paper_chaves_direct <- function() {
  chaves_estimates_item("Figures 4 and 5", "snbs", list(lambda = 1))
}

paper_chaves_centred <- function() {
  chaves_estimates_item("Figures 6 and 7", "csnbs", list(gamma = 0.137))
}

chaves_estimates_item <- function(figures, family, skew) {
  scenario <- c(list(alpha = 0.5, beta = 1), skew)
  new_paper_item(
    paste0(figures, ", the sampling distribution of the ", family, " estimates"),
    replicates = c(default = 100, full = 100),
    draw = function(run) {
      samples <- matrix(law_random(get_family(family), scenario, 200 * run$replicates), 200L)
      means <- apply(samples, 2L, chaves_posterior_mean, "auto", family)
      estimates <- list(
        "Maximum likelihood" = estimate_many(family, samples, errors = FALSE)$params,
        "Posterior mean" = t(means)
      )
      for (method in names(estimates)) {
        found <- estimates[[method]]
        draw_estimates(found[, "alpha"], "alpha", scenario$alpha, method)
        new_panel(found[, "alpha"], found[, "beta"], list(), xlab = "alpha", ylab = "beta")
        graphics::abline(v = scenario$alpha, h = scenario$beta, lty = 3, col = "grey40")
        graphics::points(found[, "alpha"], found[, "beta"], pch = 20, col = line_colours(1L))
      }
    },
    panels = c(2, 2),
    note = paste0("Samples of 200 with ", settings_label(scenario), ", marked by dotted lines.")
  )
}

chaves_sample <- function() {
  distribution("snbs", alpha = 0.5, beta = 1, lambda = 1)$rvs(200)
}

paper_chaves_profiles <- function() {
  new_paper_item(
    "Figure 8, the profile likelihoods of snbs and csnbs",
    draw = function(run) {
      x <- chaves_sample()
      grids <- list(snbs = seq(-3, 3, by = 0.1), csnbs = seq(-0.6, 0.6, by = 0.02))
      for (family in names(grids)) {
        plot.pybsr_fit(fit(x, family), "profile", values = grids[[family]], main = family)
      }
    },
    panels = c(1, 2),
    note = "One sample of 200 from snbs with alpha = 0.5, beta = 1 and lambda = 1."
  )
}

paper_chaves_posteriors <- function() {
  new_paper_item(
    "Figure 9, the posterior of the skew in snbs and csnbs",
    draw = function(run) {
      x <- chaves_sample()
      plot.pybsr_posterior(bayes(x, "snbs"), "posterior", names = "lambda", main = "snbs")
      plot.pybsr_posterior(bayes(x, "csnbs"), "posterior", names = "gamma", main = "csnbs")
    },
    panels = c(1, 2), note = "The sample of Figure 8, under our default priors."
  )
}

paper_chaves_densities <- function() {
  new_paper_item(
    "Figure 10, predictive densities and samples for the self-efficacy data",
    draw = function(run) {
      both <- lapply(c("csnbs", "bs"), bayes, x = self_efficacy(run), name = "Self-efficacy")
      plot.pybsr_posterior(both[[1L]], "density", others = both[2L])
      for (one in both) plot.pybsr_posterior(one, "predictive", main = one$family)
    },
    panels = c(1, 3)
  )
}

paper_chaves_envelopes <- function() {
  new_paper_item(
    "Figure 11, the Barolo prices and their QQ envelopes",
    draw = function(run) {
      both <- lapply(c("bs", "csnbs"), bayes, x = barolo_prices(run), name = "Price")
      plot.pybsr_posterior(both[[1L]], "density", others = both[2L])
      for (one in both) {
        plot.pybsr_posterior(one, "qq", level = 0.9, replicates = 100, main = one$family)
      }
    },
    panels = c(1, 3),
    note = "Quantile residuals at the posterior medians, in 90% envelopes of 100 samples."
  )
}
