# Bokmål. Translated by a language model, and not reviewed by a native speaker.
tag: nb
decimal_mark: ","
thousands_mark: "\u00a0"
percent: "{value}\u00a0%"
region: Region

mark.simulated: "SIMULERTE DATA: dette beskriver ingen virkelig bestand."
heading.title: "Kvoteråd for {year}"
heading.recommendation: Anbefaling
heading.changes: "Hva som er endret siden i fjor, og hvorfor"
heading.decision: Hva hvert uttak vil bety
heading.risk: Risiko ved ulike kvoter
heading.quotas: Tidligere kvoter
heading.checks: Kontroller
heading.provenance: Hvor tallene kommer fra
heading.long_run: "De neste {years} årene, med hver regel"
heading.models: "Hver modell for seg"
heading.confirmed: "Verdier som ser gale ut, og som er bekreftet i scenariet"
heading.stops: "Før dere bestemmer"
heading.regions: "Regionene i korte trekk"
heading.method: "Slik er kvoten satt"
heading.each_area: "Områder med én region"
heading.each_group: "Grupper av regioner"
heading.explorer: "Prøv andre kvoter"
heading.disagreement: "Der modellene er uenige"
heading.weights: "Modellenes vekter"

lead.total: "Anbefalt kvote for {year} er til sammen {quota} dyr."
lead.none: "Det anbefales ingen jakt i {year}."
lead.split: "{name}: {quota} ({parts})."
lead.part: "{quota} i {name}"
lead.hopeless: "I {names} er risikoen for å ligge under bestandsmålet i {census} høyere enn den aksepterte grensen, selv uten jakt."
lead.risk: "Akseptert risiko for å ligge under et bestandsmål i {census} er {risks}."
lead.record: "Kvoten for {names} er større enn noe uttak der i årene modellen bygger på, så virkningen er en ekstrapolering."
lead.meaning: "Regelen gir den største kvoten som den aksepterte risikoen for å ligge under bestandsmålet ved tellingen i {census} tillater."
lead.filling: "Rådet forutsetter at {share} av hver kvote felles."
lead.filling_fitted: "Rådet forutsetter at kvotene fylles slik de har blitt tidligere."
lead.filling_risk: "Felles det mer, er risikoen høyere enn vist."
lead.females: "Jakten i en region bør stanses når enten totalkvoten eller kvoten for voksne hunndyr er fylt. Risikoen gjelder en jakt som stanses av hunndyrkvoten."
lead.assumed: "Noen uttak, eller hunnene i dem, er antatt, ikke registrert: {cells}."
lead.sensitive: "Der det står et spenn ved siden av en kvote, kunne tilfeldigheter i simuleringen ha gitt enhver kvote i dette spennet."
lead.meaning_steady: "Regelen tar det bærekraftige uttaket, pluss eller minus en del av avstanden til styringsmålet, og trappes ned til ingen jakt når bestanden synker under bestandsmålet."
lead.meaning_decline: "Regelen gir den største kvoten som den aksepterte risikoen for nedgang fram til tellingen i {census} tillater."
lead.decline_risk: "Akseptert risiko for nedgang fra {last} til {census} er {risks}."
lead.if_filled: "Hvis hele kvoten felles, overstiger risikoen for å ligge under bestandsmålet den aksepterte grensen: {risks}."
lead.largest: "Dette rådet tar den største kvoten som risikoen tillater, og det holder bestanden på nedre grense av målet. Fulgt i {years} år med denne modelltilpasningen gir det: {records}. Legg til `rule: steady` under `advice` i scenariet for å endre dette."
lead.largest_record: "i {name} {below} av årene under målet, {none} uten jakt og {risk} risiko for å falle under halve målet (den jevne regelen: {steady})"
lead.sinks: "Fulgt i {years} år lar dette rådet medianen falle fra {present} til {final} i {name}. Kontroller at den aksepterte risikoen er den som er ment."
lead.disagree: "Modellene er uenige om {names}. Rådet følger den vektede blandingen av dem."
lead.disagree_part: "{name} (anbefalt {quota}; {models})"
lead.mixture: "Tallene kommer fra en vektet blanding av modeller: {models}."
lead.hopeless_decline: "I {names} er risikoen for nedgang fram til {census} høyere enn den aksepterte grensen, selv uten jakt."
lead.cut: "Kvoten for {names} er kuttet mer enn taket på endring, fordi hensynet til bestanden går foran."
lead.guards: "Den holder igjen der kunnskapsgrunnlaget er tynt."
lead.kept: "Selv om hele kvoten felles, holder risikoen ved tellingen i {census} seg innenfor den aksepterte grensen."
lead.kept_where_hunted: "Der risikoen ved tellingen i {census} er over den aksepterte grensen, blir det ingen jakt."
lead.political: "Grensen er et politisk valg, ikke et faglig resultat."
lead.unbound: "Risikoen for {names} vises, men begrenser ingen kvote."

column.name: Navn
column.objective: Mål
column.quota: Kvote
column.females: Voksne hunndyr
column.risk: Risiko
column.limit: Grense
column.reason: Begrunnelse
column.harvest: Uttak
column.median: Median
column.interval: "{level} intervall"
column.below: Under
column.within: Innenfor
column.above: Over
column.year: År
column.count: Telling
column.forecast: Prognose
column.last_advice: Anbefalt i fjor
column.change: Endring
column.column: Kolonne
column.setting: Innstilling
column.before: Før
column.now: Nå
column.decline: "Nedgang"
column.last_count: "Telling {year}"
column.last_harvest: "Siste uttak"
column.rule: "Regel"
column.years_below: "År under målet"
column.halving: "Risiko for halvering"
column.no_hunt: "År uten jakt"
column.variation: "Variasjon"
column.poaching: "Halvering, med ulovlig jakt"
column.overcount: "Halvering, med for høye tellinger"
column.model: "Modell"
column.weight: "Vekt"
column.value: "Verdi"
column.file: "Fil"
column.mean_harvest: "Snittuttak"
column.advice: "Råd"
column.chosen: "Valgt kvote"
column.limits: "Grenser"
column.shot: "Felt"
column.why: "Hva som var uventet"
column.verdict: "Merknad"
column.unguarded: "Uten sperrer"
column.if_real: "Hvis reelt"

reason.objective.own: "Mer ville bryte risikogrensen for eget bestandsmål."
reason.objective: "Mer ville bryte risikogrensen for bestandsmålet for {name}."
reason.no-hunt.own: Risikoen er for høy selv uten jakt.
reason.no-hunt: "Risikoen for {name} er for høy selv uten jakt."
reason.cap: "Taket på endring fra fjorårets kvote tillater ikke mer."
reason.minimum: Risikoen tillater mindre enn den lovfestede minstekvoten.
reason.share: "Den har ikke eget mål, og får sin andel av kvoten for {name}, etter bestandsstørrelse."
reason.shortage: Det er ikke flere dyr å ta ut.
reason.sum: Summen av regionene.
reason.cut: "Kuttet er større enn taket på endring, fordi sikkerheten går foran."
reason.above-target.own: "Med om lag {present} i {year} ligger bestanden over styringsmålet på {target}, så kvoten tar tilveksten og en del av overskuddet."
reason.above-target: "Regionen får sin andel, etter bestandsstørrelse, av kvoten for {name}, som ligger over styringsmålet."
reason.below-target.own: "Med om lag {present} i {year} ligger bestanden under styringsmålet på {target}, så en del av tilveksten spares for å tette gapet."
reason.below-target: "Regionen får sin andel, etter bestandsstørrelse, av kvoten for {name}, som ligger under styringsmålet."
reason.no-surplus.own: "Med om lag {present} i {year} og et styringsmål på {target} ventes ikke bestanden å vokse nok til jakt."
reason.no-surplus: "{name} ventes ikke å vokse nok til jakt."
reason.fading.own: "Jakten er trappet ned, fordi de siste tellingene, til {counted}, i snitt er {recent} og anslaget er {present}, mot et mål på {objective}."
reason.fading: "Jakten er trappet ned, fordi de siste tellingene eller anslaget for {name} ligger under bestandsmålet."
reason.depleted.own: "De siste tellingene, til {counted}, er i snitt {recent}, under halve målet på {objective}, så det blir ingen jakt."
reason.depleted: "De siste tellingene for {name} er i snitt under halve målet, så det blir ingen jakt."
reason.decline.own: "Mer ville bryte egen grense for risiko for nedgang."
reason.decline: "Mer ville bryte grensen for risiko for nedgang i {name}."
reason.no-hunt-decline.own: "Risikoen for nedgang er for høy selv uten jakt."
reason.no-hunt-decline: "Risikoen for nedgang i {name} er for høy selv uten jakt."
reason.cap-cut: "Regelen ville kuttet mer, men taket på endring holder igjen, og risikoen tillater det."
reason.steady-minimum: "Regelen gir mindre enn den lovfestede minstekvoten."
reason.steered.own: "Med om lag {present} i {year} styres bestanden mot styringsmålet på {target}."
reason.nothing-left.own: "Med om lag {present} i {year}, og et styringsmål på {target}, gir planen ikke ett helt dyr til jakt."
reason.nothing-left: "Regionens andel, etter bestandsstørrelse, av kvoten for {name} er mindre enn ett dyr."
reason.kept-under: "Holdt igjen fordi {causes} holder {name} under bestandsmålet."
reason.kept-short: "Holdt igjen av risikogrensen for {name}, på grunn av underskuddet i {causes}."
reason.fall: "Tellingen på {count} i {counted}, etter {previous} gangen før, er langt under prognosen."
reason.surprising-fall.own: "Kvoten er ikke større enn den ville vært om nedgangen er reell."
reason.surprising-fall: "Holdt igjen fordi tellingen i {causes} er langt under prognosen, og nedgangen kan være reell."
reason.old-count: "Siste telling er fra {counted}, så uttaket skal ikke bli større enn det har vært siden."
reason.beyond-record.own: "De {unguarded} som regelen ber om, er for langt over det største uttaket på {record}, så kvoten går bare en del av veien."
reason.beyond-record: "Holdt igjen fordi kvotene for {name} ville gått for langt over det største uttaket der."

decision.next: "{unit} i {year}, etter uttaket i {last}"
decision.after: "{unit} i {year}, ved ulike uttak i {last}"
decision.note: "Uttak er antall dyr, summert over radens regioner. Prosenttallene er sannsynligheter."
decision.filling: "Hvert uttak i disse tabellene er en kvote, og bare en del av den regnes som felt."
decision.cannot_take: "* Dette uttaket kan ikke gjennomføres: det er trolig større enn antall dyr som finnes."
decision.which: "Det er jakten i {year} som skal avgjøres, og den vurderes mot tellingen i {census}."
decision.which_after: "Det er jakten i {year} som skal avgjøres, og den vurderes mot tellingen etter jakten i {census}."
decision.counted: "Målene holdes opp mot det registrerte tallet, med tellefeil."
decision.mean: "Målene holdes opp mot gjennomsnittet for {first}-{census}."
decision.counted_mean: "Målene holdes opp mot gjennomsnittet av de registrerte tallene for {first}-{census}, med tellefeil."
decision.replaced: "De {harvest} dyrene som er registrert felt i {year}, er holdt utenfor: hvert uttak eller hver kvote kommer i stedet for dem."
decision.advised: "Den siste raden for hvert navn er den anbefalte kvoten."

reindeer.title: "Økt årlig slakteuttak av rein, sammenlignet med ingen jakt"
reindeer.fewer: "Færre telt"
reindeer.gain: "Flere rein"
reindeer.caution: "Gevinsten i rein bygger på en langsiktig sammenheng mellom reindriftsenheter (Hobbs mfl. 2012). Den viser hva en varig forskjell i rovdyr av denne størrelsen har gått sammen med, og er ingen prognose for virkningen av én jakt."
reindeer.doubtful: "Predasjonsmodellen bak gevinsten i rein passer dårlig til flokkene, eller hviler på en priorfordeling. Gevinsten og intervallet kan være misvisende."
reindeer.simulated: "SIMULERTE DATA: gevinsten i rein kommer fra simulerte flokker, og beskriver ingen virkelige."

changes.forecast: "Prognosen er fjorårets, med {level} intervall, og tellingen er den som kom inn. Intervallet gjelder det sanne antallet; en telling kan avvike mer. Avvik på en tidel eller mer er nevnt."
changes.data: Reviderte data
changes.data_none: Ingen tidligere data er revidert.
changes.settings: Endrede innstillinger
changes.settings_none: Ingen innstillinger er endret.
changes.total: "Fjorårets råd var til sammen {last} dyr, og årets er {now}."
changes.to_steady: "Regelen er endret: fjorårets råd tok den største kvoten som risikoen tillot, mens dette styrer mot et styringsmål."
changes.to_largest: "Regelen er endret: fjorårets råd styrte mot et styringsmål, mens dette tar den største kvoten som risikoen tillater."
changes.new: "Var ikke med i fjorårets råd."
changes.shot_more: "Flere ble felt enn anbefalt."
changes.shot_fewer: "Færre ble felt enn anbefalt."
changes.counted_more: "Flere ble telt enn ventet."
changes.counted_fewer: "Færre ble telt enn ventet."
changes.as_expected: "Ingenting."

figure.count: Telling
figure.fitted: "Estimat, {level} intervall"
figure.forecast: "Prognose, {level} intervall"
figure.objective: Bestandsmål
figure.quota: Kvote (dyr)
figure.risk: Risiko for å ende under målet
figure.limit: Akseptert risiko
figure.recommended: Anbefalt
figure.next_quota: Neste års kvote
figure.decision: Tidligere vedtak
figure.quota-proportional: Proporsjonal regel
figure.quota-threshold: Terskelregel
figure.decline: "Risiko for nedgang"
figure.any_risk: "Risiko"
figure.decline_limit: "Akseptert risiko for nedgang"
figure.shot: "Felt"
figure.largest: "Bare de største er tegnet her. Resten står nedenfor."
figure.history: "{name}: tellinger, uttak og prognose, år for år"
caption.risk: "Risikoen ved tellingen i {census}. Den vannrette linjen er akseptert risiko, og ruten er anbefalingen. En samlet kvote er fordelt på regionene slik det er anbefalt. Blått er risikoen for å ligge under målet, og grønt med strek og prikk er risikoen for nedgang."
caption.quotas: "Hvert års telling og kvoten som fulgte. Den stiplede linjen er en kvote proporsjonal med tellingen, og den heltrukne en kvote som starter ved en terskel."
caption.weights: "Hver modells vekt etter at året var telt. En modell vinner vekt ved å gi gode prognoser."

status.pass: OK
status.warn: Merk
status.fail: Feilet
check.convergence.pass: "Beregningen konvergerte (R-hat {r_hat}, minst {ess} effektive trekninger, ingen divergenser)."
check.convergence.fail: "Tilpasningen er et utkast (R-hat {r_hat}, {ess} effektive trekninger, {divergences} divergenser). Ingenting nedenfor er til å stole på."
check.length.pass: "Alle regioner har minst {enough} tellinger."
check.length.warn: "Det er færre enn {enough} tellinger for {names}, så priorfordelingene veier tungt der."
check.last_count.pass: "Alle regioner ble telt i {year}."
check.last_count.warn: "Det mangler telling i {year} for {names}, så prognosen der bygger på eldre tellinger."
check.harvests.pass: Alle uttak er registrerte.
check.harvests.warn: "Noen uttak er antatt eller fylt inn for {names}."
check.depleted.pass: "Ingen steder er snittet av de {counts} siste tellingene under halve målet."
check.depleted.warn: "Snittet av de {counts} siste tellingene for {names} er under halvparten av målet eller av det vanlige nivået der. Modeller venter for rask gjenoppbygging fra et slikt nivå. Hvis årsaken til nedgangen vedvarer, er risikoen høyere enn vist, både der og i hver sum regionen inngår i."
check.noisier.pass: Ingen regions tellinger varierer klart mer enn modellen tillater.
check.noisier.warn: "Tellingene for {names} varierer mer enn modellen tillater, så intervallene der kan være for smale."
check.steadier.pass: Ingen regions tellinger varierer klart mindre enn modellen forventer.
check.steadier.warn: "Tellingene for {names} varierer mindre enn modellen forventer, så den kan være for sen til å fange opp en endring der."
check.years.pass: "Modellens avvik viser ikke noe mønster fra år til år (korrelasjon {correlation})."
check.years.warn: "Modellens avvik følger et mønster fra år til år (korrelasjon {correlation}), så den overser noe som endrer seg over tid."
check.regions.pass: "Modellens avvik i ulike regioner henger ikke sammen (gjennomsnittlig korrelasjon {correlation})."
check.regions.warn: "Modellens avvik i ulike regioner henger sammen (gjennomsnittlig korrelasjon {correlation}), så intervallene for summer kan være feil."
check.priors.pass: Dataene motsier ingen priorfordeling.
check.priors.warn: "Dataene trekker bort fra priorfordelingen for {names}. Kontroller at den passer for denne bestanden."
check.quota_models.pass: Kvotemodellene beskriver tidligere vedtak godt.
check.quota_models.warn: "Tidligere vedtak beskrives ikke godt av {names}. Anbefalingen avhenger ikke av dette."
check.timing.pass: "Tellingene motsier ikke rekkefølgen av telling og jakt."
check.timing.warn: "Tellingene ser ut til å være gjort etter årets jakt, men modellen regner dem som gjort før. I så fall er alle risikotall her feil. Oppgi `count_timing` i scenariet: `after-hunt` eller `before-hunt`."
checks.note: "Kontrollene viser om modellen passer til fortiden. De viser ikke at den gir gode prognoser; det gjør en etterprøving (hindcast)."
checks.passed: "{count} av {total} bestått"

provenance.note: "Filene ved siden av denne siden inneholder scenarioet, dataene og trekningene. `quotacli verify --rerun` kontrollerer dem og beregner rådet på nytt."
provenance.warnings: "Merknader til dataene"
provenance.model: Modell
provenance.seed: Frø
provenance.versions: Versjoner

rule.steady: "Jevn"
rule.largest: "Største kvote"
rule.past: "Forvaltningens praksis"
rule.none: "Ingen jakt"
rule.advised: "{rule} (dette rådet)"
rule.past-as-filled: "Samme, med fylling som før"

long_run.note: "Fra {paths} simulerte framtider. Halvering er å falle under halve målet minst én gang; de to siste kolonnene viser den risikoen når 5 % flere dyr felles ulovlig hvert år, og når tellingene er 20 % for høye. Uttak er årlig gjennomsnitt, og variasjonen er standardavviket mellom år delt på dette. Bruk tallene til å sammenligne regler, ikke som prognoser."
long_run.beside_past: "{name}: dette rådet gir {below} av årene under målet, med et snittuttak på {harvest}. Forvaltningens tidligere praksis gir {past_below}, med {past_harvest}."
long_run.beside_past-as-filled: "{name}: dette rådet gir {below} av årene under målet, med et snittuttak på {harvest}. Forvaltningens tidligere praksis, med kvotefylling som før, gir {past_below}, med {past_harvest}."
long_run.note_decline: "Fra {paths} simulerte framtider. Medianen gjelder siste års telling. Uttak er årlig gjennomsnitt, og variasjonen er standardavviket mellom år delt på dette. Bruk tallene til å sammenligne regler, ikke som prognoser."

models.note: "Prosenttallet ved modellens navn er vekten den har i rådet."
models.quotas: "Kvoten hver modell ville anbefalt alene"
models.below: "Risikoen for å ligge under målet, ved den anbefalte kvoten"
models.decline: "Risikoen for nedgang, ved den anbefalte kvoten"
models.disagree: "Uenige"
models.agree: "Modellene er stort sett enige om alle kvoter og risikoen ved dem."

odds.about: "om lag {part} av {whole}"
odds.least: "under 1 av 100"
odds.most: "over 99 av 100"

list.and: "{first} og {last}"
list.more: "{count} til"

nav.regions: "Regioner"
nav.explorer: "Prøv andre kvoter"
nav.changes: "Endringer"
nav.long-run: "Lang sikt"
nav.models: "Modeller"
nav.checks: "Kontroller"

first.area: "Område"
first.counted: "Telt {year}"
first.shot: "Felt {year}"
first.quota: "Kvote {year}"
first.below: "Risiko for å ligge under målet i {census}"
first.decline: "Risiko for nedgang fram til {census}"
first.animals: "dyr"
first.units: "Tellinger og mål: {unit}. Uttak og kvoter: dyr."
first.in_year: "i {year}"
first.assumed: "antatt"
first.females: "voksne hunndyr: høyst {count}"
first.limit: "{risk}; grensen er {limit}"
first.over_limit: "{risk}, over grensen på {limit}"
first.group: "en sum av regioner ovenfor"
first.if_real: "{risk} om nedgangen er reell"

stop.none: "Ingenting skiller seg ut: alle grenser er overholdt, og alle kontroller er bestått."
stop.timing: "Tellingene ser ut til å være gjort etter jakten, men modellen regner dem som gjort før. I så fall er alle risikotall her feil."
stop.depleted: "Snittet av de {counts} siste tellingene for {names} er under halvparten av målet eller det vanlige. Risikoen der, og i summene, kan være høyere enn vist."
stop.last_count: "Det mangler telling i {year} for {names}."
stop.largest: "Dette rådet tar den største kvoten som risikoen tillater. År etter år holder det bestanden på nedre grense av målet."
stop.disagree: "Modellene er uenige om {names}."
stop.confirmed: "Verdier som ser gale ut, men er bekreftet: {count}."
stop.remarks: "Merknader til dataene: {count}."
stop.checks: "Kontroller av modellen som krever oppmerksomhet: {count}."
stop.fall: "Telt langt under prognosen: {parts}."
stop.fall_part: "{name}, med {count} i {year} etter {previous}"
stop.fall_below: "Er nedgangen reell, er risikoen for å ligge under bestandsmålet i {census} {parts}."
stop.fall_decline: "Er nedgangen reell, er risikoen for videre nedgang fram til {census} {parts}."
stop.risk_part: "{risk} i {name}"
stop.guard.surprising-fall: "Holdt igjen i tilfelle nedgangen er reell: {parts}."
stop.guard.old-count: "Holdt igjen fordi siste telling er gammel: {parts}."
stop.guard.beyond-record: "Holdt igjen fra å gå langt over det største uttaket: {parts}. Har tellingene økt fordi innsatsen har det, kan selv dette være for mange: de må gjøres med jevn innsats."
stop.guard_part: "{name} får {quota}, ikke {unguarded}"
stop.counted_in: "{name} (telt i {year})"
stop.halving: "Fulgt i {years} år gir dette rådet høy risiko for et fall til under halve bestandsmålet: {parts}."
stop.halving_part: "{risk} i {name}, mot {none} uten jakt"

key.count: "Telling ({unit})"
key.fitted: "Estimat, {level} intervall"
key.forecast: "Prognose"
key.objective: "Bestandsmål"
key.recorded: "Felte dyr"
key.assumed: "Antatt, ikke registrert"
key.advised: "Anbefalt kvote"

explorer.unready: "For å prøve andre kvoter her må filen åpnes i en nyere nettleser med JavaScript. Tabellene og kurvene nedenfor viser hva andre uttak vil bety."
explorer.how: "Flytt en glidebryter eller skriv en kvote. Merket viser rådet."
explorer.meaning: "Prosenttallene er sannsynligheten for å ligge under, innenfor eller over målet i {census}, og for nedgang fra {last}."
explorer.meaning_decline: "Prosenttallene er sannsynligheten for nedgang fra {last} til {census}."
explorer.whole: "Hele kvoten regnes som felt."
explorer.whole_unlike: "Her regnes hele kvoten som felt, siden en kvote er en tillatelse. Risikoen er derfor høyere enn i resten av rapporten."
explorer.share: "Som i rådet regnes {share} av hver kvote som felt."
explorer.females: "Hver jakt regnes som stanset av kvoten for voksne hunndyr, som stiger og synker med totalkvoten."
explorer.objective: "mål {objective}"
explorer.slider: "Kvote for {name}, glidebryter"
explorer.box: "Kvote for {name}"
explorer.reset: "Tilbake til rådet"
explorer.print: "Skriv ut sammen med rådet"
explorer.save: "Lagre som CSV"
explorer.copy: "Kopier kommandoen"
explorer.in_bundle: "For analytikeren: i mappen som rapporten ble skrevet til, gir kommandoen disse tallene med høyst 2 prosentpoeng avvik. Er mappen flyttet, sløyf `--out`."
explorer.by_scenario: "For analytikeren: i scenariets mappe, og med samme `--data-dir` og `--out` som rådet hadde, gir kommandoen disse tallene med høyst 2 prosentpoeng avvik."
explorer.no_command: "Det finnes ingen kommando for disse kvotene: flere regioner har likhetstegn foran et komma i navnet."
explorer.one_year: "Grensene gjelder denne ene jakten. En kvote som overholder dem, kan likevel være mer enn bestanden tåler år etter år."

live.whose.advice: "Dette er de anbefalte kvotene: til sammen {advised}."
live.whose.own: "Disse kvotene er ikke rådet: til sammen {chosen}, mot {advised} anbefalt."
live.whose.incomplete: "Disse kvotene er ikke rådet, og én av dem mangler eller er ugyldig."
live.advised: "råd {value}"
live.kept: "Innenfor grensen"
live.invalid: "Skriv et helt tall fra 0 til {most}."
live.objection.below: "Grense brutt: risikoen for å ligge under er over {limit}"
live.objection.below-no-hunt: "Grensen på {limit} er brutt selv uten jakt"
live.objection.decline: "Grense brutt: risikoen for nedgang er over {limit}"
live.objection.decline-no-hunt: "Grensen på {limit} for nedgang er brutt selv uten jakt"
live.objection.cap: "Grense brutt: taket på endring tillater {low}–{high}"
live.objection.minimum: "Grense brutt: minstekvoten er {minimum}"
live.objection.shortage: "Trolig flere dyr enn det finnes"
live.objection.depleted: "Sterkt redusert: risikoen kan være høyere enn vist"
live.objection.fall: "Overraskende nedgang: risikoen kan være høyere enn vist"
live.objection.record: "Over det største uttaket hittil ({record})"
live.latest.below: "{name}: {risk} under"
live.latest.decline: "{name}: {risk} nedgang"
live.latest.broken: "{text}, grense brutt"
live.latest.others: "Grenser er også brutt: {names}"
live.copied: "Kopiert."
live.selected: "Kommandoen er markert nedenfor. Kopier den derfra."
