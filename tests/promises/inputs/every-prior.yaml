version: 1
simulated: true
model: count
observation: proportional
method_change: 2016
data:
  counts: {path: counts.csv}
priors:
  growth_rate: {normal: [1.15, 0.1]}
  count_per_animal: 0.17
  process_sd: {uniform: [0, 1]}
  dispersion: {gamma: [9, 3]}
  growth_rate_sd: 0.05
  year_sd: 0.05
  density_dependence: {beta: [2, 8]}
  dispersal: 0.1
  method_effect: {lognormal: [0, 0.1]}
areas:
  All: {regions: [Fell, Tarn, Birch, Spruce]}
