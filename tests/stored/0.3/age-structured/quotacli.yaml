version: 2
title: Test case
unit: family groups
simulated: true
model: age-structured
count_timing: after-hunt
data:
  counts: {path: counts.csv}
areas:
  North:
    objective: [28, 45]
    regions: {Jämtland: 18, "2": 7}
harvest: [0, 10]
advice: {rule: steady, guards: true, max_risk: {"*": 0.3, North: null}, target: {North: 35}}
observation: lognormal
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
  observation_sd: {mean: 0.15, sd: 0.05}
sampler: {chains: 2, draws: 10, retries: 0}
