# What an editor shows for each key, by the name of its section's class. A section inherits those of
# the classes that it extends. A key without a description fails a test.

CommonKeys:
  version: The format of this file. Write 2. Version 1 differs only in the default of `advice.rule`.
  name: A short name. By default the file's.
  title: The heading of every output.
  simulated: Marks every output as made from invented numbers.

# Population scenarios

ScenarioFile:
  model: &model The kind of scenario. `count` and `age-structured` forecast a population and advise quotas; `viability`, `bag` and `predation` are for the commands of those names.
  unit: What is counted, such as family groups.
  observation: How a count errs. `poisson` for small tallies, `lognormal` for estimates, `proportional` for a variance proportional to the mean.
  removals: Count model only. With `older-females` it follows those, and takes `harvest_older_females` off.
  method_change: Count model only. The first year of a new counting method. It needs a prior for `method_effect`.
  count_timing: Whether a row's count was made before or after that row's harvest.
  decision: Which hunt the quota is for. `next-hunt` is the first after the last count, and the default under `after-hunt`.
  judged_on: What is held against an objective. By default the expected count of one year.
  data: The data files, and how to read them.
  priors: What is known of each parameter of the model before the counts are seen.
  harvest_composition: The females' shares of all animals shot. Without it they come from the recorded hunts.
  assumed_harvest: The last year's harvest where it is blank. A number for every region, or a map by region.
  areas: By name. The regions of an area share their vital rates.
  groups: Further sums of regions, by name.
  coordinates: By region, [latitude, longitude] in degrees, for the semivariogram of `diagnose`.
  harvest: Candidate harvests for `forecast`, in animals. Each is a number for every region, or a map by region with "*" for the rest.
  alternatives: Further models of the same data, by name, each as its differences from the main one.
  weights: How the models are weighted. `equal`, `earned` by past forecasts, or shares by name, with `main` for the main model.
  weights_from: The first year whose forecasts count towards earned weights.
  advice: How `advise` sets the quotas.
  reindeer: Adds what a quota would change for herders.
  engine: &engine What runs Stan. `auto` takes CmdStan where it is installed.
  sampler: &sampler How long and how carefully to sample.
  simulation: The truth that `quotacli simulate` makes data from.
Area:
  objective: &objective In the unit of the counts. One number for a minimum, or [low, high].
  regions: A list of names, or a map from name to objective (null for none). Without it the area is its own single region.
  priors: Priors that replace the shared ones in this area.
Group:
  objective: *objective
  regions: The regions that the group adds up.
JudgedOn:
  counted: Judge the count as it will be reported, with its error.
  years: Judge the mean of so many years, of which the judging year is the last.
HarvestComposition:
  older_females: Subadult and adult females, as a share of all animals shot.
  young_females: Female young of the year, as a share of all animals shot.
ShareSpread:
  mean: The mean share, from 0 to 1.
  sd: Its standard deviation between hunts, whatever their size.
Advice:
  rule: '`steady` steers towards a target, and is the default of version 2. `largest` takes the largest quota within the accepted risk.'
  target: What `steady` steers towards, in the unit of the counts. One number, or a map by name.
  pace: The share of the gap to the target that a year closes.
  guards: Whether `steady` holds back after a surprising fall, on an old count, and beyond the record harvest.
  max_risk: The accepted probability of ending below an objective, which is a political choice. One number, or a map by region, area or group with "*" for the rest. A name with null has its risk shown, and binds nothing.
  max_decline_risk: The accepted probability that the population falls. One number, or a map as for `max_risk`.
  filling: The share of a quota that is shot, or `fitted` to take it from `data.quotas`.
  older_female_subquota: Also advise the most older females that may be shot.
  max_change: A cap on each region's change from last year's quota. Animals, like 5, or a share, like 20%.
  past_quotas: By year, the quotas that were really set. A number for every region, or a map by region.
  minimum_quota: A legal minimum, for every region or by region. A smaller quota becomes zero.
Alternative:
  model: Another model. Its priors and settings then start afresh.
  observation: Another kind of counting error.
  removals: What the count model takes off, if that differs.
  method_change: Another first year of a new counting method, or null for none.
  priors: The priors that differ. A null removes one.
  areas: By name, the areas whose own priors differ.
  harvest_composition: Other shares of females among the animals shot.
  sampler: Other settings of the sampler.
AreaPriors:
  priors: This area's priors that differ. A null removes one.
Reindeer:
  areas: The areas that have reindeer herding.
  coefficient: The change in the yearly reindeer harvest for each unit counted. A loss is negative.
  predation: The path of a predation scenario, in place of `coefficient`.
  predator: Which predator of that scenario this population is.
Estimate:
  mean: The estimate.
  sd: Its standard deviation.
Sampler:
  chains: The number of chains.
  warmup: The iterations of each chain that only tune the sampler.
  draws: The draws that each chain keeps. More narrow the Monte Carlo error.
  target_acceptance: Nearer 1 gives smaller steps and fewer divergences, and takes longer.
  retries: How often a fit that did not converge is tried again with stricter settings.
Simulation:
  years: The years to simulate, as [first, last].
  parameters: The true value of each parameter.
  share_sd: The standard deviation between hunts of the share of each kind of female.
  areas: By name, where each area starts and how it is hunted.
ShareSd:
  older_females: Of subadult and adult females.
  young_females: Of female young of the year.
SimulatedArea:
  first_counts: By region, the count of the first year.
  harvest_per_count: The animals shot for each of last year's count above the threshold.
  harvest_threshold: The count below which nothing is shot, as a share of the first count.
  parameters: True values that replace the shared ones in this area.

# The names under `priors`, and the forms of one

Parameter:
  growth_rate: The yearly growth without hunting. 1.2 is 20% a year. With `capacity`, it is that at low density.
  count_per_animal: What one animal adds to the count. 1 if the counts are of all animals. It decides how much one animal shot matters.
  process_sd: Yearly chance in the population, on the log scale.
  observation_sd: How far off a lognormal count without a standard error is, on the log scale. 0.15 is about 15%.
  dispersion: The variance of a proportional count over its mean. 1 is as noisy as Poisson.
  growth_rate_sd: Lets each region's log growth rate differ from its area's by this much.
  year_sd: Adds a yearly shock on the log scale that all regions share.
  density_dependence: Adds crowding. The share of a small loss that is made up in a year.
  capacity: Adds crowding around an estimated level. The count at which the area's median region settles without a hunt.
  capacity_sd: How far each region's log capacity differs from its area's.
  capacity_drift: Lets each region's log capacity change by this much a year.
  capacity_persistence: The share of a change of capacity that is kept each year. Without it, changes last.
  dispersal: Adds movement. The share of every region's animals that settles anew each year.
  method_effect: Multiplies the expected count from `method_change` on.
  survival_subadult: The yearly survival of subadult females, without hunting.
  survival_adult: The yearly survival of adult females, without hunting.
  recruitment_young: Female kittens at the census for each 2-year-old female.
  recruitment_adult: Female kittens at the census for each older female.
  extra_mortality: Poaching and other deaths that the survival studies missed.
  groups_per_female: The family groups counted for each female.
  groups_per_female_sd: The standard deviation of `groups_per_female` between years.
  initial_age_structure: The shares of kittens, subadults and adults in a region's first year.
Prior:
  mean: With `sd`. A beta for a parameter between 0 and 1, otherwise a gamma.
  sd: The standard deviation around `mean`.
  beta: '[shape1, shape2]'
  gamma: '[shape, rate]'
  uniform: '[low, high]'
  normal: "[mean, sd], cut to the parameter's range."
  lognormal: "[mean of log, sd of log], cut to the parameter's range."
  dirichlet: '[kittens, subadults, adults]. Larger numbers hold the shares more firmly.'

# Data files

Data:
  counts: The counts by year and region, with the harvests unless those have a file of their own.
  harvests: Harvests by year and region, or a register with one row an animal.
  quotas: Past quotas, for `policy` and a fitted filling.
DataFile:
  path: A CSV, TSV or xlsx file, by its path from this scenario.
  url: Where to download the file if `path` is not there. It needs `sha256`.
  sha256: The checksum of the download.
  sheet: The sheet of a workbook, if several have the required columns.
  encoding: A code page other than UTF-8 or Windows-1252, such as cp1250.
  decimal: The decimal mark, where the file's numbers leave it open.
  winter_year: Which year a winter like 2016/17 means.
  years: The years to use, as [first, last].
  where: Keep only these rows. A map from a column to a value or a list of values.
  ignore_columns: Columns that hold nothing to read.
  missing_codes: Values that mean "not known", such as 999. A list, or a map by column.
  confirmed: Rows that look wrong and are right. Copy the entry that the warning gives.
Confirmation:
  year: The row's year.
  region: The row's region. Without it, every region's row of that year.
  count: Holds only while the row has this count.
  harvest: Holds only while the row has this harvest.
  count_se: Holds only while the row has this standard error.
  next_quota: Holds only while the row has this quota.
  value: Holds only while the doubted cell has this value.
RegionsFile:
  labels: From the file's names of regions to the scenario's. Several with one meaning are summed.
  ignore_regions: Regions of the file to leave out.
  only_regions: Leave out all regions that the scenario does not name.
RegisterFile:
  sex_labels: From the file's codes to female, male or unknown.
  age_labels: From the file's words to ages, like 0 or 2+.
  date_order: The order of day, month and year, where the dates leave it open.
  season_starts: The month that opens a hunting year. After January it needs `winter_year`.
CountsFile:
  columns: &columns From our names of columns to the file's, where they differ.
  interval: The probability in the file's intervals.
  plus_minus: Whether the number after ± is a standard error or half an interval.
  region_changes: Regions that were split, merged or renamed.
  missing_harvest: How to fill a blank harvest. Without this, one is an error.
HarvestsFile:
  columns: *columns
  older_from_age: &older The age from which a female counts as older.
QuotasFile:
  columns: *columns
  labels: From the file's names of areas to the scenario's.
  only_regions: Leave out all areas that the scenario does not name.
RegionChange:
  from: The earlier region or regions.
  to: The later region or regions.
  year: The later regions' first year, if the counts do not show it.
HarvestColumns:
  year: &year The column of years.
  region: &region The column of regions.
  harvest: The column of all animals shot.
  harvest_older_females: The column of subadult and adult females shot.
  harvest_young_females: The column of female young of the year shot.
CountColumns:
  count: &count The column of counts.
  count_se: The column of the counts' standard errors. It is read only if named here.
  count_lower: The column of the lower ends of the counts' intervals. It is read only if named here.
  count_upper: The column of the upper ends of the counts' intervals. It is read only if named here.
RegisterColumns:
  date: &date The column of dates of death.
  sex: &sex The column of sexes.
  age: &age The column of ages, in completed years.
QuotaColumns:
  year: The column of the years of the counts.
  area: The column of areas.
  count: *count
  next_quota: The column of the quotas of the year after each count.

# Bag scenarios

BagScenarioFile:
  model: *model
  data: The data files, and how to read them.
  older_from_age: *older
  natural_mortality: The share that dies in a year of every cause outside the bag, poaching included.
  mortality_limits: Two more mortalities to reconstruct at, as [low, high].
  plus_age: Animals of this age and more form one class.
  last_year_window: The last year's harvest rates are the mean of so many years before.
BagData:
  bag: The animals shot. One row an animal, or a table of counts by age.
  monitoring: Yearly counts to hold the reconstruction against.
BagFile:
  columns: *columns
BagColumns:
  year: *year
  date: *date
  region: *region
  sex: *sex
  age: *age
  harvest: The column that says how many animals a row stands for.
MonitoringFile:
  columns: *columns
MonitoringColumns:
  year: *year
  count: *count

# Predation scenarios

PredationFile:
  model: *model
  data: The data file, and how to read it.
  predators: By name. Each has a column of its index in the file of herds.
  compensation: What a harvested animal is worth. Without it, losses are not valued.
  error_test: What `--error-test` tries.
  engine: *engine
  sampler: *sampler
PredationData:
  herds: One row a herding unit and year.
HerdsFile:
  columns: *columns
HerdColumns:
  unit: The column of herding units.
  year: *year
  herd_size: The column of animals after that year's harvest.
  harvest: The column of animals harvested.
  pasture_area: The column of pasture areas, in km².
  latitude: The column of latitudes, in any unit.
  weather: The column of a weather index.
Predator:
  column: The column of its index. By default its name.
  unit: What the index counts, such as family group.
  individuals: Predators for each unit of the index. A number, or {mean, sd}.
  payment: The flat yearly payment for each unit of the index, in the currency of the price.
  in_growth_model: With false it is left out of the model of herd growth.
Individuals:
  mean: Predators for each unit of the index.
  sd: The standard deviation of that figure.
Compensation:
  price: The price of one harvested animal.
  currency: The currency of the price and the payments.
ErrorTest:
  cv: The errors to suppose in the predator indices, as coefficients of variation.

# Viability scenarios

ViabilityFile:
  model: *model
  past: Years whose harvest rates are known, as [first, last].
  future: The years to project, as [first, last]. They follow on from `past`.
  trajectories: The number of simulated futures.
  shared: Settings for every population.
  populations: By name, where each starts, its threshold, and any settings of its own.
  scenarios: What to compare, by name. A list in place of a value makes one scenario for each, and the value fills {} in the name.
Settings:
  survival_subadult_female: &survival Yearly survival without harvest and poaching. A number, or {mean, sd}.
  survival_subadult_male: *survival
  survival_adult_female: &adult Yearly survival from two years of age, without harvest and poaching. A number, or {mean, sd}.
  survival_adult_male: *adult
  recruitment_two_year_old: Young of both sexes that reach one year, for each two-year-old female. A number, or {mean, sd}.
  recruitment_adult: Young of both sexes that reach one year, for each female of three or older. A number, or {mean, sd}.
  female_share: The females' share of the subadults.
  dispersal: From another population's name to the yearly chance of moving there.
  dispersers_die: With false, animals escape all mortality in the year they move.
  harvest_rate: The share of the population taken each year. 0 is protection.
  quota: The animals taken each year, in place of `harvest_rate`.
  unmet_quota: What happens to a population that is smaller than its quota.
  harvest_threshold: No harvest in a year that starts with fewer animals.
  selectivity: Each class's relative risk of being shot. The total harvest stays the same.
  poaching: The share of those not shot that people kill in other ways.
  density_dependence: The fall in the logit of adult survival for each animal in the population.
  lethal_equivalents: The inbreeding load, per gamete. It lowers recruitment.
  effective_share: The effective size of the population, as a share of its number.
  generation_time: The length of a generation, in years.
  environment: Chance between years.
Layer:
  by_year: From a year, or a span like 2030-2034, to the settings that differ then.
Change:
  from_year: The first year in which this scenario applies. By default the first of `future`.
  populations: By name, settings for one population alone.
PopulationEntry:
  abundance: The animals in the first year, just before the births. A number, or {mean, sd}.
  abundance_from: Takes the first year's number from a fit, in place of `abundance`.
  threshold: The number of animals that the population should stay at or above.
  stages: Numbers or shares of each stage at the start. By default the stable stage distribution.
  census: For an `abundance` that was counted before the births and includes the young of the year.
  past_harvest: The harvest rate of each year in `past`.
  observed: Counts and harvests to set beside the projection. They do not correct it.
Probability:
  mean: The mean probability.
  sd: Your doubt about its level, as a standard deviation. Chance between years is `environment`.
Quantity:
  mean: The estimate.
  sd: Your doubt about it, as a standard deviation.
Selectivity:
  subadult_female: &risk The relative risk of being shot. A class at 0 never is.
  subadult_male: *risk
  adult_female: *risk
  adult_male: *risk
Environment:
  survival_sd: The standard deviation of a yearly shock to all survivals, on the logit scale.
  recruitment_sd: The standard deviation of a yearly shock to recruitment, on the log scale.
  dispersal_sd: The standard deviation of a yearly shock to dispersal, on the logit scale.
  correlation: The correlation of the shocks between populations.
Stages:
  subadult: One-year-olds of both sexes.
  two_year_old_female: Females of two years.
  two_year_old_male: Males of two years.
  adult_female: Females of three years or more.
  adult_male: Males of three years or more.
Census:
  months_before_births: How long before the births the count was made.
  survival_juvenile: The yearly survival of the young of the year.
AbundanceFrom:
  fit: A population scenario, by its path or bundled name, or a stored population*.nc.
  regions: One name or a list. By default all.
  animals_per_count: Animals of both sexes and all ages for each one counted. A number, or {mean, sd}.
Observed:
  counts: By year, the animals counted.
  harvests: By year, the animals shot.
