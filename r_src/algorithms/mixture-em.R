# EM for a kernel that is a scale mixture of normals. The E-step's expected precision is
# v(z) = -(log f)'(z) / z, which for Student's t is (nu + 1) / (nu + z^2).
fit_mixture_em <- function(model, theta) {
  y <- plain_data(model)$y
  iterate_updates(model, theta, function(theta) {
    point <- plain_point(model, theta)
    z <- model$link$bend(y - point$mu) / point$sigma
    point <- weighted_normal_step(model, point, kernel_weight(model$kernel, z, point$par))
    # A power-exponential kernel lighter than the normal is no mixture, and can overshoot.
    maximise_extras(model, no_worse(theta, plain_theta(model, point), model_height(model)))
  })
}

# At z = 0 the ratio is a limit, which a small z stands for.
kernel_weight <- function(kernel, z, par) {
  z[abs(z) < 1e-10] <- 1e-10
  -kernel$score(z, par)$dz / z
}
