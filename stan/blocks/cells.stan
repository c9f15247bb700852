// A cell is one region in one year. The first n_regions cells are the regions' first years.
// The others are steps, in waves of one calendar year.
int<lower=1> n_areas;
int<lower=1> n_regions;
int<lower=1> n_steps;
int<lower=1> n_waves;
array[n_waves] int<lower=1, upper=n_steps> wave_start;
array[n_waves] int<lower=1, upper=n_steps> wave_end;
array[n_steps] int<lower=1> previous_cell;
array[n_regions + n_steps] int<lower=1, upper=n_areas> cell_area;
vector<lower=0>[n_regions + n_steps] count;
// 0 where the count is missing, held out, or spent on the first state. All 0: the priors alone.
vector<lower=0, upper=1>[n_regions + n_steps] observed;
// The centre of the first state, and its SD on the log scale where the first count cannot set it.
vector<lower=0>[n_regions] first_count;
int<lower=0> n_vague_starts;
array[n_vague_starts] int<lower=1, upper=n_regions> vague_start;
real<lower=0> vague_start_sd;
