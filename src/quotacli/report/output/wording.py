"""The sentences of the advice and its checklist, in each language of the report."""

import math
import re
import string
from collections.abc import Iterable
from numbers import Integral
from typing import Any

import pandas as pd
from babel import Locale
from babel.lists import format_list
from babel.numbers import format_decimal, get_decimal_symbol

from quotacli.common.remarks import Remark
from quotacli.diagnostics.diagnosis import Finding, depletion
from quotacli.population.decision import Decision
from quotacli.population.model import Population
from quotacli.population.surveys.schedule import schedules
from quotacli.report.output import cells
from quotacli.report.output.cells import unit_label
from quotacli.report.output.translations import LOCALES, phrase, translated
from quotacli.scenario.data_files import COUNTS
from quotacli.scenario.population import Scenario

LANGUAGES = tuple(LOCALES)
# The fractions that people say. The nearest is never more than 0.05 away.
_ODDS = (
    *((1, whole) for whole in (100, 50, 30, 20, 15, 10, 8, 7, 6, 5, 4, 3)),
    *((3, 10), (2, 5), (1, 2), (3, 5), (2, 3), (3, 4), (4, 5), (9, 10), (19, 20), (99, 100)),
)
# Values of phrases that are years, and so have no thousands.
_YEARS = ("year", "census", "first", "last", "counted")


def _whole_percent(share: float) -> int:
    """Halves go up, as in the explorer's script."""
    return math.floor(100 * share + 0.5)


class Wording:
    def __init__(self, language: str = "en") -> None:
        self.language, self.locale = language, Locale.parse(LOCALES[language])

    def __call__(self, key: str, **values: Any) -> str:
        amounts = {
            name: self.grouped(str(value))
            for name, value in values.items()
            if isinstance(value, Integral) and name not in _YEARS
        }
        return phrase(key, self.language).format(**values | amounts)

    @property
    def tag(self) -> str:
        """The locale as browsers name it."""
        return str(self.locale).replace("_", "-")

    def number(self, text: str) -> str:
        """The text with the language's decimal mark. Its digits stay as they were chosen."""
        return text.replace(".", get_decimal_symbol(self.locale))

    @property
    def least_grouped(self) -> int:
        """The fewest digits at which thousands are set apart."""
        return 5 if self.language == "en" else 4

    def grouped(self, text: str) -> str:
        """The text as `number` gives it, with thousands set apart."""
        return re.sub(
            rf"(?<![\d.,])\d{{{self.least_grouped},}}",
            lambda found: format_decimal(int(found.group()), locale=self.locale),
            self.number(text),
        )

    def signed(self, change: float) -> str:
        if pd.isna(change):
            return ""
        sign = "+" if change > 0 else "−" if change < 0 else ""
        return sign + self.grouped(cells.readable(abs(change)))

    def count(self, scenario: Scenario, count: float) -> str:
        """An estimate is given in whole animals. A small tally keeps the groups that are shared."""
        file = scenario.file
        is_estimate = file.observation != "poisson" and not file.data.counts.columns.effort
        is_whole = count >= (10 if is_estimate else 100)
        return self.grouped(f"{math.floor(count + 0.5)}" if is_whole else cells.readable(count))

    def percentage(self, digits: str) -> str:
        """The digits with the per cent sign where the language has it."""
        pattern = self.locale.percent_formats[None]
        return f"{pattern.prefix[0]}{self.number(digits)}{pattern.suffix[0]}"

    def odds(self, probability: float) -> str:
        """The probability in words such as "about 1 in 5".

        The words follow the percentage that stands beside them.
        """
        if not 0.005 <= probability < 0.995:
            return self("odds.least" if probability < 0.5 else "odds.most")
        shown = _whole_percent(probability)
        part, whole = min(
            _ODDS,
            key=lambda odds: [
                abs(100 * odds[0] / odds[1] - to) for to in (shown, 100 * probability)
            ],
        )
        return self("odds.about", part=part, whole=whole)

    def listed(self, texts: Iterable[str], most: int = 12) -> str:
        """The texts as one list, such as "A, B and C"."""
        items = list(texts)
        if len(items) > most + 1:
            items[most:] = [self("list.more", count=len(items) - most)]
        return format_list(items, locale=self.locale)

    def percent(self, share: float, exact: bool = False) -> str:
        """A simulated probability is never shown as certain. A stated one is `exact`."""
        if pd.isna(share):
            return ""
        rounded = "<1" if share < 0.005 else ">99" if share >= 0.995 else str(_whole_percent(share))
        return self.percentage(f"{100 * share:.4g}" if exact else rounded)

    def risk(self, risk: float, limit: float) -> str:
        """The percentage with the decimals that show on which side of its `limit` it lies."""
        if pd.isna(risk) or pd.isna(limit) or (risk < 0.005 and limit >= 0.01):
            return self.percent(risk)
        if risk >= 0.995 and limit <= 0.99:
            return self.percent(risk)
        for decimals in range(cells.MOST_DECIMALS):
            shown = _whole_percent(risk * 10**decimals) / 10**decimals
            if 0 < shown < 100 and (shown > round(100 * limit, 9)) == (risk > limit):
                return self.percentage(f"{shown:.{decimals}f}")
        return self.percent(risk)

    def label(self, level: str, name: str) -> str:
        return unit_label(level, name, self("region"))

    def remark(self, remark: Remark) -> str:
        """Users' own text in it stays as it is."""
        template = translated(remark.template, self.language)
        parts = []
        for text, name, layout, _ in string.Formatter().parse(template):
            value = remark.values[name] if name else ""
            if isinstance(value, Remark):
                value = self.remark(value)
            elif not isinstance(value, str):
                # A year has no layout.
                is_amount = layout and self.language != "en"
                value = (self.grouped if is_amount else self.number)(format(value, layout or ""))
            parts += [text, value]
        return "".join(parts)

    def depletion(self, population: Population) -> list[str]:
        """The checklist's warning, for wherever a forecast is read without the checklist."""
        finding = depletion(population)
        return [self.finding(finding)] if finding.status != "pass" else []

    def decision(self, scenario: Scenario, decision: Decision) -> str:
        """Which hunt is decided, and which count judges it."""
        year, census, judged_on = decision.hunt_year, decision.judged_year, scenario.file.judged_on
        keys = ["which_after" if decision.calendar.counts_after_hunt else "which"]
        if judged_on.years > 1:
            keys.append("counted_mean" if judged_on.counted else "mean")
        elif judged_on.counted:
            keys.append("counted")
        if decision.replaced:
            keys.append("replaced")
        first, harvest = (
            census + 1 - judged_on.years,
            self.grouped(cells.exactly(decision.replaced)),
        )
        return " ".join(
            self(f"decision.{key}", year=year, census=census, first=first, harvest=harvest)
            for key in keys
        )

    def monitoring(self, population: Population, long_run: pd.DataFrame | None = None) -> list[str]:
        """How a trial observes its futures."""
        made = [
            self(
                "long_run.yearly" if years == "1" else "long_run.every",
                name=self("long_run.counts") if name == COUNTS else name,
                years=years,
            )
            for name, schedule in schedules(population).items()
            if (years := "/".join(map(str, sorted({*schedule.interval} - {0}))))
        ]
        said = [self("long_run.monitoring", surveys=self.listed(made))]
        if long_run is not None and "count_error" in long_run:
            error = long_run.query("level == 'region'")["count_error"].median()
            said += [self("long_run.error", error=self.percent(error))] if pd.notna(error) else []
        return [" ".join(said)]

    def mixture(self, weights: dict[str, float]) -> list[str]:
        """Nothing for one model."""
        each = ", ".join(f"{name} {self.percent(weight)}" for name, weight in weights.items())
        return [self("lead.mixture", models=each)] if len(weights) > 1 else []

    def finding(self, finding: Finding) -> str:
        decimals = {"r_hat": 3, "ess": 0, "correlation": 2}
        details = {
            key: self.grouped(cells.fixed(value, decimals[key])) if key in decimals else value
            for key, value in finding.details.items()
        }
        if "names" in details:
            level = (
                "" if finding.check in ("priors", "quota_models", "surveys", "size") else "region"
            )
            details["names"] = ", ".join(self.label(level, name) for name in details["names"])
        return self(f"check.{finding.check}.{finding.status}", **details)
