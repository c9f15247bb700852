version: 2
title: Test case
unit: family groups
simulated: true
model: count
count_timing: after-hunt
data:
  counts: {path: counts.csv}
areas:
  North:
    objective: [28, 45]
    regions: {Jämtland: 18, "2": 7}
harvest: [0, 10]
advice: {rule: steady, max_risk: {"*": 0.3, North: null}, target: {North: 35}}
priors:
  growth_rate: {mean: 1.15, sd: 0.1}
  count_per_animal: {mean: 0.17, sd: 0.015}
  process_sd: {mean: 0.1, sd: 0.04}
alternatives:
  slow:
    priors:
      growth_rate: {mean: 1.08, sd: 0.03}
weights: {main: 0.7, slow: 0.3}
sampler: {chains: 4, draws: 500}
