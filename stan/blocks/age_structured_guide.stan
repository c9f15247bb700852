// The age-structured model's guide: see functions/guide.stan. It gives the `aim` and `pull` of each
// step's common shift, and the rest of the shocks, as factors of the rates in eq. 1.

// What the counts say of the log of each total, where its shock falls.
vector[4 * n_steps] later = guide_of_steps * blend;
vector[n_steps] later_precision = exp(head(later, n_steps));
vector[n_steps] later_mean = segment(later, n_steps + 1, n_steps) - log(groups_mean)[step_area]
    + segment(later, 2 * n_steps + 1, n_steps) .* more_growth[step_area]
    + tail(later, n_steps) .* more_groups[step_area];
vector[n_steps] precision = tail(own_precision, n_steps) + later_precision;
vector[n_steps] likely = (tail(own_precision, n_steps)
    .* (tail(guide_count, n_steps) - log_groups[step_area_year]) + later_precision .* later_mean)
    ./ precision;
if (counted_after_hunt) {
  vector[n_steps] ratio = hunt_ratio(exp(likely), young_shot + older_shot);
  likely += log(ratio);
  precision = precision .* square(ratio);
}
// 0.4 is the variance of the log total in units of the process variance, near enough.
vector[n_steps] remaining = inv(inv(0.4 * square(process_sd)) + precision);
vector[n_steps] pull = remaining .* precision;
vector[n_steps] aim = aimed(z_total, precision .* likely, remaining);
log_jacobian += log_jacobian_of_aimed(remaining) + 2 * n_steps * log(process_sd);
// The counts tell a region's total and hardly its age structure. So the guide places only a
// shift common to the three shocks, and two orthonormal contrasts make up the rest.
vector[n_steps] young_contrast = z_young_contrast * (process_sd / sqrt(2));
vector[n_steps] adult_contrast = z_adult_contrast * (process_sd / sqrt(6));
young_shock = adult_contrast + young_contrast;
subadult_shock = adult_contrast - young_contrast;
adult_shock = -2 * adult_contrast;
vector[n_steps] young_factor = exp(young_shock);
vector[n_steps] subadult_factor = exp(subadult_shock);
vector[n_steps] into_subadults = young_survival[step_area] .* subadult_factor;
vector[n_steps] into_adults = older_survival[step_area] ./ (young_factor .* subadult_factor);
