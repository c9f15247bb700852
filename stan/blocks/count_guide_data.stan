// Each count as a normal observation of the log expected count, with a precision of its weight
// over its variance. A zero, and the further surveys, add a precision that is fixed.
vector[n_regions + n_steps] guide_count;
vector<lower=0>[n_regions + n_steps] guide_weight;
vector<lower=0>[n_regions + n_steps] guide_fixed;
real<lower=0> guide_total_precision;  // of all counts, as the guide of growth drift took it
// What the last wave of growth drift adds to every year's growth, where it is left out of
// `wave_shape` to be placed with the growth rate.
real<lower=0> level_size;
// The path of log counts around which steps are taken as linear.
vector[n_regions + n_steps] guide_path;
// The prior of each log growth rate, as a normal, and 1 where it is not fixed.
vector[n_areas] guide_growth;
vector<lower=0>[n_areas] guide_growth_precision;
vector<lower=0, upper=1>[n_areas] growth_is_free;
// What the counts roughly say of each region's mean log capacity.
vector[n_regions] guide_capacity;
real<lower=0> guide_capacity_precision;
array[n_steps] int<lower=1, upper=n_step_years> year_of_step;
// Each region's cells and each area's regions, as sum_by reads them.
array[n_regions + n_steps] int cells_by_region;
array[n_regions] int region_end;
vector<lower=1>[n_regions] region_years;
array[n_regions] int regions_by_area;
array[n_areas] int area_end;
