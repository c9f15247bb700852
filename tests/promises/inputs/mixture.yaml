version: 2
simulated: true
model: count
data:
  counts: {path: counts.csv}
priors:
  growth_rate: {mean: 1.15, sd: 0.1}
  count_per_animal: {mean: 0.17, sd: 0.015}
  process_sd: {mean: 0.2, sd: 0.05}
alternatives:
  slow:
    priors: {growth_rate: {mean: 1.05, sd: 0.05}}
judged_on: {years: 3}
areas:
  Highlands: {objective: [25, 85], regions: [Fell, Tarn]}
  Lowlands: {objective: 15, regions: {Birch: 8, Spruce: 4}}
harvest: [0, 10]
advice: {max_risk: 0.3, max_decline_risk: 0.6}
