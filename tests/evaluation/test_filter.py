"""The manager's filter against a textbook Kalman filter, and its outlook against simulation."""

import numpy as np
import pytest

from quotacli.advice.outlook import Limit
from quotacli.advice.risk import Risk
from quotacli.evaluation.observer import Observer, Records
from quotacli.evaluation.units import whole_of
from quotacli.evaluation.world import build_worlds
from quotacli.population.futures import Futures
from quotacli.population.paths import Quota
from quotacli.population.removals import Removals
from support.invented import invented

AREAS = {"All": {"regions": ["A", "B", "C"]}}
SIZES = {"A": 400, "B": 250, "C": 150}
DRAWS = 2000


def world_of(assessment):
    return build_worlds(assessment, [whole_of(assessment.population.scenario)], 100, 2, 1)[0]


def uncertain(rng, median, sd):
    return rng.lognormal(np.log(median), sd, DRAWS)


def test_it_equals_the_kalman_filter_of_regions_that_share_their_growth():
    rng = np.random.default_rng(1)
    animals = {name: uncertain(rng, 1000 * size, 0.1) for name, size in SIZES.items()}
    _, assessment = invented(
        animals,
        AREAS,
        draws=DRAWS,
        growth_rate=uncertain(rng, 1.1, 0.08),
        process_sd=0.1,
        observation_sd=0.15,
    )
    (kalman,) = world_of(assessment).filters
    mean_model, estimate = kalman.mean_model, kalman.prior

    # The state is the three log levels, then the log growth rate.
    slope, shared = estimate.level_slope[0], estimate.area_variance[0, 0]
    assert shared == pytest.approx(0.08**2, rel=0.1)
    assert mean_model.process_variance == pytest.approx(0.1**2, rel=0.03)
    growth = np.log(assessment.fits[0].draws("growth_rate").mean())
    mean = np.append(
        np.log(mean_model.count(estimate.state)[0]), growth + estimate.growth[0].mean()
    )
    loading = np.append(slope, 1)
    variance = np.diag([*estimate.level_variance[0], 0]) + shared * np.outer(loading, loading)
    step, detection_rate = np.eye(4) + np.outer([1, 1, 1, 0], [0, 0, 0, 1]), np.eye(4)[:3]
    for year in range(1, 9):
        counts = 1000 * np.array([*SIZES.values()]) * 1.25**year * rng.lognormal(0, 0.15, 3)
        mean = step @ mean
        variance = step @ variance @ step.T + np.diag([*mean_model.process_variance, 0])
        gain = (
            variance
            @ detection_rate.T
            @ np.linalg.inv(detection_rate @ variance @ detection_rate.T + 0.15**2 * np.eye(3))
        )
        mean, variance = (
            mean + gain @ (np.log(counts) - detection_rate @ mean),
            variance - gain @ detection_rate @ variance,
        )
        estimate = kalman.advanced(estimate, Removals.none())
        estimate = kalman.updated(estimate, counts[None])
        assert np.log(mean_model.count(estimate.state)[0]) == pytest.approx(mean[:3], abs=1e-5)
        assert growth + estimate.growth[0] == pytest.approx(mean[3], abs=1e-5)
        assert estimate.whole_variance[0] == pytest.approx(np.diag(variance)[:3], rel=1e-4)
        assert estimate.area_variance[0] == pytest.approx(variance[3, 3], rel=1e-4)
    assert mean[3] == pytest.approx(np.log(1.25), abs=0.03)


def test_one_region_learns_its_own_growth_as_the_kalman_filter_does():
    rng = np.random.default_rng(2)
    growth = uncertain(rng, 1.1, 0.08)
    animals = {"All": 1e6 * uncertain(rng, 1, 0.1) * growth**0.7}
    _, assessment = invented(
        animals, {"All": {}}, draws=DRAWS, growth_rate=growth, process_sd=0.1, observation_sd=0.15
    )
    (kalman,) = world_of(assessment).filters
    estimate, logs = kalman.prior, np.log([animals["All"], growth])
    mean, variance, step = logs.mean(axis=1), np.cov(logs), np.array([[1, 1], [0, 1]])
    for year in range(1, 9):
        count = 1e6 * 0.9**year
        mean, variance = step @ mean, step @ variance @ step.T + np.diag([0.1**2, 0])
        gain = variance[:, 0] / (variance[0, 0] + 0.15**2)
        mean, variance = (
            mean + gain * (np.log(count) - mean[0]),
            variance - np.outer(gain, variance[0]),
        )
        estimate = kalman.advanced(estimate, Removals.none())
        estimate = kalman.updated(estimate, np.array([[count]]))
        assert np.log(growth.mean()) + estimate.growth[0, 0] == pytest.approx(mean[1], abs=0.002)
        assert estimate.growth_variance[0, 0] == pytest.approx(variance[1, 1], rel=0.03)
        assert estimate.covariance[0, 0] == pytest.approx(variance[0, 1], rel=0.03)


@pytest.mark.parametrize("count", [0, 1, 4, 12])
def test_a_small_poisson_count_moves_it_as_the_exact_posterior_moves(count):
    animals = {"All": uncertain(np.random.default_rng(3), 5, 0.4)}
    _, assessment = invented(
        animals, {"All": {}}, draws=DRAWS, observation_sd=None, scenario={"observation": "poisson"}
    )
    (kalman,) = world_of(assessment).filters
    estimate = kalman.updated(kalman.prior, np.array([[count]]))
    logs = np.log(animals["All"])
    grid = logs.mean() + logs.std() * np.linspace(-6, 6, 2001)
    weights = np.exp(count * grid - np.exp(grid) - (grid - logs.mean()) ** 2 / logs.var() / 2)
    mean = np.average(grid, weights=weights)
    assert np.log(estimate.state[0, 0, 0]) == pytest.approx(mean, abs=0.004)
    exact = np.average((grid - mean) ** 2, weights=weights)
    assert estimate.level_variance[0, 0] == pytest.approx(exact, rel=0.04)


@pytest.mark.parametrize("hunts", [2, 4])
def test_its_outlook_keeps_the_lower_tail_through_years_without_a_count(hunts):
    """With no new count, a refit is the old posterior, so its paths give the true risk."""
    animals = {"All": uncertain(np.random.default_rng(5), 1000, 0.15)}
    _, assessment = invented(animals, {"All": {}}, draws=DRAWS, process_sd=0.25)
    world, quota = world_of(assessment), np.array([[170.0]])
    *_, last = Futures(assessment, 1).under(Quota(quota[0]), hunts + 1)
    uncounted = [{"counts": np.array([[np.nan]])}] * (hunts + 1)
    records = Records(
        [world.last_count[None]] * (hunts + 1), [Removals.hunt(quota, {})] * hunts, uncounted
    )
    limits = [Limit(None, (0,), np.quantile(last.expected_count, at), 0.5) for at in (0.1, 0.3)]
    risks = Observer(world).outlook(records).of(np.array([0])).risks(limits, quota)
    assert risks[0] == pytest.approx([0.1, 0.3], abs=0.035)


FEMALES = {"removals": "older-females", "harvest_composition": {"older_females": 0.9}}


@pytest.mark.heavy
@pytest.mark.parametrize("decision", ["next-hunt", "hunt-after-next"])
@pytest.mark.parametrize(
    ("scenario", "values"),
    [
        ({}, {}),
        ({}, {"year_sd": 0.1, "density_dependence": 0.3, "dispersal": 0.2}),
        (FEMALES, {}),
        ({"judged_on": {"counted": True}}, {}),
        ({"judged_on": {"years": 3}}, {}),
        (
            {"judged_on": {"counted": True, "years": 2}, "observation": "poisson"},
            {"observation_sd": None},
        ),
        ({"count_timing": "after-hunt", "decision": "next-hunt"}, {}),
    ],
)
def test_its_outlook_is_that_of_the_posteriors_paths(decision, scenario, values):
    rng = np.random.default_rng(4)
    _, assessment = invented(
        {name: uncertain(rng, size, 0.1) for name, size in SIZES.items()},
        AREAS,
        draws=DRAWS,
        harvest=25,
        scenario={"decision": decision} | scenario,
        **{"growth_rate": uncertain(rng, 1.2, 0.03), "process_sd": 0.15, "observation_sd": 0.2}
        | values,
    )
    world, simulated = world_of(assessment), Risk(Futures(assessment, 1))
    records = Records([world.last_count[None]], [world.last_harvest] * world.lead)
    outlook = Observer(world).outlook(records).of(np.array([0]))
    sums, quotas = [(0,), (2,), (0, 1, 2)], np.array([[90.0, 40, 20]])
    for amounts in (None, quotas):
        expected = simulated.medians(sums, amounts)
        assert outlook.medians(sums, amounts) == pytest.approx(expected, rel=0.01)
    assert outlook.carry_over()[0] == pytest.approx(simulated.carry_over()[0], abs=0.02)
    for share in (0.1, 0.5):
        levels = [
            np.quantile(simulated.counts(each, quotas[0], judged=True), share) for each in sums
        ]
        limits = [
            Limit(None, *each, 0.5) for each in zip(sums * 2, levels + [None] * 3, strict=True)
        ]
        assert outlook.risks(limits, quotas) == pytest.approx(
            simulated.risks(limits, quotas), abs=0.035
        )
