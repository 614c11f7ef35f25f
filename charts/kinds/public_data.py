import math

import numpy as np
import pandas as pd

from core.analyses.base import Result
from core.analyses.public_data.options import PublicData
from core.sources.selection import Selection
from core.wording import number

from ..plot import COLORS, SKY, Axis, Plot, Series, color, count_axis, log_axis, shortened

_NAMED_ROWS = 15
_HEIGHT = 260


def figures(result: Result[PublicData, Selection | None]) -> dict[str, Plot]:
    shown = result.details
    if shown is None or shown.rows.empty:
        return {}
    layout = shown.snapshot.layout
    if shown.snapshot.is_literature:
        return _by_year(shown.rows["start" if layout == "studies" else "year"], layout)
    if shown.measure is None or shown.rows[shown.measure].isna().all():
        return {}
    if layout == "ages":
        return {"public_data_ages": _ages(shown.rows)}
    if layout == "rows":
        return {"public_data_spread": _spread(shown.rows[shown.measure].dropna())}
    return {"public_data_values": _ranked(shown.rows, shown.measure)} | _trend(shown, shown.measure)


def _ranked(rows: pd.DataFrame, measure: str) -> Plot:
    rows = rows.dropna(subset=measure).sort_values(measure)
    ranks, series, title = np.arange(len(rows)), [], "Places in order"
    texts = [f"{place}: {number(x)}" for place, x in zip(rows["place"], rows[measure], strict=True)]
    if "lower" in rows and "upper" in rows:
        ends = np.c_[rows["lower"], rows["upper"], np.full(len(rows), math.nan)].ravel()
        series.append(Series("line", ends, np.repeat(ranks, 3), SKY, size=1))
        title += ", with the published limits"
    named = len(rows) <= _NAMED_ROWS
    series.append(Series("points", rows[measure], ranks, size=8 if named else 4, text=texts))
    names = {float(i): shortened(place, 28) for i, place in enumerate(rows["place"])}
    y = (
        Axis("", (-0.5, len(rows) - 0.5), names, grid=False)
        if named
        else Axis(f"{len(rows):,} rows", ticks={})
    )
    return Plot(title, series, Axis(shortened(measure, 60)), y, min(_HEIGHT, 90 + 26 * len(rows)))


def _trend(shown: Selection, measure: str) -> dict[str, Plot]:
    """Only for chosen places: a mean over whichever countries report would not be a trend."""
    rows = shown.over_time
    if not shown.places or "year" not in rows or rows["year"].nunique() < 2:
        return {}
    if not rows["year"].str.fullmatch(r"\d{4}").all() or rows.duplicated(["place", "year"]).any():
        return {}
    series = []
    for i, place in enumerate(shown.places[: len(COLORS)]):
        own = rows[rows["place"] == place].sort_values("year")
        years, values = own["year"].astype(float), own[measure]
        texts = [f"{place}, {year:.0f}: {number(x)}" for year, x in zip(years, values, strict=True)]
        series.append(Series("line", years, values, color(i), shortened(place, 24)))
        series.append(Series("points", years, values, color(i), size=5, text=texts))
    x = _year_axis(rows["year"].astype(int))
    title = _first_of("Over time", len(shown.places))
    return {"public_data_trend": Plot(title, series, x, Axis(shortened(measure, 60)), _HEIGHT)}


def _ages(rows: pd.DataFrame) -> Plot:
    series, places = [], rows["place"].unique()
    for i, place in enumerate(places[: len(COLORS)]):
        own = rows[rows["place"] == place]
        starts = own["age"].replace("<1", "0").str.extract(r"(\d+)")[0].astype(float)
        rates = (100_000 * own["deaths"] / own["population"]).where(own["deaths"] > 0)
        texts = [f"{place}, {age}: {number(x)}" for age, x in zip(own["age"], rates, strict=True)]
        series.append(Series("line", starts, rates, color(i), shortened(place, 24), text=texts))
    y = log_axis("Deaths per 100,000", [rate for one in series for rate in one.y])
    title = _first_of("Death rates by age, where there were deaths", len(places))
    return Plot(title, series, Axis("First age of the group"), y, _HEIGHT)


def _spread(values: pd.Series) -> Plot:
    counts, edges = np.histogram(values, bins=min(30, values.nunique()))
    bars = Series("bars", (edges[:-1] + edges[1:]) / 2, counts, size=edges[1] - edges[0])
    title = "All rows shown, whatever each one measures"
    return Plot(title, [bars], Axis(str(values.name)), count_axis("Rows", counts.max()), _HEIGHT)


def _by_year(dates: pd.Series, things: str) -> dict[str, Plot]:
    years = dates.str.extract(r"^(\d{4})")[0].dropna().astype(int)
    if years.empty:
        return {}
    counts = years.value_counts().sort_index()
    texts = [f"{year}: {count:,}" for year, count in counts.items()]
    bars = Series("bars", counts.index.to_numpy(), counts.to_numpy(), size=0.85, text=texts)
    title = f"The {things} shown, by year of {'start' if things == 'studies' else 'publication'}"
    title += f" ({len(dates) - len(years):,} have no date)" * (len(years) < len(dates))
    y = Axis(things.capitalize(), ticks=_whole_ticks(0, counts.max(), 4))
    return {"public_data_years": Plot(title, [bars], _year_axis(years), y, 170)}


def _year_axis(years: pd.Series) -> Axis:
    return Axis("Year", ticks=_whole_ticks(years.min(), years.max(), 8), grid=False)


def _whole_ticks(low: int, high: int, most: int) -> dict[float, str]:
    return {float(x): str(x) for x in range(low, high + 1, 1 + (high - low) // most)}


def _first_of(title: str, places: int) -> str:
    return title + f" (first {len(COLORS)} of {places:,} places)" * (places > len(COLORS))
