"""The filter that stands in for the yearly refit, beside true refits on simulated histories."""

from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from quotacli import api
from quotacli.advice.assumed_filling import districts_of
from quotacli.advice.constraints import constraints_of
from quotacli.advice.recommendation import Recommendation
from quotacli.api.studies import Fitter
from quotacli.common.machine import bundled
from quotacli.evaluation.adviser import Adviser
from quotacli.evaluation.designs import Design
from quotacli.evaluation.settings import Conditions
from quotacli.evaluation.trial import run_trial
from quotacli.evaluation.units import whole_of
from quotacli.evaluation.world import build_worlds
from quotacli.population.assessment import Assessment
from quotacli.population.decision import Decision
from quotacli.population.futures import Futures
from quotacli.population.model import Population
from support.cases import fit_of
from support.running import quotacli

LYNX_DATA = {"lynx-scandinavia-2017": "andren2020", "lynx-norway": "norway2021"}
ROUGH = pytest.mark.xfail(reason="three years after a count: see docs/filter.md")
# An index of one figure, which tells nothing but that the last hunt is over.
PAST_HUNT = "  surveys:\n    past: {kind: index, path: past.csv}\n"


def continued(study, records, path):
    """The data, with one path's simulated years added."""
    frame, rows = study.counts.frame, []
    for year in range(1, len(records.counts)):
        harvest = records.harvests[year]
        columns = {"region": study.scenario.regions, "year": study.population.last_year + year}
        columns |= {"count": records.observed[year]["counts"][path], "harvest": harvest.total[path]}
        columns |= {
            f"harvest_{k}": harvest.of([k])[path] for k in ("older_females", "young_females")
        }
        rows.append(pd.DataFrame(columns).assign(harvest_source="recorded")[frame.columns])
    return replace(study.counts, frame=pd.concat([frame, *rows], ignore_index=True))


@pytest.mark.parametrize(
    ("name", "histories", "years", "every"),
    [
        ("lynx-scandinavia-2017", 4, 4, 1),
        ("wolf-france-2024", 4, 8, 4),
        pytest.param("lynx-scandinavia-2017", 20, 8, 1, marks=pytest.mark.slow),
        pytest.param("lynx-scandinavia-2017", 10, 8, 4, marks=pytest.mark.slow),
        pytest.param("lynx-norway", 20, 8, 1, marks=pytest.mark.slow),
        pytest.param("wolf-france-2024", 20, 7, 4, marks=[pytest.mark.slow, ROUGH]),
        pytest.param("wolf-france-2024", 20, 8, 4, marks=pytest.mark.slow),
    ],
)
def test_the_filter_advises_as_a_refit_does(
    real_data, real_scenarios, name, histories, years, every
):
    if name in LYNX_DATA:
        study = api.load(bundled("configs") / f"{name}.yaml", real_data / LYNX_DATA[name])
    else:
        # The guard on an old count would hide what the filter makes of the years without one.
        advice = {"advice": {"max_risk": 0.1, "rule": "steady", "guards": False}}
        study = api.load(
            real_scenarios / f"{name}.yaml", real_data / "france-wolf", settings=advice
        )
    fitter = Fitter.of(study, "results", 1, None, False, api.Feedback())
    assessment, constraints = fitter.assessment(study), constraints_of(study.scenario, 0)
    (world,) = build_worlds(assessment, [whole_of(study.scenario)], histories, years + 1, 5)
    world, districts, known = world.monitored(Design(every=every)), districts_of(study, 1.0), []
    advise = Adviser(world, constraints, districts)

    def remembering(records):
        known.append(replace(records, harvests=list(records.harvests)))
        return advise(records)

    filtered = run_trial(world, remembering, districts, Conditions()).quota[-1]
    refitted = []
    for path in range(histories):
        counts, members = continued(study, known[-1], path), []
        for member in assessment.members:
            later = Population.from_counts(member.population.scenario, counts)
            members.append(replace(member, population=later, fit=fitter.refits.fit(later)))
        futures = Futures(Assessment(tuple(members), Decision.of(later)), 1)
        refitted.append(Recommendation(futures, constraints).quotas)

    refitted = np.array(refitted)
    units = {"regions": np.eye(refitted.shape[1])}
    units |= {
        unit.name: np.isin(study.scenario.regions, unit.regions)[:, None]
        for unit in study.scenario.units
        if unit.level != "region"
    }
    for label, sums in units.items():
        true, gap = refitted @ sums, (filtered - refitted) @ sums
        print(
            name, label, f"refit {true.mean():.1f} bias {gap.mean():+.1f} MAE {abs(gap).mean():.1f}"
        )
    assert abs((filtered - refitted).mean()) < 0.1 * refitted.mean()
    assert np.abs(filtered - refitted).mean() < 0.25 * refitted.mean()


@pytest.mark.parametrize(
    ("histories", "years"), [(3, 4), pytest.param(20, 8, marks=pytest.mark.slow)]
)
def test_the_filter_advises_as_a_refit_of_the_sex_age_model_does(histories, years):
    """The moose are flown over every third year, and seen by the hunters in each."""
    quotacli("init", "--example", "moose")
    study, rows = api.load("quotacli.yaml"), pd.read_csv("counts.csv")
    assessment = Assessment.of(study.population, fit_of(study), study.decision)
    constraints, districts, known = constraints_of(study.scenario, 0), districts_of(study, 1.0), []
    (world,) = build_worlds(assessment, [whole_of(study.scenario)], histories, years + 1, 5)
    advise = Adviser(world, constraints, districts)

    def remembering(records):
        known.append(replace(records, harvests=list(records.harvests)))
        return advise(records)

    filtered, refitted = (
        run_trial(world, remembering, districts, Conditions(lag=0)).quota[-1, :, 0],
        [],
    )
    for path in range(histories):
        later = []
        for year, (seen, hunt) in enumerate(
            zip(known[-1].observed[1:], known[-1].harvests, strict=True), 2026
        ):
            count, index = seen["counts"][path, 0], seen["seen"][path, 0]
            row = {"year": year, "estimate": count, "se": 0.08 * count, "hunter_days": 4000}
            row |= dict(
                zip(("calves", "cows", "bulls"), hunt.numbers[0, 2:5, path, 0], strict=True)
            )
            # The trial's index sees the herd when the count does, and the real one before the hunt.
            factor = np.median(assessment.fits[0].draws("index_factor[seen]"))
            later.append(row | {"moose_seen": round(4000 * (index + factor * hunt.total[path, 0]))})
        pd.concat([rows, pd.DataFrame(later)]).to_csv("counts.csv", index=False)
        # A last row without a count would be the hunt to decide.
        text = Path("quotacli.yaml").read_text("utf-8")
        Path("later.yaml").write_text(text.replace("  surveys:\n", PAST_HUNT), "utf-8")
        pd.DataFrame({"year": [2025 + years], "count": [1.5]}).to_csv("past.csv", index=False)
        again = api.load("later.yaml")
        futures = Futures(Assessment.of(again.population, fit_of(again), again.decision), 1)
        assert again.decision.hunt_year == 2026 + years
        refitted.append(Recommendation(futures, constraints).quotas[0])
    gap = filtered - refitted
    print(f"moose: refit {np.mean(refitted):.0f} bias {gap.mean():+.0f} MAE {abs(gap).mean():.0f}")
    assert abs(gap.mean()) < 0.1 * np.mean(refitted) and np.abs(gap).mean() < 0.25 * np.mean(
        refitted
    )
