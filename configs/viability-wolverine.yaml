# Mills, Hebblewhite and Eacker (2018), Swedish Environmental Protection Agency report 6793.
# docs/viability.md explains each key, and the values that differ from the report's tables.
version: 1
model: viability
name: viability-wolverine
title: Wolverine in Sweden and Norway, after Mills et al. (2018)
past: [2011, 2017]
future: [2018, 2037]
trajectories: 10000

shared:
  # As published. Both flatter a population: remove these two for an analysis of your own.
  dispersers_die: false
  unmet_quota: no-harvest

  generation_time: 10
  female_share: 0.574  # eq. 2, with 0.6 of cubs female and juvenile survivals of 0.79 and 0.88
  survival_subadult_female: {mean: 0.94, sd: 0.03}
  survival_subadult_male: {mean: 0.85, sd: 0.08}
  survival_adult_female: {mean: 0.95, sd: 0.02}
  survival_adult_male: {mean: 0.99, sd: 0.01}
  recruitment_adult: {mean: 0.46, sd: 0.08}
  poaching: 0.05

populations:
  Sweden:
    abundance: {mean: 680, sd: 100}
    threshold: 600
    dispersal: {Norway: {mean: 0.05, sd: 0.02}}
    past_harvest: {2011: 0.01, 2012: 0.01, 2013: 0.04, 2014: 0.03, 2015: 0.05, 2016: 0.05, 2017: 0.04}
    observed:  # Table 6
      harvests: {2011: 6, 2012: 9, 2013: 33, 2014: 22, 2015: 35, 2016: 13, 2017: 5}
    harvest_rate: 0.03
  Norway:
    abundance: {mean: 385, sd: 46}
    threshold: 250
    dispersal: {Sweden: {mean: 0.02, sd: 0.01}}
    past_harvest: {2011: 0.24, 2012: 0.28, 2013: 0.31, 2014: 0.24, 2015: 0.26, 2016: 0.25, 2017: 0.26}
    observed:
      harvests: {2011: 100, 2012: 136, 2013: 95, 2014: 88, 2015: 118, 2016: 89, 2017: 54}
    harvest_rate: 0.20

# A list makes one scenario a value, and the value takes the place of {} in the name.
scenarios:
  status-quo:
  protection:
    populations:
      Sweden: {harvest_rate: 0}
  proportional-{}:
    populations:
      Sweden: {harvest_rate: &rates [0.03, 0.08, 0.13, 0.18, 0.23]}
  quota-{}:
    populations:
      Sweden: {quota: &quotas [18, 48, 78, 108, 138]}
  proportional-{}-threshold:
    populations:
      Sweden: {harvest_rate: *rates, harvest_threshold: 600}
      Norway: {harvest_threshold: 250}
  quota-{}-threshold:
    populations:
      Sweden: {quota: *quotas, harvest_threshold: 600}
      Norway: {harvest_threshold: 250}
  # The report's tables show that it let inbreeding, density and dispersal act in the past too.
  inbreeding-{}-ne-{}:
    from_year: 2011
    lethal_equivalents: [6.5, 8.5, 10.5]
    effective_share: [0.30, 0.40, 0.50]
  density-{}:
    from_year: 2011
    density_dependence: [0.001, 0.0015, 0.002]
  dispersal-to-norway-{}:
    from_year: 2011
    populations:
      Sweden:
        dispersal: {Norway: {mean: [0.10, 0.15], sd: 0.02}}
  dispersal-to-sweden-{}:
    from_year: 2011
    populations:
      Norway:
        dispersal: {Sweden: {mean: [0.07, 0.12], sd: 0.01}}
  poaching-{}:
    populations:
      Sweden: {poaching: [0.10, 0.15, 0.20]}
