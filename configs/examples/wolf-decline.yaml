# Wolves with no objective, whose ceiling is set by the risk that the population falls.
# Put your rows in counts.csv, edit the accepted risk below, and run `quotacli check`.
version: 2
title: Grey wolf, by the risk of decline
unit: wolves
# The counts must be made with even effort: the model takes a rise in them for more animals.
model: count
observation: lognormal

# The hunt that follows the last count is the one to decide, so its cell may be blank.
decision: next-hunt

# The rows that came with this file are simulated, and their `simulated` column marks every
# output so. Remove that column with them.
data:
  counts:
    path: counts.csv

# These are our judgement, not published estimates. Replace them with local studies.
priors:
  growth_rate: {mean: 1.2, sd: 0.2}        # without legal harvest; allows 0.8 to 1.6
  count_per_animal: 1                      # by definition: the counts are of animals
  process_sd: {mean: 0.12, sd: 0.06}       # yearly chance on the log scale
  observation_sd: {mean: 0.1, sd: 0.05}    # estimates that are about 10% off

# Forecast with three models, weighted equally: constant growth, growth that drifts, and crowding.
alternatives: standard

areas:
  Country:

# Candidate harvests for `forecast`, in animals.
harvest: [0, 40, 80, 120]

# An illustration. The accepted risk of a decline is a political choice: set it.
advice:
  max_decline_risk: 0.3

# What `quotacli simulate` made the example rows from. Remove it with them.
simulation:
  years: [2001, 2020]
  parameters: {growth_rate: 1.2, count_per_animal: 1, process_sd: 0.09, observation_sd: 0.08}
  areas:
    Country: {first_counts: {Country: 60}, harvest_per_count: 0.16, harvest_threshold: 2}
