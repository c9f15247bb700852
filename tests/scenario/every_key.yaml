# Scenarios that between them state every key, on the files of test_documented_keys.py.
# Those under `bases` take the examples of the docs.

bases:
  hills: &hills
    version: 2
    model: count
    data: {counts: {path: hills.csv}}
    priors:
      growth_rate: {mean: 1.1, sd: 0.08}
      count_per_animal: 1
      process_sd: {mean: 0.1, sd: 0.04}
    areas: {Highlands: {objective: 60, regions: [Fell, Tarn]}}
    advice: {max_risk: 0.3}
  herd: &herd
    version: 2
    model: sex-age
    observation: lognormal
    ages: {calf: 0, yearling: 1, adult: 2}
    breeding_from: 2
    data:
      counts: {path: herd.csv, columns: {count_se: se}}
      harvests: {path: dead.csv}
    priors:
      survival: {mean: 0.9, sd: 0.03}
      recruitment: {mean: 0.7, sd: 0.1}
      count_per_animal: 1
      process_sd: {mean: 0.03, sd: 0.015}
    areas: {Valley: {objective: 150}}
    advice: {max_risk: 0.3}

count:
  <<: *hills
  name: hills
  title: Every key of the count model
  simulated: true
  unit: family groups
  observation: proportional
  removals: older-females
  method_change: 2016
  count_timing: before-hunt
  decision: hunt-after-next
  judged_on: {counted: true, years: 3}
  data:
    counts:
      path: book.xlsx
      url: https://example.org/book.xlsx
      sha256: "0000000000000000000000000000000000000000000000000000000000000000"
      sheet: Lynx
      decimal: comma
      winter_year: second
      years: [2009, 2020]
      where: {species: Lynx}
      ignore_columns: [hunters]
      missing_codes: {count: [0], harvest: [999, -9]}
      confirmed: [{region: Fell, year: 2013, count: 999}]
      labels: {Fjell: Fell}
      ignore_regions: [Coast]
      region_changes: [{from: Mere, to: Tarn, year: 2012}]
      missing_harvest: region-mean
      interval: 0.9
      plus_minus: interval
      columns: {year: År, region: Fylke, count: FG, harvest: [spring, autumn],
                harvest_older_females: hunner, other_deaths: traffic,
                other_deaths_older_females: traffic_f, added: released}
    quotas: &quotas
      path: quotas.csv
      encoding: cp1250
      columns: {year: rok, area: oblast, count: stav, next_quota: kvóta}
      labels: {Nížina: Highlands}
      only_regions: true
    decided: {path: decided.csv, columns: {quota: allowed}}
  priors:
    count_per_animal: 1
    process_sd: {uniform: [0, 0.5]}
    dispersion: {mean: 1, sd: 0.5}
    method_effect: {mean: 1, sd: 0.1}
    growth_rate_sd: {mean: 0.03, sd: 0.01}
    year_sd: {mean: 0.03, sd: 0.01}
  harvest_composition: {older_females: {mean: 0.4, sd: 0.1}}
  assumed_harvest: {Fell: 4, "*": 5}
  releases: {Tarn: 1}
  areas:
    Highlands: {objective: [60, 90], regions: {Fell: 30, Tarn: null}, priors: {growth_rate: {lognormal: [0.1, 0.07]}}}
  groups: {West: {objective: 25, regions: [Tarn]}}
  coordinates: {Fell: [61, 10], Tarn: [62, 11]}
  harvest: [0, {Fell: 3, "*": 5}]
  plans: [[6, 4, 2]]
  advice:
    rule: steady
    pace: 0.4
    guards: false
    max_risk: {"*": 0.5, West: null}
    max_decline_risk: 0.9
    filling: 0.8
    older_female_subquota: true
  engine: embedded
  sampler: {chains: 4, warmup: 500, draws: 1000, target_acceptance: 0.9, retries: 2}

age-structured:
  <<: *hills
  model: age-structured
  data:
    counts:
      path: lynx.csv
      only_regions: true
      confirmed: [{region: Fell, year: 2012, count_se: 999}, {region: Tarn, year: 2013, harvest: 999}]
      columns: {count_se: se, harvest_young_females: kittens, all_deaths: dead,
                all_deaths_older_females: dead_f, quota: allowed}
  observation: lognormal
  priors:
    survival_subadult: {beta: [9, 1]}
    survival_adult: {normal: [0.95, 0.03]}
    recruitment_young: {gamma: [4, 18]}
    recruitment_adult: {mean: 0.4, sd: 0.05}
    extra_mortality: {uniform: [0, 0.5]}
    groups_per_female: 0.3
    groups_per_female_sd: 0.02
    initial_age_structure: [0.2, 0.2, 0.6]
    process_sd: {uniform: [0, 1]}
  harvest_composition: {young_females: 0.1}
  advice: {max_risk: 0.5, rule: largest}

sex-age:
  <<: *herd
  count_timing: after-hunt
  vulnerability: estimated
  categories: {calves: calf, cows: [female yearling, female adult], bulls: [male yearling, male adult]}
  data:
    counts: {path: herd.csv, of: [yearling, adult], columns: {count_lower: low, count_upper: high}}
    harvests:
      - path: deaths.csv
        columns: {date: found, sex: kjønn, age: alder, cause: why}
        sex_labels: {1: male, 2: female}
        age_labels: {kalv: 0}
        date_order: dmy
        causes: {hunt: [licence], other: [traffic, poached]}
      - {path: herd.csv, classes: {culled_cows: female adult, culled_calves: calf}}
    surveys:
      seen: {kind: index, when: before-hunt, path: herd.csv, columns: {count: seen, effort: days}}
      aerial:
        kind: abundance
        path: herd.csv
        columns: {count: aerial}
        priors: {share_seen: {mean: 0.8, sd: 0.05}, observation_sd: {mean: 0.05, sd: 0.03}}
      ratios:
        kind: composition
        path: herd.csv
        classes: {calves_per_100: calf}
        per_hundred: [female yearling, female adult]
  advice: {max_risk: 0.3, split: {calves: 0.4, cows: 0.2, bulls: 0.4}}

mixture:
  <<: *hills
  data:
    counts: {path: herd.csv}
    harvests: {path: dead.csv, older_from_age: 2}
  areas: {Valley: {objective: 150}}
  alternatives:
    females:
      removals: older-females
      observation: lognormal
      method_change: 2016
      harvest_composition: {older_females: 0.3}
      priors: {method_effect: {mean: 1, sd: 0.1}, observation_sd: 0.1, count_per_animal: 2.5}
      areas: {Valley: {priors: {growth_rate: {mean: 1.05, sd: 0.05}}}}
      sampler: {draws: 1200}
    classes:
      model: sex-age
      ages: {calf: 0, adult: 1}
      breeding_from: 2
      vulnerability: by-quota
      priors: {survival: 0.88, recruitment: {mean: 0.7, sd: 0.1}, count_per_animal: 1, process_sd: 0.05}
  weights: earned
  weights_from: 2019
  reindeer: {areas: [Valley], predation: herds.yaml, predator: lynx}

simulation:
  <<: *hills
  removals: older-females
  harvest_composition: {older_females: 0.3}
  data:
    counts: {path: hills.csv}
    quotas:
      <<: *quotas
      labels: {Vysočina: Highlands}
      confirmed: [{area: Highlands, year: 2015, next_quota: 999}]
  simulation:
    years: [2006, 2020]
    parameters: {count_per_animal: 1, process_sd: 0.1}
    share_sd: {older_females: 0.1}
    areas: {Highlands: {first_counts: {Fell: 40, Tarn: 40}, parameters: {growth_rate: 1.1}}}

bag:
  version: 2
  model: bag
  title: Every key of a bag
  data:
    bag: {path: tallies.csv, columns: {year: season, region: county, sex: s, age: a, harvest: shot}}
    monitoring: {path: index.csv, columns: {year: winter, count: groups}, confirmed: [{year: 2005, value: 9999}]}
  older_from_age: 2
  natural_mortality: 0.1
  plus_age: 4
  last_year_window: 1

predation:
  version: 2
  model: predation
  data:
    herds:
      path: reindeer.csv
      columns: {year: yr, herd_size: size, harvest: slaughter, pasture_area: pasture_km2, latitude: north_km}
  predators: {lynx: {unit: family group}}
  error_test: {cv: [0.3]}
  engine: embedded
  sampler: {draws: 500}

viability:
  version: 2
  model: viability
  future: [2025, 2034]
  trajectories: 500
  shared:
    survival_subadult_female: 0.9
    survival_subadult_male: 0.8
    survival_adult_female: 0.95
    survival_adult_male: 0.9
    recruitment_two_year_old: {mean: 0.4, sd: 0.1}
    recruitment_adult: 0.8
    female_share: 0.45
    dispersers_die: false
    density_dependence: 0.002
    lethal_equivalents: 3
    effective_share: 0.25
    generation_time: 6
    environment: {dispersal_sd: 0.2, correlation: 0.5}
  populations:
    Sweden:
      abundance: 100
      threshold: 50
      stages: {subadult: 0, two_year_old_female: 0, two_year_old_male: 0, adult_female: 12, adult_male: 88}
      dispersal: {Norway: 0.05}
    Norway: {abundance: 20, threshold: 10}
  scenarios:
    closed: {from_year: 2028, populations: {Sweden: {dispersal: {Norway: 0}}}}
    apart: {dispersal: {}}
    hunted: {quota: 30, unmet_quota: no-harvest, selectivity: {subadult_female: 0, adult_female: 0.5}}
