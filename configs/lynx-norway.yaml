# Norway's lynx under an equal mixture of two models. Its limits are in docs/norway.md.
# The data are Rovdata's and NINA's, and are not bundled: name their folder with --data-dir.
version: 2
name: lynx-norway
title: Eurasian lynx in Norway, regions 2-8 (region 1 is left out)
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
    # All known deaths of older females, those shot included. docs/norway.md says how to read them.
    ignore_columns: [V.Hunner Avgang]
    # Region 1, in the south-west, has no objective and next to no family groups.
    ignore_regions: [1]

priors:
  # At low density. Births and deaths alone allow about 1.3; beyond that, vacant home ranges
  # are filled from next door and from Sweden.
  growth_rate: {mean: 1.6, sd: 0.25}
  # Andrén et al. (2020) give 0.31 family groups per female. Three quarters of females are not kittens.
  count_per_animal: {mean: 0.41, sd: 0.03}
  # About the luck of births and deaths among a region's 10 to 40 females.
  process_sd: {mean: 0.15, sd: 0.04}
  # A female is seen with kittens or she is not, which gives at most 1 - 0.41.
  dispersion: {mean: 0.45, sd: 0.2}
  # Snow, prey and tracking conditions are shared across the country.
  year_sd: {normal: [0, 0.1]}
  # The family groups that a region would hold without the legal hunt: 20, give or take a factor of 2.7.
  capacity: {lognormal: [3, 0.5]}
  capacity_sd: {mean: 0.5, sd: 0.15}
  # Prey, poaching and other killing change, and the change lasts.
  capacity_drift: {mean: 0.15, sd: 0.06}

alternatives:
  # A region that is low comes back to its usual level, helped by lynx from the others.
  recovering:
    priors:
      capacity: null
      capacity_sd: null
      capacity_drift: null
      growth_rate: {mean: 1.17, sd: 0.08}
      process_sd: {gamma: [3, 15]}
      dispersion: {gamma: [2, 4]}
      dispersal: {beta: [2, 6]}
      density_dependence: {beta: [2, 12]}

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
  # Each region's board sets its own quota, under the national goal. The south and the north are
  # shown, and bind nothing.
  max_risk: {"*": 0.5, Southern Norway: null, Northern Norway: null}
  # As in Norway's licences, a hunt closes when its adult females are shot.
  older_female_subquota: true
