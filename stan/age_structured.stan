// The female-only, three-class state-space model of Andrén et al. (2020), eqs. 1-6.
// The model block states it, and the loop over years above it holds eqs. 1 and 2. Whatever is
// called guide, aim, pull or z only changes the sampler's coordinates: see functions/guide.stan.
functions {
#include functions/priors.stan
#include functions/harvest.stan
#include functions/sums.stan
#include functions/age_classes.stan
#include functions/counting.stan
#include functions/surveys.stan
#include functions/guide.stan
#include functions/age_structured_guide.stan
}
data {
#include blocks/cells.stan
#include blocks/counting.stan
#include blocks/surveys.stan
#include blocks/surveys_of_totals.stan
#include blocks/growth_drift.stan
#include blocks/priors.stan
  // Rows of the prior table.
  int row_survival_subadult;
  int row_survival_adult;
  int row_process_sd;
  array[n_areas] int row_recruitment_young;
  array[n_areas] int row_recruitment_adult;
  array[n_areas] int row_extra_mortality;
  array[n_areas] int row_groups_per_female;
  array[n_areas] int row_groups_per_female_sd;
  // Dirichlet weights, or the shares themselves.
  int<lower=0, upper=1> age_structure_is_free;
  vector<lower=0>[3] age_structure_prior;

  // The hunt in each step, with other known deaths and less any releases.
  vector[n_steps] young_shot;
  vector[n_steps] older_shot;

  // Groups per female is drawn once an area and year.
  int<lower=1> n_area_years;
  array[n_area_years] int<lower=1, upper=n_areas> area_year_area;
  array[n_regions + n_steps] int<lower=1, upper=n_area_years> cell_area_year;

#include blocks/age_structured_guide_data.stan
}
transformed data {
  int n_cells = n_regions + n_steps;
  array[n_steps] int step_area = cell_area[(n_regions + 1):n_cells];
  array[n_steps] int step_area_year = cell_area_year[(n_regions + 1):n_cells];
}
parameters {
  vector[n_free] raw;
  vector[2 * age_structure_is_free] raw_age_structure;
  vector[n_open_starts] z_start;
  vector[n_area_years] z_groups;
  vector[n_steps] z_young_contrast;
  vector[n_steps] z_adult_contrast;
  vector[n_steps] z_total;
  vector[n_waves * n_regions * has_growth_drift] z_wave;
  vector[n_factors] z_factor;
}
transformed parameters {
  vector[n_priors] value;  // every parameter of the prior table
  vector[n_priors] complement;
  vector[3] initial_age_structure = age_structure_prior;
  vector[n_area_years] logit_groups_per_female;
  // On the log scale: each state over its median.
  vector[n_open_starts] start_shock;
  vector[n_steps] young_shock;
  vector[n_steps] subadult_shock;
  vector[n_steps] adult_shock;
  vector[n_cells] expected_count;
  vector[3 * n_regions] last_state;  // class by class
  vector[n_waves * n_regions * has_growth_drift] wave;
  vector[n_regions * has_growth_drift] last_growth_change;
  vector[n_factors] log_factor;
  vector[n_seen] expected_seen;
  real log_jacobian = 0;
  {
    // The parameters. Survival must stay positive, and a beta with eq. 4's mean and SD must exist.
    vector[n_priors] position = positions(raw, free_row, n_priors);
    vector[n_priors] high = prior_high;
    value = bounded(position, prior_low, high, prior_scale);
    real survival_subadult = value[row_survival_subadult];
    real survival_adult = value[row_survival_adult];
    real process_sd = value[row_process_sd];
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

    // Eq. 4: each year's family groups per female.
    vector[n_areas] groups_spread = logit_spread(groups_mean, value[row_groups_per_female_sd]);
    logit_groups_per_female = logit(groups_mean)[area_year_area]
                              + groups_spread[area_year_area] .* z_groups;
    log_jacobian += sum(log(groups_spread)[area_year_area]);
    vector[n_area_years] log_groups = log_inv_logit(logit_groups_per_female);
    vector[n_cells] groups_per_female = exp(log_groups)[cell_area_year];

    // Eq. 5: the first state.
    vector[n_cells] own_precision = guide_weight;
    if (observation > 1) {
      own_precision = guide_weight ./ counting_variance(
          own_variance, takes_estimate, value[row_observation_sd], value[row_dispersion]);
    }
    vector[n_regions] first_females = first_count ./ groups_per_female[1:n_regions];
    if (n_open_starts > 0) {
      vector[n_open_starts] spread = inv_sqrt(inv_square(open_start_sd) + own_precision[open_start]);
      start_shock = spread .* z_start;
      log_jacobian += sum(log(spread));
      first_females[open_start] = first_females[open_start] .* exp(start_shock);
    }

    // Eq. 1: the entries of the matrix A, but for the adults' recruitment.
    vector[n_areas] extra_mortality = value[row_extra_mortality];
    vector[n_areas] to_birth = derived_survival(survival_adult, extra_mortality, 0.25);
    vector[n_areas] young_survival = derived_survival(survival_subadult, extra_mortality, 1);
    vector[n_areas] older_survival = derived_survival(survival_adult, extra_mortality, 1);
    vector[n_areas] per_subadult = value[row_recruitment_young] .* to_birth;

    // A change of fortune, and what it adds to each area's growth as the counts see it.
    vector[n_steps] step_change = rep_vector(0, n_steps);
    vector[n_areas] mean_change = rep_vector(0, n_areas);
    if (has_growth_drift) {
      vector[n_waves * n_regions] noise = 0.4 * square(process_sd) + guide_wave_noise;
      vector[n_waves * n_regions] unknown = inv(inv_square(value[row_growth_drift])
                                                + guide_wave_weight ./ noise);
      wave = aimed(z_wave, guide_wave ./ noise, unknown);
      log_jacobian += log_jacobian_of_aimed(unknown);
      vector[n_waves * n_regions] growth_change = to_vector(
          wave_shape * to_matrix(wave, n_waves, n_regions));
      last_growth_change = growth_change[drift_of_last];
      step_change = growth_change[drift_of_step];
      mean_change = guide_step_weight * step_change;
    }

    // The guide, 1: the counts tell an area's growth, and ever better as the process SD shrinks. That
    // funnel makes the sampler diverge, so the adults' recruitment is placed, given the other rates.
    vector[8] blend = blend_of(log(process_sd), guide_log_sds);
    vector[3 * n_areas + n_regions] of_growth = guide_of_growth * blend;
    vector[n_areas] more_groups = groups_mean ./ guide_groups - 1;
    vector[n_regions] first_error = log(first_females .* groups_mean[cell_area[1:n_regions]]
        ./ first_count * dot_product(guide_class_values, initial_age_structure));
    vector[n_areas] likely_more = likely_log_growth(of_growth, more_groups, first_error, area_holds);
    vector[n_areas] likely_growth = guide_growth .* exp(likely_more - mean_change);
    // At that growth, the characteristic polynomial of A is wanted - effect * recruitment_adult.
    vector[n_areas] of_young = young_survival .* per_subadult;
    vector[n_areas] wanted = (likely_growth - older_survival) .* (square(likely_growth) - of_young);
    vector[n_areas] effect = young_survival .* older_survival .* to_birth;
    vector[n_areas] slope = 1.3 * likely_growth .* square(likely_growth);  // in log growth, nearly
    vector[n_areas] certainty = exp(head(of_growth, n_areas)) ./ square(slope);
    vector[n_areas] variance = inv(guide_recruitment_precision + certainty .* square(effect));
    vector[n_areas] placed = aimed(position[row_recruitment_adult],
        guide_recruitment_precision .* guide_recruitment + certainty .* effect .* wanted, variance);
    position[row_recruitment_adult] = (placed - prior_low[row_recruitment_adult])
                                      ./ prior_scale[row_recruitment_adult];
    value = bounded(position, prior_low, high, prior_scale);
    complement = bounded_complement(position, prior_low, high, prior_scale);
    log_jacobian += 0.5 * dot_product(recruitment_is_free, log(variance))
                    + log_jacobian_of_bounded(position, prior_low, high, prior_scale, free_row);
    vector[n_areas] per_adult = value[row_recruitment_adult] .* to_birth;

    // The guide, 2: a step's common shift is `aim`, less `pull` times the log of its predicted total.
    vector[n_areas] more_growth = likely_more + (effect .* value[row_recruitment_adult] - wanted)
                                                ./ slope;  // a Newton step on the polynomial
    vector[4 * n_steps] of_steps = guide_of_steps * blend;
    vector[n_steps] later_precision = exp(head(of_steps, n_steps));
    vector[n_steps] later = later_log_count(of_steps, more_growth[step_area], more_groups[step_area])
                            - log(groups_mean)[step_area];
    vector[n_steps] own = tail(guide_count, n_steps) - log_groups[step_area_year];
    vector[n_steps] precision = tail(own_precision, n_steps) + later_precision;
    vector[n_steps] likely = own + (later - own) .* later_precision ./ precision;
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

    // The counts tell a region's total and hardly its age structure. So two orthonormal contrasts,
    // which are not placed, make up the rest of the three shocks.
    vector[n_steps] young_contrast = z_young_contrast * (process_sd / sqrt(2));
    vector[n_steps] adult_contrast = z_adult_contrast * (process_sd / sqrt(6));
    young_shock = adult_contrast + young_contrast;
    subadult_shock = adult_contrast - young_contrast;
    adult_shock = -2 * adult_contrast;
    vector[n_steps] young_factor = exp(young_shock);
    vector[n_steps] subadult_factor = exp(subadult_shock);
    vector[n_steps] into_subadults = young_survival[step_area] .* subadult_factor;
    vector[n_steps] into_adults = older_survival[step_area] ./ (young_factor .* subadult_factor);
    if (has_growth_drift) {
      vector[n_steps] fortune = exp(step_change);
      young_factor = young_factor .* fortune;
      into_subadults = into_subadults .* fortune;
      into_adults = into_adults .* fortune;
    }

    vector[n_cells] young;
    vector[n_cells] subadults;
    vector[n_cells] adults;
    young[1:n_regions] = initial_age_structure[1] * first_females;
    subadults[1:n_regions] = initial_age_structure[2] * first_females;
    adults[1:n_regions] = initial_age_structure[3] * first_females;

    // Eqs. 2 and 3, year by year: n = A (n a year before - h) exp(shock).
    vector[n_steps] shift;
    for (year in 1:n_step_years) {
      int i = year_start[year];
      int j = year_end[year];
      int n = j - i + 1;
      array[n] int area = step_area[i:j];
      vector[n] young_left = young[previous_cell[i:j]];
      vector[n] were_subadult = subadults[previous_cell[i:j]];
      vector[n] were_adult = adults[previous_cell[i:j]];
      vector[n] older_left = were_subadult + were_adult;
      vector[n] kittens = per_subadult[area] .* were_subadult + per_adult[area] .* were_adult;
      if (!counted_after_hunt) {
        vector[n] older = older_left;
        young_left = survivors(young_left, young_shot[i:j]);
        older_left = survivors(older, older_shot[i:j]);
        kittens = kittens .* older_left ./ older;
      }
      vector[n] next_young = young_factor[i:j] .* kittens;
      vector[n] next_subadults = into_subadults[i:j] .* young_left;
      vector[n] next_adults = into_adults[i:j] .* older_left;

      vector[n] common = aim[i:j] - pull[i:j] .* log(next_young + next_subadults + next_adults);
      vector[n] factor = exp(common);
      shift[i:j] = common;
      next_young = next_young .* factor;
      next_subadults = next_subadults .* factor;
      next_adults = next_adults .* factor;
      if (counted_after_hunt) {
        vector[n] left = older_share_left(next_subadults, next_adults, older_shot[i:j]);
        next_young = survivors(next_young, young_shot[i:j]);
        next_subadults = next_subadults .* left;
        next_adults = next_adults .* left;
      }
      young[(n_regions + i):(n_regions + j)] = next_young;
      subadults[(n_regions + i):(n_regions + j)] = next_subadults;
      adults[(n_regions + i):(n_regions + j)] = next_adults;
    }
    young_shock += shift;
    subadult_shock += shift;
    adult_shock += shift;
    vector[n_cells] females = young + subadults + adults;
    expected_count = groups_per_female .* females;
    last_state = append_row(young[last_cell], append_row(subadults[last_cell], adults[last_cell]));
    if (n_seen > 0) {
      vector[n_seen] in_view = survivors(females[seen_cell], seen_after_shot);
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

  // Priors: the scenario's. The paper's are in its Table 1 and eq. 5.
  value ~ stated_priors(prior_family, prior_arguments, complement);
  if (age_structure_is_free) {
    initial_age_structure ~ dirichlet(age_structure_prior);
  }
  if (n_open_starts > 0) {
    start_shock ~ normal(0, open_start_sd);
  }
  if (has_growth_drift) {
    wave ~ normal(0, value[row_growth_drift]);
  }

  // Process, eq. 3: log(n) ~ normal(log(A (n a year before - h)), process_sd) in each class.
  young_shock ~ normal(0, process_sd);
  subadult_shock ~ normal(0, process_sd);
  adult_shock ~ normal(0, process_sd);

  // Eq. 4: a yearly beta of family groups per female. The paper's count of them is Poisson.
  logit_groups_per_female ~ logit_beta(value[row_groups_per_female],
                                       value[row_groups_per_female_sd], area_year_area);
#include blocks/observation.stan

  target += log_jacobian;
}
