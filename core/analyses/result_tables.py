"""A result's tables."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any

import pandas as pd

from ..estimate import Estimate
from ..significance import SIGNIFICANCE
from ..wording import level

Labelled = list[tuple[str, Estimate]]
_FURTHER_CLUSTERS = 10


@dataclass(frozen=True)
class Table:
    """Numbers are kept unrounded. A column named `p`, or starting with `p `, holds p-values.

    An estimate's column is followed by `Lower` and `Upper`, or by `X lower` and `X upper` where X
    is part of its name. In print the three share a cell, under the level that the title names.
    """

    name: str
    title: str
    frame: pd.DataFrame
    report_rows: int | None = None
    """How many of the first rows a report needs, where the rest say next to nothing."""
    headings: Mapping[str, str] = field(default_factory=dict, repr=False)
    """For readers, by the names of columns that are named for programs."""

    @property
    def for_readers(self) -> pd.DataFrame:
        return self.frame.rename(columns=self.headings) if self.headings else self.frame


def telling_clusters(p_values: Iterable[float | None]) -> int:
    """The significant ones, and a few more to show where the evidence ends."""
    return sum(p is not None and p <= SIGNIFICANCE for p in p_values) + _FURTHER_CLUSTERS


def holds_p_values(column: str) -> bool:
    return column == "p" or column.startswith("p ")


def table(name: str, title: str, columns: Iterable[str], rows: Iterable[Iterable[Any]]) -> Table:
    return Table(name, title, pd.DataFrame([list(row) for row in rows], columns=list(columns)))


def limits(estimate: Estimate) -> tuple[float, float, float]:
    return estimate.value, estimate.lower, estimate.upper


def with_limits(title: str, confidence: float) -> str:
    return f"{title}, with {level(confidence)} confidence limits"


def estimates_table(
    name: str, title: str, rows: Iterable[tuple[str, Estimate]], first: str = "Measure"
) -> Table:
    rows = list(rows)
    return table(
        name,
        with_limits(title, rows[0][1].confidence),
        (first, "Estimate", "Lower", "Upper", "Method"),
        ((label, *limits(e), f"{e.method}. {e.note}" if e.note else e.method) for label, e in rows),
    )
