// Two sexes and every year of age, seen by any surveys: see docs/models.md. The loop holds a
// year's events. Whatever is called guide or z only changes the sampler's coordinates, and
// population/sex_age/guide.py works it out.
functions {
#include functions/priors.stan
#include functions/sums.stan
#include functions/class_harvest.stan
#include functions/counting.stan
#include functions/surveys.stan
}
data {
#include blocks/cells.stan
#include blocks/counting.stan
#include blocks/surveys.stan
#include blocks/priors.stan
  // A stage is one sex and one year of age. Each is a column of these, and 1 where it applies.
  int<lower=4> n_stages;
  matrix[n_stages, n_stages] ageing;
  vector[n_stages] is_young;
  vector[n_stages] is_breeding;
  vector[n_stages] is_open;
  vector[n_stages] is_counted;
  matrix[n_stages, n_stages] lived_through;  // the stages before each
  array[n_stages] int came_from;

  // Rows of the prior table. An option that is off is a fixed parameter with no effect.
  array[n_stages * n_areas] int row_stage_survival;
  array[n_stages * n_areas] int row_stage_mortality;  // male_mortality, or one past the last row
  array[n_areas] int row_recruitment;
  array[n_areas] int row_count_per_animal;
  array[n_areas] int row_capacity;
  int row_recruitment_sd;
  int row_process_sd;
  int row_growth_drift;
  real<lower=0, upper=1> drift_kept;
  int<lower=0, upper=1> has_capacity;
  vector<lower=0>[n_regions] relative_capacity;
  array[n_regions + n_steps] int<lower=1, upper=n_regions> cell_region;

  // The first states: their size as a count, their usual shares, and what each shock does to those.
  vector<lower=0>[n_regions] first_size;
  real<lower=0> first_sd;
  matrix[n_stages, n_areas] first_shares;
  matrix[n_stages, n_stages + 3] first_spread;

  // Each cell's hunt, by group of stages. Hunters meet each stage by its vulnerability.
  int<lower=1> n_groups;
  matrix[n_groups, n_stages] group_holds;
  matrix<lower=0>[n_groups, n_regions + n_steps] shot;
  vector<lower=0>[n_regions + n_steps] other_deaths;
  vector<lower=0>[n_regions + n_steps] released;
  int<lower=0> n_vulnerabilities;
  array[n_stages * n_areas] int stage_vulnerability;
  real<lower=0> vulnerability_sd;

  // A view is a sum of stages: before the hunt, after it, as hunters meet them, or in the bag.
  int<lower=1> n_views;
  array[4] matrix[n_views, n_stages] view_holds;
  array[n_regions + n_steps] int count_view;
  array[n_seen] int seen_view;
  int<lower=1> n_classes;
  matrix[n_classes, n_stages] class_holds;

  // The guide. Parameters are placed together, and each shock by what came before it.
  vector[n_free + n_vulnerabilities + n_factors] guide_centre;
  matrix[n_free + n_vulnerabilities + n_factors, n_free + n_vulnerabilities + n_factors] guide_root;
  int<lower=1> n_local;
  array[n_local * n_regions] int guide_local;
  array[n_regions + n_steps] matrix[n_stages + 4, n_stages + 2 + n_local] guide_gain;
  matrix[n_stages + 3, n_regions + n_steps] guide_moves_count;
  vector[n_regions + n_steps] guide_count_variance;
  array[n_regions + n_steps] matrix[n_stages + 3, n_stages + 3] guide_spread;
  vector[3] guide_sd;
  array[(n_stages + 3) * (n_regions + n_steps)] int guide_sd_of_shock;
  vector[(n_stages + 3) * (n_regions + n_steps)] guide_informed;
}
transformed data {
  int n_cells = n_regions + n_steps;
  int n_shocks = n_stages + 3;
  int n_placed = n_free + n_vulnerabilities + n_factors;
  array[n_regions] int region_area = cell_area[1:n_regions];
  matrix[n_stages, n_groups] stage_in = group_holds';
  vector[n_cells] leverage = (rep_row_vector(1, n_shocks) * square(guide_moves_count))';
  row_vector[n_cells] deaths = rep_row_vector(1, n_groups) * shot + other_deaths';
  row_vector[n_stages] all_stages = rep_row_vector(1, n_stages);
  // All regions take each year together. The first "year" is the first states.
  array[n_step_years + 1] int first_of_year = rep_array(1, n_step_years + 1);
  array[n_step_years + 1] int last_of_year = rep_array(n_regions, n_step_years + 1);
  for (year in 1:n_step_years) {
    first_of_year[year + 1] = n_regions + year_start[year];
    last_of_year[year + 1] = n_regions + year_end[year];
  }
  // From the guide's inputs and z to the shocks, and last to how far they would miss the count.
  int n_inputs = n_stages + 2 + n_local + n_shocks;
  array[n_cells] matrix[n_shocks + 1, n_inputs] steering;
  matrix[n_shocks, n_cells] mends_count;
  for (cell in 1:n_cells) {
    steering[cell] = append_col(guide_gain[cell],
                                append_row(guide_spread[cell], rep_row_vector(0, n_shocks)));
    mends_count[:, cell] = guide_spread[cell] * guide_moves_count[:, cell];
  }
}
parameters {
  vector[n_placed] z_parameter;
  vector[n_shocks * n_cells] z_shock;
}
transformed parameters {
  vector[n_priors] value;  // every parameter of the prior table
  vector[n_priors] complement;
  vector[n_vulnerabilities] log_vulnerability;
  vector[n_factors] log_factor;
  // In each cell, in SDs: the change in growth, the year, recruitment, and each stage's own luck.
  vector[n_shocks * n_cells] shock;
  vector[n_cells] expected_count;
  vector[n_seen] expected_seen;
  vector[n_classes * n_cells] abundance;
  vector[n_stages * n_regions] last_state;
  vector[n_regions] last_growth_change;
  real shortage = 0;
  real log_jacobian;
  {
    vector[n_placed] departure = guide_root * z_parameter;
    vector[n_placed] placed = guide_centre + departure;
    vector[n_priors] position = positions(head(placed, n_free), free_row, n_priors);
    value = bounded(position, prior_low, prior_high, prior_scale);
    complement = bounded_complement(position, prior_low, prior_high, prior_scale);
    log_jacobian = log_jacobian_of_bounded(position, prior_low, prior_high, prior_scale, free_row);
    matrix[n_stages, n_areas] vulnerability = rep_matrix(1, n_stages, n_areas);
    if (n_vulnerabilities > 0) {
      log_vulnerability = segment(placed, n_free + 1, n_vulnerabilities);
      vulnerability = to_matrix(exp(log_vulnerability)[stage_vulnerability], n_stages, n_areas);
    }
    vector[n_stages * n_areas] log_survival = log1m(complement[row_stage_survival])
                                              .* append_row(value, 1)[row_stage_mortality];
    matrix[n_stages, n_areas] survival = to_matrix(exp(log_survival), n_stages, n_areas);
    matrix[n_stages, n_areas] dying = to_matrix(-expm1(log_survival), n_stages, n_areas);
    vector[n_areas] count_per_animal = value[row_count_per_animal];
    vector[3] shock_sd = value[{row_growth_drift, row_process_sd, row_recruitment_sd}];

    // Crowding lowers recruitment, so that a region without a hunt settles at its capacity.
    vector[n_regions] crowding = rep_vector(0, n_regions);
    if (has_capacity) {
      for (region in 1:n_regions) {
        int area = region_area[region];
        vector[n_stages] lifetime = exp(lived_through * log(survival[:, area])
                                        - is_open .* log(dying[:, area]));
        real breeding_years = dot_product(is_breeding, lifetime);
        real spare_daughters = log1p_exp(20 * (value[row_recruitment[area]] * breeding_years / 2 - 1)) / 20;
        real animals = value[row_capacity[area]] * relative_capacity[region] / count_per_animal[area];
        crowding[region] = spare_daughters * dot_product(is_counted, lifetime) / (breeding_years * animals);
      }
    }

    // The guide was made for one SD of each shock. For another, a shock that the data inform
    // keeps its size in animals, and one that they do not keeps its size in SDs.
    vector[n_shocks * n_cells] ratio = append_row((shock_sd + 1e-9) ./ guide_sd, 1)[guide_sd_of_shock];
    vector[n_shocks * n_cells] kept = inv(1 + guide_informed .* (square(ratio) - 1));
    matrix[n_shocks, n_cells] spread = to_matrix(sqrt(kept), n_shocks, n_cells);
    matrix[n_shocks, n_cells] z = to_matrix(z_shock, n_shocks, n_cells);

    // It was made for one error of counting too. A smaller one holds each state closer to its count.
    vector[n_cells] sharper = guide_count_variance ./ counting_variance(
        own_variance, takes_estimate, value[row_observation_sd], value[row_dispersion]);
    vector[n_cells] narrowed = inv_sqrt(1 + leverage .* (sharper - 1));
    vector[n_cells] along = (rep_row_vector(1, n_shocks) * (guide_moves_count .* z))';
    z -= guide_moves_count .* rep_matrix(
        (along .* (sharper - 1) .* square(narrowed) ./ (1 + narrowed))', n_shocks);
    vector[n_cells] heavier = sharper * ((shock_sd[2] + 1e-9) / guide_sd[2]) - 1;
    matrix[n_shocks, n_cells] pull = mends_count .* rep_matrix(
        (heavier ./ (1 + leverage .* heavier))', n_shocks);
    log_jacobian += sum(log(narrowed));
    matrix[n_local, n_regions] local = to_matrix(
        append_row(departure, [0, 1]')[guide_local], n_local, n_regions);
    matrix[n_local + n_shocks, n_cells] besides_state = append_row(local[:, cell_region], z);
    log_jacobian += 0.5 * sum(log(kept));

    row_vector[n_cells] recruitment = value[row_recruitment][cell_area]';
    row_vector[n_cells] cell_crowding = crowding[cell_region]';
    matrix[n_stages, n_areas] variance_of_one = rep_matrix(is_young, n_areas)
        + rep_matrix(1 - is_young, n_areas) .* dying[came_from];
    matrix[n_shocks, n_cells] shocks;
    matrix[n_stages, n_cells] before_hunt;
    matrix[n_stages, n_cells] after_hunt;
    matrix[n_stages, n_cells] as_met;
    matrix[n_stages, n_cells] in_bag;
    row_vector[n_cells] growth_change;
    for (year in 0:n_step_years) {
      int i = first_of_year[year + 1];
      int j = last_of_year[year + 1];
      int n = j - i + 1;
      array[n] int area = cell_area[i:j];
      matrix[n_stages, n] left = rep_matrix(0, n_stages, n);
      row_vector[n] change = rep_row_vector(0, n);
      if (year > 0) {
        left = after_hunt[:, previous_cell[(i - n_regions):(j - n_regions)]];
        change = growth_change[previous_cell[(i - n_regions):(j - n_regions)]];
      }
      matrix[n_stages, n] aged = ageing * (survival[:, area] .* left);
      matrix[n_inputs, n] inputs = append_row(
          append_row(log1p(append_row(all_stages * aged, left)), change), besides_state[:, i:j]);
      matrix[n_shocks + 1, n] aim;
      for (k in 1:n) {
        aim[:, k] = steering[i + k - 1] * inputs[:, k];
      }
      matrix[n_shocks, n] own = spread[:, i:j]
          .* (aim[1:n_shocks] - pull[:, i:j] .* rep_matrix(aim[n_shocks + 1], n_shocks));

      // Survival, ageing and births. Births are Poisson and deaths binomial, as lognormals.
      matrix[n_stages, n] animals;
      if (year > 0) {
        row_vector[n] mothers = is_breeding' * aged;
        row_vector[n] young = recruitment[i:j] .* exp(shock_sd[3] * own[3])
                              .* mothers ./ (1 + cell_crowding[i:j] .* mothers);
        matrix[n_stages, n] usual = aged + (is_young / 2) * young;
        matrix[n_stages, n] luck = variance_of_one[:, area] ./ (usual + 1);
        change = drift_kept * change + shock_sd[1] * own[1];
        animals = usual .* exp(sqrt(luck) .* own[4:n_shocks] - luck / 2
                               + rep_matrix(change + shock_sd[2] * own[2], n_stages));
      } else {
        matrix[n_stages, n] shares = first_shares[:, area] .* exp(first_spread * own);
        row_vector[n] counted = (first_size ./ count_per_animal[area])' .* exp(first_sd * own[2]);
        animals = shares .* rep_matrix(counted ./ (is_counted' * shares), n_stages);
      }

      // The hunt. What a stage cannot give comes off the others, as do the other known deaths.
      matrix[n_stages, n] met = vulnerability[:, area] .* animals;
      matrix[n_stages, n] bag = met .* (stage_in * (shot[:, i:j] ./ (group_holds * met)));
      matrix[n_stages + 1, n] present = append_row(animals, all_stages * animals + released[i:j]');
      matrix[n_stages + 1, n] taken = append_row(bag, deaths[i:j]);
      matrix[n_stages + 1, n] lacking = log1p(excess(present, taken));
      matrix[n_stages + 1, n] spared = left_by(present, taken, lacking);
      shortage += sum(lacking);
      left = spared[1:n_stages];
      after_hunt[:, i:j] = left .* rep_matrix(spared[n_stages + 1] ./ (all_stages * left), n_stages);
      before_hunt[:, i:j] = animals;
      as_met[:, i:j] = met;
      in_bag[:, i:j] = bag;
      growth_change[i:j] = change;
      shocks[:, i:j] = own;
    }

    vector[n_views * n_cells] views = to_vector(view_holds[1] * before_hunt
        + view_holds[2] * after_hunt + view_holds[3] * as_met + view_holds[4] * in_bag);
    expected_count = count_per_animal[cell_area] .* views[count_view];
    if (n_seen > 0) {
      vector[n_seen] in_view = views[seen_view];
      if (n_factors > 0) {
        log_factor = tail(placed, n_factors);
        in_view = in_view .* exp(append_row(log_factor, 0))[seen_factor];
      }
      expected_seen = expected_figures(in_view, exposure, value, row_share_seen);
    }
    shock = to_vector(shocks);
    abundance = to_vector(class_holds * before_hunt);
    if (counted_after_hunt) {
      last_state = to_vector(after_hunt[:, last_cell]);
    } else {
      last_state = to_vector(before_hunt[:, last_cell]);
    }
    last_growth_change = growth_change[last_cell]';
  }
}
model {
  // Priors: the scenario's, and a wide one on each class's chance of being met by a hunter.
  value ~ stated_priors(prior_family, prior_arguments, complement);
  if (n_vulnerabilities > 0) {
    log_vulnerability ~ normal(0, vulnerability_sd);
  }

  // Process. The animals that were shot were there, so a state without them is improbable.
  shock ~ std_normal();
  target += -shortage;

#include blocks/observation.stan

  target += log_jacobian;
}
