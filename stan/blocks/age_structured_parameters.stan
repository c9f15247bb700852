// From the sampler's coordinates to the age-structured model's parameters. It also gives
// `groups_per_female` by cell, its logarithm by area and year, and `first_females`.

// Survival must stay positive, and a beta with the mean and SD of eq. 4 must exist.
vector[n_priors] position = positions(raw, free_row, n_priors);
vector[n_priors] high = prior_high;
value = bounded(position, prior_low, high, prior_scale);
real survival_subadult = value[row_survival_subadult];
real survival_adult = value[row_survival_adult];
vector[n_areas] groups_mean = value[row_groups_per_female];
high[row_extra_mortality] = fmin(prior_high[row_extra_mortality],
                                 sqrt(fmin(survival_subadult, survival_adult)));
high[row_groups_per_female_sd] = fmin(prior_high[row_groups_per_female_sd],
                                      sqrt(groups_mean .* (1 - groups_mean)));
value = bounded(position, prior_low, high, prior_scale);
if (age_structure_is_free) {
  initial_age_structure = softmax(append_row(raw_age_structure, 0));
  log_jacobian += sum(log(initial_age_structure));
}
real process_sd = value[row_process_sd];
vector[n_areas] groups_spread = logit_spread(groups_mean, value[row_groups_per_female_sd]);
logit_groups_per_female = logit(groups_mean)[area_year_area]
                          + groups_spread[area_year_area] .* z_groups;
log_jacobian += sum(log(groups_spread)[area_year_area]);
vector[n_area_years] log_groups = log_inv_logit(logit_groups_per_female);
vector[n_cells] groups_per_female = exp(log_groups)[cell_area_year];

// Eq. 5: the first state.
vector[n_cells] own_precision = guide_weight;
if (observation > 1) {
  own_precision = guide_weight ./ (own_variance + takes_estimate
      * (square(value[row_observation_sd]) * value[row_dispersion]));
}
vector[n_regions] first_females = first_count ./ groups_per_female[1:n_regions];
if (n_open_starts > 0) {
  vector[n_open_starts] spread = inv_sqrt(inv_square(open_start_sd) + own_precision[open_start]);
  start_shock = spread .* z_start;
  log_jacobian += sum(log(spread));
  first_females[open_start] = first_females[open_start] .* exp(start_shock);
}

vector[8] blend = blend_of(log(process_sd), guide_log_sds);
vector[n_areas] more_groups = groups_mean ./ guide_groups - 1;
vector[n_areas] more_growth;
#include blocks/age_structured_recruitment.stan
value = bounded(position, prior_low, high, prior_scale);
complement = bounded_complement(position, prior_low, high, prior_scale);
log_jacobian += log_jacobian_of_bounded(position, prior_low, high, prior_scale, free_row);
