// One row a scalar parameter, as bounded_parameter_lp reads them.
int<lower=1> n_priors;
int<lower=0> n_free;
array[n_priors] int<lower=0> prior_slot;
array[n_priors] int<lower=0, upper=5> prior_family;
array[n_priors] vector[5] prior;
