# The real series of `python -m benchmarks.track_record`, and their priors. These were fixed before
# the first run, from each species' biology and its method of counting. Do not tune them.
every_series:
  version: 2
  model: count
  observation: lognormal
  decision: next-hunt
  alternatives: standard
  priors:
    count_per_animal: 1
    process_sd: {normal: [0, 0.15]}
    observation_sd: {gamma: [2, 20]}

# `file` is in the folder of test data. `count` and `harvest` are its columns, and a list is a sum.
# Rows of several regions are added up, in the years that have them all.
series:
  Bison, Yellowstone:
    file: yellowstone-bison/YNP_bison_population_size.csv
    columns: {count: count.mean, harvest: wint.removal}
    count_timing: after-hunt
    priors: {growth_rate: {mean: 1.12, sd: 0.06}}
  Grey seal, Baltic:
    file: baltic-grey-seal/counts.csv
    priors: {growth_rate: {mean: 1.08, sd: 0.04}, count_per_animal: {beta: [32, 9]}}
  Lynx, Norway:
    file: norway2021/Gaupedata_20210525.Til EBN .csv
    columns: {year: År, count: FG, harvest: Antall belastet kvoten}
    priors: &lynx {growth_rate: {mean: 1.15, sd: 0.1}, count_per_animal: {mean: 0.17, sd: 0.015}}
  Lynx, northern Sweden:
    file: andren2020/eap2063-sup-0003-datas1.csv
    where: country == 'S'
    columns: {count: census}
    priors: *lynx
  Reindeer, Hardangervidda in summer:
    file: wild-reindeer/hardangervidda.csv
    columns: {count: N_s, harvest: &bag [H0m, H0f, H1m, H1f, Hadm, Hadf]}
    priors: &reindeer {growth_rate: {mean: 1.25, sd: 0.1}, count_per_animal: {mean: 0.95, sd: 0.04}}
  Wolves, France:
    file: france-wolf/wolves.csv
    columns: {count: cmr_estimate}
    priors: &wolves {growth_rate: {mean: 1.2, sd: 0.15}}
  Wolves, Mexican:
    file: mexican-wolf/counts.csv
    columns: {added: added}
    priors: *wolves
  Wolves, Scandinavia:
    file: scandinavian-wolf/counts.csv
    priors: *wolves
  Reindeer, Hardangervidda in winter:
    file: wild-reindeer/hardangervidda.csv
    columns: {count: N_v, harvest: *bag}
    count_timing: before-births
    priors: *reindeer
  Reindeer, Snøhetta in winter:
    file: wild-reindeer/snohetta.csv
    columns: {year: Year, count: N, harvest: *bag}
    count_timing: before-births
    priors: *reindeer
