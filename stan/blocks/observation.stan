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
// Each further survey has an error of its own, beyond that of sampling.
if (n_seen > 0) {
  vector[n_seen] error_sd = value[row_seen_sd];
  seen ~ lognormal_counts(expected_seen, sampling_variance + square(error_sd), measured, nil, 1);
  if (n_factors > 0) {
    target += -0.5 * dot_product(factor_precision, square(log_factor));
  }
  if (n_tallied > 0) {
    seen[tallied] ~ tallies(expected_seen[tallied], error_sd[tallied]);
  }
  if (n_parts > 0) {
    seen[part] ~ samples_of_classes(expected_seen[part], error_sd[part], part_sample, sample_end,
                                    sample_size, sample_groups);
  }
}
