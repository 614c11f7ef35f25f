import numpy as np

from core.analyses.standardization.details import StandardizationDetails, Standardized, Trend
from core.errors import Floats
from core.files.years import Years
from core.wording import capitalized, level, number

from ..forest import about, forest, fraction
from ..plot import COLORS, GREY, Axis, Plot, Series, color, log_axis, shortened

_COUNTED = "Cases/population"


def figures(result: Standardized) -> dict[str, Plot]:
    plots = {"rates_over_time": _over_time(result)} if result.details.trends else {}
    if result.analysis.method == "crude":
        rows = [(one.name, one.crude) for one in result.details.populations]
        measure = f"Rate per {result.analysis.per:,}"
        counts = {_COUNTED: _cases(result.details)}
        return plots or {
            "crude_rates": forest(
                "Crude rates", rows, measure, log=False, guide=None, counts=counts
            )
        }
    plots["crude_and_adjusted"] = _headline(result)
    if rates := _rates(result.details, result.analysis.per):
        plots["age_specific_rates"] = rates
    return plots | {"age_structure": _structure(result.details)}


def _over_time(result: Standardized) -> Plot:
    trends, asked = result.details.trends, result.analysis
    drawn = trends[: len(COLORS)]
    series = [one for index, trend in enumerate(drawn) for one in _trend(trend, color(index))]
    points = [point for trend in drawn for point in trend.points]
    if any(point.years.is_partial for point in points):
        series.append(Series("points", [np.nan], [np.nan], GREY, "Part of a year", symbol="ring"))
    names = {point.years.middle: _short(point.years) for point in points}
    ticks = {year: names[year] for year in sorted(names)[:: 1 + len(names) // 9]}
    top = np.nanmax([x for p in points for x in (p.rate.rate.value, p.rate.rate.upper)]) or 1
    kind = "Crude" if asked.method == "crude" else "Adjusted"
    title = f"{kind} rates, with {level(asked.confidence)} intervals"
    if len(trends) > len(drawn):
        title += f" (first {len(drawn)} of {len(trends):,})"
    y_axis = Axis(f"Rate per {asked.per:,}", (0, top * 1.08))
    return Plot(title, series, Axis("Year", ticks=ticks, grid=False), y_axis, 320)


def _short(years: Years) -> str:
    return str(years.first) + f"–{years.last % 100:02}" * (years.last > years.first)


def _trend(trend: Trend, tint: str) -> list[Series]:
    years, rates = [x.years.middle for x in trend.fitted], [x.rate.rate for x in trend.fitted]
    series = [
        Series("band", years, [x.lower for x in rates], tint, upper=[x.upper for x in rates]),
        Series("line", years, [x.value for x in rates], tint, shortened(trend.name, 28)),
    ]
    for is_partial in (False, True):
        points = [point for point in trend.points if point.years.is_partial == is_partial]
        series += [
            Series(
                "points",
                [point.years.middle for point in points],
                [point.rate.rate.value for point in points],
                tint,
                symbol="ring" if is_partial else "circle",
                text=[f"{point.population}: {point.rate.rate.text()}" for point in points],
            )
        ] * bool(points)
    return series


def _cases(details: StandardizationDetails) -> list[str]:
    return [fraction(about(x.cases.sum()), about(x.people.sum())) for x in details.populations]


def _headline(result: Standardized) -> Plot:
    asked, details = result.analysis, result.details
    if asked.method == "indirect":
        rows = [(one.name, one.adjusted) for one in details.populations]
        pairs = filter(None, (one.observed_and_expected for one in details.populations))
        counts = {"Observed/expected": [f"{about(o):,.12g}/{number(e)}" for o, e in pairs]}
        return forest(f"SMR against {details.standard_name}", rows, "SMR", counts=counts)
    rows = [
        (f"{one.name}, {word}", estimate)
        for one in details.populations
        for word, estimate in (("crude", one.crude), ("adjusted", one.adjusted))
    ]
    measure, adjusted = f"Rate per {asked.per:,}", range(1, len(rows), 2)
    counts = {_COUNTED: [text for cell in _cases(details) for text in (cell, "")]}
    return forest(
        "Crude beside adjusted",
        rows,
        measure,
        log=False,
        guide=None,
        stressed=adjusted,
        counts=counts,
    )


def _rates(details: StandardizationDetails, per: int) -> Plot | None:
    """None if no band has a case, since the axis is logarithmic."""
    drawn = details.populations[: len(COLORS)]
    rates = [np.where(one.cases > 0, one.cases / one.people * per, np.nan) for one in drawn]
    if np.isnan(rates).all():
        return None
    lines = [_line(details, one.name, rates[i], color(i)) for i, one in enumerate(drawn)]
    y_axis = log_axis(f"Rate per {per:,}", np.concatenate(rates))
    return _by_age(details, "Age-specific rates", lines, y_axis)


def _structure(details: StandardizationDetails) -> Plot:
    # Per year of age, or a narrow band would look like a dip. An open band is spread up to 100.
    widths = [b.stop - b.start if b.stop < np.inf else max(100 - b.start, 5) for b in details.bands]
    years = np.array(widths) / 100
    lines = [
        _line(details, one.name, one.people / one.people.sum() / years, color(i))
        for i, one in enumerate(details.populations[: len(COLORS)])
    ]
    if details.standard_shares is not None:
        name = capitalized(details.standard_name.removeprefix("the "))
        lines.append(_line(details, name, details.standard_shares / years, GREY, dashed=True))
    top = max(max(line.y) for line in lines)
    return _by_age(details, "Age structure", lines, Axis("% per year of age", (0, 1.06 * top)))


def _line(
    details: StandardizationDetails, name: str, values: Floats, tint: str, dashed: bool = False
) -> Series:
    text = [f"{name}, {b}: {number(v)}" for b, v in zip(details.bands, values, strict=True)]
    starts = [band.start for band in details.bands]
    return Series("line", starts, values, tint, shortened(name), dashed=dashed, text=text)


def _by_age(details: StandardizationDetails, title: str, lines: list[Series], y_axis: Axis) -> Plot:
    if len(details.populations) > len(COLORS):
        title += f" (first {len(COLORS)} populations)"
    bands = details.bands
    labelled = bands[:: 1 + len(bands) // 8]
    for step in (20, 10, 5):
        if len(bands) > 8 and 4 <= len(some := tuple(x for x in bands if x.start % step == 0)) <= 8:
            labelled = some
    ages = Axis("Age (years)", ticks={band.start: str(band) for band in labelled}, grid=False)
    return Plot(title, lines, ages, y_axis, 270)
