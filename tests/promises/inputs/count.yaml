version: 1
simulated: true
model: count
data:
  counts: {path: counts.csv}
  quotas: {path: quotas.csv}
priors:
  growth_rate: {mean: 1.15, sd: 0.1}
  count_per_animal: {mean: 0.17, sd: 0.015}
  process_sd: {mean: 0.2, sd: 0.05}
areas:
  Highlands: {objective: [25, 85], regions: [Fell, Tarn]}
  Lowlands: {objective: 15, regions: {Birch: 8, Spruce: 4}}
coordinates: {Fell: [63, 13], Tarn: [64, 14], Birch: [60, 11], Spruce: [61, 12]}
harvest: [0, 10]
advice: {max_risk: 0.3}
reindeer: {areas: [Highlands], coefficient: {mean: -96.6, sd: 31.1}}
