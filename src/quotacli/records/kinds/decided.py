"""The quotas that the boards really decided, from wherever the scenario has them."""

from dataclasses import dataclass, field, replace
from pathlib import Path

import pandas as pd

from quotacli.common.feedback import SILENT, Feedback
from quotacli.common.remarks import Remark, remark_list
from quotacli.common.text import name_key
from quotacli.records.checks.idle_keys import idle_key_warnings
from quotacli.records.checks.ledger import reconcile
from quotacli.records.file.table import Source
from quotacli.records.kinds.decided_file import QUOTA, read_decided_file
from quotacli.records.kinds.population.counts import Counts
from quotacli.records.kinds.quota_areas import area_sums
from quotacli.records.kinds.quotas import Quotas, is_enough_for_models
from quotacli.scenario.decided_keys import quota_column
from quotacli.scenario.file_keys import numbered_key
from quotacli.scenario.population import Scenario

_KEYS = ["region", "year"]
_BY_AREA = ["area", "year", "count", "next_quota"]


@dataclass(frozen=True)
class DecidedQuotas:
    # `region, year, quota`, and a `quota_column` for each category, which is NaN if not split.
    frame: pd.DataFrame = field(default_factory=lambda: pd.DataFrame(columns=[*_KEYS, QUOTA]))
    # As `Quotas.frame`, but a count may be blank.
    by_area: pd.DataFrame = field(default_factory=lambda: pd.DataFrame(columns=_BY_AREA))
    sources: dict[str, Source] = field(default_factory=dict)
    warnings: tuple[Remark, ...] = ()
    # About values that cannot be right. They are among the warnings too.
    doubts: tuple[Remark, ...] = ()
    # What became of each file's rows.
    accounts: tuple[pd.DataFrame, ...] = ()

    def stated_in(self, scenario: Scenario) -> Scenario:
        """The scenario with each region's total as its `past_quotas`, where the cap looks."""
        totals = {
            year: dict(zip(rows["region"], rows[QUOTA], strict=True))
            for year, rows in self.frame.groupby("year")
        }
        advice = scenario.file.advice.model_copy(update={"past_quotas": totals})
        return replace(scenario, file=scenario.file.model_copy(update={"advice": advice}))

    def as_quota_data(self, counts: Counts) -> Quotas | None:
        """In place of a file of quotas, for the areas that have enough for the quota models."""
        frame = self.by_area.dropna().groupby("area").filter(is_enough_for_models)
        if frame.empty:
            return None
        return Quotas(
            frame.reset_index(drop=True),
            counts.sources["counts"],
            simulated=False,
            warnings=(),
            reconciliation=counts.reconciliation.iloc[:0],
            doubts=[],
            confirmed=counts.confirmed.iloc[:0],
        )


def read_decided(
    scenario: Scenario, counts: Counts, data_dir: Path | None, feedback: Feedback = SILENT
) -> DecidedQuotas:
    """`past_quotas` holds over the files, a later file over an earlier, and all over the column."""
    records = [(counts.sources["counts"].path.name, counts.detailed[0])]
    sources, warnings, doubts = {}, list[Remark](), list[Remark]()
    accounts = []
    for number, file in enumerate(scenario.file.data.decided):
        key = numbered_key("decided", number)
        table, rows, review = read_decided_file(scenario, key, file, data_dir, feedback)
        records.append((table.name, rows))
        sources[key] = table.source
        accounts.append(reconcile(table, {}))
        doubts += review.doubts
        warnings += [*table.remarks.lines(), *idle_key_warnings(scenario.document, table)]
    records.append(("`past_quotas`", _stated(scenario)))
    every = pd.concat([_tidied(rows, scenario).assign(source=name) for name, rows in records])
    frame = every.drop_duplicates(_KEYS, keep="last").sort_values(_KEYS, ignore_index=True)
    return DecidedQuotas(
        frame.drop(columns="source"),
        _by_area(frame, counts.frame, scenario),
        sources,
        (*warnings, *doubts, *_disagreements(every, frame)),
        tuple(doubts),
        tuple(accounts),
    )


def _stated(scenario: Scenario) -> pd.DataFrame:
    rows = []
    for year, amounts in scenario.file.advice.past_quotas.items():
        totals, splits = scenario.by_category(amounts)
        rows += [{"region": name, "year": year, QUOTA: total} for name, total in totals.items()]
        rows += [
            {"region": name, "year": year}
            | {quota_column(each): split.get(each, 0.0) for each in scenario.categories}
            for name, split in splits.items()
        ]
    return pd.DataFrame(rows, columns=None if rows else _KEYS)


def _tidied(rows: pd.DataFrame, scenario: Scenario) -> pd.DataFrame:
    """The rows whose total is known. A blank category leaves it unknown."""
    parts = [quota_column(name) for name in scenario.categories]
    spelt = {name_key(column): column for column in parts}
    rows = rows.rename(columns=lambda column: spelt.get(name_key(column), column))
    given = [column for column in parts if column in rows]
    rows = rows.reindex(columns=[*_KEYS, QUOTA, *parts])
    rows = rows.astype({"region": object, "year": int} | dict.fromkeys([QUOTA, *parts], float))
    rows[QUOTA] = rows[QUOTA].fillna(rows[given].sum(axis=1, min_count=max(len(given), 1)))
    return rows[rows["region"].isin(scenario.regions)].dropna(subset=QUOTA)


def _disagreements(every: pd.DataFrame, kept: pd.DataFrame) -> list[Remark]:
    both = every.merge(kept, on=_KEYS, suffixes=("", "_kept"))
    return [
        Remark(
            "The decided quotas in {first} differ from those in {second}, which are used: {cells}.",
            first=first,
            second=second,
            cells=remark_list(map("{} ({})".format, rows["region"], rows["year"])),
        )
        for (first, second), rows in both[both[QUOTA] != both[f"{QUOTA}_kept"]].groupby(
            ["source", "source_kept"]
        )
    ]


def _by_area(decided: pd.DataFrame, counts: pd.DataFrame, scenario: Scenario) -> pd.DataFrame:
    rows = []
    for area in sorted(scenario.areas, key=lambda area: area.name) if len(decided) else ():
        counted = area_sums(counts, area.regions, "count")
        rows += [
            (area.name, year - 1, counted.get(year - 1), quota)
            for year, quota in area_sums(decided, area.regions, QUOTA).items()
        ]
    return pd.DataFrame(rows, columns=_BY_AREA).astype({"count": float})
