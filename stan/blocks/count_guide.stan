// The count model's guide: see functions/guide.stan and functions/smoothing.stan. It places the
// growth rates, which gives `log_growth` by region, and then each state, which gives `aim` and `kept`.

// What its own count says of each log population, where the shock falls.
vector[n_cells] likely = guide_count - log_seen;
vector[n_cells] own_precision = guide_zero + guide_weight ./ (own_variance + takes_estimate
    * (square(value[row_observation_sd]) * value[row_dispersion]));
vector[n_cells] path = guide_path - log_seen;
vector[n_steps] on_path = exp(path[previous_cell]);
vector[n_steps] left = rep_vector(1, n_steps);
vector[n_steps] slope;
if (counted_after_hunt) {
  vector[n_cells] ratio = hunt_ratio(exp(path), append_row(rep_vector(0, n_regions), shot));
  likely = path + log(ratio) + (likely - path) ./ ratio;
  own_precision = own_precision .* square(ratio);
  path += log(ratio);
  slope = ratio[previous_cell] * (1 - dispersal);
} else {
  left = share_left(on_path, shot);
  slope = inv(left) * (1 - dispersal);
}

// Each step as a line, and the backward pass along them.
if (has_dispersal) {
  on_path = dispersed_by_year(on_path, room, dispersal, step_wave, wave_end);
}
on_path = on_path .* left;
vector[n_steps] effective = crowded(on_path, crowding);
slope = slope .* effective ./ on_path;
vector[n_steps] intercept = log_rate + log(effective) - slope .* path[previous_cell];
vector[n_cells] variance = open_variance + takes_process * square(process_sd);
vector[n_cells] precision = with_later_precision(own_precision, slope, square(process_sd),
                                                 previous_cell, wave_start, wave_end);
vector[n_cells] kept = share_kept(variance, precision);
vector[n_steps] passed = slope .* tail(kept, n_steps);
vector[n_cells] information = carried_back(own_precision .* likely, passed,
    -tail(precision, n_steps) .* intercept, previous_cell, wave_start, wave_end);

// Growth is known far better where the process SD is small. Placing it too, for each area and then
// for each region, takes that funnel away. Under a capacity it is part of the lines already.
vector[n_regions] log_growth = rep_vector(0, n_regions);
if (!has_capacity) {
  vector[n_cells] is_step = append_row(rep_vector(0, n_regions), rep_vector(1, n_steps));
  vector[n_cells] coupling = carried_back(rep_vector(0, n_cells), passed, tail(precision, n_steps),
                                          previous_cell, wave_start, wave_end);
  vector[n_regions] regional_precision = sum_by(
      growth_precision(precision, coupling, variance, kept, is_step), cells_by_region, region_end);
  vector[n_regions] regional_information = sum_by(
      growth_information(information, precision, coupling, append_row(log_first, intercept),
                         variance, kept, is_step),
      cells_by_region, region_end);
  vector[n_regions] between = rep_vector(square(value[row_growth_rate_sd]), n_regions);
  vector[n_regions] regional_kept = share_kept(between, regional_precision);
  vector[n_areas] area_precision = guide_growth_precision
      + sum_by(regional_kept .* regional_precision, regions_by_area, area_end);
  vector[n_areas] area_information = guide_growth_precision .* guide_growth
      + sum_by(regional_kept .* regional_information, regions_by_area, area_end);
  vector[n_areas] likely_growth = exp(area_information ./ area_precision);
  vector[n_areas] spread = likely_growth .* inv_sqrt(area_precision);
  position[row_growth_rate] = (likely_growth + spread .* position[row_growth_rate]
                               - prior_low[row_growth_rate]) ./ prior_scale[row_growth_rate];
  value = bounded(position, prior_low, prior_high, prior_scale);
  log_jacobian += dot_product(growth_is_free, log(spread));
  log_growth = log(value[row_growth_rate])[region_area];
  if (has_regional_effects) {
    regional_effect = aimed(z_region, regional_information - regional_precision .* log_growth,
                            between .* regional_kept);
    log_jacobian += log_jacobian_of_aimed(between .* regional_kept);
    log_growth += regional_effect;
  }
  information -= coupling .* log_growth[cell_region];
}
complement = bounded_complement(position, prior_low, prior_high, prior_scale);
log_jacobian += log_jacobian_of_bounded(position, prior_low, prior_high, prior_scale, free_row);

vector[n_cells] aim = aimed(z_state, information, variance .* kept);
log_jacobian += log_jacobian_of_aimed(variance .* kept);
