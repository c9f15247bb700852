# Wolverines, counted as reproductions (natal dens), under the count model.
# Put your rows in counts.csv, edit the areas and objectives below, and run `quotacli check`.
version: 2
title: Wolverine
unit: reproductions
# The counts must be made with even effort: the model takes a rise in them for more animals.
model: count
observation: poisson

# One row a region and year. A row's harvest, all animals, follows its count.
# The rows that came with this file are simulated, and their `simulated` column marks every
# output so. Remove that column with them.
data:
  counts:
    path: counts.csv
    # columns: {year: År, region: Region, count: Ynglinger, harvest: Felt}

priors:
  # Growth without legal harvest. Mills et al. (2018) give 1.01 for Sweden at a harvest rate of
  # 0.03 and 0.91 for Norway at 0.20, which are 1.04 and 1.14 without. The SD covers both.
  growth_rate: {mean: 1.1, sd: 0.08}
  # Mills et al. (2018) equate 93 reproductions with about 600 animals. The SD is our judgement.
  # This prior decides how much one animal shot matters: use a local figure if there is one.
  count_per_animal: {mean: 0.155, sd: 0.02}
  # Yearly chance on the log scale; left to the data.
  process_sd: {uniform: [0, 1]}

# The regions of an area share their growth rate. An objective is one number or [low, high].
# Forecast with three models, weighted equally: constant growth, growth that drifts, and crowding.
alternatives: standard

areas:
  Mountains:
    objective: 39
    regions: {North: 22, South: 17}

# Candidate harvests for `forecast`, in animals a region.
harvest: [0, 10, 20, 40]

# The risk of ending below an objective that `advise` may accept is a political choice.
# This one is an illustration: set your own with your data.
advice:
  max_risk: 0.3

# What `quotacli simulate` made the example rows from. Remove it with them.
simulation:
  years: [2006, 2020]
  parameters: {growth_rate: 1.1, count_per_animal: 0.155, process_sd: 0.1}
  areas:
    Mountains: {first_counts: {North: 26, South: 20}, harvest_per_count: 1.2, harvest_threshold: 0.5}
