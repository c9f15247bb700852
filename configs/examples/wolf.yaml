# One wolf population, estimated in animals, under the count model.
# Put your rows in counts.csv, edit the objective below, and run `quotacli check`.
version: 2
title: Grey wolf
unit: wolves
# The counts must be made with even effort: the model takes a rise in them for more animals.
model: count
observation: lognormal

# One row a year; with one region, the region column may go. A row's harvest follows its count.
# The rows that came with this file are simulated, and their `simulated` column marks every
# output so. Remove that column with them.
data:
  counts:
    path: counts.csv
    # If each estimate has a standard error, map it and remove the prior for observation_sd:
    # columns: {count: estimate, count_se: se}

# These are our judgement, not published estimates. Replace them with local studies.
priors:
  growth_rate: {mean: 1.2, sd: 0.2}        # without legal harvest; allows 0.8 to 1.6
  count_per_animal: 1                      # by definition: the counts are of animals
  process_sd: {uniform: [0, 1]}            # yearly chance on the log scale; left to the data
  observation_sd: {mean: 0.15, sd: 0.08}   # estimates that are about 15% off

# An objective is one number or [low, high].
# Forecast with three models, weighted equally: constant growth, growth that drifts, and crowding.
alternatives: standard

areas:
  Country:
    objective: 300

# Candidate harvests for `forecast`, in animals.
harvest: [0, 25, 50, 100]

# The risk of ending below an objective that `advise` may accept is a political choice.
# This one is an illustration: set your own with your data.
advice:
  max_risk: 0.1

# What `quotacli simulate` made the example rows from. Remove it with them.
simulation:
  years: [2003, 2020]
  parameters: {growth_rate: 1.18, count_per_animal: 1, process_sd: 0.1, observation_sd: 0.12}
  areas:
    Country: {first_counts: {Country: 120}, harvest_per_count: 0.22, harvest_threshold: 1}
