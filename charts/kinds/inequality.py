import math

import numpy as np

from core.analyses.base import Result
from core.analyses.columns import Columns
from core.analyses.inequality.options import Inequality
from core.analyses.inequality.words import unit_of
from core.rates.inequality import Gradient
from core.wording import capitalized, level, number

from ..plot import GREY, VERMILION, Axis, Plot, Series

_CURVE_POINTS = 1_000


def figures(result: Result[Inequality, Gradient]) -> dict[str, Plot]:
    found = result.details
    ranks, rates, rise = 100 * found.group_ranks, found.group_rates, found.slope_index.value
    slope = Plot(
        f"Slope index: {number(rise)}",
        [
            Series(
                "line",
                [0, 100],
                [found.mean - rise / 2, found.mean + rise / 2],
                VERMILION,
                "Fitted line",
            ),
            Series(
                "line",
                np.repeat(ranks, 3),
                [y for one in rates for y in (one.lower, one.upper, math.nan)],
            ),
            Series(
                "points",
                ranks,
                [one.value for one in rates],
                name=f"Groups, with {level(result.analysis.confidence)} CI",
                size=9,
                text=[one.text() for one in rates],
            ),
        ],
        Axis("Population, from least to most deprived (%)"),
        Axis(capitalized(unit_of(result.analysis, Columns(result.analysis.source).labels))),
    )
    if math.isnan(found.concentration_index.value):
        return {"inequality_slope": slope}
    people, burden = (100 * np.r_[x[:: 1 + len(x) // _CURVE_POINTS], x[-1]] for x in found.curve)
    curve = Plot(
        f"Concentration curve: index {number(found.concentration_index.value)}",
        [
            Series("line", [0, 100], [0, 100], GREY, "Equality", dashed=True),
            Series("line", people, burden, name="Observed"),
        ],
        Axis("Population, from most to least deprived (%)", (0, 100)),
        Axis("Share of the outcome (%)", (0, 100)),
    )
    return {"inequality_slope": slope, "concentration_curve": curve}
