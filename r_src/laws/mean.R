# The mean of many members of a family at once, each given that its z is above `from`.

# Given a life beyond `age`, as a deviation from `centre`.
law_mean_deviation <- function(family, params, age, centre) {
  link <- family$link
  if (!is.null(family$form)) {
    return(deviation(link, family$form$mean(family, params, age), centre))
  }
  from <- to_kernel(link, age, params)
  deviation(link, params[[link$location]], centre) +
    mean_deviation(family, link_sigma(link, params), kernel_par(family, params), from)
}

# As a deviation from the location. `sigma`, `from` and the parameters are recycled together.
mean_deviation <- function(family, sigma, par, from) {
  count <- max(length(sigma), length(from), lengths(par))
  members <- do.call(cbind, lapply(c(list(sigma, from), par), rep_len, count))
  first <- first_equal_rows(members)
  own <- which(first == seq_len(count) & !row_is_missing(members))
  # A few are integrated to rounding, one at a time. A posterior's thousands share one fixed rule.
  means <- if (length(own) > 200L) {
    ruled_means(family, members[own, 1L], lapply(par, recycled, own), members[own, 2L])
  } else {
    vapply(own, function(i) {
      exact_mean(family, members[i, 1L], lapply(par, recycled, i), members[i, 2L])
    }, 0)
  }
  replace(rep(NaN, count), own, means)[first]
}

exact_mean <- function(family, sigma, par, from) {
  link <- family$link
  kernel <- family$kernel
  if (!has_moment(family, sigma, par, 1)) {
    return(if (link$logged || from > -Inf) Inf else NaN)
  }
  # The panels are cut at the origin, where the integrand may therefore jump.
  origin <- if (from > -Inf) from else kernel$centre(par)
  expectation <- function(log_g) {
    log_integral(function(v) {
      value <- log_g(link$unbend(sigma * (origin + v))) + kernel$logpdf(origin + v, par)
      replace(value, origin + v < from, -Inf)
    }) - kernel_logtail(kernel, from, par, FALSE)
  }
  if (link$logged) {
    return(expectation(identity))
  }
  exp(expectation(function(u) log(pmax(u, 0)))) - exp(expectation(function(u) log(pmax(-u, 0))))
}

# A double-exponential rule each way from the kernel's centre, in units of its width. The downward
# one is squeezed so that it stops at `from`.
ruled_means <- function(family, sigma, par, from) {
  link <- family$link
  kernel <- family$kernel
  quartiles <- interpolated_quantiles(kernel, par, c(0.25, 0.75), length(sigma))
  width <- quartiles[, 2L] - quartiles[, 1L]
  origin <- pmax(kernel$centre(par), from)
  room <- (origin - from) / width
  survived <- kernel_logtail(kernel, from, par, FALSE)
  shift <- link$unbend(sigma * origin)
  sums <- function(node, stretch) {
    z <- origin + width * node
    log_mass <- kernel$logpdf(z, par) - survived + log(width * stretch)
    u <- link$unbend(sigma * z) - shift
    terms <- cbind(exp(log_mass), if (link$logged) exp(log_mass + u) else exp(log_mass) * u)
    replace(terms, is.na(terms), 0)
  }
  rule <- exp_sinh_rule()
  total <- 0
  for (i in seq(1L, length(rule$nodes), by = 2L)) {
    node <- rule$nodes[i]
    squeeze <- 1 / (1 + node / room)
    total <- total + rule$weights[i] * (sums(node, 1) + sums(-node * squeeze, squeeze^2))
  }
  ratio <- total[, 2L] / total[, 1L]
  exists <- for_each_parameter(sigma, par, function(sigma, par) has_moment(family, sigma, par, 1))
  ifelse(exists == 1, shift + if (link$logged) log(ratio) else ratio, Inf)
}
