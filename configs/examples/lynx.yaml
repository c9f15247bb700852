# Eurasian lynx, counted as family groups, under the model of Andrén et al. (2020).
# Put your rows in counts.csv, edit the areas and objectives below, and run `quotacli check`.
version: 2
title: Eurasian lynx
unit: family groups
# The counts must be made with even effort: the model takes a rise in them for more animals.
model: age-structured

# One row a region and year. A row's harvest follows its count. Leave a missing count blank.
# The rows that came with this file are simulated, and their `simulated` column marks every
# output so. Remove that column with them.
data:
  counts:
    path: counts.csv
    # If your headers differ from ours:
    # columns: {year: År, region: Region, count: FG, harvest: Felt}

# All from Table 1 of Andrén et al. (2020), and so from Scandinavia. Survival leaves out hunting.
priors:
  survival_subadult: {beta: [9.1, 1.01]}      # 0.90; radio-collared lynx, Andrén et al. (2006)
  survival_adult: {beta: [20.5, 0.74]}        # 0.96; the same study
  recruitment_young: {beta: [4, 14]}          # 0.22 female kittens a 2-year-old; Nilsen et al. (2012)
  recruitment_adult: {beta: [55, 85]}         # 0.39 an older female; the same study, reindeer area
  extra_mortality: {uniform: [0, 1]}          # poaching and the like; left to the data
  groups_per_female: {beta: [126, 278]}       # 0.31; Andrén et al. (2002)
  groups_per_female_sd: {beta: [20.7, 877]}   # 0.023 between years; the same study
  initial_age_structure: {dirichlet: [3.15, 2.48, 9.16]}  # near the stable one, weakly held
  process_sd: {uniform: [0, 4]}               # left to the data

# Shares of all animals shot, from Andrén et al. (2020). Remove this to use your own records.
harvest_composition:
  older_females: 0.34
  young_females: 0.09

# The regions of an area share their vital rates. An objective is one number or [low, high].
areas:
  North:
    objective: [20, 32]
    regions: {Fell: 12, Fjord: 10}

# Candidate harvests for `forecast`, in animals a region.
harvest: [0, 5, 10, 20]

# The risk of ending below an objective that `advise` may accept is a political choice.
# This one is an illustration: set your own with your data.
advice:
  max_risk: 0.3

# What `quotacli simulate` made the example rows from. Remove it with them.
simulation:
  years: [2009, 2020]
  share_sd: {older_females: 0.19, young_females: 0.11}
  parameters:
    survival_subadult: 0.89
    survival_adult: 0.98
    recruitment_young: 0.24
    recruitment_adult: 0.40
    extra_mortality: 0.058
    groups_per_female: 0.30
    groups_per_female_sd: 0.023
    initial_age_structure: [0.21, 0.17, 0.62]
    process_sd: 0.25
  areas:
    North: {first_counts: {Fell: 14, Fjord: 11}, harvest_per_count: 2.5, harvest_threshold: 0.5}
