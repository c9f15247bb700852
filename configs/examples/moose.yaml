# Moose, with quotas of calves, cows and bulls. An aerial survey is made every third winter, and
# the hunters note what they see. Put your rows in counts.csv, edit the objective below, and run
# `quotacli check`.
version: 2
title: Moose
unit: moose
model: sex-age
observation: lognormal

# A row's aerial survey is made in the winter after that row's hunt.
count_timing: after-hunt

# Each age class and its first age. Age 0 are the young at their first hunt.
ages: {calf: 0, older: 1}
breeding_from: 2

# What licences are issued in.
categories:
  calves: calf
  cows: female older
  bulls: male older

# The rows that came with this file are simulated, and their `simulated` column marks every
# output so. Remove that column with them.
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

# These are our judgement, not published estimates. Replace them with local studies.
priors:
  survival:                                # from one hunt to the next, without the moose shot
    calf: {mean: 0.88, sd: 0.05}
    female older: {mean: 0.93, sd: 0.025}
    male older: {mean: 0.92, sd: 0.03}
  recruitment: {mean: 0.85, sd: 0.15}      # calves at the hunt, for each cow of 2 or more
  recruitment_sd: {mean: 0.1, sd: 0.05}
  count_per_animal: 1
  process_sd: {mean: 0.03, sd: 0.015}

# The objective is for the winter herd.
areas:
  Valley:
    objective: [1500, 2100]

# Candidate harvests for `forecast`, in animals.
harvest: [0, 300, 450, 600]

# An illustration. The accepted risk of ending below the objective is a political choice: set it.
advice:
  max_risk: 0.1
  sex_ratio: 0.67                          # bulls for each cow, which the split steers towards
