version: 1
simulated: true
model: count
observation: lognormal
data:
  counts: {path: counts.csv}
priors: {growth_rate: {mean: 1.15, sd: 0.1}, count_per_animal: 0.17, process_sd: 0.2, observation_sd: 0.2}
areas:
  All: {objective: 40, regions: [Fell, Tarn, Birch, Spruce]}
harvest: [0]
advice: {max_risk: 0.3}
sampler: {chains: 2, warmup: 30, draws: 20, retries: 0}
