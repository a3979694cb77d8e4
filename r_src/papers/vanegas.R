# Vanegas and Paula (2016): log-symmetric distributions.

paper_vanegas_1 <- function() {
  new_paper_item(
    "Simulation of the extra parameter chosen by Upsilon", vanegas_simulation,
    replicates = c(default = 40, full = 5000),
    note = paste(
      "The paper does not say over what range or grid it minimises Upsilon. We search the whole",
      "range, and keep the choices that end on its limits. With 1,000 replicates, 10 of the 200",
      "values differ. Four are within 0.1, which seems to be the step of the paper's grid. The IQR",
      "of log_t with zeta = 6 at n = 800 repeats that at n = 400. Five medians are printed higher",
      "than ours, for an unknown reason."
    ),
    reason = "The paper seems to search a grid, and one IQR repeats its neighbour.",
    misprints = "log_t zeta=6 / n=800 IQR"
  )
}

vanegas_simulation <- function(run, sizes = c(50, 100, 200, 400, 800)) {
  truths <- list(
    log_t = c(2, 4, 6, 8), log_powerexp = 1:4 / 10, log_hyperbolic = 10:13 / 10,
    log_slash = 8:11 / 10, ebs = 3:6 / 2
  )
  laws <- data.frame(family = rep(names(truths), lengths(truths)), zeta = unname(unlist(truths)))
  scenarios <- merge(laws, data.frame(n = sizes, eta = 1, phi = 1))
  estimators <- list(upsilon = by_block(upsilon_choices))
  table <- run_paper_study(run, scenarios, NULL, estimators, block_size = 10)
  values <- study_cells(
    table, sprintf("%s zeta=%g", table$family, table$zeta), c(median = "median", IQR = "iqr")
  )
  values$column <- paste0("n=", table$n, " ", values$column)
  values
}

upsilon_choices <- function(data, scenario) {
  fits <- estimate_many(scenario$family, data, extra = "upsilon")
  c(list(estimate = fits$params[, "zeta", drop = FALSE]), fits[c("status", "message")])
}

gdp_per_head <- function(run) {
  load_dataset("gdp", run$folder)$gdp2010
}

# As the paper fits it: with zeta taken as known, and standard errors by Fisher scoring.
vanegas_ebs_fit <- function(run) {
  fit(gdp_per_head(run), "ebs", fixed = c(zeta = 2.2), method = "scoring")
}

paper_vanegas_2 <- function() {
  new_paper_item(
    "Seven fits to GDP per head, with the estimates of section 5.1", vanegas_fits,
    note = paste(
      "ebs is still the best. Its row holds zeta at 2.2 and does not count it, as in the paper;",
      "'ebs by Upsilon' counts it. gmw and gengamma are not printed at their maxima: both are",
      "worse there than the lognormal, which gengamma contains. log_skew_t is printed 0.03 better",
      "than its maximum, with the same three figures as box_cox_t."
    ),
    reason = "gmw and gengamma are not printed at their maxima; ebs is still the best.",
    criterion = "AIC"
  )
}

vanegas_fits <- function(run) {
  x <- gdp_per_head(run)
  others <- c("lognormal", "log_skew_t", "box_cox_t", "gmw", "gengamma", "gig")
  held <- vanegas_ebs_fit(run)
  chosen <- fit(x, "ebs", extra = "upsilon")
  fits <- c(lapply(setNames(nm = others), fit, x = x), list(ebs = held, "ebs by Upsilon" = chosen))
  criteria <- Map(function(fit, row) {
    cells(row, c("deviance", "AIC", "BIC"), c(-2 * fit$loglik, fit$aic, fit$bic))
  }, fits, names(fits))
  estimates <- parameter_cells(held)
  rbind(
    do.call(rbind, criteria), estimates[estimates$column != "zeta", ],
    cells("ebs by Upsilon", "zeta", chosen$params[["zeta"]]),
    cells("ebs", "mode", law_modes(get_family("ebs"), held$params)[1L])
  )
}

paper_vanegas_3 <- function() {
  new_paper_item(
    "Posteriors for GDP per head, under the paper's priors", vanegas_posteriors,
    share = 0.4 * posterior_runs,
    note = paste(
      "The lognormal holds. The printed ebs posterior is too narrow: zeta and phi trade off along",
      "a ridge, and Algorithm 4.2 leaves the proposal's density out of its acceptance ratio."
    ),
    reason = "The printed ebs posterior is too narrow.",
    criterion = "dic"
  )
}

vanegas_priors <- function() {
  list(
    eta = prior_lognormal(0, 100), phi = prior_inverse_gamma(1e-4, 1e-4),
    zeta = prior_gamma(1e-4, 1e-4, power = -2)
  )
}

vanegas_posteriors <- function(run) {
  x <- gdp_per_head(run)
  priors <- vanegas_priors()
  rbind(
    posterior_cells(x, "gdp2010", "lognormal", "dic", 4000, priors[c("eta", "phi")]),
    posterior_cells(x, "gdp2010", "ebs", "dic", 4000, priors)
  )
}

paper_vanegas_shapes <- function() {
  new_paper_item(
    "Figure 1, densities of log-symmetric families",
    draw = function(run) {
      zetas <- list(
        log_t = c(1, 4, 20), log_powerexp = c(-0.5, 0, 0.5), log_hyperbolic = c(0.5, 1, 3),
        log_slash = c(0.5, 1, 3), ebs = c(1, 2, 4)
      )
      draw_laws("lognormal", list(eta = 1), list(phi = c(0.1, 0.5, 1)), to = 4)
      for (family in names(zetas)) {
        draw_laws(family, list(eta = 1, phi = 0.5), list(zeta = zetas[[family]]), to = 4)
      }
    },
    panels = c(2, 3), note = "The families and the parameters' values are our choice."
  )
}

paper_vanegas_hazards <- function() {
  new_paper_item(
    "Figure 2, hazards of log_hyperbolic and ebs",
    draw = function(run) {
      phis <- list(phi = c(0.1, 0.25, 0.5, 1))
      draw_laws("log_hyperbolic", list(eta = 1, zeta = 1), phis, to = 4, kind = "hazard")
      draw_laws("ebs", list(eta = 1, zeta = 3), list(phi = 2^(-1:2)), to = 4, kind = "hazard")
    },
    panels = c(1, 2), note = "The panels are the paper's; the values of phi are our choice."
  )
}

paper_vanegas_chains <- function() {
  new_paper_item(
    "Figure 5, the chains and posteriors of ebs for GDP per head",
    draw = function(run) {
      posterior <- bayes(gdp_per_head(run), "ebs", priors = vanegas_priors())
      for (name in c("eta", "phi")) {
        plot.pybsr_posterior(posterior, "trace", names = name, log = "y")
        plot.pybsr_posterior(posterior, "posterior", names = name)
      }
    },
    panels = c(2, 2),
    note = "Under the paper's priors, by our default sampler. phi diverges as zeta tends to 0."
  )
}

paper_vanegas_upsilon <- function() {
  new_paper_item(
    "Figure 3, the Upsilon curve and the QQ plot of ebs for GDP per head",
    draw = function(run) {
      chosen <- fit(gdp_per_head(run), "ebs", extra = "upsilon")
      plot.pybsr_fit(chosen, "upsilon", values = seq(0.5, 4, by = 0.05))
      plot.pybsr_fit(vanegas_ebs_fit(run), "qq", replicates = 100)
    },
    panels = c(1, 2)
  )
}

paper_vanegas_density <- function() {
  new_paper_item(
    "Figure 4, the density and cdf of ebs for GDP per head",
    draw = function(run) {
      fit <- vanegas_ebs_fit(run)
      plot.pybsr_fit(fit, "density", xlab = "GDP per head, US$")
      plot.pybsr_fit(fit, "cdf", xlab = "GDP per head, US$", ylab = "Share of countries")
    },
    panels = c(1, 2)
  )
}
