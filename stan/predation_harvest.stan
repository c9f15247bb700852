// Long-run harvest of herding units (Hobbs et al. 2012, eqs. 1-2):
//   harvest ~ lognormal(log(design * coefficient), residual_sd), with every median positive.
// With error (eq. 8), each predator index is multiplied by a gamma factor of mean 1.
data {
  int<lower=2> n_rows;
  int<lower=1> n_terms;
  int<lower=1> n_predators;
  int<lower=0, upper=1> has_error;
  // With error, the predators' columns are zero here, and `index` stands in for them.
  matrix[n_rows, n_terms] design;
  matrix[n_rows, n_predators] index;
  array[n_predators] int<lower=1, upper=n_terms> predator_term;
  real<lower=0> cv;
  vector[n_rows] log_harvest;
  real<lower=0> coefficient_sd;
  real<lower=0> precision_prior;  // both shape and rate

  // A rough fit to sample around. Any with positive medians gives the same posterior.
  vector[n_terms] guide;
  matrix[n_terms, n_terms] guide_scale;
  real guide_log_sd;
}
transformed data {
  real at_guide = log(2.0 * n_rows);
  // Row i of `approach * z` reaches `at_guide` where a plain step z would make median i zero.
  matrix[n_rows, n_terms] approach
      = diag_pre_multiply(-at_guide * inv(design * guide), design * guide_scale);
}
parameters {
  vector[n_terms] z_coefficient;
  vector[1] z_sd;
  vector[n_rows * n_predators * has_error] z_error;
}
transformed parameters {
  // The step from the guide shrinks as any median nears zero. That maps all of space one to one
  // onto the coefficients with positive medians, so the sampler meets no wall.
  real nearness = log_sum_exp(log(1.0 * n_rows), log_sum_exp(approach * z_coefficient));
  vector[n_terms] coefficient = guide + guide_scale * z_coefficient * (at_guide / nearness);
  vector[1] residual_sd = exp(guide_log_sd + z_sd / sqrt(2.0 * n_rows));
}
model {
  vector[n_rows] near = approach * z_coefficient;
  vector[n_rows] median = design * coefficient;
  vector[n_rows] log_median = log(median);
  real sigma = residual_sd[1];

  target += log(nearness - dot_product(near, exp(near - nearness))) - (n_terms + 1) * log(nearness);
  if (has_error) {
    // Likewise, a unit's factors shrink together as its predators near its whole harvest. A plain
    // effect of `pull` times the median becomes a ratio of exp(asinh(pull)), which is positive.
    // The plain factors are sampled around the value that shrinks to about 1.
    vector[n_rows] left = 1 + (index * coefficient[predator_term]) ./ median;
    vector[n_rows] middle = 0.5 + inv(left + sqrt(square(left) + square(cv)));
    matrix[n_rows, n_predators] plain
        = diag_pre_multiply(middle, to_matrix(exp(cv * z_error), n_rows, n_predators));
    vector[n_rows] pull = ((index .* plain) * coefficient[predator_term]) ./ median;
    vector[n_rows] root = sqrt(1 + square(pull));
    vector[n_rows] shrink = 1 + pull ./ (1 + root);
    vector[n_rows] log_ratio = asinh(pull);
    real shape = inv_square(cv);
    log_median += log_ratio;
    target += shape * (cv * sum(z_error) + n_predators * sum(log(middle)));
    target += -shape * dot_product(shrink, plain * rep_vector(1, n_predators));
    target += (shape * n_predators - 1) * sum(log(shrink)) + sum(log_ratio) - sum(log(root));
  }
  target += -0.5 * dot_self(coefficient) / square(coefficient_sd);
  target += -precision_prior * (2 * log(sigma) + inv_square(sigma));
  target += -0.5 * dot_self(log_harvest - log_median) / square(sigma) - n_rows * log(sigma);
}
