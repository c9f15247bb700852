// A single-class state-space model for any series of counts and harvests: see docs/models.md.
// The model block states it, and the loop over years above it holds the year's events. Whatever is
// called guide, aim, kept or z only changes the sampler's coordinates: see functions/guide.stan.
functions {
#include functions/priors.stan
#include functions/harvest.stan
#include functions/sums.stan
#include functions/growth.stan
#include functions/counting.stan
#include functions/surveys.stan
#include functions/guide.stan
#include functions/count_guide.stan
}
data {
#include blocks/cells.stan
#include blocks/counting.stan
#include blocks/surveys.stan
#include blocks/surveys_of_totals.stan
#include blocks/growth_drift.stan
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
  vector[n_steps] shot;  // in each step, with other known deaths and less any releases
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
  vector[n_cells] is_step = append_row(rep_vector(0, n_regions), rep_vector(1, n_steps));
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
  vector[n_waves * n_regions * has_growth_drift] z_wave;
  vector[n_factors] z_factor;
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
  vector[n_waves * n_regions * has_growth_drift] wave;
  vector[n_regions * has_growth_drift] last_growth_change;
  vector[n_factors] log_factor;
  vector[n_seen] expected_seen;
  real log_jacobian = 0;
  {
    vector[n_priors] position = positions(raw, free_row, n_priors);
    value = bounded(position, prior_low, prior_high, prior_scale);
    real process_sd = value[row_process_sd];
    real dispersal = value[row_dispersal];
    vector[n_areas] count_per_animal = value[row_count_per_animal];
    vector[n_cells] log_detection_rate = log(count_per_animal)[cell_area]
                               + new_method * log(value[row_method_effect]);
    vector[n_regions] log_first = log(first_count) - log_detection_rate[1:n_regions];
    vector[n_steps] year_effect = rep_vector(0, n_steps);
    if (has_year_effects) {
      year_effect = value[row_year_sd] * z_year[step_year];
    }
    vector[n_cells] own_precision = guide_fixed + guide_weight ./ counting_variance(
        own_variance, takes_estimate, value[row_observation_sd], value[row_dispersion]);
    if (has_growth_drift) {
      vector[n_waves * n_regions] noise = square(process_sd)
          + guide_wave_noise * ((1 + guide_total_precision) / (1 + sum(own_precision)));
      vector[n_waves * n_regions] unknown = inv(inv_square(value[row_growth_drift])
                                                + guide_wave_weight ./ noise);
      wave = aimed(z_wave, guide_wave ./ noise, unknown);
      log_jacobian += log_jacobian_of_aimed(unknown);
      vector[n_waves * n_regions] growth_change = to_vector(
          wave_shape * to_matrix(wave, n_waves, n_regions));
      last_growth_change = growth_change[drift_of_last];
      year_effect += growth_change[drift_of_step];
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
                        previous_cell, year_start, year_end);
        last_drift = drift[last_cell];
      }
      if (has_regional_effects) {
        // The counts tell a region's mean capacity, so its effect makes up for the mean drift.
        vector[n_regions] remaining = rep_vector(
            inv(inv_square(value[row_capacity_sd]) + guide_capacity_precision), n_regions);
        vector[n_regions] gap = guide_capacity - log_capacity
                                - sum_by(drift, cells_by_region, region_end) ./ region_years;
        regional_effect = aimed(z_region, guide_capacity_precision * gap, remaining);
        log_jacobian += log_jacobian_of_aimed(remaining);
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

    // The guide, 1: what its own count says of each log population, and each step as a line.
    vector[n_cells] likely = guide_count - log_detection_rate;
    vector[n_cells] path = guide_path - log_detection_rate;
    vector[n_steps] on_path = exp(path[previous_cell]);
    vector[n_steps] left = rep_vector(1, n_steps);
    vector[n_steps] elasticity;
    if (counted_after_hunt) {
      vector[n_cells] ratio = hunt_ratio(exp(path), append_row(rep_vector(0, n_regions), shot));
      likely = path + log(ratio) + (likely - path) ./ ratio;
      own_precision = own_precision .* square(ratio);
      path += log(ratio);
      elasticity = ratio[previous_cell] * (1 - dispersal);
    } else {
      left = share_left(on_path, shot);
      elasticity = inv(left) * (1 - dispersal);
    }
    if (has_dispersal) {
      on_path = dispersed_by_year(on_path, room, dispersal, year_of_step, year_end);
    }
    on_path = on_path .* left;
    vector[n_steps] effective = crowded(on_path, crowding);
    vector[n_steps] slope = elasticity .* effective ./ on_path;
    vector[n_steps] intercept = log_rate + log(effective) - slope .* path[previous_cell];

    // The guide, 2: the backward pass, which adds what the later counts say.
    vector[n_cells] variance = open_variance + takes_process * square(process_sd);
    vector[n_cells] precision = with_later_precision(own_precision, slope, square(process_sd),
                                                     previous_cell, year_start, year_end);
    vector[n_cells] kept = share_kept(variance, precision);
    vector[n_steps] passed = slope .* tail(kept, n_steps);
    vector[n_cells] information = carried_back(own_precision .* likely, passed,
        -tail(precision, n_steps) .* intercept, previous_cell, year_start, year_end);

    // The guide, 3: growth is known far better where the process SD is small. Placing it, for each
    // area and then each region, takes that funnel away. Under a capacity the lines have it already.
    vector[n_regions] log_growth = rep_vector(0, n_regions);
    if (!has_capacity) {
      vector[n_cells] coupling = carried_back(rep_vector(0, n_cells), passed,
          tail(precision, n_steps), previous_cell, year_start, year_end);
      vector[n_regions] regional_precision = sum_by(
          growth_precision(precision, coupling, variance, kept, is_step),
          cells_by_region, region_end);
      vector[n_regions] regional_information = sum_by(
          growth_information(information, precision, coupling, append_row(log_first, intercept),
                             variance, kept, is_step),
          cells_by_region, region_end);
      vector[n_regions] between = rep_vector(
          square(value[row_growth_rate_sd]) + square(level_size * value[row_growth_drift]), n_regions);
      vector[n_regions] regional_kept = share_kept(between, regional_precision);
      vector[n_areas] area_precision = guide_growth_precision
          + sum_by(regional_kept .* regional_precision, regions_by_area, area_end);
      vector[n_areas] likely_growth = exp((guide_growth_precision .* guide_growth
          + sum_by(regional_kept .* regional_information, regions_by_area, area_end)) ./ area_precision);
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
      } else if (level_size > 0) {
        vector[n_regions] level = aimed(z_wave[drift_of_last],
            regional_information - regional_precision .* log_growth, between .* regional_kept);
        log_jacobian += log_jacobian_of_aimed(regional_kept);
        wave[drift_of_last] = level / level_size;
        last_growth_change += level;
        log_growth += level;
      }
      information -= coupling .* log_growth[cell_region];
    }
    complement = bounded_complement(position, prior_low, prior_high, prior_scale);
    log_jacobian += log_jacobian_of_bounded(position, prior_low, prior_high, prior_scale, free_row);

    // A state's log is `kept` times that of its prediction, plus `aim`.
    vector[n_cells] aim = aimed(z_state, information, variance .* kept);
    log_jacobian += log_jacobian_of_aimed(variance .* kept);

    // Year by year: dispersal, the hunt, crowding, growth and the shock. Where the count follows
    // the hunt, the hunt comes last.
    log_rate += log_growth[step_region];
    vector[n_cells] log_median;
    vector[n_cells] animals;
    log_median[1:n_regions] = log_first;
    animals[1:n_regions] = exp(kept[1:n_regions] .* log_first + aim[1:n_regions]);
    for (year in 1:n_step_years) {
      int i = year_start[year];
      int j = year_end[year];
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
    expected_count = animals .* exp(log_detection_rate);
    last_state = animals[last_cell];
    if (n_seen > 0) {
      vector[n_seen] in_view = survivors(animals[seen_cell], seen_after_shot);
      if (n_factors > 0) {
        log_factor = placed_factors(z_factor, in_view, guide_seen, guide_seen_weight,
                                    guide_factor_sd, indexed, factor_end);
        in_view = in_view .* exp(append_row(log_factor, 0))[seen_factor];
      }
      expected_seen = expected_figures(in_view, exposure, value, row_share_seen);
    }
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
  if (has_growth_drift) {
    wave ~ normal(0, value[row_growth_drift]);
  }

  // Process: the first state is lognormal around the first count, and each later one around
  // growth_rate * (the animals a year before - the harvest).
  head(shock, n_regions) ~ normal(0, sqrt(head(open_variance, n_regions)
                                          + head(takes_process, n_regions) * square(process_sd)));
  tail(shock, n_steps) ~ normal(0, process_sd);

#include blocks/observation.stan

  target += log_jacobian;
}
