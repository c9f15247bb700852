// The female-only, three-class state-space model of Andrén et al. (2020), eqs. 1-6.
// The model block states it, and the loop over years above it holds eqs. 1 and 2. Whatever is
// called guide, aim, pull or z only changes the sampler's coordinates: see functions/guide.stan.
functions {
#include functions/priors.stan
#include functions/harvest.stan
#include functions/age_classes.stan
#include functions/counting.stan
#include functions/guide.stan
}
data {
#include blocks/cells.stan
#include blocks/counting.stan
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

  // The hunt in each step.
  vector<lower=0>[n_steps] young_shot;
  vector<lower=0>[n_steps] older_shot;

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
  real log_jacobian = 0;
  {
#include blocks/age_structured_parameters.stan

    // Eq. 1: the entries of the matrix A.
    vector[n_areas] extra_mortality = value[row_extra_mortality];
    vector[n_areas] to_birth = derived_survival(survival_adult, extra_mortality, 0.25);
    vector[n_areas] per_subadult = value[row_recruitment_young] .* to_birth;
    vector[n_areas] per_adult = value[row_recruitment_adult] .* to_birth;
    vector[n_areas] young_survival = derived_survival(survival_subadult, extra_mortality, 1);
    vector[n_areas] older_survival = derived_survival(survival_adult, extra_mortality, 1);

#include blocks/age_structured_guide.stan

    vector[n_cells] young;
    vector[n_cells] subadults;
    vector[n_cells] adults;
    young[1:n_regions] = initial_age_structure[1] * first_females;
    subadults[1:n_regions] = initial_age_structure[2] * first_females;
    adults[1:n_regions] = initial_age_structure[3] * first_females;

    // Eqs. 2 and 3, year by year: n = A (n a year before - h) exp(shock).
    vector[n_steps] shift;
    for (wave in 1:n_waves) {
      int i = wave_start[wave];
      int j = wave_end[wave];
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
    expected_count = groups_per_female .* (young + subadults + adults);
    last_state = append_row(young[last_cell], append_row(subadults[last_cell], adults[last_cell]));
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

  // Process, eq. 3: log(n) ~ normal(log(A (n a year before - h)), process_sd) in each class.
  young_shock ~ normal(0, process_sd);
  subadult_shock ~ normal(0, process_sd);
  adult_shock ~ normal(0, process_sd);

  // Observation, eq. 4: a yearly beta of family groups per female, and a Poisson count of them.
  logit_groups_per_female ~ logit_beta(value[row_groups_per_female],
                                       value[row_groups_per_female_sd], area_year_area);
  if (observation == 1) {
    count ~ fractional_poisson(expected_count, observed);
  } else if (observation == 2) {  // these two are options, and not the paper's
    count ~ lognormal_counts(expected_count,
        own_variance + takes_estimate * square(value[row_observation_sd]),
        positive, zero, detection_limit);
  } else {
    count ~ proportional_counts(expected_count,
        own_variance + takes_estimate * value[row_dispersion], positive, zero);
  }

  target += log_jacobian;
}
