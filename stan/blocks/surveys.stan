// The further surveys, one figure after another.
int<lower=0> n_seen;
vector<lower=0>[n_seen] seen;
// What each animal in view is expected to add, before the survey's own parameters.
vector<lower=0>[n_seen] exposure;
vector<lower=0>[n_seen] sampling_variance;
array[n_seen] int row_seen_sd;
// A figure without a share seen, or without a factor, points one past the last.
array[n_seen] int row_share_seen;
// In each region, an index has a factor, and so has each group of a composition in the field.
int<lower=0> n_factors;
vector<lower=0>[n_factors] factor_precision;  // of its log, around 0. An index's prior is flat.
array[n_seen] int seen_factor;
// Each figure is an estimate, an estimate of none, a tally, or a part of a sample of classes.
int<lower=0> n_measured;
int<lower=0> n_nil;
int<lower=0> n_tallied;
int<lower=0> n_parts;
int<lower=0> n_samples;
array[n_measured] int measured;
array[n_nil] int nil;
array[n_tallied] int tallied;
array[n_parts] int part;
array[n_parts] int part_sample;
array[n_samples] int sample_end;
vector<lower=0>[n_samples] sample_size;
vector<lower=0>[n_samples] sample_groups;
