// A single-class state-space model for any series of counts and harvests: see docs/models.md.
// The model block states it, and the loop over years above it holds the year's events. Whatever is
// called guide, aim, kept or z only changes the sampler's coordinates: see functions/guide.stan.
functions {
#include functions/priors.stan
#include functions/harvest.stan
#include functions/sums.stan
#include functions/growth.stan
#include functions/counting.stan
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
  array[n_areas] int row_capacity;
  int row_process_sd;
  int row_growth_rate_sd;
  int row_year_sd;
  int row_density_dependence;
  int row_capacity_sd;
  int row_capacity_drift;
  int row_capacity_persistence;
  int row_dispersal;
  int row_method_effect;
  int<lower=0, upper=1> has_capacity;
  int<lower=0, upper=1> has_drift;
  int<lower=0, upper=1> has_regional_effects;
  int<lower=0, upper=1> has_year_effects;
  int<lower=0, upper=1> has_dispersal;

  int<lower=1> n_years;
  array[n_steps] int<lower=1, upper=n_years> step_year;
  array[n_regions + n_steps] int<lower=1, upper=n_regions> cell_region;
  vector<lower=0>[n_steps] shot;  // in each step's hunt
  vector<lower=0>[n_regions] usual_count;
  vector<lower=0, upper=1>[n_regions + n_steps] new_method;
#include blocks/count_guide_data.stan
}
transformed data {
  int n_cells = n_regions + n_steps;
  array[n_regions] int region_area = cell_area[1:n_regions];
  array[n_steps] int step_area = cell_area[(n_regions + 1):n_cells];
  array[n_steps] int step_region = cell_region[(n_regions + 1):n_cells];
  vector[n_cells] open_variance = rep_vector(0, n_cells);
  vector[n_cells] takes_process = rep_vector(1, n_cells);
  for (i in 1:n_open_starts) {
    open_variance[open_start[i]] = square(open_start_sd[i]);
    takes_process[open_start[i]] = 0;
  }
}
parameters {
  vector[n_free] raw;
  vector[n_regions * has_regional_effects] z_region;
  vector[n_cells * has_drift] z_drift;
  vector[n_years * has_year_effects] z_year;
  vector[n_cells] z_state;
}
transformed parameters {
  vector[n_priors] value;  // every parameter of the prior table
  vector[n_priors] complement;
  // On the log scale: each region's capacity, or else its growth rate, over its area's; its last
  // year's capacity over its own; and each state over its median.
  vector[n_regions] regional_effect = rep_vector(0, n_regions);
  vector[n_regions] last_drift = rep_vector(0, n_regions);
  vector[n_cells] shock;
  vector[n_cells] expected_count;
  vector[n_regions] last_state;
  real log_jacobian = 0;
  {
    vector[n_priors] position = positions(raw, free_row, n_priors);
    value = bounded(position, prior_low, prior_high, prior_scale);
    real process_sd = value[row_process_sd];
    real dispersal = value[row_dispersal];
    vector[n_areas] count_per_animal = value[row_count_per_animal];
    vector[n_cells] log_seen = log(count_per_animal)[cell_area]
                               + new_method * log(value[row_method_effect]);
    vector[n_regions] log_first = log(first_count) - log_seen[1:n_regions];
    vector[n_steps] year_effect = rep_vector(0, n_steps);
    if (has_year_effects) {
      year_effect = value[row_year_sd] * z_year[step_year];
    }

    // Density dependence, around the mean count or a capacity. Either is the `room` for dispersers.
    vector[n_steps] room = (usual_count ./ count_per_animal[region_area])[step_region];
    vector[n_steps] crowding;
    vector[n_steps] log_rate;  // at low density, but for `log_growth` below
    if (has_capacity) {
      vector[n_regions] log_capacity = log(value[row_capacity])[region_area];
      vector[n_cells] drift = rep_vector(0, n_cells);
      if (has_drift) {
        drift = drifted(value[row_capacity_drift] * z_drift, value[row_capacity_persistence],
                        previous_cell, wave_start, wave_end);
        last_drift = drift[last_cell];
      }
      if (has_regional_effects) {
#include blocks/count_capacity.stan
      }
      room = (exp(log_capacity + regional_effect) ./ count_per_animal[region_area])[step_region];
      crowding = (value[row_growth_rate] - 1)[step_area] .* exp(-tail(drift, n_steps)) ./ room;
      log_rate = year_effect + log(value[row_growth_rate])[step_area];
    } else {
      // At the mean count these two cancel, and growth_rate applies as it stands.
      real strength = value[row_density_dependence];
      crowding = strength / (1 - strength) ./ room;
      log_rate = year_effect - log1m(strength);
    }
#include blocks/count_guide.stan

    // Year by year: dispersal, the hunt, crowding, growth and the shock. Where the count follows
    // the hunt, the hunt comes last.
    log_rate += log_growth[step_region];
    vector[n_cells] log_median;
    vector[n_cells] animals;
    log_median[1:n_regions] = log_first;
    animals[1:n_regions] = exp(kept[1:n_regions] .* log_first + aim[1:n_regions]);
    for (wave in 1:n_waves) {
      int i = wave_start[wave];
      int j = wave_end[wave];
      vector[j - i + 1] present = animals[previous_cell[i:j]];
      if (has_dispersal) {
        present = dispersed(present, room[i:j], dispersal);
      }
      if (!counted_after_hunt) {
        present = survivors(present, shot[i:j]);
      }
      vector[j - i + 1] predicted = log_rate[i:j] + log(crowded(present, crowding[i:j]));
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

  // Priors: the scenario's, and those of each region and each year.
  value ~ stated_priors(prior_family, prior_arguments, complement);
  if (has_regional_effects) {
    regional_effect ~ normal(0, value[has_capacity ? row_capacity_sd : row_growth_rate_sd]);
  }
  z_drift ~ std_normal();  // a year's change of log capacity is capacity_drift times this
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
