// What each count roughly says of its log expected count. Its precision is its weight over its
// variance.
vector[n_regions + n_steps] guide_count;
vector<lower=0>[n_regions + n_steps] guide_weight;
// What later counts say of each step and of each area's growth, with a column for each of these
// log process SDs. population/age_structured/guide.py describes the rows.
vector[8] guide_log_sds;
matrix[4 * n_steps, 8] guide_of_steps;
matrix[3 * n_areas + n_regions, 8] guide_of_growth;
// The growth and the groups per female that those are measured from.
vector[n_areas] guide_growth;
vector[n_areas] guide_groups;
// What an animal of each class adds to later totals.
vector[3] guide_class_values;
matrix[n_areas, n_regions] area_holds;
// The prior of the adults' recruitment, as a normal.
vector[n_areas] guide_recruitment;
vector<lower=0>[n_areas] guide_recruitment_precision;
vector<lower=0, upper=1>[n_areas] recruitment_is_free;
// Each step's weight in its area's growth, as a line through the counts would give it.
matrix[n_areas, n_steps] guide_step_weight;
