// A single-class state-space model for any series of counts and harvests. See docs/models.md.
functions {
#include functions/priors.stan
#include functions/harvest.stan
#include functions/growth.stan
#include functions/sums.stan
}
data {
#include blocks/cells.stan
#include blocks/priors.stan
  // Rows of the prior table. An option that is off is a fixed parameter with no effect.
  array[n_areas] int row_growth_rate;
  array[n_areas] int row_count_per_animal;
  int row_process_sd;
  int row_observation_sd;
  int row_dispersion;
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
  vector<lower=0>[n_steps] shot;
  vector<lower=0>[n_regions] usual_count;
  vector<lower=0, upper=1>[n_regions + n_steps] new_method;

  int<lower=1, upper=3> observation;  // Poisson, lognormal, variance proportional to the mean
  // Multiplies observation_sd^2 or dispersion: 1, or what a count's standard error gives.
  vector<lower=0>[n_regions + n_steps] relative_variance;
  int<lower=0> n_positive;
  int<lower=0> n_zero;
  array[n_positive] int positive;
  array[n_zero] int zero;
  real<lower=0> detection_limit;

  // Each count as a normal observation of the log expected count, and a path to linearise
  // around. Any values give the same posterior; good ones make it easy to sample.
  vector[n_regions + n_steps] guide_count;
  vector<lower=0>[n_regions + n_steps] guide_weight;
  vector[n_steps] guide_path;
  vector[n_steps] guide_slope;
  vector<lower=0, upper=1>[n_steps] guide_kept;
  // The prior of each log growth rate, as a normal.
  vector[n_areas] guide_growth;
  vector<lower=0>[n_areas] guide_growth_precision;
}
transformed data {
  int n_cells = n_regions + n_steps;
  array[n_steps] int step_area = cell_area[(n_regions + 1):n_cells];
  array[n_steps] int step_region = cell_region[(n_regions + 1):n_cells];
  vector[n_cells] is_step = append_row(rep_vector(0, n_regions), rep_vector(1, n_steps));
  vector[n_regions] vague = rep_vector(0, n_regions);
  for (i in 1:n_vague_starts) {
    vague[vague_start[i]] = 1;
  }
}
parameters {
  vector[n_free] raw;
  vector[n_regions * has_regional_growth] z_region;
  vector[n_years * has_year_effects] z_year;
  vector[n_cells] z_state;
}
transformed parameters {
  vector[n_priors] value;
  vector[n_regions] regional_growth_rate;
  vector[n_cells] animals;
  vector[n_cells] expected_count;
  real latent_log_density = 0;  // of the states, with their Jacobian
  {
    // The growth rates come last: they are placed once the backward pass has been made.
    for (i in 1:(n_priors - n_areas)) {
      value[i] = bounded_parameter_lp(raw, prior_slot[i], prior_family[i], prior[i], prior[i, 4]);
    }
    real process_variance = square(value[row_process_sd]);
    real strength = value[row_density_dependence];
    vector[n_areas] count_per_animal = value[row_count_per_animal];
    vector[n_cells] log_seen = log(count_per_animal)[cell_area]
                               + new_method * log(value[row_method_effect]);
    real dispersal = value[row_dispersal];
    vector[n_steps] crowding = count_per_animal[step_area] ./ usual_count[step_region];
    vector[n_steps] usual = inv(crowding);
    vector[n_steps] year_effect = rep_vector(0, n_steps);
    if (has_year_effects) {
      year_effect = value[row_year_sd] * z_year[step_year];
    }
    vector[n_cells] variance = append_row(
        vague * square(vague_start_sd) + (1 - vague) * process_variance,
        rep_vector(process_variance, n_steps));
    vector[n_cells] log_median;
    log_median[1:n_regions] = log(first_count) - log_seen[1:n_regions];

    // A backward Kalman pass: roughly what this and later counts say of each log population x
    // and its region's log growth g, as the log density
    //   information x - precision x^2 / 2 - coupling x g + (terms in g alone).
    vector[n_cells] precision = guide_weight
                                / (square(value[row_observation_sd]) * value[row_dispersion]);
    vector[n_cells] information = precision .* (guide_count - log_seen);
    vector[n_cells] coupling = rep_vector(0, n_cells);
    vector[n_steps] path = guide_path - log_seen[previous_cell];
    vector[n_steps] on_path = exp(path);
    if (has_dispersal) {
      for (wave in 1:n_waves) {
        int i = wave_start[wave];
        int j = wave_end[wave];
        on_path[i:j] = dispersed(exp(path[i:j]), usual[i:j], dispersal);
      }
    }
    vector[n_steps] slope = guide_slope * ((1 - strength) * (1 - dispersal));
    vector[n_steps] intercept = year_effect - slope .* path
                                + log_before_growth(on_path .* guide_kept, crowding, strength);
    for (back in 1:n_waves) {
      int i = wave_start[n_waves + 1 - back];
      int j = wave_end[n_waves + 1 - back];
      int n = j - i + 1;
      vector[n] later = precision[(n_regions + i):(n_regions + j)];
      vector[n] passed = slope[i:j] ./ (1 + process_variance * later);
      information[previous_cell[i:j]] = information[previous_cell[i:j]]
          + passed .* (information[(n_regions + i):(n_regions + j)] - later .* intercept[i:j]);
      precision[previous_cell[i:j]] = precision[previous_cell[i:j]] + passed .* slope[i:j] .* later;
      coupling[previous_cell[i:j]] = passed .* (later + coupling[(n_regions + i):(n_regions + j)]);
    }
    vector[n_cells] keep = inv(1 + variance .* precision);

    // The terms in g alone. Growth is known far better where the process SD is small, and
    // placing it by them takes that funnel away.
    vector[n_cells] base = append_row(log_median[1:n_regions], intercept);
    vector[n_regions] growth_precision = sum_by(
        keep .* (is_step .* (precision + 2 * coupling) - variance .* square(coupling)),
        cells_by_region, region_end);
    vector[n_regions] growth_information = sum_by(
        keep .* (is_step .* (information - precision .* base)
                 - coupling .* (base + variance .* information)),
        cells_by_region, region_end);
    real regional_variance = square(value[row_growth_rate_sd]);
    vector[n_regions] regional_keep = inv(1 + regional_variance * growth_precision);
    vector[n_areas] area_precision = guide_growth_precision
        + sum_by(regional_keep .* growth_precision, regions_by_area, area_end);
    vector[n_areas] likely_growth = guide_growth_precision .* guide_growth
        + sum_by(regional_keep .* growth_information, regions_by_area, area_end);
    likely_growth = exp(likely_growth ./ area_precision);
    for (a in 1:n_areas) {
      int i = row_growth_rate[a];
      value[i] = prior[i, 1];
      if (prior_slot[i] > 0) {
        real spread = likely_growth[a] * inv_sqrt(area_precision[a]);
        real x = (likely_growth[a] - prior[i, 3] + spread * raw[prior_slot[i]]) / prior[i, 5];
        value[i] = bounded_parameter_lp([x]', 1, prior_family[i], prior[i], prior[i, 4]);
        latent_log_density += log(spread);
      }
    }
    vector[n_regions] log_regional = log(value[row_growth_rate])[cell_area[1:n_regions]];
    if (has_regional_growth) {
      vector[n_regions] departure = sqrt(regional_variance * regional_keep) .* z_region
          + regional_variance * regional_keep
            .* (growth_information - growth_precision .* log_regional);
      log_regional += departure;
      latent_log_density += -0.5 * dot_self(departure) / regional_variance
                            + 0.5 * sum(log(regional_keep));
    }
    regional_growth_rate = exp(log_regional);
    vector[n_steps] log_growth = log_regional[step_region] + year_effect;

    // Each state is its prediction, updated with that. So z_state is nearly standard normal,
    // whether the process or the observation error is the small one.
    vector[n_cells] aim = sqrt(variance .* keep) .* z_state
        + variance .* keep .* (information - coupling .* log_regional[cell_region]);
    animals[1:n_regions] = exp(keep[1:n_regions] .* log_median[1:n_regions] + aim[1:n_regions]);
    for (wave in 1:n_waves) {
      int i = wave_start[wave];
      int j = wave_end[wave];
      vector[j - i + 1] hunted = animals[previous_cell[i:j]];
      if (has_dispersal) {
        hunted = dispersed(animals[previous_cell[i:j]], usual[i:j], dispersal);
      }
      vector[j - i + 1] predicted = log_growth[i:j]
          + log_before_growth(survivors(hunted, shot[i:j]), crowding[i:j], strength);
      log_median[(n_regions + i):(n_regions + j)] = predicted;
      animals[(n_regions + i):(n_regions + j)] = exp(
          keep[(n_regions + i):(n_regions + j)] .* predicted + aim[(n_regions + i):(n_regions + j)]);
    }
    // The lognormal process, and the Jacobian from z_state.
    latent_log_density += -0.5 * sum(square(aim - (1 - keep) .* log_median) ./ variance)
        + 0.5 * sum(log(keep));
    expected_count = animals .* exp(log_seen);
  }
}
model {
  target += latent_log_density;
  z_year ~ std_normal();
  if (observation == 1) {
    // Poisson, written out so that it also serves fractional counts.
    target += dot_product(observed .* count, log(expected_count))
              - dot_product(observed, expected_count);
  } else {
    vector[n_cells] centre;
    vector[n_cells] error_sd;
    if (observation == 2) {
      centre = log(expected_count);
      error_sd = value[row_observation_sd] * sqrt(relative_variance);
    } else {
      centre = expected_count;
      error_sd = sqrt(value[row_dispersion] * relative_variance .* expected_count);
    }
    if (n_positive > 0) {
      target += normal_lpdf(observation == 2 ? log(count[positive]) : count[positive]
                            | centre[positive], error_sd[positive]);
    }
    // Neither density can give a zero, so a zero stands for anything below a limit.
    if (n_zero > 0) {
      target += normal_lcdf(observation == 2 ? log(detection_limit) : 0
                            | centre[zero], error_sd[zero]);
    }
  }
}
