"""What `reconstruct` prints: the counterparts of Figs. 2 and 3 of Nilsen et al. (2012)."""

from dataclasses import asdict

import pandas as pd

from quotacli.bag.estimate import MOST_ERROR, CohortEstimate
from quotacli.bag.rates import rate_table
from quotacli.bag.reconstruction import LIMIT_COLUMNS, MOST_ASSUMED, SETTLED_WITHIN, Reconstruction
from quotacli.bag.selectivity import FEWEST_YEARS, selectivity_tests
from quotacli.bag.sensitivity import disagreeing_plus_ages
from quotacli.bag.study import BagStudy
from quotacli.common.correlation import FEWEST_PAIRS, correlation
from quotacli.common.text import listed
from quotacli.report.output.result import Brief, Output, Table
from quotacli.report.reconstruct import views

# Beyond this ratio between the assumptions, the last year's total is of no use at all.
WILD_RATIO = 2
SEX_CAUTION = (
    "The test of females against males often finds a difference where there is none. Trust it "
    "only if the test of their ages in the bag, which needs no reconstruction, agrees."
)


def reconstruct_result(
    study: BagStudy, estimate: CohortEstimate, sensitivity: pd.DataFrame, interval: float, seed: int
) -> Output:
    found = estimate.reconstruction
    years = found.analysed_years
    rates, tests = rate_table(found, interval, seed), selectivity_tests(found.cells, years)
    counts = study.monitoring.counts if study.monitoring else None
    agreement = _agreement(estimate, counts, interval)
    span = f"{years[0]}-{years[-1]}" if years else ""

    def abundance_figure() -> object:
        from quotacli.report.reconstruct.figures import draw_abundance

        return draw_abundance(estimate, counts, interval)

    def sensitivity_figure() -> object:
        from quotacli.report.reconstruct.figures import draw_sensitivity

        return draw_sensitivity(sensitivity, interval)

    def rates_figure() -> object:
        from quotacli.report.reconstruct.figures import draw_rates

        return draw_rates(rates, span, interval)

    cautions = [
        *study.bag.assumptions,
        *_data_cautions(study, found),
        *_support_cautions(estimate, sensitivity),
        *_method_cautions(found),
    ]
    totals, notes = views.totals_views(estimate, interval), _notes(found)
    return Output(
        "reconstruct",
        study.scenario.title,
        {
            "abundance": Table(
                "Abundance", estimate.cells, views.abundance_views(estimate, interval)
            ),
            "totals": Table("Totals", estimate.totals, totals),
            "rates": Table("Harvest rates", rates, views.rate_views(rates, span, interval)),
            "selectivity": Table("Selectivity", tests, views.selectivity_views(tests, span)),
            "monitoring": Table(
                "Monitoring", agreement, views.agreement_views(agreement, interval)
            ),
            "sensitivity": Table(
                "Sensitivity", sensitivity, [views.sensitivity_view(sensitivity, interval)]
            ),
        },
        marks={"simulated": study.simulated},
        notes=notes,
        cautions=[*cautions, *([SEX_CAUTION] if (tests["comparison"] == "sexes").any() else [])],
        warnings=study.warnings,
        provenance=study.provenance()
        | asdict(found.settings)
        | {"interval": interval, "seed": seed},
        figures={
            "abundance": abundance_figure,
            **({"rates": rates_figure} if years else {}),
            "sensitivity": sensitivity_figure,
        },
        brief=Brief(totals, notes[:1], cautions),
    )


def _agreement(estimate: CohortEstimate, counts: pd.Series | None, interval: float) -> pd.DataFrame:
    total = estimate.overall.set_index("year")["abundance"].dropna()
    periods = {"analysed": total[estimate.reconstruction.analysed_years], "all": total}
    rows = [
        {"period": period} | correlation(abundance, counts, interval)
        for period, abundance in periods.items()
        if counts is not None
    ]
    return pd.DataFrame(
        rows, columns=["period", "years", "correlation", "lower", "upper", "p_value"]
    )


def _notes(found: Reconstruction) -> list[str]:
    settings, ages = found.settings, found.classes.ages
    notes = [
        f"Abundance is of animals of age {ages[0]} and more, just before the hunt, at a natural "
        f"mortality of {settings.natural_mortality:g}. Each age's harvest rate in the last year "
        f"is taken to be its mean over a window of {settings.last_year_window} before it; W1, W3 "
        "and W7 are the totals with windows of 1, 3 and 7 years. Assumed is the share of a total "
        "that rests on animals still alive after the last hunt.",
        "The intervals of abundance allow for chance in the hunt and in deaths, for unaged and "
        "unsexed animals, for a harvest rate that drifts, and for small differences between the "
        "rates of the oldest ages. "
        + (
            "They read the mortality's limits as a 95% interval."
            if settings.mortality_limits
            else "They take the natural mortality as known."
        ),
        f"A {views.WITHHELD} is a figure that the bag cannot support. Times is how much a setting "
        "multiplies the figure of the median year, whether or not it is given.",
    ]
    if found.analysed_years:
        notes.append(
            f"Ages {ages[-2]} and {ages[-1]}+ have one harvest rate by assumption, and count as "
            "one class in the tests, where year is a random effect. The rates' intervals allow "
            "for chance in the hunt and in deaths, but take the mortality and the ages as right."
        )
    return notes


def _data_cautions(study: BagStudy, found: Reconstruction) -> list[str]:
    classes, cautions = found.classes, []
    total = f"of {classes.harvest.sum():.10g} animals"
    if classes.unknown_age:
        cautions.append(
            f"{classes.unknown_age:.10g} {total} are unaged. They are shared out in proportion "
            "to the aged animals of their sex and year."
        )
    if classes.unknown_sex:
        cautions.append(
            f"{classes.unknown_sex:.10g} {total} are of unknown sex. They are shared out in "
            "proportion to the sexed animals of their age and year."
        )
    shot = study.bag.frame.query("harvest > 0")
    if unaged := sorted(set(shot["year"]) - set(shot.dropna(subset="age")["year"])):
        cautions.append(
            f"No animal of {listed(unaged)} has an age, so the ages of all other years stand in."
        )
    if study.monitoring and study.monitoring.counts.index.isin(classes.years).sum() < FEWEST_PAIRS:
        cautions.append(
            f"{study.monitoring.source.path.name} has counts for fewer than {FEWEST_PAIRS} of "
            "the bag's years, so there is no correlation."
        )
    if gaps := sorted(set(classes.years) - set(study.bag.frame["year"])):
        cautions.append(
            f"There is no row for {listed(gaps)}, which is read as no animal shot. If records "
            "are missing or a year is mistyped, the abundance up to then is wrong."
        )
    return cautions


def _support_cautions(estimate: CohortEstimate, sensitivity: pd.DataFrame) -> list[str]:
    years, cautions = estimate.reconstruction.withheld_years, []
    doubt = f"the method's figure could be off by more than a factor of {MOST_ERROR}"
    if len(years) == len(estimate.overall):
        cautions.append(
            f"No total is given: in every year, {doubt}. The years are too few, or the hunt too "
            "light or too small, for this method at this plus age. Read the intervals only."
        )
    elif years:
        cautions.append(
            f"No total is given for {views.year_spans(years)}, where {doubt}. "
            "Read the interval only."
        )
    for sex, rows in estimate.totals[estimate.totals["withheld"]].groupby("sex"):
        if own := sorted(set(rows["year"]) - set(years)):
            cautions.append(
                f"No number of {views.SEXES[sex].lower()} is given for {views.year_spans(own)}, "
                f"where {doubt}."
            )
    if others := disagreeing_plus_ages(sensitivity):
        cautions.append(
            f"With a plus age of {listed(others)}, most totals fall outside these intervals. "
            "Harvest rates or mortality may change with age among the old, which the intervals "
            "do not allow for. Trust a plus age from which the totals stop moving."
        )
    return cautions


def _method_cautions(found: Reconstruction) -> list[str]:
    years, totals = found.classes.years, found.overall
    of_a_sex = " for a sex" if len(found.classes.sexes) > 1 else ""
    cautions = [
        f"* From {years[len(found.settled_years)]} on, abundance still depends on the last-year "
        "assumption: cohorts have yet to reach the plus group, "
        f"over {MOST_ASSUMED:.0%} of the total is assumed, or the three windows differ by "
        f"more than {SETTLED_WITHIN:.0%}{of_a_sex}. Do not read a trend from these years."
    ]
    if found.thin:
        whose = listed(views.SEXES[sex].lower() for sex in found.thin)
        cautions.append(
            f"The bag of {whose} in {years[-1]} is far smaller than those before. The method "
            "reads that as a fall in numbers, many years back, and every year that it moves is "
            "marked. If the hunt was cut, or is not all entered, leave that year out."
        )
    if not found.analysed_years:
        cautions.append(
            f"Fewer than {FEWEST_YEARS} years have a total and all their cohorts in the plus "
            "group, so harvest rates are not compared. Add earlier years, or lower --plus-age."
        )
    elif found.analysed_years != found.settled_years:
        cautions.append(
            f"Fewer than {FEWEST_YEARS} years are unmarked, so the rates, tests and correlation "
            "use marked years too. Compare them under another --last-year-window."
        )
    analysed = found.cells[found.cells["year"].isin(found.analysed_years)]
    if emptied := int((analysed["harvest_rate"] > 1 - 1e-9).sum()):
        cautions.append(
            f"The harvest rate is 1 in {emptied} of {len(analysed)} cells, only because the bag "
            "shows none of that cohort later. Such cells inflate the mean rates: compare the "
            "pooled ones, or lower --plus-age."
        )
    last = totals.filter(like="abundance_window").iloc[-1]
    if last.max() > WILD_RATIO * last.min() and years[-1] not in found.withheld_years:
        cautions.append(
            f"The three windows put the total of {years[-1]} anywhere from {last.min():.0f} to "
            f"{last.max():.0f}. The bag cannot tell how many animals there are now."
        )
    cautions += [
        f"For {views.SEXES[sex].lower()} of age {listed(ages)}, the window gives no harvest rate "
        "above zero. The last year takes one from all earlier years instead."
        for sex, ages in found.widened.items()
    ]
    if (totals.filter(like="abundance_").isna()).any(axis=None):
        cautions.append(
            "A total that is blank in every year under another window or mortality has no "
            "solution: the plus group is too large for that mortality."
        )
    if LIMIT_COLUMNS[0] not in totals:
        cautions.append(
            "Abundance depends strongly on the natural mortality, which must include poaching "
            "and every other death outside the bag. The intervals leave out that doubt: add "
            "it with --mortality-limits."
        )
    return cautions
