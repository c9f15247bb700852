// Observation: each count around its expected count, with the error that the scenario names.
if (observation == 1) {
  count ~ fractional_poisson(expected_count, observed);
} else if (observation == 2) {
  count ~ lognormal_counts(expected_count,
      own_variance + takes_estimate * square(value[row_observation_sd]),
      positive, zero, detection_limit);
} else {
  count ~ proportional_counts(expected_count,
      own_variance + takes_estimate * value[row_dispersion], positive, zero);
}
