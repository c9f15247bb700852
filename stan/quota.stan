// How quotas followed counts (Andrén et al. 2020, eq. 8), for each area on its own:
//   quota ~ poisson(intended), intended ~ lognormal(log(max(1, intercept + slope * count)), sd).
// The proportional model has no intercept.
data {
  int<lower=1> n_areas;
  int<lower=1> n_rows;
  int<lower=0, upper=1> has_intercept;
  array[n_rows] int<lower=1, upper=n_areas> area;
  vector<lower=0>[n_rows] count;
  vector<lower=0>[n_rows] quota;
  real<lower=0> coefficient_sd;
  real<lower=0> largest_residual_sd;

  // A rough line to sample around, as its height at a pivot and its slope. Any values give the
  // same posterior; good ones make it easy to sample.
  vector[n_areas] pivot;
  vector[n_areas] guide_height;
  vector[n_areas] guide_height_sd;
  vector[n_areas] guide_slope;
  vector[n_areas] guide_slope_sd;
}
parameters {
  vector[n_areas * has_intercept] z_height;
  vector[n_areas] z_slope;
  vector[n_areas] logit_residual_sd;
  vector[n_rows] z_intended;
}
transformed parameters {
  vector[n_areas] slope = guide_slope + guide_slope_sd .* z_slope;
  vector[n_areas] intercept = rep_vector(0, n_areas);
  vector[n_areas] residual_sd = largest_residual_sd * inv_logit(logit_residual_sd);
  if (has_intercept) {
    intercept = guide_height + guide_height_sd .* z_height - slope .* pivot;
  }
}
model {
  vector[n_rows] log_line = log(fmax(intercept[area] + slope[area] .* count, 1));
  // A large quota pins the intended one and a quota of zero does not, so each row is centred
  // as far as its quota allows.
  vector[n_rows] variance = square(residual_sd)[area];
  vector[n_rows] keep = inv(1 + variance .* quota);
  vector[n_rows] deviation = (1 - keep) .* (log(fmax(quota, 0.5)) - log_line)
                             + sqrt(variance .* keep) .* z_intended;
  vector[n_rows] log_intended = log_line + deviation;

  target += -0.5 * (dot_self(intercept) + dot_self(slope)) / square(coefficient_sd);
  target += sum(log_inv_logit(logit_residual_sd) + log1m_inv_logit(logit_residual_sd));
  target += -0.5 * sum(square(deviation) ./ variance) + 0.5 * sum(log(keep));
  target += dot_product(quota, log_intended) - sum(exp(log_intended));
}
