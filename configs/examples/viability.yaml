# Two linked populations over 20 years under other harvests, by the model of Mills et al. (2018).
# It needs no data file. Put your own rates and numbers below, and run `quotacli viability`.
version: 2
title: Two populations of a large carnivore
model: viability

# Every number in this file is invented, and this marks every output so. Remove it with them.
simulated: true

# The first and last year to project. A year starts just before the births.
future: [2026, 2045]

# For every population. A rate is a number, or {mean, sd} where the sd is your doubt about its level.
shared:
  # Yearly survival without harvest and poaching, which come off separately.
  survival_subadult_female: {mean: 0.85, sd: 0.04}
  survival_subadult_male: {mean: 0.75, sd: 0.06}
  survival_adult_female: {mean: 0.92, sd: 0.02}
  survival_adult_male: {mean: 0.9, sd: 0.03}
  # Young of both sexes that reach one year, for each female.
  recruitment_two_year_old: {mean: 0.25, sd: 0.08}
  recruitment_adult: {mean: 0.65, sd: 0.08}
  # The share of those not shot that people kill in other ways.
  poaching: 0.05
  # Chance between years, on the logit and the log scale. Without it every year is an average one.
  environment: {survival_sd: 0.3, recruitment_sd: 0.2}

# Numbers are of all animals, in the first year. A population's own rates replace the shared ones.
populations:
  North:
    abundance: {mean: 400, sd: 40}
    threshold: 250                       # what it should stay at or above: a political choice
    harvest_rate: 0.05                   # the share taken each year; or `quota`, in animals
    dispersal: {South: {mean: 0.01, sd: 0.005}}   # the yearly chance of moving there
  South:
    abundance: {mean: 80, sd: 12}
    threshold: 60
    harvest_rate: 0.05
    dispersal: {North: {mean: 0.05, sd: 0.02}}

# What to compare. Each states its differences from the above.
scenarios:
  status-quo:
  protection:
    harvest_rate: 0
  # A list makes one scenario a value, and the value takes the place of {} in the name.
  quota-{}:
    populations:
      North: {quota: [15, 30]}
  quota-30-above-threshold:
    populations:
      North: {quota: 30, harvest_threshold: 250}   # no hunt in a year that starts with fewer
  more-poaching:
    poaching: 0.1
