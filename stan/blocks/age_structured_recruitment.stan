// The counts tell an area's growth, and ever better as the process SD shrinks. That funnel makes
// the sampler diverge, so the adults' recruitment is placed: between its prior, and the value that
// gives the growth that the counts suggest, given every other rate and the first state.
// This also gives `more_growth`, the log of each area's growth over the guide's.
{
  vector[n_areas] mortality = value[row_extra_mortality];
  vector[n_areas] to_birth = derived_survival(survival_adult, mortality, 0.25);
  vector[n_areas] first_year = derived_survival(survival_subadult, mortality, 1);
  vector[n_areas] later_years = derived_survival(survival_adult, mortality, 1);
  vector[3 * n_areas + n_regions] guide = guide_of_growth * blend;
  vector[n_regions] first_error = log(first_females .* groups_mean[cell_area[1:n_regions]]
      ./ first_count * dot_product(guide_class_values, initial_age_structure));
  vector[n_areas] likely_growth = segment(guide, n_areas + 1, n_areas)
      + segment(guide, 2 * n_areas + 1, n_areas) .* more_groups
      + area_holds * (tail(guide, n_regions) .* first_error);
  vector[n_areas] growth = guide_growth .* exp(likely_growth);
  // The characteristic polynomial of A, at that growth, is wanted - effect * recruitment_adult.
  vector[n_areas] of_young = first_year .* to_birth .* value[row_recruitment_young];
  vector[n_areas] wanted = (growth - later_years) .* (square(growth) - of_young);
  vector[n_areas] effect = first_year .* later_years .* to_birth;
  // Its slope there is about 1.3 times growth squared.
  vector[n_areas] certainty = exp(head(guide, n_areas) - 6 * log(growth)) / square(1.3);
  vector[n_areas] variance = inv(guide_recruitment_precision + certainty .* square(effect));
  vector[n_areas] placed = aimed(position[row_recruitment_adult],
      guide_recruitment_precision .* guide_recruitment + certainty .* effect .* wanted, variance);
  position[row_recruitment_adult] = (placed - prior_low[row_recruitment_adult])
                                    ./ prior_scale[row_recruitment_adult];
  log_jacobian += 0.5 * dot_product(recruitment_is_free, log(variance));
  vector[n_areas] recruitment = bounded(position, prior_low, high, prior_scale)[row_recruitment_adult];
  more_growth = log(dominant_root(later_years, of_young, effect .* recruitment) ./ guide_growth);
}
