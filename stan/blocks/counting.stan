// The error of counting.
int<lower=1, upper=3> observation;  // Poisson, lognormal, variance proportional to the mean
int row_observation_sd;
int row_dispersion;
// A count has a variance of its own, from its standard error, or else takes the estimated one.
vector<lower=0>[n_regions + n_steps] own_variance;
vector<lower=0, upper=1>[n_regions + n_steps] takes_estimate;
// The observed cells.
int<lower=0> n_positive;
int<lower=0> n_zero;
array[n_positive] int positive;
array[n_zero] int zero;
real<lower=0> detection_limit;
