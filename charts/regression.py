"""The figures of a regression: its effects, each spline's curve, and two columns together."""

from dataclasses import replace
from typing import Any

import numpy as np

from core.analyses.models import Comparison
from core.analyses.models.counts import Counts
from core.analyses.models.curves import Curve
from core.analyses.models.joint import Joint
from core.analyses.models.units import written
from core.estimate import undefined
from core.wording import level, listing, number, p_value

from .forest import crude_and_adjusted, forest, model_counts
from .plot import GREY, Axis, Plot, Series, log_axis, shortened

_WIDEST_BAND = 30
"""How many times beyond the curve's own ratios the axis follows the band."""


def model_figures(comparison: Comparison[Any], name: str) -> dict[str, Plot]:
    """A curve comes first if it is that of the exposure."""
    found = {name: (_within_levels if comparison.joint else crude_and_adjusted)(comparison)}
    for key, curve in comparison.named_curves().items():
        plot = {key: _curve(curve, comparison.measure, comparison.is_ratio)}
        found = plot | found if curve.column == comparison.columns[0] else found | plot
    if comparison.joint and comparison.joint.cells:
        found["joint_effects"] = _joint(comparison.joint, comparison.is_ratio)
    return found


def _within_levels(comparison: Comparison[Any]) -> Plot:
    """An effect's name is a heading over its levels: on one line, neither could be read."""
    cells = model_counts(comparison.counts)
    blank = undefined("", comparison.crude[0].estimate.confidence)
    rows, places, heading = [], list[int | None](), None
    for place, contrast in enumerate(comparison.contrasts):
        if contrast.where and contrast.exposure != heading:
            heading = contrast.exposure
            rows.append((heading, blank))
            places.append(None)
        label = f"where {contrast.where}" if contrast.where else contrast.exposure
        rows.append((label, comparison.adjusted[place].estimate))
        places.append(place)
    plot = forest(
        f"{'Adjusted effects' if len(comparison.columns) > 1 else 'Effects'} within levels",
        rows,
        comparison.measure,
        log=comparison.is_ratio,
        guide=float(comparison.is_ratio),
        indented=[
            row for row, i in enumerate(places) if i is not None and comparison.contrasts[i].where
        ],
        counts={name: ["" if i is None else x[i] for i in places] for name, x in cells.items()},
    )
    texts = zip((plot.right_ticks or {}).items(), places, strict=False)
    return replace(plot, right_ticks={y: "" if i is None else text for (y, text), i in texts})


def _curve(curve: Curve, measure: str, is_ratio: bool) -> Plot:
    x, estimates = list(curve.drawn), list(curve.drawn.values())
    values, lower, upper = np.array([(one.value, one.lower, one.upper) for one in estimates]).T
    title = f"{measure} ({level(estimates[0].confidence)} CI)"
    axis = Axis(title, guide=0)
    if is_ratio:
        reach = values.min() / _WIDEST_BAND, values.max() * _WIDEST_BAND
        axis = log_axis(title, np.clip([lower.min(), upper.max()], *reach), 1)
        values, lower, upper = np.clip([values, lower, upper], *(axis.limits or reach))
    hovered = [f"{number(place)}: {one.text()}" for place, one in curve.drawn.items()]
    reference = f"Reference: {written(curve.reference)}"
    return Plot(
        f"{shortened(curve.column)} as a spline: {p_value(curve.non_linearity.p)} for "
        "non-linearity",
        [
            Series("band", x, lower, upper=upper),
            Series("line", x, values, text=hovered),
            Series("points", [curve.reference], [float(is_ratio)], GREY, reference, size=8),
        ],
        Axis(shortened(curve.column), (x[0], x[-1]), grid=False),
        axis,
        320,
    )


def _levels(joint: Joint, name: str) -> list[str]:
    """Each cell's value of one column. Words stand alone; a code or a yes needs the name."""
    values = [written(cell.setting[name]) for cell in joint.cells]
    are_words = all(x[:1].isalpha() and len(x) > len("yes") for x in values)
    return values if are_words else [f"{name} = {x}" for x in values]


def _joint(joint: Joint, is_ratio: bool) -> Plot:
    first, *others = joint.cells
    certain = replace(first.estimate, lower=np.nan, upper=np.nan)
    names = [
        ", ".join(parts) for parts in zip(*(_levels(joint, x) for x in joint.pair), strict=True)
    ]
    names[0] += " (reference)"
    rows = list(zip(names, [certain, *(cell.estimate for cell in others)], strict=True))
    return forest(
        f"{listing(map(shortened, joint.pair))} together",
        rows,
        joint.measure,
        log=is_ratio,
        guide=float(is_ratio),
        counts=model_counts([Counts(cell.rests_on) for cell in joint.cells]),
    )
