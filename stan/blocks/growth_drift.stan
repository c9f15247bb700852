// Each region's drift in log growth is a sum of waves over the years, with independent heights.
int<lower=0, upper=1> has_growth_drift;
int row_growth_drift;
int<lower=1> n_waves;
matrix[n_waves, n_waves] wave_shape;  // year by wave
// Where each step, and each region's last year, is among all regions' years.
array[n_steps] int drift_of_step;
array[n_regions] int drift_of_last;
// What the counts say of each height: its information and its precision, both times their
// variance, and the part of that variance which is counting.
vector[n_waves * n_regions] guide_wave;
vector<lower=0>[n_waves * n_regions] guide_wave_weight;
vector<lower=0>[n_waves * n_regions] guide_wave_noise;
