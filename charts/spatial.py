"""The plots that go with a disease map."""

import numpy as np

from core.analyses.disease_map.details import MapDetails
from core.errors import Floats
from core.spatial.gini import GiniCurve
from core.spatial.scan import ScanResult
from core.spatial.smoothing import funnel_limit
from core.wording import number

from .maps.layers import LOCAL_LABELS, PALE
from .plot import BLUE, GREY, VERMILION, Axis, Plot, Series, count_axis, log_axis


def monte_carlo(scan: ScanResult, statistic: str) -> Plot:
    null = np.array(scan.null_llrs)
    null = null[np.isfinite(null)]
    # Fewer bars where the observed value is far out, or they would be hairlines.
    span = np.ptp([*null, *(best.statistic for best in scan.clusters[:1]), 0])
    share = np.ptp(null) / span if null.size and 0 < span < np.inf else 1
    counts, edges = np.histogram(null, bins=int(np.clip(80 * share, 1, 30)))
    width = float(edges[1] - edges[0])
    series = [Series("bars", edges[:-1] + width / 2, counts, GREY, "Random maps", size=width)]
    for best in scan.clusters[:1]:
        name = f"Observed: {number(best.statistic)}"
        series.append(
            Series("line", [best.statistic] * 2, [0, counts.max()], VERMILION, name, size=3)
        )
    x_axis = Axis(f"Largest {statistic[0].lower()}{statistic[1:]}", grid=False)
    return Plot(
        "The strongest cluster against chance",
        series,
        x_axis,
        count_axis("Maps", counts.max()),
        250,
    )


def gini(curve: GiniCurve) -> Plot:
    x, y = 100 * np.array(curve.fractions), curve.coefficients
    x_axis = Axis("Largest reported size (% of the whole map)", guide=100 * curve.best_fraction)
    series = [Series("line", x, y), Series("points", x, y, text=list(map(number, y)))]
    return Plot("Gini coefficient by size limit", series, x_axis, Axis("Gini coefficient"), 250)


def moran_scatter(details: MapDetails) -> Plot:
    local = details.local
    assert local is not None
    labels, names, series = np.array(local.label), np.array(details.regions.names), []
    for label, (tint, words) in reversed(LOCAL_LABELS.items()):
        if (chosen := labels == label).any():
            x, y = local.standardized[chosen], local.lag[chosen]
            shade = GREY if tint == PALE else tint
            series.append(
                Series("points", x, y, shade, words, _dot(len(names)), text=list(names[chosen]))
            )
    ends = np.array([np.nanmin(local.standardized), np.nanmax(local.standardized)])
    slope = local.overall.statistic
    series.append(Series("line", ends, slope * ends + np.nanmean(local.lag), "#333333"))
    return Plot(
        f"Moran scatter plot: I = {number(slope)}",
        series,
        Axis("Region's value (standardized)", guide=0),
        Axis("Mean of its neighbours", guide=0),
        360,
    )


def _dot(points: int) -> float:
    return 6 if points < 1_000 else 3.5


def _limit(expected: Floats, p: float) -> Floats:
    """Where hardly a case is expected, an upper limit falls back to 0. That part is left out."""
    limit = funnel_limit(expected, p)
    is_falling_back = (p > 0.5) & (expected < min(1, expected[np.argmax(limit)]))
    return np.where(is_falling_back, np.nan, limit)


def funnel(details: MapDetails) -> Plot:
    regions = details.regions
    assert regions.expected is not None
    kept = np.flatnonzero(regions.expected)
    expected, smr = regions.expected[kept], regions.surface[kept]
    x_axis = log_axis("Expected cases", expected)
    low, high = x_axis.limits or (1, 1)
    grid = np.geomspace(low, high, 150)
    series = [
        Series("line", grid, _limit(grid, p), GREY, name * (p > 0.5), size=1.3, dashed=dashed)
        for tail, name, dashed in ((0.025, "95% limits", True), (0.001, "99.8% limits", False))
        for p in (tail, 1 - tail)
    ]
    outside = details.funnel_sides[kept] != 0
    for chosen, tint in ((~outside, BLUE), (outside, VERMILION)):
        text = [f"{regions.names[i]}: {number(regions.surface[i])}" for i in kept[chosen]]
        name = "Outside the 99.8% limits" * (tint == VERMILION and bool(text))
        series.append(
            Series("points", expected[chosen], smr[chosen], tint, name, _dot(len(smr)), text=text)
        )
    y_axis = Axis("SMR", (-0.03 * smr.max(), 1.1 * max(smr.max(), 1)), guide=1)
    return Plot("Funnel plot", series, x_axis, y_axis, 380)
