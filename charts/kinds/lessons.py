import math
from dataclasses import replace
from typing import TYPE_CHECKING, Any

import numpy as np

from core.analyses.base import Result
from core.analyses.lessons.details import Answer
from core.analyses.lessons.interval import TRUTH
from core.analyses.lessons.options import THRESHOLDS, TOPICS, Lesson
from core.wording import counted, p_value

from ..catalog import figures as figures_of
from ..forest import forest, fourfold_counts, fraction
from ..plot import BLUE, GREY, SKY, VERMILION, Axis, Plot, Series, color, log_axis
from .calculators.stratified import by_row

if TYPE_CHECKING:
    from ..catalog import Figure

Figures = dict[str, "Figure"]


def figures(result: Result[Lesson, Answer]) -> Figures:
    """While the answer is hidden, only those that set the scene."""
    lesson = result.analysis
    drawn = (_SCENES if lesson.is_hidden else _LESSONS)[lesson.focus](lesson, result.details.drawn)
    if lesson.focus == "chance" and not lesson.is_hidden:
        drawn = _with_verdicts(drawn, result)
    return {f"lesson_{name}": figure for name, figure in drawn.items()}


def _risks(lesson: Lesson, _: object) -> Figures:
    proof = TOPICS[lesson.focus].proof
    risks = proof["baseline_percent"] * np.array([1, proof["risk_ratio"]])
    bars = [Series("bars", [i], [risk], color(i), size=0.6) for i, risk in enumerate(risks)]
    groups = Axis(ticks={0: "Unexposed", 1: "Exposed"}, grid=False)
    return {"risks": Plot("Who falls ill", bars, groups, Axis("Risk (%)", (0, 100)))}


def _odds(lesson: Lesson, odds_ratios: dict[int, float]) -> Figures:
    x, y, at = list(odds_ratios), list(odds_ratios.values()), lesson.baseline_percent
    series = [
        Series("line", x, [lesson.risk_ratio] * len(x), BLUE, "Risk ratio", size=3),
        Series("line", x, y, VERMILION, "Odds ratio", size=3),
        Series("points", [at], [lesson.risk_ratio], BLUE, size=14),
        Series("points", [at], [odds_ratios[at]], VERMILION, size=14),
    ]
    axes = Axis("Risk in the unexposed (%)"), log_axis("Ratio", [*y, lesson.risk_ratio], guide=1)
    return {"odds": Plot("The same tables, measured two ways", series, *axes, 340)}


def _simpson(_: Lesson, drawn: Any) -> Figures:
    ratios, strata = drawn
    crude, *others = by_row([one.cells for one in strata])
    counts = fourfold_counts([crude, *others[1:], *others[:1]], "cohort").values()
    rows = [("All ages together", ratios.crude)]
    if len(ratios.strata) > 1:
        rows += [
            *((f"Age {name}", one) for name, one in ratios.strata),
            ("Within age bands", ratios.adjusted),
        ]
    plot = forest(
        "Death in smokers against non-smokers",
        rows,
        "Risk ratio",
        stressed=[len(rows) - 1],
        counts=dict(zip(("Smokers dead/all", "Non-smokers dead/all"), counts, strict=True)),
    )
    return {"simpson": replace(plot, height=300)}


def _rates(result: Result, *, adjusted: bool) -> Plot:
    populations = result.details.populations
    rates = [(one.adjusted if adjusted else one.crude).value for one in populations]
    bars = [Series("bars", [i], [rate], color(i), size=0.6) for i, rate in enumerate(rates)]
    years = Axis(ticks={i: one.name for i, one in enumerate(populations)}, grid=False)
    title = "Age-adjusted death rate" if adjusted else "Crude death rate"
    return Plot(title, bars, years, Axis("Per 100,000"), 270)


def _crude_rates(_: Lesson, result: Result) -> Figures:
    return {"rates": replace(_rates(result, adjusted=False), title="Deaths in Denmark")}


def _age(lesson: Lesson, result: Result) -> Figures:
    others = figures_of(result)
    return {
        "rates": _rates(result, adjusted=bool(lesson.standard)),
        **{name: _sparer(others[name]) for name in ("age_specific_rates", "age_structure")},
    }


def _sparer(by_age: Any) -> Plot:
    """Fewer and shorter words, to leave room for large type."""
    ticks = list((by_age.x.ticks or {}).items())
    series = [replace(one, name="Standard") if one.dashed else one for one in by_age.series]
    x = replace(by_age.x, ticks=dict(ticks[:: max((len(ticks) - 1) // 2, 1)]))
    return replace(by_age, series=series, x=x)


def _diagram(_: Lesson, result: Result) -> Figures:
    return {"dag_diagram": figures_of(result)["dag_diagram"]}


def _collider(lesson: Lesson, result: Result) -> Figures:
    """Upright, since a forest plot's words would leave the diagram too small to read."""
    estimates, series = [one for _, one in result.details.estimates], []
    for place, one in enumerate(estimates):
        series.append(Series("line", [place] * 2, [one.lower, one.upper], color(place), size=3))
        series.append(Series("points", [place], [one.value], color(place), size=10))
    names = dict(zip((0.0, 1.0), ("Crude", "Adjusted for C")[: len(estimates)], strict=False))
    ends = [lesson.true_effect, *(y for one in estimates for y in (one.lower, one.upper))]
    x = Axis(limits=(-0.5, len(estimates) - 0.5), ticks=names, grid=False)
    y = Axis("Effect of X on Y", (min(ends) - 0.1, max(ends) + 0.1), guide=lesson.true_effect)
    plot = Plot("Estimates (95% CI); the dashed line is the truth", series, x, y, 300)
    return _diagram(lesson, result) | {"dag_estimates": plot}


def _one_survey(lesson: Lesson, estimates: list[Any]) -> Figures:
    rows = [("One survey", estimates[0].scaled(100))]
    counts = {"Cases/all": [fraction(round(estimates[0].value * lesson.people), lesson.people)]}
    plot = forest(
        "A survey's estimate", rows, "Prevalence, %", log=False, guide=None, counts=counts
    )
    return {"survey": replace(plot, x=replace(plot.x, limits=(0, 80)))}


def _interval(_: Lesson, estimates: list[Any]) -> Figures:
    series = []
    for covers, tint, name in ((True, BLUE, "Holds the truth"), (False, VERMILION, "Misses it")):
        some = {
            i: one.scaled(100) for i, one in enumerate(estimates, 1) if one.covers(TRUTH) == covers
        }
        ends = [y for one in some.values() for y in (one.lower, one.upper, math.nan)]
        series.append(
            Series("line", np.repeat(list(some), 3), ends, tint, name, size=2 if covers else 4)
        )
        series.append(
            Series("points", list(some), [one.value for one in some.values()], tint, size=5)
        )
    axes = Axis("Survey", grid=False), Axis("Prevalence (%)", (0, 80), guide=100 * TRUTH)
    return {"intervals": Plot("A hundred surveys of the same population", series, *axes, 340)}


def _grid(title: str, values: np.ndarray, tints: dict[int, str], newest: int | None) -> Plot:
    from core.analyses.lessons.flood import SIDE

    x, y, cells = np.arange(len(values)) % SIDE, -(np.arange(len(values)) // SIDE), []
    for i, tint in tints.items():
        across, up = x[i] + np.array([-0.45, 0.45]), y[i] + np.array([-0.45, 0.45])
        width = 6 if values[i] == newest else 2
        cells += [
            Series("band", across, [up[0]] * 2, tint, upper=[up[1]] * 2),
            Series("line", across[[0, 1, 1, 0, 0, 1]], up[[0, 0, 1, 1, 0, 0]], tint, size=width),
        ]
    cells.append(Series("text", x, y, GREY, size=20, text=[f"{value:g}" for value in values]))
    axes = Axis(limits=(-0.6, SIDE - 0.4), ticks={}), Axis(limits=(0.4 - SIDE, 0.6), ticks={})
    return Plot(title, cells, *axes, 330)


def _heights(_: Lesson, flood: Any) -> Figures:
    values, title = flood.whole.values, "Heights. Cells that share a side are joined"
    return {"grid": _grid(title, values, dict.fromkeys(range(len(values)), SKY), None)}


def _flood(lesson: Lesson, flood: Any) -> Figures:
    from ..dendrogram import Landscape, dendrogram

    values, whole = flood.whole.values, flood.whole.tree
    tints = {i: color(whole.echelon_of[i]) for i in np.flatnonzero(values >= lesson.water).tolist()}
    land = Landscape(flood.dry, values, flood.whole.regions.names, "Value")
    return {
        "grid": _grid("Dry land, coloured by echelon", values, tints, lesson.water),
        "tree": dendrogram(land, tints, water=lesson.water - 0.5),
    }


def _chance(_: Lesson, ratios: np.ndarray) -> Figures:
    from core.analyses.disease_map.options import DiseaseMap

    from ..maps.canvas import canvas_of
    from ..maps.choropleth import Choropleth
    from ..maps.classes import classify

    classes, legend = classify(ratios.ravel(), "auto", 7, "auto", is_ratio=True)
    canvas, positions = canvas_of(DiseaseMap().data.borders), np.arange(ratios.shape[1])
    return {
        f"map_{i}": Choropleth(f"Map {i}", canvas, positions, one, legend)
        for i, one in enumerate(classes.reshape(ratios.shape), 1)
    }


def _with_verdicts(maps: Figures, result: Result) -> Figures:
    clusters = result.table("lesson_clusters")
    return {
        name: replace(one, title=f"{one.title}: {deaths}, {p_value(p)}")
        for (name, one), deaths, p in zip(
            maps.items(), clusters["Deaths"], clusters["p"], strict=True
        )
    }


def _quiet_year(_: Lesson, found: Any) -> Figures:
    line = Series("line", np.arange(len(found.cases)) + 1, found.cases, GREY, size=1)
    axes = Axis("Day", grid=False), Axis("Cases", (0, found.cases.max() + 2))
    return {"year": Plot("A year with no outbreak", [line], *axes, 340)}


def _warning(lesson: Lesson, found: Any) -> Figures:
    at, year = THRESHOLDS.index(lesson.threshold), _quiet_year(lesson, found)["year"]
    assert isinstance(year, Plot)
    days = np.flatnonzero(found.alarms[:, at])
    marks = Series("points", days + 1, found.cases[days], VERMILION, size=8)
    title = f"One such year: {counted(len(days), 'false alarm')}"
    x, y = found.false_alarms, found.delay
    curve = [
        Series("line", x, y, BLUE, size=3),
        Series("points", x, y, BLUE, text=[f"Once in {one} days" for one in THRESHOLDS]),
        Series("points", [x[at]], [y[at]], VERMILION, size=14),
    ]
    axes = Axis("False alarms a year"), Axis("Day of detection", (0, y.max() + 1))
    return {
        "year": replace(year, title=title, series=[*year.series, marks]),
        "trade_off": Plot("Fewer false alarms, later warning", curve, *axes, 340),
    }


_SCENES = {
    "odds": _risks,
    "simpson": _simpson,
    "age": _crude_rates,
    "collider": _diagram,
    "interval": _one_survey,
    "flood": _heights,
    "chance": _chance,
    "warning": _quiet_year,
}
_LESSONS = {
    "odds": _odds,
    "simpson": _simpson,
    "age": _age,
    "collider": _collider,
    "interval": _interval,
    "flood": _flood,
    "chance": _chance,
    "warning": _warning,
}
