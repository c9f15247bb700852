"""Estimates with intervals and p-values, as people read them."""

from typing import Any

import pandas as pd

from quotacli.report.output import cells


def p_value(value: float) -> str:
    return "" if pd.isna(value) else "<0.001" if value < 0.001 else f"{value:.3f}"


def ends(row: Any, interval: float, decimals: int, factor: float = 1) -> dict[str, str]:
    """The interval's cell, of a row that has `lower` and `upper`."""
    lower, upper = (cells.fixed(factor * end, decimals) for end in (row.lower, row.upper))
    return {cells.interval_heading(interval): cells.span(lower, upper)}
