/** Poisson, written out so that it also serves fractional counts. `observed` is 1 or 0. */
real fractional_poisson_lpdf(vector count, vector expected, vector observed) {
  return dot_product(observed .* count, log(expected)) - dot_product(observed, expected);
}

/** Lognormal, with the expected count as its median. A zero stands for anything below `limit`. */
real lognormal_counts_lpdf(vector count, vector expected, vector log_variance,
                           array[] int positive, array[] int zero, real limit) {
  real total = 0;
  if (size(positive) > 0) {
    total += normal_lpdf(log(count[positive])
                         | log(expected[positive]), sqrt(log_variance[positive]));
  }
  if (size(zero) > 0) {
    total += normal_lcdf(log(limit) | log(expected[zero]), sqrt(log_variance[zero]));
  }
  return total;
}

/** Normal, with a variance of `dispersion` times the mean. A zero stands for anything below it. */
real proportional_counts_lpdf(vector count, vector expected, vector dispersion,
                              array[] int positive, array[] int zero) {
  vector[rows(count)] error_sd = sqrt(dispersion .* expected);
  real total = 0;
  if (size(positive) > 0) {
    total += normal_lpdf(count[positive] | expected[positive], error_sd[positive]);
  }
  if (size(zero) > 0) {
    total += normal_lcdf(0 | expected[zero], error_sd[zero]);
  }
  return total;
}

/** Each count's own variance, or else the estimated one. Of the two parameters, one is always 1. */
vector counting_variance(vector own, vector takes_estimate, real observation_sd, real dispersion) {
  return own + takes_estimate * (square(observation_sd) * dispersion);
}
