// One row a scalar parameter: see functions/priors.stan.
int<lower=1> n_priors;
int<lower=0> n_free;
array[n_free] int<lower=1, upper=n_priors> free_row;
array[n_priors] int<lower=0, upper=5> prior_family;
array[n_priors] vector[2] prior_arguments;
// Equal for a fixed parameter.
vector[n_priors] prior_low;
vector[n_priors] prior_high;
vector<lower=0>[n_priors] prior_scale;
