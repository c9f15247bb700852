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

decision.next: "{unit} i {year}, etter uttaket i {last}"
decision.after: "{unit} i {year}, ved ulike uttak i {last}"
decision.note: "Uttak er antall dyr, summert over radens regioner. De tre siste kolonnene er sannsynligheten for å ende under, innenfor og over bestandsmålet."
decision.filling: "Hvert uttak i disse tabellene er en kvote, og bare en del av den regnes som felt."
decision.cannot_take: "* Dette uttaket kan ikke gjennomføres: det er trolig større enn antall dyr som finnes."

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
check.depleted.pass: Ingen region har en siste telling under halvparten av gjennomsnittet sitt.
check.depleted.warn: "Siste telling for {names} er under halvparten av gjennomsnittet der, og modellen forutsetter at bestanden tar seg opp mot dette gjennomsnittet. Hvis årsaken til nedgangen vedvarer, er risikoen høyere enn vist, både der og i hver sum regionen inngår i."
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
checks.note: "Kontrollene viser om modellen passer til fortiden. De viser ikke at den gir gode prognoser; det gjør en etterprøving (hindcast)."

provenance.note: "Filene ved siden av denne siden inneholder scenarioet, dataene og trekningene. `quotacli verify --rerun` kontrollerer dem og beregner rådet på nytt."
provenance.warnings: Merknader til dataene (på engelsk)
provenance.model: Modell
provenance.seed: Frø
provenance.versions: Versjoner
