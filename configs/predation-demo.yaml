# A demonstration on a simulated panel. The herding units are invented. The true coefficients are
# the abundance forms in Tables 1 and 2 of Hobbs et al. (2012), whose own data are not public.
version: 1
name: predation-demo
title: Demonstration with simulated reindeer herds
simulated: true
model: predation

data:
  herds:
    path: ../data/predation/herds.csv
    # Our names, and the file's where they differ.
    columns: {pasture_area: pasture_km2, latitude: north_km, weather: nao}

# Each is a column of the file. The payments are Sweden's in 2008.
predators:
  lynx: {unit: family group, individuals: {mean: 6.1, sd: 0.44}, payment: 200000}
  wolverine: {unit: reproduction, individuals: {mean: 6.4, sd: 0.8}, payment: 200000}
  bear: {unit: index point, in_growth_model: false}

# The price of one harvested animal is invented: the paper gives none.
compensation: {price: 1500, currency: SEK}
