# What predators cost herders, under the two models of Hobbs et al. (2012).
# Put your rows in herds.csv, edit the predators and the price below, and run `quotacli predation`.
version: 2
title: Reindeer and their predators
model: predation

# One row a herding unit and year: `herd_size` after that year's `harvest`, and an index of each
# predator. Pasture area, latitude and weather are optional.
# The rows that came with this file are simulated, and their `simulated` column marks every
# output so. Remove that column with them.
data:
  herds:
    path: herds.csv
    # Our names, and the file's where they differ.
    columns: {pasture_area: pasture_km2, latitude: north_km, weather: nao}

# Each is a column of the file. The figures are Sweden's, from Hobbs et al. (2012).
predators:
  lynx:
    unit: family group                   # what the index counts
    individuals: {mean: 6.1, sd: 0.44}   # predators for each of those
    payment: 200000                      # paid a year for each, in the currency below
  wolverine:
    unit: reproduction
    individuals: {mean: 6.4, sd: 0.8}
    payment: 200000
  bear:
    unit: index point
    in_growth_model: false               # its index does not change from year to year

# The price of one harvested animal. This one is invented. Without it, losses are not valued.
compensation: {price: 1500, currency: SEK}
