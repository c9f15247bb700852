# A demonstration on simulated data. The places are invented. The true parameters are the
# estimates in Table 2 of Andrén et al. (2020), and the priors are its Table 1.
version: 2
name: demo
title:
  en: Demonstration with simulated lynx
  "no": Demonstrasjon med simulerte gauper
  sv: Demonstration med simulerade lodjur
unit: {en: family groups, "no": familiegrupper, sv: familjegrupper}
simulated: true
model: age-structured

data:
  counts: {path: ../data/demo/counts.csv}
  quotas: {path: ../data/demo/quotas.csv}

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
  older_females: 0.34
  young_females: 0.09

areas:
  Highlands:
    objective: [45, 85]
    regions: [Fell, Tarn]
  Lowlands:
    objective: 40
    regions: {Birch: 28, Spruce: 12}
    priors:
      recruitment_young: {beta: [9, 9]}
      recruitment_adult: {beta: [53, 53]}
  Coast:
    objective: 28
    regions: {Fjord: 18, Skerry: 10}

harvest: [0, 5, 10, 20]

advice:
  max_risk: 0.3

# `quotacli simulate demo --to DIR` makes the data again.
simulation:
  years: [2006, 2020]
  share_sd: {older_females: 0.19, young_females: 0.11}
  parameters:
    survival_subadult: 0.89
    survival_adult: 0.98
    groups_per_female_sd: 0.023
    initial_age_structure: [0.21, 0.17, 0.62]
    process_sd: 0.25
  areas:
    Highlands:
      first_counts: {Fell: 36, Tarn: 28}
      harvest_per_count: 0.6
      harvest_threshold: 0.6
      parameters: {recruitment_young: 0.24, recruitment_adult: 0.40, extra_mortality: 0.18, groups_per_female: 0.31}
    Lowlands:
      first_counts: {Birch: 16, Spruce: 12}
      harvest_per_count: 2.3
      harvest_threshold: 0.5
      parameters: {recruitment_young: 0.46, recruitment_adult: 0.49, extra_mortality: 0.088, groups_per_female: 0.29}
    Coast:
      first_counts: {Fjord: 15, Skerry: 12}
      harvest_per_count: 2
      harvest_threshold: 0.5
      parameters: {recruitment_young: 0.24, recruitment_adult: 0.40, extra_mortality: 0.058, groups_per_female: 0.30}
