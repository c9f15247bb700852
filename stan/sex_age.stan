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
  vector[n_cells] deaths = (rep_row_vector(1, n_groups) * shot)' + other_deaths;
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
    matrix[n_shocks, n_cells] pull = guide_moves_count .* rep_matrix(
        (heavier ./ (1 + leverage .* heavier))', n_shocks);
    log_jacobian += sum(log(narrowed));
    matrix[n_local, n_regions] local = to_matrix(
        append_row(departure, [0, 1]')[guide_local], n_local, n_regions);
    log_jacobian += 0.5 * sum(log(kept));

    matrix[n_shocks, n_cells] shocks;
    matrix[n_stages, n_cells] before_hunt;
    matrix[n_stages, n_cells] after_hunt;
    matrix[n_stages, n_cells] as_met;
    matrix[n_stages, n_cells] in_bag;
    vector[n_cells] growth_change;
    for (cell in 1:n_cells) {
      int area = cell_area[cell];
      int region = cell_region[cell];
      vector[n_stages] left = rep_vector(0, n_stages);
      real change = 0;
      if (cell > n_regions) {
        left = after_hunt[:, previous_cell[cell - n_regions]];
        change = growth_change[previous_cell[cell - n_regions]];
      }
      vector[n_stages] aged = ageing * (survival[:, area] .* left);
      // The shocks' means, and last by how much they would miss the count.
      vector[n_shocks + 1] aim = guide_gain[cell]
          * append_row(log1p(append_row(sum(aged), left)), append_row(change, local[:, region]));
      vector[n_shocks] own = spread[:, cell] .* (head(aim, n_shocks)
          + guide_spread[cell] * (z[:, cell] - pull[:, cell] * aim[n_shocks + 1]));

      // Survival, ageing and births. Births are Poisson and deaths binomial, as lognormals.
      vector[n_stages] animals;
      if (cell > n_regions) {
        real mothers = dot_product(is_breeding, aged);
        real young = value[row_recruitment[area]] * exp(shock_sd[3] * own[3])
                     * mothers / (1 + crowding[region] * mothers);
        vector[n_stages] usual = aged + is_young * (young / 2);
        vector[n_stages] luck = (is_young + (1 - is_young) .* dying[:, area][came_from]) ./ (usual + 1);
        change = drift_kept * change + shock_sd[1] * own[1];
        animals = usual .* exp(sqrt(luck) .* tail(own, n_stages) - luck / 2
                               + (change + shock_sd[2] * own[2]));
      } else {
        vector[n_stages] shares = first_shares[:, area] .* exp(first_spread * own);
        real counted = first_size[region] * exp(first_sd * own[2]) / count_per_animal[area];
        animals = shares * (counted / dot_product(is_counted, shares));
      }

      // The hunt. What a stage cannot give comes off the others, as do the other known deaths.
      vector[n_stages] met = vulnerability[:, area] .* animals;
      vector[n_stages] bag = met .* (stage_in * (shot[:, cell] ./ (group_holds * met)));
      vector[n_stages + 1] present = append_row(animals, sum(animals) + released[cell]);
      vector[n_stages + 1] taken = append_row(bag, deaths[cell]);
      vector[n_stages + 1] too_many = excess(present, taken);
      vector[n_stages + 1] spared = left_by(present, taken, too_many);
      shortage += sum(log1p(too_many));
      left = head(spared, n_stages);
      after_hunt[:, cell] = left * (spared[n_stages + 1] / sum(left));
      before_hunt[:, cell] = animals;
      as_met[:, cell] = met;
      in_bag[:, cell] = bag;
      growth_change[cell] = change;
      shocks[:, cell] = own;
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
    last_growth_change = growth_change[last_cell];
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
