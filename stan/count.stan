// A single-class state-space model for any series of counts and harvests: see docs/models.md.
// The model block states it, and the loop over years above it holds the year's events. Whatever is
// called guide, aim, kept or z only changes the sampler's coordinates: see functions/guide.stan.
functions {
#include functions/priors.stan
#include functions/harvest.stan
#include functions/growth.stan
#include functions/counting.stan
#include functions/sums.stan
#include functions/guide.stan
#include functions/smoothing.stan
}
data {
#include blocks/cells.stan
#include blocks/counting.stan
#include blocks/priors.stan
  // Rows of the prior table. An option that is off is a fixed parameter with no effect.
  array[n_areas] int row_growth_rate;
  array[n_areas] int row_count_per_animal;
  int row_process_sd;
  int row_growth_rate_sd;
  int row_year_sd;
  int row_density_dependence;
  int row_dispersal;
  int row_method_effect;
  int<lower=0, upper=1> has_regional_growth;
  int<lower=0, upper=1> has_year_effects;
  int<lower=0, upper=1> has_dispersal;

  int<lower=1> n_years;
  array[n_steps] int<lower=1, upper=n_years> step_year;
  array[n_regions + n_steps] int<lower=1, upper=n_regions> cell_region;
  // Each region's cells and each area's regions, as sum_by reads them.
  array[n_regions + n_steps] int cells_by_region;
  array[n_regions] int region_end;
  array[n_regions] int regions_by_area;
  array[n_areas] int area_end;
  vector<lower=0>[n_steps] shot;  // in each step's hunt
  vector<lower=0>[n_regions] usual_count;
  vector<lower=0, upper=1>[n_regions + n_steps] new_method;

  // Each count as a normal observation of the log expected count, with a precision of its
  // weight over its variance, or of 1 for a zero.
  vector[n_regions + n_steps] guide_count;
  vector<lower=0>[n_regions + n_steps] guide_weight;
  vector<lower=0>[n_regions + n_steps] guide_zero;
  // The log count at the start of each step, and the share that its hunt leaves: the path
  // around which steps are taken as linear.
  vector[n_steps] guide_path;
  vector<lower=0, upper=1>[n_steps] guide_left;
  // The prior of each log growth rate, as a normal.
  vector[n_areas] guide_growth;
  vector<lower=0>[n_areas] guide_growth_precision;
}
transformed data {
  int n_cells = n_regions + n_steps;
  array[n_regions] int region_area = cell_area[1:n_regions];
  array[n_steps] int step_region = cell_region[(n_regions + 1):n_cells];
  vector[n_cells] is_step = append_row(rep_vector(0, n_regions), rep_vector(1, n_steps));
  vector[n_cells] shot_before_count = append_row(rep_vector(0, n_regions), shot);
  vector[n_cells] open_variance = rep_vector(0, n_cells);
  vector[n_cells] takes_process = rep_vector(1, n_cells);
  for (i in 1:n_open_starts) {
    open_variance[open_start[i]] = square(open_start_sd[i]);
    takes_process[open_start[i]] = 0;
  }
  vector[n_areas] growth_is_free;
  for (a in 1:n_areas) {
    growth_is_free[a] = prior_family[row_growth_rate[a]] > 0;
  }
}
parameters {
  vector[n_free] raw;
  vector[n_regions * has_regional_growth] z_region;
  vector[n_years * has_year_effects] z_year;
  vector[n_cells] z_state;
}
transformed parameters {
  vector[n_priors] value;  // every parameter of the prior table
  vector[n_priors] complement;
  // On the log scale: each region's growth over its area's, and each state over its median.
  vector[n_regions] regional_effect = rep_vector(0, n_regions);
  vector[n_cells] shock;
  vector[n_cells] expected_count;
  vector[n_regions] last_state;
  real log_jacobian = 0;
  {
    vector[n_priors] position = positions(raw, free_row, n_priors);
    value = bounded(position, prior_low, prior_high, prior_scale);
    real process_variance = square(value[row_process_sd]);
    real strength = value[row_density_dependence];
    real dispersal = value[row_dispersal];
    vector[n_areas] count_per_animal = value[row_count_per_animal];
    vector[n_cells] log_seen = log(count_per_animal)[cell_area]
                               + new_method * log(value[row_method_effect]);
    vector[n_steps] usual = (usual_count ./ count_per_animal[region_area])[step_region];
    vector[n_steps] crowding = inv(usual);
    vector[n_steps] year_effect = rep_vector(0, n_steps);
    if (has_year_effects) {
      year_effect = value[row_year_sd] * z_year[step_year];
    }
    vector[n_regions] log_first = log(first_count) - log_seen[1:n_regions];
    vector[n_cells] variance = open_variance + takes_process * process_variance;

    // The guide, for the log of each population where its shock falls.
    vector[n_cells] likely = guide_count - log_seen;
    vector[n_cells] own_precision = guide_zero + guide_weight ./ (own_variance + takes_estimate
        * (square(value[row_observation_sd]) * value[row_dispersion]));
    vector[n_steps] path = guide_path - log_seen[previous_cell];
    vector[n_steps] on_path = exp(path);
    vector[n_steps] slope = inv(guide_left) * ((1 - strength) * (1 - dispersal));
    if (counted_after_hunt) {
      vector[n_cells] ratio = hunt_ratio(exp(likely), shot_before_count);
      likely += log(ratio);
      own_precision = own_precision .* square(ratio);
      path = likely[previous_cell];
      slope = slope .* ratio[previous_cell];
    }
    if (has_dispersal) {
      on_path = dispersed_by_year(on_path, usual, dispersal, wave_start, wave_end);
    }
    vector[n_steps] intercept = year_effect - slope .* path
                                + log_before_growth(on_path .* guide_left, crowding, strength);
    vector[n_cells] precision = with_later_precision(own_precision, slope, process_variance,
                                                     previous_cell, wave_start, wave_end);
    vector[n_cells] kept = share_kept(variance, precision);
    vector[n_steps] passed = slope .* tail(kept, n_steps);
    vector[n_cells] information = carried_back(own_precision .* likely, passed,
        -tail(precision, n_steps) .* intercept, previous_cell, wave_start, wave_end);
    vector[n_cells] coupling = carried_back(rep_vector(0, n_cells), passed,
        tail(precision, n_steps), previous_cell, wave_start, wave_end);

    // Growth is known far better where the process SD is small. Placing it by the guide too,
    // for each area and then for each region, takes that funnel away.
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
    vector[n_areas] likely_growth = exp((guide_growth_precision .* guide_growth
        + sum_by(regional_kept .* regional_information, regions_by_area, area_end))
        ./ area_precision);
    vector[n_areas] spread = likely_growth .* inv_sqrt(area_precision);
    position[row_growth_rate] = (likely_growth + spread .* position[row_growth_rate]
                                 - prior_low[row_growth_rate]) ./ prior_scale[row_growth_rate];
    value = bounded(position, prior_low, prior_high, prior_scale);
    complement = bounded_complement(position, prior_low, prior_high, prior_scale);
    log_jacobian += bounded_log_jacobian(position, prior_low, prior_high, prior_scale, free_row)
                    + dot_product(growth_is_free, log(spread));
    vector[n_regions] log_growth = log(value[row_growth_rate])[region_area];
    if (has_regional_growth) {
      regional_effect = aimed(z_region, regional_information - regional_precision .* log_growth,
                              between .* regional_kept);
      log_jacobian += aimed_log_jacobian(between .* regional_kept);
      log_growth += regional_effect;
    }
    vector[n_cells] aim = aimed(z_state, information - coupling .* log_growth[cell_region],
                                variance .* kept);
    log_jacobian += aimed_log_jacobian(variance .* kept);

    // Year by year: dispersal, the hunt, crowding, growth and the shock. Where the count follows
    // the hunt, the hunt comes last.
    vector[n_steps] log_rate = log_growth[step_region] + year_effect;
    vector[n_cells] log_median;
    vector[n_cells] animals;
    log_median[1:n_regions] = log_first;
    animals[1:n_regions] = exp(kept[1:n_regions] .* log_first + aim[1:n_regions]);
    for (wave in 1:n_waves) {
      int i = wave_start[wave];
      int j = wave_end[wave];
      vector[j - i + 1] present = animals[previous_cell[i:j]];
      if (has_dispersal) {
        present = dispersed(present, usual[i:j], dispersal);
      }
      if (!counted_after_hunt) {
        present = survivors(present, shot[i:j]);
      }
      vector[j - i + 1] predicted = log_rate[i:j]
                                    + log_before_growth(present, crowding[i:j], strength);
      present = exp(kept[(n_regions + i):(n_regions + j)] .* predicted
                    + aim[(n_regions + i):(n_regions + j)]);
      if (counted_after_hunt) {
        present = survivors(present, shot[i:j]);
      }
      log_median[(n_regions + i):(n_regions + j)] = predicted;
      animals[(n_regions + i):(n_regions + j)] = present;
    }
    shock = aim - (1 - kept) .* log_median;
    expected_count = animals .* exp(log_seen);
    last_state = animals[last_cell];
  }
}
model {
  real process_sd = value[row_process_sd];

  // Priors: the scenario's, and those of each region's and each year's growth.
  value ~ stated_priors(prior_family, prior_arguments, complement);
  if (has_regional_growth) {
    regional_effect ~ normal(0, value[row_growth_rate_sd]);
  }
  z_year ~ std_normal();  // a year's effect is year_sd times this

  // Process: the first state is lognormal around the first count, and each later one around
  // growth_rate * (the animals a year before - the harvest).
  head(shock, n_regions) ~ normal(0, sqrt(head(open_variance, n_regions)
                                          + head(takes_process, n_regions) * square(process_sd)));
  tail(shock, n_steps) ~ normal(0, process_sd);

  // Observation: the count around count_per_animal * the animals.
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

  target += log_jacobian;
}
