version: 1
simulated: true
model: age-structured
data:
  counts: {path: counts.csv}
priors:
  survival_subadult: {beta: [9.1, 1.01]}
  survival_adult: {beta: [20.5, 0.74]}
  recruitment_young: {beta: [4, 14]}
  recruitment_adult: {beta: [55, 85]}
  extra_mortality: {uniform: [0, 1]}
  groups_per_female: {beta: [126, 278]}
  groups_per_female_sd: {beta: [20.7, 877]}
  initial_age_structure: {dirichlet: [3.15, 2.48, 9.16]}
  process_sd: {uniform: [0, 4]}
harvest_composition:
  older_females: {mean: 0.34, sd: 0.19}
  young_females: {mean: 0.09, sd: 0.11}
areas:
  Highlands: {objective: [25, 85], regions: [Fell, Tarn]}
  Lowlands: {objective: 15, regions: [Birch, Spruce]}
