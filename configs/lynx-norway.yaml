# Norway's lynx under the model that forecast them best. It is too hopeful about a region far
# below its usual count: read docs/norway.md first.
# The data are Rovdata's and NINA's, and are not bundled: name their folder with --data-dir.
version: 2
name: lynx-norway
title: Eurasian lynx in Norway
unit: family groups
model: count
# Counts of family groups are close to a census, and less noisy than Poisson.
observation: proportional
# The model follows subadult and adult females: shooting a male costs no family group.
removals: older-females

data:
  counts:
    path: Gaupedata_20210525.Til EBN .csv
    columns:
      year: År
      count: FG
      harvest: Antall belastet kvoten
      harvest_older_females: V.Hunner belastet kvoten
    ignore_regions: [1]

priors:
  # Andrén et al. (2020) found 1.19 and 1.16 without harvest.
  growth_rate: {mean: 1.17, sd: 0.08}
  # Their 0.31 family groups per female, over the three quarters of females that are not kittens.
  count_per_animal: {mean: 0.41, sd: 0.03}
  process_sd: {gamma: [3, 15]}
  dispersion: {gamma: [2, 4]}
  # Lynx and their home ranges cross the regions' borders, which evens the regions out.
  dispersal: {beta: [2, 6]}
  # A low prior: hunting should hold lynx far below what the land could carry. The counts raise it.
  density_dependence: {beta: [2, 12]}
  # Snow, prey and tracking conditions are shared across the country.
  year_sd: {normal: [0, 0.1]}

areas:
  Southern Norway:
    objective: 33
    regions: {2: 12, 3: 5, 4: 6, 5: 10}
  Northern Norway:
    objective: 32
    regions: {6: 12, 7: 10, 8: 10}

groups:
  Norway: {objective: 65, regions: [2, 3, 4, 5, 6, 7, 8]}

harvest: [0, 5, 10, 20]

# An illustration. The accepted risk is a political choice: set it.
advice:
  max_risk: 0.5
