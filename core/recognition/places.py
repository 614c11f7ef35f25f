"""What suits the disease map and the scan over time, with the user's borders or built-in ones."""

from typing import NamedTuple

import numpy as np

from ..analyses.base import Updates, fields_of
from ..analyses.disease_map import suggest_joins
from ..analyses.disease_map.options import MapData
from ..analyses.draft import Draft
from ..errors import InputError
from ..files import map_roles, roles
from ..files.maps import Atlas
from ..files.r_data import ROW_NAME
from ..files.source import Source
from ..prepare.loading import load_atlas, load_sheet
from ..wording import counted
from .borders import FEWEST_REGIONS, candidates
from .match import Fit, Match, proposal
from .tables import lists_people, told

_MOST_ROWS = 0.7


class _Placing(NamedTuple):
    share: float
    """Of the rows."""
    regions: int
    key: str | None
    """None where points place the rows."""


def on_map(borders: Source, table: Source, populations: Source) -> list[Match]:
    given = {"data.borders": borders, "data.table": table, "data.populations": populations}
    atlas, guess = load_atlas(borders), proposal("disease_map", given) or {}
    size = counted(len(atlas.shapes), "place" if _has_points(atlas) else "region")
    amounts = _amounts(guess)
    if table.is_empty:
        what = "a map with its data" if amounts else "a map"
        why = f"It has {size}. {amounts or 'Its cases can come from a table, dropped with it.'}"
    else:
        what, placing = "a map and its table", _placing(borders, table)
        placed = _placed(placing, f"the map's {len(atlas.shapes):,}")
        why = f"{placed} {amounts}".strip()
    dated = _over_time(given, Fit.TELLING)
    return [*dated, Match("disease_map", Fit.TELLING, what, why, given)]


def without_map(table: Source, populations: Source) -> list[Match]:
    frame = load_sheet(table).frame
    given = {"data.borders": Source(), "data.table": table, "data.populations": populations}
    people = lists_people(frame)
    found = []
    for place, (borders, placing) in enumerate(_fitting_borders(table)):
        own = given | {"data.borders": borders}
        amounts = _amounts(proposal("disease_map", own) or {})
        name = borders.title.partition(":")[0].removesuffix(", with populations")
        why = _placed(placing, f"the built-in borders “{name}”")
        # A list of people is first of all a line list, wherever they live.
        fit = Fit.POSSIBLE if place else Fit.LIKELY if people or not amounts else Fit.PLAIN
        what = "cases by place" if people else "a table of regions"
        found += [] if place else _over_time(own, fit, why)
        found.append(Match("disease_map", fit, what, f"{why} {amounts}".strip(), own, variant=name))
    if found:
        return found
    numbers = frame.select_dtypes("number")
    axes = roles.guess(numbers, "longitude"), roles.guess(numbers, "latitude")
    found = _over_time(given, Fit.LIKELY if all(axes) or not people else Fit.POSSIBLE)
    counts = [name for name in numbers if map_roles.is_amount(name)]
    # R numbers the rows of a table that has been sorted or cut.
    named = [x for x in frame if _names_regions(x) and not (x == ROW_NAME and x in numbers)]
    names = sorted(named, key=lambda name: -frame[name].nunique())[:1]
    if all(axes) and counts and not people:
        own = given | {"data.borders": table, "data.table": Source()}
        why = told(("coordinates", map(str, axes)), ("counts", counts))
        found.append(Match("disease_map", Fit.PLAIN, "counts at points", why, own))
    elif all(axes) or (names and frame[names[0]].nunique() >= FEWEST_REGIONS and not people):
        why = told(("places", map(str, axes) if all(axes) else names), ("counts", counts))
        why += " No built-in borders fit them: drop the map too."
        what = "cases by place" if people else "a table of regions"
        match = Match("disease_map", Fit.POSSIBLE if people else Fit.LIKELY, what, why, given)
        # With its regions added up, a table is seldom what was meant.
        found.insert(len(found) if all(axes) else 0, match)
    return found


def _names_regions(name: str) -> bool:
    """A page may try any code as a key, but "Year Code" makes no table one of regions."""
    if not map_roles.names_places(name) or roles.guess([name], "person"):
        return False
    is_told = roles.guess([name], "name") or any(
        map_roles.is_named(name, x) for x in ("place", "code")
    )
    return bool(is_told) or " " not in roles.words(name)


def _has_points(atlas: Atlas) -> bool:
    return bool((atlas.shapes.geom_type == "Point").all())


def _amounts(guess: Updates) -> str:
    if guess.get("data.count_rows"):
        return "Each row seems to be a case."
    if guess.get("data.model") == "normal":
        # A border file's one spare column of numbers is seldom its data.
        name = guess["data.value"]
        is_value = guess["data.table"].files or roles.guess([name], "value")
        return told(("values", name)) if is_value or map_roles.is_named(name, "derived") else ""
    if not guess.get("data.cases"):
        return ""
    base = "expected" if guess["data.expected"] else "population"
    words = "expected cases" if guess["data.expected"] else "the population"
    return told(("cases", guess["data.cases"]), (words, guess[f"data.{base}"]))


def _over_time(given: Updates, fit: Fit, placed: str = "") -> list[Match]:
    """Counts by year are more often mapped than scanned over time, so they fit a step less."""
    guess = proposal("over_time", given)
    if not guess or not (guess["time.date"] or guess["time.wide"]):
        return []
    if not (guess["data.cases"] or guess["time.wide"] or guess["data.count_rows"]):
        return []
    table = given["data.table"] if given["data.table"].files else given["data.borders"]
    frame, date = load_sheet(table).frame, guess["time.date"]
    if date in frame and frame[date].nunique() < 2:
        return []
    why = told(
        ("dates", date or guess["time.wide"]),
        ("cases", guess["data.cases"]),
        (
            "coordinates",
            guess["data.longitude"] and [guess["data.longitude"], guess["data.latitude"]],
        ),
    )
    has_place = guess["scan.shape"] != "time"
    what = "dated cases" if guess["data.count_rows"] else "dated counts"
    if guess["time.unit"] == "year":
        fit = Fit(max(fit - 1, Fit.POSSIBLE))
    what += " by place" * has_place
    return [Match("over_time", fit, what, f"{why} {placed}".strip(), given)]


def _placing(borders: Source, table: Source) -> _Placing:
    values = dict(fields_of(MapData(borders=borders, table=table), "data."))
    draft = Draft(values, ())
    try:
        region = suggest_joins.rows(draft, load_atlas(borders))[1]
    except InputError:
        region = None
    if region is None or not len(region):
        return _Placing(0, 0, None)
    key = None if draft["data.longitude"] else draft["data.table_key"]
    return _Placing(float((region >= 0).mean()), len(np.unique(region[region >= 0])), key)


def _placed(placing: _Placing, among: str) -> str:
    if not placing.regions:
        return f"No column of the table was found to match {among}."
    by = f"“{placing.key}” places" if placing.key else "Its coordinates place"
    return f"{by} rows in {counted(placing.regions, 'region')} of {among}."


def _fitting_borders(table: Source) -> list[tuple[Source, _Placing]]:
    """The best first."""
    found = []
    for key, columns in candidates(load_sheet(table)).items():
        placing = _placing(borders := Source(sample=key), table)
        is_enough = placing.share >= _MOST_ROWS and placing.regions >= FEWEST_REGIONS
        if is_enough and placing.key in (*columns, None):
            found.append((borders, placing))
    return sorted(found, key=lambda one: -one[1].regions)
