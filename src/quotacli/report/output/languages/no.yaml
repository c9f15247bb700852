# Bokmål. Translated by a language model, and not reviewed by a native speaker.
tag: nb
decimal_mark: ","
percent: "{value}\u00a0%"
region: Region

mark.simulated: "SIMULERTE DATA: dette beskriver ingen virkelig bestand."
heading.title: "Kvoteråd for {year}"
heading.recommendation: Anbefaling
heading.changes: Endringer siden i fjor
heading.decision: Hva hvert uttak vil bety
heading.population: Tellinger og prognose
heading.risk: Risiko ved ulike kvoter
heading.quotas: Tidligere kvoter
heading.checks: Kontroller
heading.provenance: Hvor tallene kommer fra
heading.long_run: "De neste {years} årene, med hver regel"
heading.models: "Hver modell for seg"
heading.confirmed: "Verdier som ser gale ut, og som er bekreftet i scenariet"

lead.total: "Anbefalt kvote for {year} er til sammen {quota} dyr."
lead.none: "Det anbefales ingen jakt i {year}."
lead.split: "{name}: {quota} ({parts})."
lead.part: "{quota} i {name}"
lead.hopeless: "I {names} er risikoen for å ligge under bestandsmålet i {census} høyere enn den aksepterte grensen, selv uten jakt."
lead.risk: "Akseptert risiko for å ligge under et bestandsmål i {census} er {risks}."
lead.record: "Kvoten for {names} er større enn noe registrert uttak der, så virkningen er en ekstrapolering."
lead.meaning: "Hver kvote er det største antall dyr som holder risikoen for å ligge under bestandsmålet ved tellingen i {census} innenfor den aksepterte grensen. Grensen er et politisk valg, ikke et faglig resultat."
lead.filling: "Rådet forutsetter at {share} av hver kvote felles. Felles det mer, er risikoen høyere enn vist."
lead.filling_fitted: "Rådet forutsetter at kvotene fylles slik de har blitt tidligere. Felles det mer, er risikoen høyere enn vist."
lead.females: "Jakten i en region bør stanses når enten totalkvoten eller kvoten for voksne hunndyr er fylt."
lead.assumed: "Noen uttak, eller hunnene i dem, er antatt, ikke registrert: {cells}."
lead.checks: "{count} av de {total} kontrollene nedenfor krever oppmerksomhet."
lead.sensitive: "Der det står et spenn ved siden av en kvote, kunne tilfeldigheter i simuleringen ha gitt enhver kvote i dette spennet."
lead.meaning_steady: "Hver kvote tar det bærekraftige uttaket, pluss eller minus en del av avstanden til styringsmålet, og trappes ned til ingen jakt når bestanden synker under bestandsmålet. Selv om hele kvoten felles, holder risikoen ved tellingen i {census} seg innenfor den aksepterte grensen. Grensen er et politisk valg, ikke et faglig resultat."
lead.meaning_decline: "Hver kvote er det største antall dyr som holder risikoen for nedgang fram til tellingen i {census} innenfor den aksepterte grensen. Grensen er et politisk valg, ikke et faglig resultat."
lead.decline_risk: "Akseptert risiko for nedgang fra {last} til {census} er {risks}."
lead.if_filled: "Hvis hele kvoten felles, overstiger risikoen for å ligge under bestandsmålet den aksepterte grensen: {risks}."
lead.largest: "Dette rådet tar den største kvoten som risikoen tillater, og det holder bestanden på nedre grense av målet. Fulgt i {years} år med denne modelltilpasningen gir det: {records}. Legg til `rule: steady` under `advice` i scenariet for å endre dette."
lead.largest_record: "i {name} {below} av årene under målet, {none} uten jakt og {risk} risiko for å falle under halve målet (den jevne regelen: {steady})"
lead.sinks: "Fulgt i {years} år lar dette rådet medianen falle fra {present} til {final} i {name}. Kontroller at den aksepterte risikoen er den som er ment."
lead.disagree: "Modellene er uenige om {names}. Rådet følger den vektede blandingen av dem."
lead.disagree_part: "{name} (anbefalt {quota}; {models})"
lead.mixture: "Tallene kommer fra en vektet blanding av modeller: {models}."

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
column.last_count: "Siste telling"
column.last_harvest: "Siste uttak"
column.rule: "Regel"
column.years_below: "År under målet"
column.halving: "Risiko for halvering"
column.no_hunt: "Ingen jakt"
column.variation: "Variasjon"
column.poaching: "Med ulovlig jakt"
column.overcount: "Med for høye tellinger"
column.model: "Modell"
column.weight: "Vekt"
column.value: "Verdi"
column.file: "Fil"
column.mean_harvest: "Snittuttak"

reason.objective.own: Eget bestandsmål setter grensen.
reason.objective: "Bestandsmålet for {name} setter grensen."
reason.no-hunt.own: Risikoen er for høy selv uten jakt.
reason.no-hunt: "Risikoen for {name} er for høy selv uten jakt."
reason.cap: Taket på endring fra fjorårets kvote setter grensen.
reason.minimum: Risikoen tillater mindre enn den lovfestede minstekvoten.
reason.cap-minimum: Taket på endring tillater mindre enn den lovfestede minstekvoten.
reason.share: "Den har ikke eget mål, og får sin andel av kvoten for {name}, etter bestandsstørrelse."
reason.shortage: Det er ikke flere dyr å ta ut.
reason.sum: Summen av regionene.
reason.cut: Kuttet er større enn taket på endring, fordi risikogrensen går foran.
reason.above-target.own: "Med om lag {present} ligger bestanden over styringsmålet på {target}, så kvoten tar tilveksten og en del av overskuddet."
reason.above-target: "Regionen får sin andel, etter bestandsstørrelse, av kvoten for {name}, som ligger over styringsmålet."
reason.below-target.own: "Med om lag {present} ligger bestanden under styringsmålet på {target}, så en del av tilveksten spares for å tette gapet."
reason.below-target: "Regionen får sin andel, etter bestandsstørrelse, av kvoten for {name}, som ligger under styringsmålet."
reason.no-surplus.own: "Med om lag {present} og et styringsmål på {target} ventes ikke bestanden å vokse nok til jakt."
reason.no-surplus: "{name} ventes ikke å vokse nok til jakt."
reason.fading.own: "Jakten er trappet ned, fordi de siste tellingene i snitt er {recent} og anslaget er {present}, mot et mål på {objective}."
reason.fading: "Jakten er trappet ned, fordi {name} ligger under bestandsmålet."
reason.depleted.own: "De siste tellingene er i snitt {recent}, under halve målet på {objective}, så det blir ingen jakt."
reason.depleted: "De siste tellingene for {name} er i snitt under halve målet, så det blir ingen jakt."
reason.decline.own: "Egen grense for risiko for nedgang setter taket."
reason.decline: "Grensen for risiko for nedgang i {name} setter taket."
reason.no-hunt-decline.own: "Risikoen for nedgang er for høy selv uten jakt."
reason.no-hunt-decline: "Risikoen for nedgang i {name} er for høy selv uten jakt."
reason.cap-cut: "Regelen ville kuttet mer, men taket på endring holder igjen, og risikoen tillater det."
reason.steady-minimum: "Regelen gir mindre enn den lovfestede minstekvoten."

decision.next: "{unit} i {year}, etter uttaket i {last}"
decision.after: "{unit} i {year}, ved ulike uttak i {last}"
decision.note: "Uttak er antall dyr, summert over radens regioner. De tre siste kolonnene er sannsynligheten for å ende under, innenfor og over bestandsmålet."
decision.filling: "Hvert uttak i disse tabellene er en kvote, og bare en del av den regnes som felt."
decision.cannot_take: "* Dette uttaket kan ikke gjennomføres: det er trolig større enn antall dyr som finnes."
decision.which: "Det er jakten i {year} som avgjøres, og den vurderes mot tellingen i {census}."
decision.which_after: "Det er jakten i {year} som avgjøres, og den vurderes mot tellingen etter jakten i {census}."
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

changes.forecast: "Fjorårets prognose, og tellingen som kom inn. Intervallet gjelder det sanne antallet; en telling kan avvike mer."
changes.data: Reviderte data
changes.data_none: Ingen tidligere data er revidert.
changes.settings: Endrede innstillinger
changes.settings_none: Ingen innstillinger er endret.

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
caption.population: "Prikkene er tellingene. Linjen og båndet er estimatet med {level} intervall. Rutene er prognosen ved anbefalt kvote. Den stiplede linjen eller det skraverte feltet er bestandsmålet."
caption.risk: "Sannsynligheten for å ligge under bestandsmålet i {census}. Den stiplede linjen er akseptert risiko, og ruten er anbefalingen. En samlet kvote er fordelt på regionene slik det er anbefalt."
caption.quotas: "Hvert års telling og kvoten som fulgte. Den stiplede linjen er en kvote proporsjonal med tellingen, og den heltrukne en kvote som starter ved en terskel."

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

provenance.note: "Filene ved siden av denne siden inneholder scenarioet, dataene og trekningene. `quotacli verify --rerun` kontrollerer dem og beregner rådet på nytt."
provenance.warnings: Merknader til dataene (på engelsk)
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

models.note: "Kvote er det modellen ville anbefalt alene. Risiko er modellens egen ved den anbefalte kvoten."
