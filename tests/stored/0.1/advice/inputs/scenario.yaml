version: 1
title: Test case
unit: family groups
model: count
data:
  counts:
    path: counts.csv
priors:
  growth_rate:
    mean: 1.15
    sd: 0.1
  count_per_animal:
    mean: 0.17
    sd: 0.015
  process_sd:
    uniform:
    - 0
    - 1
areas:
  North:
    objective:
    - 28
    - 45
    regions:
      Jämtland: 18
      '2': 7
harvest:
- 0
- 10
advice:
  max_risk: 0.3
simulated: true
sampler:
  draws: 500
