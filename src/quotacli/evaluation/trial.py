"""The closed loop: count, set a quota, hunt, grow."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from quotacli.advice.hunters import Districts
from quotacli.common.arrays import Floats
from quotacli.evaluation.observer import Records, splitter
from quotacli.evaluation.settings import Conditions
from quotacli.evaluation.stock import Stock
from quotacli.evaluation.world import COUNTING, FILLING, World
from quotacli.population.judging import mean_with, past_figures
from quotacli.population.removals import Removals
from quotacli.scenario.data_files import COUNTS

# From what the manager knows to each region's quota: (path, region).
Decide = Callable[[Records], Floats]


@dataclass(frozen=True)
class TrialHistory:
    """Each hunt, and the true expected count that follows it: (year, path, region)."""

    quota: Floats
    harvest: Floats
    count: Floats
    # What objectives are held against.
    judged: Floats

    def split(self, cases: int) -> list["TrialHistory"]:
        parts = (np.split(part, cases, axis=1) for part in vars(self).values())
        return [TrialHistory(*each) for each in zip(*parts, strict=True)]

    def total(self, columns: list[int] | slice = slice(None)) -> "TrialHistory":
        """Summed over these regions: (year, path)."""
        # The last axis is short, so this is several times faster than `sum`.
        return TrialHistory(
            *(np.einsum("...c->...", part[..., columns]) for part in vars(self).values())
        )


def run_trial(
    world: World, decide: Decide, districts: Districts, *cases: Conditions
) -> TrialHistory:
    """Every rule and case meets the same years, so their differences are not luck.

    Several cases, which share their lag, run side by side in a world that is `repeated` for them.
    """
    shape, judged_on = (world.paths, len(world.columns)), world.population.scenario.file.judged_on
    stocks = [
        Stock(truth, cases[n * len(cases) // len(world.truths)], world.design)
        for n, truth in enumerate(world.truths)
    ]
    ends = np.cumsum([len(stock.state) for stock in stocks])[:-1]
    filled, split_of = _hunters(world, districts), splitter(world)
    counts, harvests = [np.broadcast_to(world.last_count, shape)], []
    observed: list[dict[str, Floats]] = [{}]
    figures = [
        each[:, world.columns] for each in past_figures(world.population, world.all_fitted[None])
    ]

    def count() -> tuple[Floats, Floats]:
        """Returns the year's expected count and judged figure."""
        rng = world.generator(COUNTING, len(counts))
        counted = np.concatenate([stock.count(rng) for stock in stocks])
        made = {COUNTS: counted} | {
            name: np.concatenate([stock.survey(name, rng) for stock in stocks])
            for name in world.schedules
            if name != COUNTS
        }
        is_due = {name: each.is_due(len(counts)) for name, each in world.schedules.items()}
        observed.append({name: np.where(is_due[name], made[name], np.nan) for name in made})
        counts.append(np.where(is_due[COUNTS], counted, counts[-1]))
        expected = np.concatenate([stock.expected for stock in stocks])
        figure = np.where(is_due[COUNTS], counted, expected) if judged_on.counted else expected
        judged = mean_with(figures, figure, judged_on.years)
        figures.append(figure)
        return expected, judged

    if world.lead:
        for stock in stocks:
            known = world.assessment.decision.last_harvest(stock.truth.population)
            stock.replay(known[world.columns])
        harvests.append(world.last_harvest.changed(lambda part: np.broadcast_to(part, shape)))
        count()

    history = TrialHistory(*np.empty((4, world.years, *shape)))
    for turn in range(world.years):
        # The data's own counts are known from the start, whatever the lag.
        years = max(len(counts) - cases[0].lag, 1)
        records = Records(counts[:years], harvests, observed[:years])
        quota, split = decide(records), split_of(records)
        splits = (
            [replace(split, shares=each) for each in np.split(split.shares, ends)]
            if split
            else [None] * len(stocks)
        )
        wanted = np.split(quota * filled(quota, turn), ends)
        lots = np.split(world.crash_lots(turn), ends)
        taken = [
            stock.hunt(own, stock.conditions.survival(turn, lot), its_split)
            for stock, own, lot, its_split in zip(stocks, wanted, lots, splits, strict=True)
        ]
        harvests.append(Removals.joined(taken))
        history.quota[turn], history.harvest[turn] = quota, harvests[-1].total
        history.count[turn], history.judged[turn] = count()
    return history


def _hunters(world: World, districts: Districts) -> Callable[[Floats, int], Floats]:
    """The share of each region's quota that is filled, in each year with a quota."""
    rng = world.generator(FILLING)
    fillings = [(columns, hunters.filling) for columns, hunters in districts]
    drawn = [
        (filling.coefficients(rng, world.paths), rng.standard_normal((world.years, world.paths)))
        for _, filling in fillings
    ]

    def filled(quota: Floats, turn: int) -> Floats:
        shares = np.empty_like(quota)
        for (columns, filling), (curves, deviations) in zip(fillings, drawn, strict=True):
            total = quota[:, columns].sum(axis=1)
            shares[:, columns] = filling.share(total, curves, deviations[turn])[:, None]
        return shares

    return filled
