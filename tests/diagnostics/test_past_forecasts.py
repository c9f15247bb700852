"""Forecasts and advice from a past year, on posteriors written by hand."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from quotacli.diagnostics.predictions import predicted_counts
from quotacli.diagnostics.replay import decision_at, replayed
from support.cases import study_of
from support.invented import EXACT, invented

ONE = {"All": {"objective": 10_000}}
TWO = {"All": {"regions": {"A": 10_000, "B": 5000}}}


def later(rows, areas, priors=(), **settings):
    """The population, with rows that go on after those that `invented` has."""
    counts = pd.DataFrame(rows, columns=["year", "region", "count", "harvest"])
    return study_of(
        "later",
        counts,
        areas=areas,
        priors={name: {"uniform": [0.01, 0.9]} for name in (*EXACT, *priors)},
        **{"version": 2, "observation": "lognormal", "advice": {"max_risk": 0.5}} | settings,
    ).population


@pytest.mark.parametrize("timing", ["before-hunt", "after-hunt"])
def test_a_region_whose_rows_end_leaves_the_forecasts_of_its_neighbours_whole(timing):
    _, assessment = invented(
        {"A": 14_000, "B": 7000}, TWO, dispersal=0.2, scenario={"count_timing": timing}
    )
    rows = [(year, "A", 14_000, 0) for year in range(2018, 2024)]
    rows += [(year, "B", 7000, 0) for year in range(2018, 2021)]
    population = later(rows, TWO, ["dispersal"], count_timing=timing)
    counts = predicted_counts(population, assessment.population, assessment.fits[0], 3, 1)
    assert [each[0, 0] for each in counts] == pytest.approx(14_000 * 1.2 ** np.arange(1, 4))


@pytest.mark.parametrize(
    ("last", "settings", "shown"),
    [
        (900, {}, 900),
        ("", {}, np.nan),
        ("", {"decision": "hunt-after-next", "assumed_harvest": 900}, np.nan),
        ("", {"decision": "hunt-after-next", "data": {"counts": {"missing_harvest": "zero"}}}, 0),
    ],
)
def test_the_replay_shows_as_shot_only_what_is_on_record(last, settings, shown):
    _, assessment = invented({"All": 14_000}, ONE)
    study, _ = invented({"All": 14_000}, ONE, harvest=[800, 800, last], scenario=settings)
    row = replayed(study.population, assessment, 2020, 1)[-1]
    assert [row["year"], row["harvest"]] == pytest.approx([2020, shown], nan_ok=True)


def test_the_target_of_a_sum_is_not_laid_on_the_regions_that_it_had_then():
    rows = [(year, name, 14_000, 0) for year in range(2018, 2024) for name in "AB"]
    rows += [(year, "C", 14_000, 0) for year in range(2021, 2024)]
    areas = {"All": {"regions": dict.fromkeys("ABC", 10_000)}}
    advice = {"max_risk": 0.5, "guards": False, "target": {"All": 60_000, "A": 12_000}}
    population = later(rows, areas, advice=advice, decision="next-hunt")
    _, then = invented({"A": 14_000, "B": 14_000}, TWO)
    then = replace(then, members=(replace(then.members[0], population=population.until(2020)),))
    quotas = {row["name"]: row["quota"] for row in replayed(population, then, 2023, 1)}
    assert quotas == pytest.approx({"A": 14_000 - 13_600 / 1.2, "B": 2750}, abs=1)


def test_each_model_takes_its_own_females_off_a_hunt_that_was_pending():
    calendar = {"count_timing": "after-hunt", "decision": "hunt-after-next"}
    rows = [(year, "All", 14_000, 100 * (year - 2000)) for year in range(2018, 2023)]
    females = {"removals": "older-females", "harvest_composition": {"older_females": 0.4}}
    main, other = (later(rows, ONE, assumed_harvest=0, **calendar | more) for more in ({}, females))
    pending = decision_at(main, main.until(2020)).last_harvest(other.until(2020))
    assert (pending.total, pending.of(["older_females"])) == ([2100], [840])
