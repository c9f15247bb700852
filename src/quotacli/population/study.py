"""A scenario with all of its data, read and checked together."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

import pandas as pd

from quotacli import __version__
from quotacli.common.errors import InputError, noting
from quotacli.common.feedback import SILENT, Feedback
from quotacli.common.hashing import sha256
from quotacli.common.remarks import Remark
from quotacli.common.text import listed, name_key, printable, quoted
from quotacli.population.decision import Decision
from quotacli.population.idle_settings import idle_setting_warnings
from quotacli.population.last_row import read_population
from quotacli.population.model import Population
from quotacli.population.registry import MODELS
from quotacli.population.survey_tables import unfitted_figures
from quotacli.records.checks.left_out import values_left_out
from quotacli.records.file.table import Source
from quotacli.records.kinds.decided import DecidedQuotas, read_decided
from quotacli.records.kinds.population.counts import Counts
from quotacli.records.kinds.quota_areas import scale_warnings
from quotacli.records.kinds.quotas import Quotas, read_quotas
from quotacli.scenario.alternatives import alternatives_of
from quotacli.scenario.population import OTHER_KINDS, Scenario, examine_scenario, scenario_of
from quotacli.scenario.settings import Frames, Settings, read_changed


@dataclass(frozen=True, repr=False)
class Study:
    scenario: Scenario
    counts: Counts
    quotas: Quotas | None
    population: Population
    decision: Decision
    # Further models of the same data.
    alternatives: tuple[Population, ...] = ()
    decided: DecidedQuotas = field(default_factory=DecidedQuotas)

    def __repr__(self) -> str:
        """With the warnings, which a caller of `api.load` would otherwise never see."""
        years = self.population.series.years
        lines = [
            f"Study of {quoted(self.scenario.title)}: the {self.scenario.file.model} model, "
            f"{years[0]}-{years[-1]}, for {listed(self.scenario.regions)}.",
            *self.counts.assumptions,
            *(f"Warning: {warning}" for warning in self.warnings),
        ]
        return printable("\n".join(lines))

    @property
    def populations(self) -> list[Population]:
        """One for each model, the main one first."""
        return [self.population, *self.alternatives]

    @property
    def doubts(self) -> list[str]:
        """About values that cannot be right, and that the advice would rest on."""
        uses_quotas = self.quotas and self.scenario.file.advice.filling == "fitted"
        of_quotas = self.quotas.doubts if self.quotas and uses_quotas else ()
        return [*self.counts.doubts, *self.decided.doubts, *of_quotas]

    @property
    def confirmed(self) -> pd.DataFrame:
        if not self.quotas or self.quotas.confirmed.empty:
            return self.counts.confirmed
        return pd.concat([self.counts.confirmed, self.quotas.confirmed], ignore_index=True)

    @property
    def accounts(self) -> list[pd.DataFrame]:
        """The reconciliations of all files."""
        of_quotas = [self.quotas.reconciliation] if self.quotas else []
        return [self.counts.reconciliation, *of_quotas, *self.decided.accounts]

    @property
    def left_out(self) -> pd.DataFrame:
        """Every value that `where` left out of a file, with its rows and animals."""
        return values_left_out(pd.concat(self.accounts))

    @property
    def made_up(self) -> pd.DataFrame:
        """The rows whose harvest, or its females, was assumed or filled in."""
        frame = self.counts.frame
        return frame[~frame["harvest_source"].isin(("recorded", "unused"))]

    @property
    def sources(self) -> dict[str, Source]:
        """The data files, by their key under `data`."""
        quotas = self.quotas if self.scenario.file.data.quotas else None
        sources = self.counts.sources | ({"quotas": quotas.source} if quotas else {})
        return sources | self.decided.sources

    @property
    def past_decisions(self) -> pd.DataFrame:
        """As `Quotas.frame`. Without a file of quotas, it has the years without a count too."""
        quotas = self.quotas if self.scenario.file.data.quotas else None
        return quotas.frame if quotas else self.decided.by_area

    @property
    def ended_regions(self) -> list[str]:
        reached = self.population.series.covered[-1]
        return [name for name, on in zip(self.scenario.regions, reached, strict=True) if not on]

    @property
    def warnings(self) -> list[str]:
        return list(map(str, self.remarks))

    @property
    def remarks(self) -> list[Remark]:
        warnings = [*self.counts.warnings, *self.population.notes, *self._doubtful_settings()]
        warnings += unfitted_figures(self.scenario, self.counts.detailed[0], self.population.series)
        warnings += [*idle_setting_warnings(self.population), *self.decided.warnings]
        if self.quotas:
            warnings += self.quotas.warnings
            warnings += scale_warnings(self.quotas, self.counts.frame, self.scenario.units)
        return warnings

    def _doubtful_settings(self) -> Iterator[Remark]:
        file, document = self.scenario.file, self.scenario.document
        years = self.population.series.years
        if file.method_change is not None and not years[0] < file.method_change <= years[-1]:
            yield document.remark(
                ("method_change",),
                Remark(
                    "the counts of {first}-{last} are all on one side of {year}, so they cannot "
                    "tell the method's effect. Check the year.",
                    first=years[0],
                    last=years[-1],
                    year=file.method_change,
                ),
            )
        if file.reindeer and (stated := file.reindeer.coefficient) and stated.mean > 0:
            yield document.remark(
                ("reindeer", "coefficient"),
                Remark(
                    "says that predators raise the harvest. For a loss, write -{mean}.",
                    mean=f"{stated.mean:g}",
                ),
            )

    def why_no_forecast(self) -> str:
        return (
            f"The rows of {listed(self.ended_regions)} end before {self.population.last_year}, so "
            "the harvest since is unknown. There is no forecast for them, nor for any sum that "
            "holds them. Add their rows (counts may be blank), or set `missing_harvest`. If a "
            "region was split or merged, say so under `region_changes`."
        )

    def provenance(self) -> dict[str, Any]:
        document = self.scenario.document
        return {
            "quotacli": __version__,
            "scenario": {"file": document.path.name, "sha256": sha256(document.content)},
            "data": {
                key: {"file": source.path.name, "sha256": sha256(source.content)}
                for key, source in self.sources.items()
            },
        }


def _examined(
    path: Path, settings: Settings | None, data: Frames | None
) -> tuple[Scenario, list[str]]:
    document = read_changed(path, settings, data)
    if name_key(str(document.value.get("model"))) in OTHER_KINDS:
        examine_scenario(path, MODELS)  # which refuses it, and names the command for its kind
    return scenario_of(document, MODELS)


def load_changed_scenario(path: Path, settings: Settings | None, data: Frames | None) -> Scenario:
    """The scenario of `load_study`, without its data."""
    scenario, problems = _examined(path, settings, data)
    if problems:
        raise InputError(problems)
    return scenario


def load_study(
    path: Path,
    data_dir: Path | None = None,
    *,
    assumed_harvest: float | dict[str, float] | None = None,
    decision: str | None = None,
    with_quotas: bool = True,
    settings: Settings | None = None,
    data: Frames | None = None,
    feedback: Feedback = SILENT,
) -> Study:
    """An `InputError` lists the mistakes of the scenario and of every file at once."""
    scenario, problems = _examined(path, settings, data)
    if decision:
        scenario = scenario.deciding(decision)
    others, assumed = [], {}
    if not problems:
        with noting(problems):
            others = alternatives_of(scenario, MODELS)
    stated = scenario.file.assumed_harvest if assumed_harvest is None else assumed_harvest
    try:
        assumed = {} if stated is None else scenario.by_region(stated)
    except ValueError as error:
        # The scenario's own is among the problems already.
        problems += [] if assumed_harvest is None else [f"--assume-harvest: {error}"]
    with noting(problems):
        counts, population, decided = read_population(scenario, data_dir, assumed, feedback)
        # Each model reads the files itself, since it has its own needs of the females shot.
        alternatives = [
            read_population(other.deciding(scenario.decision), data_dir, assumed, SILENT)[1]
            for other in others
        ]
    with noting(problems):
        quotas = read_quotas(scenario, data_dir, feedback) if with_quotas else None
    if problems:
        raise InputError(problems)
    record = read_decided(population.scenario, counts, data_dir, feedback)
    population = replace(population, scenario=record.stated_in(population.scenario))
    if with_quotas and not quotas:
        quotas = record.as_quota_data(counts)
    if quotas and quotas.simulated:
        population, *alternatives = (
            replace(each, simulated=True) for each in (population, *alternatives)
        )
    return Study(
        population.scenario, counts, quotas, population, decided, tuple(alternatives), record
    )
