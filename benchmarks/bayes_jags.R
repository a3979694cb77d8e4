# JAGS on the `csnbs` posterior, for bayes_jags.py. Usage: Rscript bayes_jags.R DATA DRAWS SEED
#
# Reads one value a line from DATA, writes the draws to DRAWS and prints the processor seconds from
# compiling the model to the last draw. The likelihood is the original one, by the zeros trick.
# Ties are merged into weights, as they are in pybsr, and the chains start at the maximum.

model <- "model {
  ratio <- (2 * step(gamma) - 1) * pow(2 * abs(gamma) / (4 - pi), 1 / 3)
  stretch <- 1 / sqrt(1 + ratio^2)
  shift <- ratio * stretch
  delta <- shift * sqrt(pi / 2)
  lambda <- delta / sqrt(1 - delta^2)
  for (i in 1:length(t)) {
    root[i] <- sqrt(t[i] / beta)
    w[i] <- shift + stretch / alpha * (root[i] - 1 / root[i])
    term[i] <- log(phi(lambda * w[i]) * (root[i] + 1 / root[i])) - w[i]^2 / 2
  }
  zero ~ dpois(1e5 - inprod(count, term) - sum(count) * log(stretch / alpha))
  alpha ~ dgamma(0.001, 0.001)
  beta ~ dgamma(0.001, 0.00001)
  gamma ~ dunif(-0.99527, 0.99527)
}"

arguments <- commandArgs(TRUE)
ties <- rle(sort(scan(arguments[1], quiet = TRUE)))
invisible(suppressMessages(loadNamespace("rjags")))
starts <- lapply(1:4, function(chain) {
  list(
    alpha = 0.84, beta = 89.5, gamma = 0.71, .RNG.name = "base::Mersenne-Twister",
    .RNG.seed = 4 * as.integer(arguments[3]) + chain
  )
})
data <- list(t = ties$values, count = ties$lengths, zero = 0, pi = pi)
spent <- system.time({
  sampler <- rjags::jags.model(textConnection(model), data, starts, 4, n.adapt = 200, quiet = TRUE)
  draws <- rjags::jags.samples(sampler, c("alpha", "beta", "gamma"), 1000, progress.bar = "none")
})
utils::write.csv(lapply(draws, as.vector), arguments[2], row.names = FALSE)
cat(spent[["user.self"]] + spent[["sys.self"]])
