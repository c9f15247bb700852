# The report's phrases, by key. After a change, run `make translations` and fill in the .po files.
region: Region

mark.simulated: "SIMULATED DATA: this describes no real population."
heading.title: "Harvest advice for {year}"
heading.recommendation: Recommendation
heading.changes: "What has changed since last year, and why"
heading.decision: What each harvest would mean
heading.risk: Risk against quota
heading.quotas: Past quotas
heading.checks: Checks
heading.provenance: Where these numbers came from
heading.long_run: "The next {years} years, under each rule"
heading.categories: "By category, and the herd after the hunt"
heading.models: "Each model on its own"
heading.confirmed: "Values that look wrong, and are confirmed in the scenario"
heading.stops: "Before you decide"
heading.regions: "The regions at a glance"
heading.method: "How the quota is set"
heading.each_area: "Areas of one region"
heading.each_group: "Groups of regions"
heading.explorer: "Try other quotas"
heading.disagreement: "Where the models disagree"
heading.weights: "The models' weights"

lead.total: "The recommended quota for {year} is {quota} in all."
lead.none: "No hunt is recommended in {year}."
lead.split: "{name}: {quota} ({parts})."
lead.part: "{quota} in {name}"
lead.hopeless: "In {names}, the risk of being below the objective in {census} is above the accepted limit even with no hunt."
lead.risk: "The accepted risk of being below an objective in {census} is {risks}."
lead.record: "The quota for {names} is larger than any harvest of the fitted years there, so its effect is an extrapolation."
lead.meaning: "The rule gives the largest quota that the accepted risk of being below the objective at the count of {census} allows."
lead.filling: "The advice supposes that {share} of each quota is shot."
lead.filling_fitted: "The advice supposes that quotas are filled as they have been before."
lead.filling_risk: "If more is shot, the risk is higher than shown."
lead.females: "The hunt in a region should end when either its quota or its sub-quota of older females is reached. The risks are those of a hunt that closes on the sub-quota."
lead.assumed: "Some harvests, or the females in them, were assumed, not recorded: {cells}."
lead.sensitive: "Simulation noise is the range of quotas that other random numbers could have given. It says nothing about the population."
lead.meaning_steady: "The rule takes the sustainable harvest, plus or minus a part of the gap to the target, and fades to no hunt as the count sinks below the objective."
lead.meaning_decline: "The rule gives the largest quota that the accepted risk of a decline by the count of {census} allows."
lead.decline_risk: "The accepted risk of a decline from {last} to {census} is {risks}."
lead.if_filled: "If the whole quota is shot, the risk of being below the objective passes the accepted limit: {risks}."
lead.largest: "This advice takes the largest quota that the risk allows, which holds a population at the floor of its objective. Followed for {years} years on this fit, it gives: {records}. To change that, add `rule: steady` under `advice` in the scenario."
lead.largest_record: "in {name}, {below} of years below the objective, {none} without a hunt, and a {risk} risk of falling under half of it (the steady rule: {steady})"
lead.sinks: "Followed for {years} years, this advice lets the median count fall from {present} to {final} in {name}. Check that the accepted risk is the one that is meant."
lead.disagree: "The models disagree on {names}. The advice follows their weighted mixture."
lead.disagree_part: "{name} (advised {quota}; {models})"
lead.mixture: "These figures come from a weighted mixture of models: {models}."
lead.hopeless_decline: "In {names}, the risk of a decline by {census} is above the accepted limit even with no hunt."
lead.cut: "The quota for {names} is cut by more than the cap on change, because safety comes first."
lead.guards: "It holds back where the evidence is thin."
lead.kept: "Even if the whole quota is shot, the risk at the count of {census} stays within the accepted limit."
lead.kept_where_hunted: "Where the risk at the count of {census} is over the accepted limit, there is no hunt."
lead.political: "The limit is a political choice, not a finding."
lead.unbound: "The risk for {names} is shown, but limits no quota."

column.name: Name
column.objective: Objective
column.quota: Quota
column.other_deaths: Other deaths
column.sex_ratio: Males per female
column.young: Young
column.females: Older females
column.risk: Risk
column.limit: Limit
column.reason: Reason
column.harvest: Harvest
column.median: Median
column.interval: "{level} interval"
column.below: Below
column.within: Within
column.above: Above
column.year: Year
column.count: Count
column.forecast: Forecast
column.last_advice: Advised last year
column.change: Change
column.column: Column
column.setting: Setting
column.before: Before
column.now: Now
column.decline: "Decline"
column.last_count: "Count {year}"
column.last_harvest: "Last harvest"
column.rule: "Rule"
column.years_below: "Years below"
column.halving: "Risk of halving"
column.no_hunt: "Years with no hunt"
column.variation: "Its variation"
column.poaching: "Halving, with poaching"
column.overcount: "Halving, with overcounts"
column.model: "Model"
column.weight: "Weight"
column.value: "Value"
column.file: "File"
column.mean_harvest: "Mean harvest"
column.advice: "Advice"
column.chosen: "Chosen quota"
column.limits: "Limits"
column.shot: "Shot"
column.why: "What was unexpected"
column.verdict: "Remark"
column.unguarded: "Unguarded"
column.if_real: "If real"
column.noise: "Simulation noise"

reason.objective.own: "More would break the risk limit of its own objective."
reason.objective: "More would break the risk limit of the objective of {name}."
reason.no-hunt.own: The risk is too high even with no hunt.
reason.no-hunt: "The risk for {name} is too high even with no hunt."
reason.cap: "The cap on change from last year's quota allows no more."
reason.minimum: The risk allows less than the legal minimum.
reason.share: "It has no objective of its own, and gets its share of the quota of {name}, by abundance."
reason.shortage: There are no more animals to take.
reason.sum: The sum of its regions.
reason.cut: "The cut is larger than the cap on change, because safety comes first."
reason.above-target.own: "At about {present} in {year} it is above its target of {target}, so the quota takes the growth and a part of the excess."
reason.above-target: "It gets its share, by abundance, of the quota of {name}, which is above its target."
reason.below-target.own: "At about {present} in {year} it is below its target of {target}, so a part of the growth is left to close the gap."
reason.below-target: "It gets its share, by abundance, of the quota of {name}, which is below its target."
reason.no-surplus.own: "At about {present} in {year}, with a target of {target}, it is not expected to grow enough for a hunt."
reason.no-surplus: "{name} is not expected to grow enough for a hunt."
reason.fading.own: "The hunt is scaled down, as its last counts, to {counted}, average {recent} and the estimate is {present}, against an objective of {objective}."
reason.fading: "The hunt is scaled down, as the last counts or the estimate of {name} are below its objective."
reason.depleted.own: "Its last counts, to {counted}, average {recent}, under half its objective of {objective}, so there is no hunt."
reason.depleted: "The last counts of {name} average under half its objective, so there is no hunt."
reason.decline.own: "More would break its own limit on the risk of decline."
reason.decline: "More would break the limit on the risk of decline in {name}."
reason.no-hunt-decline.own: "The risk of decline is too high even with no hunt."
reason.no-hunt-decline: "The risk of decline in {name} is too high even with no hunt."
reason.cap-cut: "The rule would cut further, but the cap on change holds it back, and the risk allows that."
reason.steady-minimum: "The rule gives less than the legal minimum."
reason.steered.own: "At about {present} in {year}, it is steered towards its target of {target}."
reason.nothing-left.own: "At about {present} in {year}, with a target of {target}, the plan leaves no whole animal for a hunt."
reason.nothing-left: "Its share, by abundance, of the quota of {name} is less than one animal."
reason.kept-under: "Held back because {name} is kept under its objective by {causes}."
reason.kept-short: "Held back by the risk limit of {name}, because of the shortfall in {causes}."
reason.fall: "Its count of {count} in {counted}, after {previous} the time before, is far below its forecast."
reason.surprising-fall.own: "The quota is no more than it would be if that fall is real."
reason.surprising-fall: "Held back because the count of {causes} is far below its forecast, and that fall may be real."
reason.old-count: "Its last count is from {counted}, so the harvest is not to rise above those since then."
reason.beyond-record.own: "The {unguarded} that the rule asks for is too far beyond the record harvest of {record}, so the quota goes only a part of the way."
reason.beyond-record: "Held back because the quotas of {name} would go too far beyond its record harvest."

decision.next: "{unit} in {year}, after the harvest of {last}"
decision.after: "{unit} in {year}, by harvest in {last}"
decision.note: "Harvest is in animals, summed over the row's regions. The percentages are probabilities."
decision.filling: "Each harvest in these tables is a quota, and only part of it is taken to be shot."
decision.cannot_take: "* This harvest cannot be taken: it is probably more than the animals there are."
decision.which: "It is the hunt of {year} that is to be decided, and the count of {census} judges it."
decision.which_after: "It is the hunt of {year} that is to be decided, and the count that follows it in {census} judges it."
decision.counted: "Objectives are held against the counted figure, with its counting error."
decision.mean: "Objectives are held against the mean of {first}-{census}."
decision.counted_mean: "Objectives are held against the mean of the counted figures of {first}-{census}, with their counting error."
decision.replaced: "The {harvest} animals on record for {year} are set aside: each candidate or quota takes their place."
decision.advised: "The last row of each name is the recommended quota."

reindeer.title: "Reindeer harvest gained a year, against no hunt"
reindeer.fewer: "Fewer counted"
reindeer.gain: "Reindeer gained"
reindeer.caution: "The reindeer gain rests on a long-run association between herding units (Hobbs et al. 2012). It is what a lasting difference in predators of that size has gone with, not a forecast of what one hunt will do."
reindeer.doubtful: "The predation model behind the reindeer gain fits its herds badly, or leans on a prior. The gain and its interval may mislead."
reindeer.simulated: "SIMULATED DATA: the reindeer gain comes from simulated herds, and describes no real ones."

changes.forecast: "Forecast is last year's, with its {level} interval, and Count is what came in. The interval is for the true number; a count can stray further. A difference of a tenth or more is named."
changes.data: Revised data
changes.data_none: No earlier data were revised.
changes.settings: Changed settings
changes.settings_none: No setting was changed.
changes.total: "Last year's advice was {last} animals in all, and this year's is {now}."
changes.to_steady: "The rule has changed: last year's advice took the largest quota that the risk allowed, and this one steers towards a target."
changes.to_largest: "The rule has changed: last year's advice steered towards a target, and this one takes the largest quota that the risk allows."
changes.new: "It was not in last year's advice."
changes.shot_more: "More were shot than advised."
changes.shot_fewer: "Fewer were shot than advised."
changes.counted_more: "More were counted than forecast."
changes.counted_fewer: "Fewer were counted than forecast."
changes.as_expected: "Nothing."

figure.count: Count
figure.fitted: "Estimate, {level} interval"
figure.forecast: "Forecast, {level} interval"
figure.objective: Objective
figure.quota: Quota (animals)
figure.risk: Risk of ending below objective
figure.limit: Accepted risk
figure.recommended: Recommended
figure.next_quota: Next year's quota
figure.decision: Past decision
figure.quota-proportional: Proportional rule
figure.quota-threshold: Threshold rule
figure.decline: "Risk of decline"
figure.any_risk: "Risk"
figure.decline_limit: "Accepted risk of decline"
figure.shot: "Shot"
figure.largest: "Only the largest are drawn here. The rest are below."
figure.history: "{name}: counts, harvests and the forecast, year by year"
caption.risk: "The risk at the count of {census}. The level line is the accepted risk, and the diamond the recommendation. A sum's quota is split between its regions as recommended. Blue is the risk of being below the objective, and dash-dotted green that of a decline."
caption.quotas: "Each year's count and the quota that followed. The dashed line is a quota proportional to the count, and the solid one a quota that starts at a threshold."
caption.weights: "Each model's weight once that year was counted. A model earns weight by forecasting well."

status.pass: OK
status.warn: Look
status.fail: Failed
check.convergence.pass: "The calculation converged (R-hat {r_hat}, at least {ess} effective draws, no divergences)."
check.convergence.fail: "The fit is a draft (R-hat {r_hat}, {ess} effective draws, {divergences} divergences). Nothing below can be trusted."
check.length.pass: "Every region has at least {enough} counts."
check.length.warn: "There are fewer than {enough} counts for {names}, so the priors weigh heavily there."
check.last_count.pass: "Every region was counted in {year}."
check.last_count.warn: "There is no count in {year} for {names}, so the forecast there rests on older counts."
check.harvests.pass: Every harvest is a recorded one.
check.harvests.warn: "Some harvests were assumed or filled in for {names}."
check.depleted.pass: "Nowhere do the last {counts} counts average under half the objective."
check.depleted.warn: "The last {counts} counts for {names} average under half the objective or the usual count there. Models expect too quick a recovery from that. If the cause of the fall remains, the risk is higher than shown, there and in every sum that includes it."
check.noisier.pass: No region's counts vary clearly more than the model allows.
check.noisier.warn: "The counts of {names} vary more than the model allows, so its intervals there may be too narrow."
check.steadier.pass: No region's counts vary clearly less than the model expects.
check.steadier.warn: "The counts of {names} vary less than the model expects, so it may be too slow to believe a change there."
check.years.pass: "The model's errors show no pattern from year to year (correlation {correlation})."
check.years.warn: "The model's errors follow a pattern from year to year (correlation {correlation}), so it misses something that changes over time."
check.regions.pass: "The model's errors in different regions are unrelated (mean correlation {correlation})."
check.regions.warn: "The model's errors in different regions are related (mean correlation {correlation}), so the intervals of sums may be off."
check.priors.pass: The data do not contradict any prior.
check.priors.warn: "The data pull against the prior of {names}. Check that it suits this population."
check.surveys.pass: The surveys agree with each other.
check.surveys.warn: "These surveys tell different stories: {names}. The fit is a compromise. Check whether a method or an effort has changed."
check.size.warn: "The data cannot tell how many animals there are in {names}, so the size of the quota rests on the prior for `count_per_animal`."
check.quota_models.pass: The quota models describe past decisions well.
check.quota_models.warn: "Past decisions are not well described by {names}. The recommendation does not depend on that."
check.timing.pass: "The counts do not contradict the timing of count and hunt."
check.timing.warn: "The counts seem to be made after each year's hunt, but the model takes them as made before it. If so, every risk here is wrong. State `count_timing` in the scenario: `after-hunt` or `before-hunt`."
checks.note: "These checks ask whether the model fits the past. They do not show that it forecasts well; a hindcast does."
checks.passed: "{count} of {total} passed"

provenance.note: "The files beside this page hold the scenario, the data and the draws. `quotacli verify --rerun` checks them and works the advice out again."
provenance.warnings: "Remarks on the data"
provenance.model: Model
provenance.seed: Seed
provenance.versions: Versions

rule.steady: "Steady"
rule.largest: "Largest quota"
rule.past: "Managers' past rule"
rule.none: "No hunt"
rule.advised: "{rule} (this advice)"
rule.past-as-filled: "The same, filled as it was"

long_run.note: "From {paths} simulated futures. Halving is falling under half the objective at least once; the last two columns give that risk with 5% more animals poached each year, and with counts 20% too high. Harvest is the yearly mean, and its variation the SD between years over that mean. Use these figures to compare rules, not as forecasts."
long_run.monitoring: "The futures are observed as in recent years: {surveys}."
long_run.yearly: "{name} every year"
long_run.every: "{name} every {years} years"
long_run.counts: the count
long_run.beside_past: "{name}: this advice leaves {below} of years below the objective, for a mean harvest of {harvest}. The managers' past rule leaves {past_below}, for {past_harvest}."
long_run.beside_past-as-filled: "{name}: this advice leaves {below} of years below the objective, for a mean harvest of {harvest}. The managers' past rule, with quotas filled as they were, leaves {past_below}, for {past_harvest}."
long_run.note_decline: "From {paths} simulated futures. The median is that of the last year's count. Harvest is the yearly mean, and its variation the SD between years over that mean. Use these figures to compare rules, not as forecasts."
long_run.error: "Each survey keeps its recent error, which for a region's count is about {error}."

models.note: "The percentage beside a model's name is its weight in the advice."
models.quotas: "The quota that each model would advise alone"
models.below: "The risk of being below the objective, under the recommended quota"
models.decline: "The risk of a decline, under the recommended quota"
models.disagree: "They disagree"
models.agree: "The models broadly agree on every quota and its risk."

odds.about: "about {part} in {whole}"
odds.least: "less than 1 in 100"
odds.most: "more than 99 in 100"

list.more: "{count} more"

nav.regions: "Regions"
nav.explorer: "Try other quotas"
nav.changes: "Changes"
nav.long-run: "Long run"
nav.models: "Models"
nav.checks: "Checks"

first.area: "Area"
first.counted: "Counted {year}"
first.shot: "Shot {year}"
first.quota: "Quota {year}"
first.below: "Risk of being below the objective in {census}"
first.decline: "Risk of a decline by {census}"
first.animals: "animals"
first.units: "Counts and objectives: {unit}. Harvests and quotas: animals."
first.in_year: "in {year}"
first.assumed: "assumed"
first.herd: "Leaves {males} males for 100 females, and {young} young"
first.other_deaths: "Beside about {count} other deaths"
first.females: "older females: at most {count}"
first.limit: "{risk}; the limit is {limit}"
first.over_limit: "{risk}, over the limit of {limit}"
first.group: "a sum of regions above"
first.if_real: "{risk} if the fall is real"
first.noise: "simulation noise: {low}–{high}"

stop.none: "Nothing stands out: every limit is kept, and every check passed."
stop.timing: "The counts seem to follow the hunt, but the model takes them as made before it. If so, every risk here is wrong."
stop.depleted: "The last {counts} counts for {names} average under half the objective or the usual count. The risk there, and in the sums, may be higher than shown."
stop.last_count: "There is no count in {year} for {names}."
stop.size: "The data cannot tell how many animals there are in {names}, so the advice rests on a prior."
stop.conflict: "The survey {survey} disagrees with the other data. Without it, the quota for {name} would be {without}, not {quota}."
stop.conflict_unknown: "The survey {survey} disagrees with the other data, and without it the model does not converge."
stop.few_males: "The hunt leaves less than one male for {females} females in {names}. The model takes births to be unaffected by that, which they may not be."
stop.largest: "This advice takes the largest quota that the risk allows. Year after year, that holds a population at the floor of its objective."
stop.disagree: "The models disagree on {names}."
stop.confirmed: "Values that look wrong but are confirmed: {count}."
stop.remarks: "Remarks on the data: {count}."
stop.checks: "Checks of the model that call for attention: {count}."
stop.fall: "Counted far below the forecast: {parts}."
stop.fall_part: "{name}, with {count} in {year} after {previous}"
stop.fall_below: "If the fall is real, the risk of being below the objective in {census} is {parts}."
stop.fall_decline: "If the fall is real, the risk of a further decline by {census} is {parts}."
stop.risk_part: "{risk} in {name}"
stop.guard.surprising-fall: "Held back in case the fall is real: {parts}."
stop.guard.old-count: "Held back because the last count is old: {parts}."
stop.guard.beyond-record: "Held back from going far beyond the record harvest: {parts}. If the counts rose because the effort did, even that may be too many: they must be made with even effort."
stop.guard_part: "{name} gets {quota}, not {unguarded}"
stop.counted_in: "{name} (counted in {year})"
stop.halving: "Followed for {years} years, this advice has a high risk of a fall to under half the objective: {parts}."
stop.halving_part: "{risk} in {name}, against {none} with no hunt"

key.count: "Count ({unit})"
key.fitted: "Estimate, {level} interval"
key.forecast: "Forecast"
key.objective: "Objective"
key.recorded: "Animals shot"
key.assumed: "Assumed, not recorded"
key.advised: "Advised quota"

explorer.unready: "To try other quotas here, open this file in a recent browser with JavaScript. The tables and curves below show what other harvests would mean."
explorer.how: "Move a slider or type a quota. The notch is the advice."
explorer.meaning: "The percentages are the probabilities of being below, within or above the objective in {census}, and of a decline from {last}."
explorer.meaning_decline: "The percentages are the probabilities of a decline from {last} to {census}."
explorer.whole: "The whole quota is taken to be shot."
explorer.whole_unlike: "Here the whole quota is taken to be shot, since a quota is a licence. The risks are therefore higher than in the rest of this report."
explorer.share: "As in the advice, {share} of each quota is taken to be shot."
explorer.females: "Each hunt is taken to close on its sub-quota of older females, which rises and falls with the quota."
explorer.objective: "objective {objective}"
explorer.slider: "Quota for {name}, slider"
explorer.box: "Quota for {name}"
explorer.reset: "Reset to the advice"
explorer.print: "Print beside the advice"
explorer.save: "Save as CSV"
explorer.copy: "Copy the command"
explorer.in_bundle: "For the analyst: in the folder that this report was written to, the command gives these figures to within 2 percentage points. If that folder has been moved, leave out `--out`."
explorer.by_scenario: "For the analyst: in the scenario's folder, and with any `--data-dir` and `--out` that the advice had, the command gives these figures to within 2 percentage points."
explorer.no_command: "There is no command for these quotas: several regions have an equals sign before a comma in their names."
explorer.one_year: "The limits judge this one hunt. A quota that keeps them may still be more than the population bears year after year."

live.whose.advice: "These are the advised quotas: {advised} in all."
live.whose.own: "These quotas are not the advice: {chosen} in all, where {advised} are advised."
live.whose.incomplete: "These quotas are not the advice, and one of them is missing or out of range."
live.advised: "advice {value}"
live.kept: "Within the limit"
live.invalid: "Write a whole number from 0 to {most}."
live.objection.below: "Limit broken: the risk of being below is over {limit}"
live.objection.below-no-hunt: "Limit of {limit} broken even with no hunt"
live.objection.decline: "Limit broken: the risk of decline is over {limit}"
live.objection.decline-no-hunt: "Limit of {limit} on decline broken even with no hunt"
live.objection.cap: "Limit broken: the cap on change allows {low}–{high}"
live.objection.minimum: "Limit broken: the legal minimum is {minimum}"
live.objection.shortage: "Probably more animals than there are"
live.objection.depleted: "Depleted: the risk may be higher than shown"
live.objection.fall: "Surprising fall: the risk may be higher than shown"
live.objection.record: "Above the record harvest of {record}"
live.latest.below: "{name}: {risk} below"
live.latest.decline: "{name}: {risk} decline"
live.latest.broken: "{text}, limit broken"
live.latest.others: "Limits also broken: {names}"
live.copied: "Copied."
live.selected: "The command is selected below. Copy it from there."
