# Sanchez, Leiva, Caro-Lopera and Cysneiros (2015): the matrix-variate Birnbaum-Saunders law.

paper_sanchez_1 <- function() {
  sanchez_simulation_item("alpha")
}

paper_sanchez_2 <- function() {
  sanchez_simulation_item("beta")
}

sanchez_simulation_item <- function(target) {
  new_paper_item(
    paste("Simulation of", target, "under right and wrong kernels"),
    function(run) sanchez_simulation(run, target),
    replicates = c(default = 200, full = 5000),
    note = paste(
      "Columns give the true kernel and rows the fitted one. RS is the relative bias. What the",
      "paper calls the root MSE is often below its own bias, so it is compared with our SD.",
      "Only values for t(2) data differ. There a rare huge value gives the likelihood a far lower",
      "second peak beside the bs estimate, from which the paper's EM starts. One such fit in 5,000",
      "would give its large SDs; ours are the global maxima. A lighter kernel fitted to those data",
      "follows the huge values too, so its SD is noisier than its stated error."
    ),
    reason = "Under t(2) data the paper's EM probably stops at a lower peak."
  )
}

sanchez_kernels <- function() {
  c("bs_t(2)" = 2, "bs_t(8)" = 8, "bs_t(50)" = 50, bs = Inf)
}

sanchez_simulation <- function(run, target) {
  kernels <- sanchez_kernels()
  estimators <- lapply(kernels, function(nu) {
    if (nu < Inf) list(family = "bs_t", fixed = c(nu = nu)) else "bs"
  })
  generator <- by_block(function(scenario, count) {
    z <- rt(scenario$m * count, sanchez_kernels()[[scenario$kernel]])
    matrix(from_kernel(link_bs(), z, scenario), scenario$m)
  })
  scenarios <- list(alpha = c(0.2, 0.5, 1), beta = 1, m = c(10, 25, 100), kernel = names(kernels))
  # Both tables report one study, so the second can resume from the first's checkpoint.
  run$checkpoint <- if (!is.null(run$checkpoint)) file.path(dirname(run$checkpoint), "sanchez-1")
  table <- run_paper_study(run, scenarios, generator, estimators, block_size = 1000)
  table <- table[table$target == target, ]
  row <- sprintf("alpha=%g m=%g fit %s", table$alpha, table$m, table$method)
  values <- study_cells(table, row, c(RS = "relative_bias", SD = "sd"))
  values$column <- paste(table$kernel, values$column)
  values
}

# The eight fits of the paper, by its methods.
sanchez_fits <- function(run) {
  threes <- load_dataset("digit3", run$folder)
  by_kernel <- function(normal, heavy, method) {
    c(
      list(fit_matrix(threes, normal, method = method)),
      lapply(c(3, 8, 50), function(nu) fit_matrix(threes, heavy, c(nu = nu), method))
    )
  }
  fits <- c(by_kernel("normal", "t", "joint"), by_kernel("bs", "bs_t", "elementwise"))
  setNames(fits, vapply(fits, `[[`, "", "name"))
}

paper_sanchez_3 <- function() {
  new_paper_item(
    "Estimates of the eight models for the digit 3",
    function(run) do.call(rbind, lapply(unname(sanchez_fits(run)), sanchez_estimate_cells)),
    note = paste(
      "Two values of the elliptical t(3) fit are 0.00011 from ours, just over the tolerance. The",
      "paper's search stopped that near the maximum: its log-likelihood is lower by 5e-8."
    ),
    reason = "Two values are just past their last digit."
  )
}

sanchez_estimate_cells <- function(fit) {
  table <- matrix_coefficients(fit)
  table <- table[table$parameter != "nu", ]
  kernel <- if (is.null(fit$params$nu)) "normal" else sprintf("t(%g)", fit$params$nu)
  row <- trimws(paste0(table$parameter, " ", table$column, table$row))
  cells(row, paste(kernel, "kernel"), table$estimate)
}

paper_sanchez_4 <- function() {
  new_paper_item(
    "The scale of evidence for 2 log B",
    function(run) {
      values <- -200:1500 / 100
      label <- evidence_label(values)
      change <- which(label[-1L] != label[-length(label)]) + 1L
      rbind(
        cells(label[change], "from", values[change]),
        cells(label[change - 1L], "below", values[change])
      )
    },
    note = "A convention, not a result. Ours are the values at which our rankings change label."
  )
}

paper_sanchez_5 <- function() {
  new_paper_item(
    "AIC, BIC and Bayes factors of the eight models",
    function(run) {
      threes <- load_dataset("digit3", run$folder)
      table <- compare_matrix(threes, method = "elementwise")
      joint <- compare_matrix(threes)
      joint <- joint[joint$family == "bs_t", ]
      mistaken <- vapply(sanchez_fits(run)[joint$model], aic_with_univariate_exponent, 0)
      rbind(
        cells(table$model, "AIC", table$aic), cells(table$model, "BIC", table$bic),
        cells(table$model, "2 log B", table$bic - table["bs_t(3)", "bic"]),
        cells(joint$model, "AIC at the joint maximum", joint$aic),
        cells(joint$model, "AIC with the univariate exponent", mistaken)
      )
    },
    note = paste(
      "The printed bs_t criteria come from a t density with the exponent (nu + 1) / 2 of one",
      "dimension in place of the (nu + 26) / 2 of a matrix; that slip gives all three printed",
      "AICs. Every 2 log B is against bs_t(3), and inherits it. With the right exponent the",
      "elliptical t(3) wins, which reverses the paper's conclusion."
    ),
    reason = "With the right exponent in the t density, t(3) is the best, not bs_t(3).",
    criterion = "AIC"
  )
}

aic_with_univariate_exponent <- function(fit) {
  z <- to_kernel(link_bs(), specimen_cells(fit), lapply(fit$params, as.vector))
  fit$aic - (nrow(z) - 1) * sum(log1p(colSums(z * z) / fit$params$nu))
}

paper_sanchez_shape <- function() {
  new_paper_item(
    "Equation 4.3 and Figure 3, the mean shape of the digit 3",
    function(run) {
      shape <- mean.pybsr_matrix_fit(sanchez_fits(run)[["bs_t(3)"]])
      cells(paste("landmark", row(shape)), colnames(shape)[col(shape)], shape)
    },
    note = "The elementwise bs_t(3) fit. The text names the t(8) estimates, but uses these.",
    draw = function(run) {
      fits <- sanchez_fits(run)
      draw <- function(chosen, main) {
        plot.pybsr_matrix_fit(chosen[[1L]], main = main, others = chosen[-1L])
      }
      draw(fits[1:4], "Elliptical models")
      draw(fits[5:8], "Birnbaum-Saunders models")
      draw(fits[c("bs_t(3)", "t(3)")], "The paper's choice, and the best by AIC")
    },
    panels = c(1, 3)
  )
}

paper_sanchez_estimates <- function() {
  new_paper_item(
    "Figure 1, the sampling distribution of the bs_t estimates",
    replicates = c(default = 1000, full = 5000),
    draw = function(run) {
      truth <- list(alpha = 0.5, beta = 1, nu = 8)
      samples <- matrix(law_random(get_family("bs_t"), truth, 25 * run$replicates), 25L)
      fits <- estimate_many("bs_t", samples, fixed = c(nu = 8))
      for (name in c("alpha", "beta")) {
        draw_estimates(fits$params[, name], name, truth[[name]], "")
        margin <- qnorm(0.975) * mean(fits$se[, name], na.rm = TRUE)
        ends <- mean(fits$params[, name], na.rm = TRUE) + c(-1, 1) * margin
        graphics::lines(ends, c(0, 0), lwd = 4, col = line_colours(2L)[2L])
      }
    },
    panels = c(1, 2),
    note = paste(
      "We read the paper's BS-t(0.5, 25; 8) as alpha = 0.5, samples of 25 and nu = 8, with beta =",
      "1 as in its tables. The bar is the mean estimate within 1.96 mean standard errors."
    )
  )
}

paper_sanchez_landmarks <- function() {
  new_paper_item(
    "Figure 2, the 13 landmarks of a handwritten digit 3",
    draw = function(run) {
      first <- fit_matrix(load_dataset("digit3", run$folder), "normal")$data[1L, , ]
      downwards <- list(ylim = rev(range(first[, 2L])))
      new_panel(first[, 1L], first[, 2L], downwards, xlab = "x", ylab = "y", asp = 1)
      graphics::lines(first, type = "o", pch = 20, lwd = 2, col = line_colours(1L))
      graphics::text(first, labels = seq_len(nrow(first)), pos = 4L)
    },
    note = "The first of the 30 specimens. The y axis points down, as in an image."
  )
}
