serves_gibbs <- function(family) FALSE
serves_metropolis <- function(family) FALSE
gibbs_moves <- function(target, root) NULL
metropolis_moves <- function(target, root) NULL
