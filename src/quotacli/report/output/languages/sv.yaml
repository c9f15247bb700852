# Translated by a language model, and not reviewed by a native speaker.
tag: sv
decimal_mark: ","
thousands_mark: "\u00a0"
percent: "{value}\u00a0%"
region: Region

mark.simulated: "SIMULERADE DATA: detta beskriver ingen verklig population."
heading.title: "Råd om jaktkvot för {year}"
heading.recommendation: Rekommendation
heading.changes: "Vad som har ändrats sedan förra året, och varför"
heading.decision: Vad varje uttag skulle innebära
heading.risk: Risk vid olika kvoter
heading.quotas: Tidigare kvoter
heading.checks: Kontroller
heading.provenance: Varifrån siffrorna kommer
heading.long_run: "De kommande {years} åren, med varje regel"
heading.models: "Varje modell för sig"
heading.confirmed: "Värden som ser fel ut och som har bekräftats i scenariot"
heading.stops: "Innan ni beslutar"
heading.regions: "Regionerna i korthet"
heading.method: "Så har kvoten satts"
heading.each_area: "Områden med en region"
heading.each_group: "Grupper av regioner"
heading.explorer: "Pröva andra kvoter"
heading.disagreement: "Där modellerna är oeniga"
heading.weights: "Modellernas vikter"

lead.total: "Rekommenderad kvot för {year} är sammanlagt {quota} djur."
lead.none: "Ingen jakt rekommenderas {year}."
lead.split: "{name}: {quota} ({parts})."
lead.part: "{quota} i {name}"
lead.hopeless: "I {names} är risken att ligga under förvaltningsmålet {census} högre än den accepterade gränsen, även utan jakt."
lead.risk: "Accepterad risk att ligga under ett förvaltningsmål {census} är {risks}."
lead.record: "Kvoten för {names} är större än något uttag där under de år modellen bygger på, så effekten är en extrapolering."
lead.meaning: "Regeln ger den största kvot som den accepterade risken att ligga under förvaltningsmålet vid inventeringen {census} tillåter."
lead.filling: "Rådet förutsätter att {share} av varje kvot fälls."
lead.filling_fitted: "Rådet förutsätter att kvoterna fylls som de har gjort tidigare."
lead.filling_risk: "Om fler fälls är risken högre än vad som visas."
lead.females: "Jakten i en region bör avlysas när antingen totalkvoten eller kvoten för vuxna honor är fylld. Riskerna gäller en jakt som avlyses av honkvoten."
lead.assumed: "Vissa uttag, eller honorna i dem, är antagna, inte registrerade: {cells}."
lead.sensitive: "Där ett spann står bredvid en kvot kunde slumpen i simuleringen ha gett vilken kvot som helst i det spannet."
lead.meaning_steady: "Regeln tar det hållbara uttaget, plus eller minus en del av avståndet till riktvärdet, och trappas ned till ingen jakt när populationen sjunker under förvaltningsmålet."
lead.meaning_decline: "Regeln ger den största kvot som den accepterade risken för en minskning fram till inventeringen {census} tillåter."
lead.decline_risk: "Accepterad risk för en minskning från {last} till {census} är {risks}."
lead.if_filled: "Om hela kvoten fälls överstiger risken att ligga under förvaltningsmålet den accepterade gränsen: {risks}."
lead.largest: "Detta råd tar den största kvot som risken tillåter, vilket håller populationen vid målets nedre gräns. Följt i {years} år med denna modellanpassning ger det: {records}. Lägg till `rule: steady` under `advice` i scenariot för att ändra det."
lead.largest_record: "i {name} {below} av åren under målet, {none} utan jakt och {risk} risk att falla under halva målet (den jämna regeln: {steady})"
lead.sinks: "Följt i {years} år låter detta råd medianen sjunka från {present} till {final} i {name}. Kontrollera att den accepterade risken är den avsedda."
lead.disagree: "Modellerna är oeniga om {names}. Rådet följer deras viktade blandning."
lead.disagree_part: "{name} (rekommenderat {quota}; {models})"
lead.mixture: "Siffrorna kommer från en viktad blandning av modeller: {models}."
lead.hopeless_decline: "I {names} är risken för en minskning till {census} högre än den accepterade gränsen, även utan jakt."
lead.cut: "Kvoten för {names} sänks mer än taket för förändring, eftersom hänsynen till populationen går före."
lead.guards: "Den håller igen där underlaget är tunt."
lead.kept: "Även om hela kvoten fälls håller sig risken vid inventeringen {census} inom den accepterade gränsen."
lead.kept_where_hunted: "Där risken vid inventeringen {census} är över den accepterade gränsen blir det ingen jakt."
lead.political: "Gränsen är ett politiskt val, inte ett forskningsresultat."
lead.unbound: "Risken för {names} visas, men begränsar ingen kvot."

column.name: Namn
column.objective: Mål
column.quota: Kvot
column.females: Vuxna honor
column.risk: Risk
column.limit: Gräns
column.reason: Skäl
column.harvest: Uttag
column.median: Median
column.interval: "{level} intervall"
column.below: Under
column.within: Inom
column.above: Över
column.year: År
column.count: Inventering
column.forecast: Prognos
column.last_advice: Förra årets råd
column.change: Förändring
column.column: Kolumn
column.setting: Inställning
column.before: Före
column.now: Nu
column.decline: "Minskning"
column.last_count: "Inventering {year}"
column.last_harvest: "Senaste uttag"
column.rule: "Regel"
column.years_below: "År under målet"
column.halving: "Risk för halvering"
column.no_hunt: "År utan jakt"
column.variation: "Variation"
column.poaching: "Halvering, med tjuvjakt"
column.overcount: "Halvering, med för höga inventeringar"
column.model: "Modell"
column.weight: "Vikt"
column.value: "Värde"
column.file: "Fil"
column.mean_harvest: "Medeluttag"
column.advice: "Råd"
column.chosen: "Vald kvot"
column.limits: "Gränser"
column.shot: "Fällt"
column.why: "Vad som var oväntat"
column.verdict: "Anmärkning"
column.unguarded: "Utan spärrar"
column.if_real: "Om verkligt"

reason.objective.own: "Mer skulle bryta riskgränsen för det egna målet."
reason.objective: "Mer skulle bryta riskgränsen för målet för {name}."
reason.no-hunt.own: Risken är för hög även utan jakt.
reason.no-hunt: "Risken för {name} är för hög även utan jakt."
reason.cap: "Taket för förändring från förra årets kvot tillåter inte mer."
reason.minimum: Risken tillåter mindre än den lagstadgade minsta kvoten.
reason.share: "Den saknar eget mål och får sin andel av kvoten för {name}, efter stammens storlek."
reason.shortage: Det finns inga fler djur att ta.
reason.sum: Summan av regionerna.
reason.cut: "Sänkningen är större än taket för förändring, eftersom säkerheten går före."
reason.above-target.own: "Med omkring {present} år {year} ligger populationen över riktvärdet {target}, så kvoten tar tillväxten och en del av överskottet."
reason.above-target: "Regionen får sin andel, efter populationsstorlek, av kvoten för {name}, som ligger över riktvärdet."
reason.below-target.own: "Med omkring {present} år {year} ligger populationen under riktvärdet {target}, så en del av tillväxten sparas för att minska avståndet."
reason.below-target: "Regionen får sin andel, efter populationsstorlek, av kvoten för {name}, som ligger under riktvärdet."
reason.no-surplus.own: "Med omkring {present} år {year} och riktvärdet {target} väntas populationen inte växa nog för jakt."
reason.no-surplus: "{name} väntas inte växa nog för jakt."
reason.fading.own: "Jakten är nedtrappad, eftersom de senaste inventeringarna, till {counted}, i snitt är {recent} och skattningen är {present}, mot målet {objective}."
reason.fading: "Jakten är nedtrappad, eftersom de senaste inventeringarna eller skattningen för {name} ligger under förvaltningsmålet."
reason.depleted.own: "De senaste inventeringarna, till {counted}, är i snitt {recent}, under halva målet {objective}, så det blir ingen jakt."
reason.depleted: "De senaste inventeringarna för {name} är i snitt under halva målet, så det blir ingen jakt."
reason.decline.own: "Mer skulle bryta den egna gränsen för risk för minskning."
reason.decline: "Mer skulle bryta gränsen för risk för minskning i {name}."
reason.no-hunt-decline.own: "Risken för minskning är för hög även utan jakt."
reason.no-hunt-decline: "Risken för minskning i {name} är för hög även utan jakt."
reason.cap-cut: "Regeln skulle sänka mer, men taket för förändring håller emot, och risken tillåter det."
reason.steady-minimum: "Regeln ger mindre än den lagstadgade minimikvoten."
reason.steered.own: "Med omkring {present} år {year} styrs populationen mot riktvärdet {target}."
reason.nothing-left.own: "Med omkring {present} år {year}, och riktvärdet {target}, lämnar planen inte ett helt djur till jakt."
reason.nothing-left: "Regionens andel, efter populationsstorlek, av kvoten för {name} är mindre än ett djur."
reason.kept-under: "Hålls tillbaka eftersom {causes} håller {name} under förvaltningsmålet."
reason.kept-short: "Hålls tillbaka av riskgränsen för {name}, på grund av underskottet i {causes}."
reason.fall: "Inventeringen på {count} år {counted}, efter {previous} gången innan, är långt under prognosen."
reason.surprising-fall.own: "Kvoten är inte större än den skulle vara om minskningen är verklig."
reason.surprising-fall: "Hålls tillbaka eftersom inventeringen i {causes} är långt under prognosen, och minskningen kan vara verklig."
reason.old-count: "Senaste inventeringen är från {counted}, så uttaget ska inte bli större än det har varit sedan dess."
reason.beyond-record.own: "De {unguarded} som regeln begär är för långt över det största uttaget, {record}, så kvoten går bara en del av vägen."
reason.beyond-record: "Hålls tillbaka eftersom kvoterna för {name} skulle gå för långt över det största uttaget där."

decision.next: "{unit} {year}, efter uttaget {last}"
decision.after: "{unit} {year}, vid olika uttag {last}"
decision.note: "Uttag är antal djur, summerat över radens regioner. Procenttalen är sannolikheter."
decision.filling: "Varje uttag i dessa tabeller är en kvot, och bara en del av den räknas som fälld."
decision.cannot_take: "* Detta uttag kan inte genomföras: det är troligen större än antalet djur som finns."
decision.which: "Det är jakten {year} som ska avgöras, och den bedöms mot inventeringen {census}."
decision.which_after: "Det är jakten {year} som ska avgöras, och den bedöms mot inventeringen efter jakten {census}."
decision.counted: "Målen jämförs med det inventerade antalet, med inventeringsfel."
decision.mean: "Målen jämförs med medelvärdet för {first}-{census}."
decision.counted_mean: "Målen jämförs med medelvärdet av de inventerade antalen {first}-{census}, med inventeringsfel."
decision.replaced: "De {harvest} djur som registrerats som fällda {year} räknas inte: varje uttag eller kvot träder i deras ställe."
decision.advised: "Den sista raden för varje namn är den rekommenderade kvoten."

reindeer.title: "Ökat årligt slaktuttag av ren, jämfört med ingen jakt"
reindeer.fewer: "Färre räknade"
reindeer.gain: "Fler renar"
reindeer.caution: "Vinsten i renar bygger på ett långsiktigt samband mellan samebyar (Hobbs m.fl. 2012). Den visar vad en varaktig skillnad i rovdjur av den storleken har hängt ihop med, och är ingen prognos för effekten av en enskild jakt."
reindeer.doubtful: "Predationsmodellen bakom vinsten i renar passar hjordarna dåligt, eller vilar på en priorfördelning. Vinsten och dess intervall kan vara missvisande."
reindeer.simulated: "SIMULERADE DATA: vinsten i renar kommer från simulerade hjordar, och beskriver inga verkliga."

changes.forecast: "Prognosen är förra årets, med {level} intervall, och inventeringen är den som kom in. Intervallet gäller det sanna antalet; en inventering kan avvika mer. Avvikelser på en tiondel eller mer nämns."
changes.data: Reviderade data
changes.data_none: Inga tidigare data har reviderats.
changes.settings: Ändrade inställningar
changes.settings_none: Inga inställningar har ändrats.
changes.total: "Förra årets råd var sammanlagt {last} djur, och årets är {now}."
changes.to_steady: "Regeln har ändrats: förra årets råd tog den största kvot som risken tillät, medan detta styr mot ett riktvärde."
changes.to_largest: "Regeln har ändrats: förra årets råd styrde mot ett riktvärde, medan detta tar den största kvot som risken tillåter."
changes.new: "Fanns inte med i förra årets råd."
changes.shot_more: "Fler fälldes än rekommenderat."
changes.shot_fewer: "Färre fälldes än rekommenderat."
changes.counted_more: "Fler räknades än väntat."
changes.counted_fewer: "Färre räknades än väntat."
changes.as_expected: "Inget."

figure.count: Inventering
figure.fitted: "Skattning, {level} intervall"
figure.forecast: "Prognos, {level} intervall"
figure.objective: Förvaltningsmål
figure.quota: Kvot (djur)
figure.risk: Risk att hamna under målet
figure.limit: Accepterad risk
figure.recommended: Rekommenderad
figure.next_quota: Nästa års kvot
figure.decision: Tidigare beslut
figure.quota-proportional: Proportionell regel
figure.quota-threshold: Tröskelregel
figure.decline: "Risk för minskning"
figure.any_risk: "Risk"
figure.decline_limit: "Accepterad risk för minskning"
figure.shot: "Fällt"
figure.largest: "Bara de största visas här. Resten finns nedan."
figure.history: "{name}: inventeringar, uttag och prognos, år för år"
caption.risk: "Risken vid inventeringen {census}. Den vågräta linjen är accepterad risk, och romben är rekommendationen. En sammanlagd kvot är fördelad på regionerna enligt rekommendationen. Blått är risken att ligga under målet, och streckprickat grönt är risken för minskning."
caption.quotas: "Varje års inventering och kvoten som följde. Den streckade linjen är en kvot proportionell mot inventeringen, och den heldragna en kvot som börjar vid en tröskel."
caption.weights: "Varje modells vikt sedan året inventerats. En modell vinner vikt genom att ge bra prognoser."

status.pass: OK
status.warn: Obs
status.fail: Underkänd
check.convergence.pass: "Beräkningen konvergerade (R-hat {r_hat}, minst {ess} effektiva dragningar, inga divergenser)."
check.convergence.fail: "Anpassningen är ett utkast (R-hat {r_hat}, {ess} effektiva dragningar, {divergences} divergenser). Inget nedan går att lita på."
check.length.pass: "Alla regioner har minst {enough} inventeringar."
check.length.warn: "Det finns färre än {enough} inventeringar för {names}, så priorfördelningarna väger tungt där."
check.last_count.pass: "Alla regioner inventerades {year}."
check.last_count.warn: "Inventering saknas {year} för {names}, så prognosen där bygger på äldre inventeringar."
check.harvests.pass: Alla uttag är registrerade.
check.harvests.warn: "Vissa uttag är antagna eller ifyllda för {names}."
check.depleted.pass: "Ingenstans är snittet av de {counts} senaste inventeringarna under halva målet."
check.depleted.warn: "Snittet av de {counts} senaste inventeringarna för {names} är under hälften av målet eller av den vanliga nivån där. Modeller väntar sig en alltför snabb återhämtning från en sådan nivå. Om orsaken till nedgången kvarstår är risken högre än vad som visas, både där och i varje summa som regionen ingår i."
check.noisier.pass: Ingen regions inventeringar varierar tydligt mer än modellen tillåter.
check.noisier.warn: "Inventeringarna för {names} varierar mer än modellen tillåter, så intervallen där kan vara för smala."
check.steadier.pass: Ingen regions inventeringar varierar tydligt mindre än modellen förväntar sig.
check.steadier.warn: "Inventeringarna för {names} varierar mindre än modellen förväntar sig, så den kan vara för långsam att fånga upp en förändring där."
check.years.pass: "Modellens avvikelser visar inget mönster från år till år (korrelation {correlation})."
check.years.warn: "Modellens avvikelser följer ett mönster från år till år (korrelation {correlation}), så den missar något som ändras över tid."
check.regions.pass: "Modellens avvikelser i olika regioner hänger inte ihop (genomsnittlig korrelation {correlation})."
check.regions.warn: "Modellens avvikelser i olika regioner hänger ihop (genomsnittlig korrelation {correlation}), så intervallen för summor kan vara fel."
check.priors.pass: Data motsäger ingen priorfördelning.
check.priors.warn: "Data drar bort från priorfördelningen för {names}. Kontrollera att den passar denna population."
check.quota_models.pass: Kvotmodellerna beskriver tidigare beslut väl.
check.quota_models.warn: "Tidigare beslut beskrivs inte väl av {names}. Rekommendationen beror inte på det."
check.timing.pass: "Inventeringarna motsäger inte ordningen mellan inventering och jakt."
check.timing.warn: "Inventeringarna verkar vara gjorda efter årets jakt, men modellen räknar dem som gjorda före. I så fall är alla risker här fel. Ange `count_timing` i scenariot: `after-hunt` eller `before-hunt`."
checks.note: "Kontrollerna visar om modellen passar det förflutna. De visar inte att den ger bra prognoser; det gör en efterhandsprövning (hindcast)."
checks.passed: "{count} av {total} godkända"

provenance.note: "Filerna bredvid denna sida innehåller scenariot, data och dragningarna. `quotacli verify --rerun` kontrollerar dem och beräknar rådet på nytt."
provenance.warnings: "Anmärkningar om data"
provenance.model: Modell
provenance.seed: Frö
provenance.versions: Versioner

rule.steady: "Jämn"
rule.largest: "Största kvot"
rule.past: "Förvaltningens praxis"
rule.none: "Ingen jakt"
rule.advised: "{rule} (detta råd)"
rule.past-as-filled: "Samma, fylld som förr"

long_run.note: "Från {paths} simulerade framtider. Halvering är att falla under halva målet minst en gång; de två sista kolumnerna visar den risken när ytterligare 5 % av djuren tjuvskjuts varje år, och när inventeringarna är 20 % för höga. Uttag är årsmedelvärdet, och variationen är standardavvikelsen mellan år delad med det. Använd siffrorna för att jämföra regler, inte som prognoser."
long_run.beside_past: "{name}: detta råd ger {below} av åren under målet, med ett medeluttag på {harvest}. Förvaltningens tidigare praxis ger {past_below}, med {past_harvest}."
long_run.beside_past-as-filled: "{name}: detta råd ger {below} av åren under målet, med ett medeluttag på {harvest}. Förvaltningens tidigare praxis, med kvoterna fyllda som förr, ger {past_below}, med {past_harvest}."
long_run.note_decline: "Från {paths} simulerade framtider. Medianen gäller det sista årets inventering. Uttag är årsmedelvärdet, och variationen är standardavvikelsen mellan år delad med det. Använd siffrorna för att jämföra regler, inte som prognoser."

models.note: "Procenttalet vid modellens namn är dess vikt i rådet."
models.quotas: "Kvoten som varje modell ensam skulle rekommendera"
models.below: "Risken att ligga under målet, vid den rekommenderade kvoten"
models.decline: "Risken för minskning, vid den rekommenderade kvoten"
models.disagree: "Oeniga"
models.agree: "Modellerna är i stort sett eniga om alla kvoter och deras risk."

odds.about: "omkring {part} på {whole}"
odds.least: "under 1 på 100"
odds.most: "över 99 på 100"

list.and: "{first} och {last}"
list.more: "{count} till"

nav.regions: "Regioner"
nav.explorer: "Pröva andra kvoter"
nav.changes: "Ändringar"
nav.long-run: "Lång sikt"
nav.models: "Modeller"
nav.checks: "Kontroller"

first.area: "Område"
first.counted: "Räknat {year}"
first.shot: "Fällt {year}"
first.quota: "Kvot {year}"
first.below: "Risk att ligga under målet {census}"
first.decline: "Risk för minskning till {census}"
first.animals: "djur"
first.units: "Inventeringar och mål: {unit}. Uttag och kvoter: djur."
first.in_year: "år {year}"
first.assumed: "antaget"
first.females: "vuxna honor: högst {count}"
first.limit: "{risk}; gränsen är {limit}"
first.over_limit: "{risk}, över gränsen {limit}"
first.group: "en summa av regioner ovan"
first.if_real: "{risk} om minskningen är verklig"

stop.none: "Inget sticker ut: alla gränser hålls, och alla kontroller är godkända."
stop.timing: "Inventeringarna verkar vara gjorda efter jakten, men modellen räknar dem som gjorda före. I så fall är alla risker här fel."
stop.depleted: "Snittet av de {counts} senaste inventeringarna för {names} är under hälften av målet eller det vanliga. Risken där, och i summorna, kan vara högre än vad som visas."
stop.last_count: "Inventering saknas {year} för {names}."
stop.largest: "Detta råd tar den största kvot som risken tillåter. År efter år håller det populationen vid målets nedre gräns."
stop.disagree: "Modellerna är oeniga om {names}."
stop.confirmed: "Värden som ser fel ut men är bekräftade: {count}."
stop.remarks: "Anmärkningar om data: {count}."
stop.checks: "Kontroller av modellen som kräver uppmärksamhet: {count}."
stop.fall: "Inventerat långt under prognosen: {parts}."
stop.fall_part: "{name}, med {count} år {year} efter {previous}"
stop.fall_below: "Om minskningen är verklig är risken att ligga under förvaltningsmålet {census} {parts}."
stop.fall_decline: "Om minskningen är verklig är risken för en fortsatt minskning fram till {census} {parts}."
stop.risk_part: "{risk} i {name}"
stop.guard.surprising-fall: "Hålls tillbaka ifall minskningen är verklig: {parts}."
stop.guard.old-count: "Hålls tillbaka eftersom senaste inventeringen är gammal: {parts}."
stop.guard.beyond-record: "Hålls tillbaka från att gå långt över det största uttaget: {parts}. Om inventeringarna har ökat för att insatsen har det kan även detta vara för många: de måste göras med jämn insats."
stop.guard_part: "{name} får {quota}, inte {unguarded}"
stop.counted_in: "{name} (inventerat {year})"
stop.halving: "Följt i {years} år ger detta råd hög risk för ett fall till under halva förvaltningsmålet: {parts}."
stop.halving_part: "{risk} i {name}, mot {none} utan jakt"

key.count: "Inventering ({unit})"
key.fitted: "Skattning, {level} intervall"
key.forecast: "Prognos"
key.objective: "Förvaltningsmål"
key.recorded: "Fällda djur"
key.assumed: "Antaget, inte registrerat"
key.advised: "Rekommenderad kvot"

explorer.unready: "För att pröva andra kvoter här, öppna filen i en aktuell webbläsare med JavaScript. Tabellerna och kurvorna nedan visar vad andra uttag skulle innebära."
explorer.how: "Flytta ett reglage eller skriv en kvot. Strecket visar rådet."
explorer.meaning: "Procenttalen är sannolikheten att ligga under, inom eller över målet {census}, och för en minskning från {last}."
explorer.meaning_decline: "Procenttalen är sannolikheten för en minskning från {last} till {census}."
explorer.whole: "Hela kvoten räknas som fälld."
explorer.whole_unlike: "Här räknas hela kvoten som fälld, eftersom en kvot är ett tillstånd. Riskerna är därför högre än i resten av rapporten."
explorer.share: "Liksom i rådet räknas {share} av varje kvot som fälld."
explorer.females: "Varje jakt antas avlysas av kvoten för vuxna honor, som stiger och sjunker med totalkvoten."
explorer.objective: "mål {objective}"
explorer.slider: "Kvot för {name}, reglage"
explorer.box: "Kvot för {name}"
explorer.reset: "Återgå till rådet"
explorer.print: "Skriv ut bredvid rådet"
explorer.save: "Spara som CSV"
explorer.copy: "Kopiera kommandot"
explorer.in_bundle: "För analytikern: i mappen som rapporten skrevs till ger kommandot dessa siffror med högst 2 procentenheters avvikelse. Om mappen har flyttats, utelämna `--out`."
explorer.by_scenario: "För analytikern: i scenariots mapp, och med samma `--data-dir` och `--out` som rådet hade, ger kommandot dessa siffror med högst 2 procentenheters avvikelse."
explorer.no_command: "Det finns inget kommando för dessa kvoter: flera regioner har likhetstecken före ett kommatecken i namnet."
explorer.one_year: "Gränserna gäller denna enda jakt. En kvot som håller dem kan ändå vara mer än populationen tål år efter år."

live.whose.advice: "Detta är de rekommenderade kvoterna: sammanlagt {advised}."
live.whose.own: "Dessa kvoter är inte rådet: sammanlagt {chosen}, mot {advised} rekommenderade."
live.whose.incomplete: "Dessa kvoter är inte rådet, och en av dem saknas eller är ogiltig."
live.advised: "råd {value}"
live.kept: "Inom gränsen"
live.invalid: "Skriv ett heltal från 0 till {most}."
live.objection.below: "Gräns bruten: risken att ligga under är över {limit}"
live.objection.below-no-hunt: "Gränsen {limit} är bruten även utan jakt"
live.objection.decline: "Gräns bruten: risken för minskning är över {limit}"
live.objection.decline-no-hunt: "Gränsen {limit} för minskning är bruten även utan jakt"
live.objection.cap: "Gräns bruten: taket för förändring tillåter {low}–{high}"
live.objection.minimum: "Gräns bruten: minimikvoten är {minimum}"
live.objection.shortage: "Troligen fler djur än det finns"
live.objection.depleted: "Starkt minskad: risken kan vara högre än vad som visas"
live.objection.fall: "Oväntad minskning: risken kan vara högre än vad som visas"
live.objection.record: "Över det största uttaget hittills ({record})"
live.latest.below: "{name}: {risk} under"
live.latest.decline: "{name}: {risk} minskning"
live.latest.broken: "{text}, gräns bruten"
live.latest.others: "Gränser är också brutna: {names}"
live.copied: "Kopierat."
live.selected: "Kommandot är markerat nedan. Kopiera det därifrån."
