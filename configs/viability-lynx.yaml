# Mills, Hebblewhite and Eacker (2018), Swedish Environmental Protection Agency report 6793.
# docs/viability.md explains each key, and the values that differ from the report's tables.
version: 1
model: viability
name: viability-lynx
title: Eurasian lynx in Sweden and Norway, after Mills et al. (2018)
past: [2011, 2017]
future: [2018, 2037]
trajectories: 10000

shared:
  # As published. Both flatter a population: remove these two for an analysis of your own.
  dispersers_die: false
  unmet_quota: no-harvest

  generation_time: 10
  female_share: 0.53
  survival_subadult_male: {mean: 0.74, sd: 0.07}
  survival_adult_female: {mean: 0.96, sd: 0.02}
  survival_adult_male: {mean: 0.98, sd: 0.01}

populations:
  Sweden:
    abundance: {mean: 1650, sd: 128}  # counted in late winter, kittens included
    census: {months_before_births: 3, survival_juvenile: 0.47}
    threshold: 870
    survival_subadult_female: {mean: 0.94, sd: 0.03}
    recruitment_two_year_old: {mean: 0.49, sd: 0.115}
    recruitment_adult: {mean: 0.87, sd: 0.062}
    dispersal: {Norway: {mean: 0.05, sd: 0.02}}
    past_harvest: {2011: 0.07, 2012: 0.07, 2013: 0.11, 2014: 0.03, 2015: 0.02, 2016: 0.06, 2017: 0.06}
    observed:  # Table 4, whose 2017 is imputed
      harvests: {2011: 121, 2012: 107, 2013: 124, 2014: 26, 2015: 23, 2016: 78}
    harvest_rate: 0.05
    poaching: 0.10
  Norway:  # has more lynx in 2012-2017 than the report: docs/viability.md gives both figures
    abundance: {mean: 396, sd: 6}
    census: {months_before_births: 3, survival_juvenile: 0.48}
    threshold: 310
    survival_subadult_female: {mean: 0.75, sd: 0.22}
    recruitment_two_year_old: {mean: 0.43, sd: 0.26}
    recruitment_adult: {mean: 0.73, sd: 0.15}
    dispersal: {Sweden: {mean: 0.02, sd: 0.01}}
    past_harvest: {2011: 0.32, 2012: 0.20, 2013: 0.23, 2014: 0.23, 2015: 0.22, 2016: 0.28, 2017: 0.25}
    observed:  # Table 4. Its 36 for 2016 is left out: the table's own mean and rate need about 86
      harvests: {2011: 139, 2012: 81, 2013: 79, 2014: 73, 2015: 79}
    harvest_rate: 0.20
    poaching: 0.07

# A list makes one scenario a value, and the value takes the place of {} in the name.
scenarios:
  status-quo:
  protection:
    populations:
      Sweden: {harvest_rate: 0}
  proportional-{}:
    populations:
      Sweden: {harvest_rate: &rates [0.05, 0.10, 0.15, 0.20, 0.25]}
  quota-{}:
    populations:
      Sweden: {quota: &quotas [80, 160, 240, 320, 400]}
  proportional-{}-threshold:
    populations:
      Sweden: {harvest_rate: *rates, harvest_threshold: 870}
      Norway: {harvest_threshold: 310}
  quota-{}-threshold:
    populations:
      Sweden: {quota: *quotas, harvest_threshold: 870}
      Norway: {harvest_threshold: 310}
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
      Sweden: {poaching: [0.15, 0.20, 0.25]}
