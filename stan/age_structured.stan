// The female-only, three-class state-space model of Andrén et al. (2020), eqs. 1-6.
// Only the coordinates differ from the paper: docs/models.md explains them.
functions {
#include functions/priors.stan
#include functions/harvest.stan
#include functions/age_classes.stan
}
data {
#include blocks/cells.stan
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

  // The harvest that comes off before each step.
  vector<lower=0>[n_steps] young_shot;
  vector<lower=0>[n_steps] older_shot;

  // Groups per female is drawn once an area and year.
  int<lower=1> n_area_years;
  array[n_area_years] int<lower=1, upper=n_areas> area_year_area;
  array[n_regions + n_steps] int<lower=1, upper=n_area_years> cell_area_year;

  // Roughly what this and later counts say of the log expected count. Any values give the same
  // posterior; good ones make it easy to sample.
  vector[n_steps] guide_mean;
  vector<lower=0>[n_steps] guide_precision;
}
transformed data {
  int n_cells = n_regions + n_steps;
  array[n_steps] int step_area = cell_area[(n_regions + 1):n_cells];
  array[n_steps] int step_area_year = cell_area_year[(n_regions + 1):n_cells];
  vector[n_cells] observed_count = observed .* count;
}
parameters {
  vector[n_free] raw;
  vector[2 * age_structure_is_free] raw_age_structure;
  vector[n_vague_starts] z_start;
  vector[n_area_years] z_groups;
  vector[n_steps] z_young_contrast;
  vector[n_steps] z_adult_contrast;
  vector[n_steps] z_total;
}
transformed parameters {
  vector[n_priors] value;
  vector[3] initial_age_structure = age_structure_prior;
  vector[n_cells] young;
  vector[n_cells] subadults;
  vector[n_cells] adults;
  vector[n_cells] expected_count;
  real latent_log_density = 0;  // of the states, with their Jacobian
  {
    // Two parameters have a ceiling that depends on others, so they come last.
    for (i in 1:(n_priors - 2 * n_areas)) {
      value[i] = bounded_parameter_lp(raw, prior_slot[i], prior_family[i], prior[i], prior[i, 4]);
    }
    real survival_subadult = value[row_survival_subadult];
    real survival_adult = value[row_survival_adult];
    real process_sd = value[row_process_sd];
    vector[n_areas] groups_mean = value[row_groups_per_female];
    vector[n_areas] groups_most_variance = groups_mean .* (1 - groups_mean);
    for (a in 1:n_areas) {
      int i = row_extra_mortality[a];  // survival stays positive
      int j = row_groups_per_female_sd[a];  // a beta with this mean and SD exists
      value[i] = bounded_parameter_lp(raw, prior_slot[i], prior_family[i], prior[i],
          fmin(prior[i, 4], sqrt(fmin(survival_subadult, survival_adult))));
      value[j] = bounded_parameter_lp(raw, prior_slot[j], prior_family[j], prior[j],
          fmin(prior[j, 4], sqrt(groups_most_variance[a])));
    }
    if (age_structure_is_free) {
      initial_age_structure = softmax(append_row(raw_age_structure, 0));
      latent_log_density += dot_product(age_structure_prior, log(initial_age_structure));
    }

    // Yearly groups per female: beta, sampled as a standardised offset on the logit scale.
    vector[n_areas] groups_sd = value[row_groups_per_female_sd];
    vector[n_areas] logit_sd = groups_sd ./ groups_most_variance;
    vector[n_areas] beta_size = groups_most_variance ./ square(groups_sd) - 1;
    vector[n_areas] beta_second = beta_size .* (1 - groups_mean);
    vector[n_areas] beta_constant = log(logit_sd) + lgamma(beta_size) - lgamma(beta_second)
                                    - lgamma(beta_size .* groups_mean);
    vector[n_area_years] logit_groups = logit(groups_mean)[area_year_area]
                                        + logit_sd[area_year_area] .* z_groups;
    vector[n_area_years] log_groups = log_inv_logit(logit_groups);
    latent_log_density += dot_product(beta_size[area_year_area], log_groups)
        - dot_product(beta_second[area_year_area], logit_groups)
        + sum(beta_constant[area_year_area]);
    vector[n_cells] groups_per_female = exp(log_groups)[cell_area_year];

    vector[n_regions] first_females = first_count ./ groups_per_female[1:n_regions];
    if (n_vague_starts > 0) {
      first_females[vague_start] = first_females[vague_start] .* exp(vague_start_sd * z_start);
    }
    young[1:n_regions] = initial_age_structure[1] * first_females;
    subadults[1:n_regions] = initial_age_structure[2] * first_females;
    adults[1:n_regions] = initial_age_structure[3] * first_females;

    // A step's three shocks are two contrasts, of which the counts say almost nothing, and a
    // common shift. The contrasts go into the rates here.
    vector[n_steps] young_contrast = z_young_contrast * (process_sd / sqrt(2));
    vector[n_steps] adult_contrast = z_adult_contrast * (process_sd / sqrt(6));
    vector[n_areas] extra_mortality = value[row_extra_mortality];
    vector[n_areas] to_birth = derived_survival(survival_adult, extra_mortality, 0.25);
    vector[n_steps] young_shock = exp(adult_contrast + young_contrast);
    vector[n_steps] per_subadult = (value[row_recruitment_young] .* to_birth)[step_area];
    vector[n_steps] per_adult = (value[row_recruitment_adult] .* to_birth)[step_area];
    vector[n_steps] young_survival = exp(adult_contrast - young_contrast)
        .* derived_survival(survival_subadult, extra_mortality, 1)[step_area];
    vector[n_steps] older_survival = exp(-2 * adult_contrast)
        .* derived_survival(survival_adult, extra_mortality, 1)[step_area];

    // The shift pulls the total from its prediction towards the guide, as a Kalman update would.
    // 0.4 is the variance of the log total in units of the process variance, near enough.
    real total_variance = 0.4 * square(process_sd);
    vector[n_steps] pull = 1 - inv(1 + total_variance * guide_precision);
    vector[n_steps] spread = sqrt(total_variance * (1 - pull));
    vector[n_steps] aim = pull .* (guide_mean - log_groups[step_area_year]) + spread .* z_total;
    vector[n_steps] shift;
    for (wave in 1:n_waves) {
      int i = wave_start[wave];
      int j = wave_end[wave];
      int n = j - i + 1;
      vector[n] were_subadult = subadults[previous_cell[i:j]];
      vector[n] were_adult = adults[previous_cell[i:j]];
      vector[n] older_left = survivors(were_subadult + were_adult, older_shot[i:j]);
      vector[n] next_young = young_shock[i:j]
          .* recruits(were_subadult, were_adult, older_left, per_subadult[i:j], per_adult[i:j]);
      vector[n] next_subadults = young_survival[i:j]
          .* survivors(young[previous_cell[i:j]], young_shot[i:j]);
      vector[n] next_adults = older_survival[i:j] .* older_left;
      vector[n] wave_shift = aim[i:j] - pull[i:j] .* log(next_young + next_subadults + next_adults);
      vector[n] factor = exp(wave_shift);
      shift[i:j] = wave_shift;
      young[(n_regions + i):(n_regions + j)] = next_young .* factor;
      subadults[(n_regions + i):(n_regions + j)] = next_subadults .* factor;
      adults[(n_regions + i):(n_regions + j)] = next_adults .* factor;
    }
    // shift ~ normal(0, process_sd / sqrt(3)), and the Jacobian from z_total.
    latent_log_density += -1.5 * dot_self(shift) / square(process_sd) - n_steps * log(process_sd)
        + sum(log(spread));
    expected_count = groups_per_female .* (young + subadults + adults);
  }
}
model {
  target += latent_log_density;
  z_start ~ std_normal();
  target += -0.5 * (dot_self(z_young_contrast) + dot_self(z_adult_contrast));
  // Poisson, written out so that it also serves fractional counts.
  target += dot_product(observed_count, log(expected_count)) - dot_product(observed, expected_count);
}
