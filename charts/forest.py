"""Estimates with their intervals, one to a row."""

import math
from collections.abc import Collection, Mapping, Sequence
from functools import partial
from typing import TYPE_CHECKING, Any

import numpy as np

from core.estimate import Estimate
from core.wording import for_interval, level

from .plot import BLUE, VERMILION, Axis, Plot, Series, log_axis, shortened

if TYPE_CHECKING:
    from core.analyses.models import Comparison
    from core.analyses.models.counts import Counts, Size

_MAX_ROWS = 40
_LONGEST = 120


def forest(
    title: str,
    rows: Sequence[tuple[str, Estimate]],
    measure: str,
    *,
    log: bool = True,
    guide: float | None = 1,
    stressed: Collection[int] = (),
    indented: Collection[int] = (),
    counts: Mapping[str, Sequence[str]],
) -> Plot:
    """`stressed` rows are drawn as diamonds. A limit off the scale ends in an arrowhead.

    `counts` are columns by heading, with a cell for each row: `{"Cases/total": ["43/54"]}`.
    """
    if len(rows) > _MAX_ROWS:
        title, rows = f"{title} (first {_MAX_ROWS} of {len(rows):,})", rows[:_MAX_ROWS]
    interval = f"{level(rows[0][1].confidence)} CI"
    has_unit = measure.endswith(")")
    measure = f"{measure[:-1]}, {interval})" if has_unit else f"{measure} ({interval})"
    values = [x for _, one in rows for x in (one.value, one.lower, one.upper)]
    axis = log_axis(measure, values, guide) if log else _linear_axis(measure, values, guide)
    low, high = axis.limits or (0, 1)
    series, texts = [], {}
    for row, (label, one) in enumerate(rows):
        y, tint = float(-row), VERMILION if row in stressed else BLUE
        show = for_interval(one.lower, one.upper)
        texts[y] = show(one.value)
        if not math.isnan(one.lower):
            texts[y] += f" ({show(one.lower)} to {show(one.upper)})"
            series.append(Series("line", np.clip([one.lower, one.upper], low, high), [y, y], tint))
        if one.lower < low:
            series.append(Series("points", [low * 1.02], [y], tint, symbol="left"))
        if one.upper > high:
            series.append(Series("points", [high / 1.02], [y], tint, symbol="right"))
        if low <= one.value <= high:
            series.append(
                Series(
                    "points",
                    [one.value],
                    [y],
                    tint,
                    size=11 if row in stressed else 9,
                    symbol="diamond" if row in stressed else "square",
                    text=[f"{label}: {one.text()}"],
                )
            )
    labels = {float(-row): shortened(label, _LONGEST) for row, (label, _) in enumerate(rows)}
    y_axis = Axis(limits=(0.4 - len(rows), 0.6), ticks=labels, grid=False)
    height = 85 + (26 if len(rows) < 10 else 20) * len(rows)
    columns = {heading: cells[: len(rows)] for heading, cells in counts.items()}
    return Plot(
        title,
        series,
        axis,
        y_axis,
        height,
        texts,
        counts=columns,
        right_title=f"Estimate ({interval})",
        indented=[-row for row in indented],
    )


def fraction(some: float, of: float) -> str:
    """Unrounded.

    >>> fraction(32, 52407.0)
    '32/52,407'
    """
    return f"{some:,.12g}/{of:,.12g}"


def about(amount: float) -> float:
    """A computed amount, such as summed person-time, to four figures or a whole number.

    >>> about(52407.38), about(43.7512)
    (52407, 43.75)
    """
    return round(amount) if amount >= 1000 else float(f"{amount:.4g}")


def fourfold_counts(tables: Sequence[Sequence[float] | None], design: str) -> dict[str, list[str]]:
    """A forest's columns for tables of (a, b, c, d). A row with None stays blank.

    Cases over all would pass for a risk, so a case-control study has the exposed over all.
    """
    if design == "case_control":
        columns = {"Cases exposed/all": (0, 2), "Controls exposed/all": (1, 3)}
    else:
        columns = {"Exposed cases/all": (0, 1), "Unexposed cases/all": (2, 3)}
    return {
        heading: [fraction(about(x[some]), about(x[some] + x[rest])) if x else "" for x in tables]
        for heading, (some, rest) in columns.items()
    }


def _linear_axis(title: str, values: list[float], guide: float | None) -> Axis:
    shown = [v for v in (*values, guide) if v is not None and math.isfinite(v)] or [0]
    margin = 0.08 * (max(shown) - min(shown)) or 1
    return Axis(title, (min(shown) - margin, max(shown) + margin), guide=guide)


def crude_and_adjusted(comparison: "Comparison[Any]") -> Plot:
    counts = model_counts(comparison.counts)
    is_ratio = comparison.is_ratio
    draw = partial(forest, measure=comparison.measure, log=is_ratio, guide=float(is_ratio))
    if len(comparison.columns) == 1:
        return draw(
            "Crude estimates", [(x.label, x.estimate) for x in comparison.crude], counts=counts
        )
    rows = []
    for crude, adjusted in zip(comparison.crude, comparison.adjusted, strict=True):
        rows += [
            (f"{shortened(crude.label, _LONGEST - 10)}, crude", crude.estimate),
            ("adjusted", adjusted.estimate),
        ]
    spaced = {
        heading: [text for cell in cells for text in (cell, "")]
        for heading, cells in counts.items()
    }
    seconds = range(1, len(rows), 2)
    return draw("Crude beside adjusted", rows, stressed=seconds, indented=seconds, counts=spaced)


def model_counts(counts: Sequence["Counts"]) -> dict[str, list[str]]:
    """At each level and at its reference. A number's effect rests on all the rows."""
    first = counts[0].own
    heading = "Events/rows" if first.time is None else "Events/person-time"
    heading = "Rows" if math.isnan(first.events) else heading

    def cell(size: "Size | None") -> str:
        if size is None:
            return ""
        if math.isnan(size.events):
            return f"{size.rows:,}"
        return fraction(size.events, size.rows if size.time is None else about(size.time))

    columns = {
        heading: [cell(x.own) for x in counts],
        f"Reference {heading.lower()}": [cell(x.reference) for x in counts],
    }
    return {heading: cells for heading, cells in columns.items() if any(cells)}
