"""Quotas by category, as people read them."""

from dataclasses import replace

import pandas as pd

from quotacli.population.sex_ratio import FEW_MALES
from quotacli.report.output import cells
from quotacli.report.output.result import Output, Table, View
from quotacli.report.output.units import in_reading_order
from quotacli.report.output.wording import Wording
from quotacli.scenario.population import Scenario

_UNIT = ["level", "name"]


def categories_view(scenario: Scenario, categories: pd.DataFrame, words: Wording) -> View:
    """One line for each unit, or for each of its candidates."""
    keys, lines = [*_UNIT, *({"candidate"} & {*categories})], []
    for _, rows in in_reading_order(scenario, categories).groupby(keys, sort=False):
        first, amounts = rows.iloc[0], rows["harvest" if "harvest" in rows else "quota"]
        herd = words.number(cells.fixed(first["sex_ratio"], 2)), words.percent(first["share_young"])
        lines.append(
            [words.label(first["level"], first["name"]), *map(cells.readable, amounts), *herd]
        )
    headings = [
        words("column.name"),
        *scenario.categories,
        words("column.sex_ratio"),
        words("column.young"),
    ]
    shown = pd.DataFrame(lines, columns=headings)
    shown.iloc[:, 0] = cells.without_repeats(shown.iloc[:, 0])
    return View(words("heading.categories"), shown)


def few_males(categories: pd.DataFrame, words: Wording) -> list[str]:
    rows = categories[(categories["level"] == "region") & (categories["sex_ratio"] < FEW_MALES)]
    names = [words.label("region", name) for name in dict.fromkeys(rows["name"])]
    return (
        [words("stop.few_males", names=words.listed(names, 4), females=round(1 / FEW_MALES))]
        if names
        else []
    )


def with_categories(output: Output, scenario: Scenario, by_candidate: list[pd.DataFrame]) -> Output:
    numbered = [each.assign(candidate=number) for number, each in enumerate(by_candidate, 1)]
    frame, words = (
        pd.concat(numbered, ignore_index=True).rename(columns={"quota": "harvest"}),
        Wording(),
    )
    table = Table("Candidates by category", frame, [categories_view(scenario, frame, words)])
    cautions = [*output.cautions, *few_males(frame, words)]
    return replace(output, tables=output.tables | {"categories": table}, cautions=cautions)
