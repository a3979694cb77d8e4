# Orders a table of models by its `aic` column, unranked (NA) rows last, and adds the measures that
# compare each with the first. Twice the log Bayes factor is Schwarz's approximation to it.
rank_models <- function(table) {
  table <- table[order(table$aic), ]
  table$delta_aic <- table$aic - table$aic[1L]
  likelihood <- exp(-table$delta_aic / 2)
  table$weight <- likelihood / sum(likelihood, na.rm = TRUE)
  table$two_log_b <- table$bic - table$bic[1L]
  table$evidence <- c("", evidence_label(table$two_log_b[-1L]))
  table
}

# The scale in Table 4 of Sanchez et al. (2015), for the evidence in favour of the first model.
evidence_label <- function(two_log_b) {
  labels <- c("negative", "weak", "positive", "strong", "very strong")
  ifelse(is.na(two_log_b), "", labels[findInterval(two_log_b, c(0, 2, 6, 10)) + 1L])
}
