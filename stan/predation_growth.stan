// Growth of herds, with the harvest taken after growth (Hobbs et al. 2012, eqs. 3-5):
//   herd ~ lognormal(log(exp(design * coefficient) * herd before - harvest), residual_sd),
//   count ~ poisson(herd).
// With error (eq. 8), each predator index is multiplied by a gamma factor of mean 1.
// Herds run year by year, and unit by unit within a year. A row is a step from one year to the next.
data {
  int<lower=1> n_units;
  int<lower=1> n_rows;
  int<lower=1> n_terms;
  int<lower=1> n_predators;
  int<lower=0, upper=1> has_error;
  // With error, the predators' columns are zero here, and `index` stands in for them.
  matrix[n_rows, n_terms] design;
  matrix[n_rows, n_predators] index;
  array[n_predators] int<lower=1, upper=n_terms> predator_term;
  real<lower=0> cv;
  vector<lower=1>[n_units + n_rows] count;
  vector<lower=0>[n_rows] harvest;
  real<lower=0> coefficient_sd;
  real<lower=0> precision_prior;  // both shape and rate
  real<lower=0> first_herd_prior;  // likewise
  real<lower=0> least_share;

  // A rough fit to sample around. Any gives the same posterior.
  vector[n_terms] guide;
  matrix[n_terms, n_terms] guide_scale;
  real guide_log_sd;
}
transformed data {
  vector[n_units + n_rows] log_count = log(count);
  vector[n_units + n_rows] count_cv = inv_sqrt(count);
}
parameters {
  vector[n_terms] z_coefficient;
  vector[1] z_sd;
  // Centred: a count of thousands says far more of its herd than the year before does.
  vector[n_units + n_rows] z_herd;
  vector[n_rows * n_predators * has_error] z_error;
}
transformed parameters {
  vector[n_terms] coefficient = guide + guide_scale * z_coefficient;
  vector[1] residual_sd = exp(guide_log_sd + z_sd / sqrt(2.0 * n_rows));
  vector[n_units + n_rows] herd = exp(log_count + count_cv .* z_herd);
}
model {
  vector[n_units + n_rows] log_herd = log_count + count_cv .* z_herd;
  vector[n_rows] log_grown = design * coefficient + head(log_herd, n_rows);
  real sigma = residual_sd[1];

  if (has_error) {
    vector[n_rows * n_predators] factor = exp(cv * z_error);
    log_grown += (index .* to_matrix(factor, n_rows, n_predators)) * coefficient[predator_term];
    target += (cv * sum(z_error) - sum(factor)) / square(cv);
  }
  // Below `least_share`, the logarithm goes on as its tangent, to lead a stray chain back.
  vector[n_rows] share_left = 1 - harvest .* exp(-log_grown);
  vector[n_rows] held = fmax(share_left, least_share);
  vector[n_rows] residual
      = tail(log_herd, n_rows) - log_grown - log(held) - (share_left - held) / least_share;

  target += -0.5 * dot_self(coefficient) / square(coefficient_sd);
  target += -precision_prior * (2 * log(sigma) + inv_square(sigma));
  target += first_herd_prior * (sum(head(log_herd, n_units)) - sum(head(herd, n_units)));
  target += -0.5 * dot_self(residual) / square(sigma) - n_rows * log(sigma);
  target += dot_product(count, log_herd - log_count) - sum(herd - count);
}
