from dataclasses import replace

import numpy as np

from core.analyses.line_list.details import LineListResult
from core.descriptive.onsets import EpidemicCurve

from ..forest import forest, fourfold_counts
from ..plot import GREY, Axis, Plot, Series, color, count_axis, shortened
from ..regression import model_figures

_LABELLED_BARS = 7


def figures(result: LineListResult) -> dict[str, Plot]:
    details = result.details
    if details.comparison is not None:
        return model_figures(details.comparison, "regression")
    if details.curve is not None:
        return {"epidemic_curve": _curve(details.curve, details.stacked_by, details.dated_by)}
    if not details.exposures:
        return {}
    rows = [(one.contrast.label, one.effect) for one in details.exposures]
    measure = "Matched odds ratio" if result.analysis.matched_by else result.analysis.ratio_name
    tables = [x.table.cells for x in details.exposures]
    counts = fourfold_counts(tables, result.analysis.read_as)
    stressed = [row for row, (_, effect) in enumerate(rows) if effect.lower > 1]
    return {
        "attack_rates": forest(
            "Exposures, strongest evidence of an excess first",
            rows,
            measure,
            stressed=stressed,
            counts=counts,
        )
    }


def _curve(curve: EpidemicCurve, stacked_by: str | None, dated_by: str) -> Plot:
    places, every = np.arange(len(curve.counts)), 1 + len(curve.counts) // _LABELLED_BARS
    # A date marks where its bar starts; the name of a week or month stands under the bar.
    labels, shift = (curve.names, 0.5) if curve.names else (curve.starts, 0)
    ticks = {float(place + shift): labels[place] for place in places[::every]}
    bars = curve.names or [f"From {start}" for start in curve.starts]
    text = [f"{bar}: {n:,}" for bar, n in zip(bars, curve.counts, strict=True)]
    whole = Series("bars", places + 0.5, curve.counts, size=1, text=text)
    layers, below = list[Series](), np.zeros(len(places))
    for index, layer in enumerate(curve.layers):
        counts = zip(bars, layer.counts, curve.counts, strict=True)
        layers.append(
            replace(
                whole,
                y=layer.counts,
                base=below,
                color=GREY if layer.value is None else color(index),
                name=shortened(layer.label, 28),
                text=[f"{bar}, {layer.label}: {n:,} of {total:,}" for bar, n, total in counts],
            )
        )
        below = below + layer.counts
    title = f"Epidemic curve, by {shortened(stacked_by)}" if stacked_by else "Epidemic curve"
    axes = (
        Axis(dated_by, ticks=ticks, grid=False),
        count_axis(f"Cases per {curve.step}", max(curve.counts)),
    )
    return Plot(title, layers or [whole], *axes, 340)
