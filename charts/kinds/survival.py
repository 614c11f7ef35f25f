from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from core.analyses.survival.details import SurvivalDetails, SurvivalResult
from core.errors import Floats
from core.models.competing_risks import Incidence
from core.models.cox import Cox
from core.models.kaplan_meier import Curve
from core.significance import SIGNIFICANCE
from core.wording import level, number, p_value

from ..plot import BLUE, GREY, VERMILION, AtRisk, Axis, Plot, Series, color, shortened
from ..regression import model_figures

_MAX_POINTS = 1_500
_MAX_RESIDUAL_PLOTS = 12
_FEWEST_SMOOTHED = 5
_TICKED_PLACES = 300
"""Along the axis. Closer censoring ticks would print as one."""


def figures(result: SurvivalResult) -> dict[str, Plot]:
    details = result.details
    if details.comparison is None or details.model is None:
        bands = f", bands the {level(result.analysis.confidence)} CI"
        return {
            name: _marked(replace(plot, title=plot.title + bands), result.analysis.horizon)
            for name, plot in _curves(details).items()
        }
    event, other = details.events
    found = _of_event(model_figures(details.comparison, "hazard_ratios"), event)
    if details.competing is not None:
        plots = _of_event(model_figures(details.competing, "hazard_ratios"), other)
        found |= {f"competing_{name}": plot for name, plot in plots.items()}
    # The slope of a spline's or a product's term is no hazard ratio.
    terms = np.flatnonzero(details.comparison.terms.plain)[:_MAX_RESIDUAL_PLOTS]
    plots = {
        f"schoenfeld_{x + 1}": _schoenfeld(details.model, x, details.time_title) for x in terms
    }
    return found | _of_event(plots, event)


def _of_event(plots: dict[str, Plot], event: str) -> dict[str, Plot]:
    opening = f"For {shortened(event, 24)}: " * bool(event)
    return {name: replace(plot, title=opening + plot.title) for name, plot in plots.items()}


def _thinned(count: int) -> np.ndarray:
    """More points than this cannot be told apart."""
    return np.linspace(0, count - 1, min(count, _MAX_POINTS)).round().astype(int)


def _curves(details: SurvivalDetails) -> dict[str, Plot]:
    if not details.incidences:
        return {"kaplan_meier": _survival(details)}
    names = "cumulative_incidence", "competing_incidence"
    return {x: _incidence(details, y) for x, y in zip(names, details.incidences, strict=True)}


def _marked(plot: Plot, horizon: float | None) -> Plot:
    """A line of its own, since an axis's guide would strike through the numbers at risk."""
    if horizon is None or plot.y.limits is None:
        return plot
    line = Series("line", [horizon] * 2, plot.y.limits, GREY, size=1, dashed=True)
    return replace(plot, series=[*plot.series, line])


def _survival(details: SurvivalDetails) -> Plot:
    axis = Axis("Survival (%)", (-2, 102), {x: str(x) for x in range(0, 101, 25)}, grid=False)
    series = _stairs(details, details.curves)
    return _with_at_risk(details, "Kaplan-Meier curves", series, replace(axis, guide=50))


def _incidence(details: SurvivalDetails, event: str) -> Plot:
    series = _stairs(details, details.incidences[event])
    highest = max(max(one.upper) for one in series if one.mark == "band")
    step = next(x for x in (0.1, 0.2, 0.5, 1, 2, 5, 10, 20) if highest <= 5 * x + 1e-9)
    marks = step * np.arange(max(np.ceil(highest / step - 1e-9), 1) + 1)
    limits = -0.02 * marks[-1], 1.02 * marks[-1]
    axis = Axis("Cumulative incidence (%)", limits, {x: f"{x:g}" for x in marks}, grid=False)
    return _with_at_risk(details, f"Cumulative incidence of {shortened(event)}", series, axis)


def _stairs(details: SurvivalDetails, curves: Mapping[str, Curve | Incidence]) -> list[Series]:
    """All the bands come first, so that none veils another group's line."""
    bands, lines, end = [], [], _end(details)
    for index, (name, curve) in enumerate(curves.items()):
        followed, tint = details.curves[name], color(index)
        times = np.r_[_start(followed), followed.times[_thinned(len(followed.times))]]
        share, lower, upper = (100 * line for line in curve.at(times))
        if times[0] in followed.times:  # An event at 0 is a step down from the top.
            share[0], lower[0], upper[0] = (100 * line[0] for line in curve.at(np.array([-1])))
        x = np.r_[np.repeat(times, 2)[1:], followed.follow_up[-1]]
        y, lower, upper = (
            np.repeat(np.where(np.isnan(line), share, line), 2) for line in (share, lower, upper)
        )
        places = np.round(followed.censored / end * _TICKED_PLACES)
        censored = followed.censored[np.unique(places, return_index=True)[1]]
        bands.append(Series("band", x, lower, tint, upper=upper))
        lines += [
            Series("line", x, y, tint, shortened(name), text=[f"{number(one)}%" for one in y]),
            Series("points", censored, 100 * curve.at(censored)[0], tint, size=8, symbol="tick"),
        ]
    return bands + lines


def _start(curve: Curve) -> float:
    """The first entry: the curve says nothing of the time before it."""
    return float(curve.entries[0]) if len(curve.entries) == len(curve.follow_up) else 0


def _end(details: SurvivalDetails) -> float:
    return max(curve.follow_up[-1] for curve in details.curves.values()) or 1


def _with_at_risk(details: SurvivalDetails, title: str, series: list[Series], y: Axis) -> Plot:
    start = min(map(_start, details.curves.values()))
    ticks: Floats = details.ticks[np.searchsorted(details.ticks, start, "right") - 1 :]
    end = _end(details)
    counts = [
        (shortened(name, 24), [f"{count:,}" for count in curve.at_risk(ticks)])
        for name, curve in details.curves.items()
    ]
    span = end - ticks[0]
    limits = ticks[0] - 0.04 * span, end + 0.03 * span
    x = Axis(details.time_title, limits, {tick: f"{tick:,g}" for tick in ticks}, grid=False)
    return Plot(f"{title}; ticks mark censoring", series, x, y, 320, at_risk=AtRisk(ticks, counts))


def _schoenfeld(model: Cox, term: int, time: str) -> Plot:
    from statsmodels.nonparametric.smoothers_lowess import lowess

    effect, times, residuals = (
        model.effects[term],
        model.event_times,
        model.scaled_schoenfeld[:, term],
    )
    # Evenly by event, as the test's Kaplan-Meier time is.
    order, shown = np.arange(len(times), dtype=float), _thinned(len(times))
    p = model.p_proportional_hazards[effect.column]
    series = [Series("points", order[shown], residuals[shown], GREY, size=4)]
    if len(times) >= _FEWEST_SMOOTHED:
        trend = lowess(residuals, order, it=0, delta=len(times) / 100, return_sorted=False)
        series.append(
            Series("line", order[shown], trend[shown], VERMILION if p <= SIGNIFICANCE else BLUE)
        )
    ticks = {
        float(i): number(float(times[i])) for i in np.linspace(0, len(times) - 1, 6).astype(int)
    }
    ratio = effect.estimate.value
    return Plot(
        f"Schoenfeld residuals: {shortened(effect.label, 80)}, {p_value(p)}",
        series,
        Axis(f"{time}, spaced evenly by event", ticks=ticks),
        Axis("Log hazard ratio", guide=float(np.log(ratio)) if 0 < ratio < np.inf else None),
        230,
    )
