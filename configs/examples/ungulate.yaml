# A herd of deer or the like that is counted after the hunt, under the count model.
# Put your rows in counts.csv, edit the objective below, and run `quotacli check`.
version: 2
title: Red deer
unit: deer
# The counts must be made with even effort: the model takes a rise in them for more animals.
model: count
observation: lognormal

# A row's count is made after that row's harvest: a winter count after the autumn hunt, say.
# The advice is then for the next hunt, and the count that follows it judges it.
count_timing: after-hunt

# The rows that came with this file are simulated, and their `simulated` column marks every
# output so. Remove that column with them.
data:
  counts:
    path: counts.csv

# These are our judgement, not published estimates. Replace them with local studies.
priors:
  growth_rate: {mean: 1.25, sd: 0.1}       # from one count to the next, without a hunt
  count_per_animal: 1                      # lower it if the count misses a known share
  process_sd: {mean: 0.07, sd: 0.04}       # yearly chance on the log scale
  observation_sd: {mean: 0.08, sd: 0.04}   # counts that are about 8% off

# An objective is one number or [low, high].
# Forecast with three models, weighted equally: constant growth, growth that drifts, and crowding.
alternatives: standard

areas:
  Valley:
    objective: [1600, 2400]

# Candidate harvests for `forecast`, in animals.
harvest: [0, 300, 500, 700]

# An illustration. The accepted risk of ending below the objective is a political choice: set it.
advice:
  max_risk: 0.1

# What `quotacli simulate` made the example rows from. Remove it with them.
simulation:
  years: [2001, 2020]
  parameters: {growth_rate: 1.25, count_per_animal: 1, process_sd: 0.05, observation_sd: 0.06}
  areas:
    Valley: {first_counts: {Valley: 1500}, harvest_per_count: 0.4, harvest_threshold: 0.55}
