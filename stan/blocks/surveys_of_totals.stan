// For a model without the user's classes: a figure sees its cell's animals, less those shot between.
array[n_seen] int seen_cell;
vector[n_seen] seen_after_shot;
// The guide of the indices' factors: each one's figures, as sum_by reads them, and their weights.
int<lower=0> n_indexed;
array[n_indexed] int indexed;
array[n_factors] int factor_end;
vector[n_seen] guide_seen;
vector<lower=0>[n_seen] guide_seen_weight;
vector<lower=0>[n_factors] guide_factor_sd;
