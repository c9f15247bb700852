// A cell is one region in one year. The first n_regions cells are the regions' first years.
// The others are steps from one count to the next, year after year.
int<lower=1> n_areas;
int<lower=1> n_regions;
int<lower=1> n_steps;
int<lower=1> n_step_years;
array[n_step_years] int<lower=1, upper=n_steps> year_start;
array[n_step_years] int<lower=1, upper=n_steps> year_end;
array[n_steps] int<lower=1> previous_cell;
array[n_regions] int<lower=1> last_cell;
array[n_regions + n_steps] int<lower=1, upper=n_areas> cell_area;
// Whether a step's hunt comes at its end, just before the count, and not at its start.
int<lower=0, upper=1> counted_after_hunt;
vector<lower=0>[n_regions + n_steps] count;
// 0 where the count is missing, held out, or spent on the first state. All 0: the priors alone.
vector<lower=0, upper=1>[n_regions + n_steps] observed;
// The centre of each first state. Where its count is observed, and so does not set it, the first
// state is open, with this SD on the log scale.
vector<lower=0>[n_regions] first_count;
int<lower=0> n_open_starts;
array[n_open_starts] int<lower=1, upper=n_regions> open_start;
vector<lower=0>[n_open_starts] open_start_sd;
