version: 2
title: Moose
unit: moose
model: sex-age
observation: lognormal
count_timing: after-hunt
ages: {calf: 0, older: 1}
breeding_from: 2
categories:
  calves: calf
  cows: female older
  bulls: male older
data:
  counts:
    path: counts.csv
    columns: {count: estimate, count_se: se}
  harvests:
    path: counts.csv
    classes: {calves: calf, cows: female older, bulls: male older}
  surveys:
    seen:
      kind: index
      when: before-hunt
      path: counts.csv
      columns: {count: moose_seen, effort: hunter_days}
    herd:
      kind: composition
      when: before-hunt
      path: counts.csv
      classes: {calves_seen: calf, cows_seen: female older, bulls_seen: male older}
priors:
  survival:
    calf: {mean: 0.88, sd: 0.05}
    female older: {mean: 0.93, sd: 0.025}
    male older: {mean: 0.92, sd: 0.03}
  recruitment: {mean: 0.85, sd: 0.15}
  recruitment_sd: {mean: 0.1, sd: 0.05}
  count_per_animal: 1
  process_sd: {mean: 0.03, sd: 0.015}
areas:
  Valley:
    objective: [1500, 2100]
harvest: [0, 300, 450, 600]
advice:
  max_risk: 0.1
  sex_ratio: 0.67
sampler: {chains: 2, warmup: 100, draws: 10, retries: 0}
