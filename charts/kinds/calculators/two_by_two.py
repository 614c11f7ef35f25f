import numpy as np

from core.analyses.base import Result
from core.analyses.calculators.options import Fourfold
from core.analyses.calculators.two_by_two import FourfoldDetails
from core.wording import percent

from ...forest import forest, fourfold_counts
from ...plot import VERMILION, Axis, Plot, Series

_PALE = "#b9c0c7"
_GAP = 12


def figures(result: Result[Fourfold, FourfoldDetails]) -> dict[str, Plot]:
    rows = [
        (f"{label}, {one.method.split(', ')[-1].split(' (')[0]}", one)
        for label, one in result.details.ratios
    ]
    counts = fourfold_counts([result.details.table.cells] * len(rows), result.analysis.design)
    plot = forest("Ratios", rows, "Ratio", counts=counts)
    return {"forest_plot": plot, "icon_array": _icons(result.analysis)}


def _icons(table: Fourfold) -> Plot:
    """A hundred icons a group. In a case-control study the groups are the cases and controls."""
    a, b, c, d = table.a, table.b, table.c, table.d
    marked, groups = table.outcome or "outcome", {"Exposed": (a, b), "Unexposed": (c, d)}
    if table.design == "case_control":
        marked, groups = table.exposure or "exposure", {"Cases": (a, c), "Controls": (b, d)}
    place, series, ticks = np.arange(100), [], {}
    for index, (name, (some, others)) in enumerate(groups.items()):
        if some + others:
            share = some / (some + others)
            x, y, filled = place % 10 + _GAP * index, -(place // 10), place < round(100 * share)
            ticks[_GAP * index + 4.5] = f"{name}: {percent(share)}"
            series += [
                Series("points", x[filled], y[filled], VERMILION, size=10),
                Series("points", x[~filled], y[~filled], _PALE, size=7),
            ]
    x_axis = Axis(limits=(-1, _GAP + 10), ticks=ticks, grid=False)
    return Plot(f"Of 100 people, those with {marked}", series, x_axis, Axis(ticks={}), 215)
