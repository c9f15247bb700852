# Brown bears, from a DNA survey every fifth year, the hunters' sightings, and every bear shot.
# docs/surveys.md in quotacli's source goes through it. Put your rows in the two files, edit the
# objective below, and run `quotacli check`.
version: 2
title: Brown bear
unit: bears
model: sex-age
observation: lognormal
count_timing: before-hunt

# Each age class and its first age. Age 0 are the young at their first hunt.
ages: {cub: 0, yearling: 1, subadult: 2, adult: 4}
breeding_from: 5

# The rows that came with this file are simulated, and their `simulated` column marks every
# output so. Remove that column with them.
data:
  counts:                                  # the series that the objective is stated in
    path: monitoring.csv
    columns: {count: estimate, count_se: se}
  harvests:                                # one row a bear, with its sex and age
    path: shot.csv
  surveys:
    hunters:
      kind: index
      path: monitoring.csv
      columns: {count: bears_seen, effort: hunter_hours}

# These are our judgement, not published estimates. Replace them with local studies.
priors:
  survival:                                # from one hunt to the next, without the bears shot
    cub: {mean: 0.75, sd: 0.08}
    yearling: {mean: 0.88, sd: 0.05}
    subadult: {mean: 0.94, sd: 0.03}
    adult: {mean: 0.94, sd: 0.02}
  recruitment: {mean: 0.8, sd: 0.12}       # cubs at the hunt, for each female of 5 or more
  recruitment_sd: {mean: 0.1, sd: 0.05}
  growth_drift: {mean: 0.03, sd: 0.017}    # lets the fit follow a change, such as more poaching
  count_per_animal: 1
  process_sd: {mean: 0.03, sd: 0.015}

areas:
  Forest:
    objective: [800, 1200]

# Candidate harvests for `forecast`, in animals.
harvest: [0, 50, 100, 150]

# An illustration. The accepted risk of ending below the objective is a political choice: set it.
advice:
  max_risk: 0.2
