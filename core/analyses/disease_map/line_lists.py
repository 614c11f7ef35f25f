"""A table with a row for each case, counted into regions."""

import numpy as np
import pandas as pd

from ...doubts import Choice, Doubt
from ...errors import Floats, InputError, Integers
from ...files import map_roles, periods, roles
from ...files.steps import DropRepeats, Keep
from ...wording import counted, listing
from ..guessing import counting_values
from ..questions import adding
from . import columns
from .rows import Rows
from .splits import cells_without

KEY = "row-is-case"
_MOST_CLASSES = 5
_FULL_GRID = 0.8
_FEWEST_SERIALS = 8


def possible_counts(frame: pd.DataFrame) -> list[str]:
    return [
        name
        for name in columns.measures(frame)
        if not map_roles.is_fractional(frame[name])
        and not map_roles.is_named(name, "derived")
        and not (frame[name] < 0).all()
    ]


def _person_column(frame: pd.DataFrame) -> str | None:
    ids = (x for x in roles.matching(frame, "person") if frame[x].nunique() > len(frame) / 2)
    return next(ids, None) or next((x for x in frame if _is_serial(frame[x])), None)


def _is_serial(values: pd.Series) -> bool:
    """A column called case may number the cases, and not count them."""
    if len(values) < _FEWEST_SERIALS or not pd.api.types.is_numeric_dtype(values):
        return False
    if map_roles.is_stratum(values) or map_roles.is_fractional(values) or not values.is_unique:
        return False
    if map_roles.is_named(str(values.name), "population"):
        return False
    is_dense = values.max() - values.min() < 1.5 * len(values)
    is_named = bool(roles.guess([str(values.name)], "identifier"))
    return not periods.holds_periods(values) and bool(
        is_named or (is_dense and values.is_monotonic_increasing)
    )


def lists_cases(frame: pd.DataFrame, region: Integers, *, by_points: bool) -> bool:
    """Whether the rows are people, unlike counts or values by region, period and stratum."""
    frame, region = frame[region >= 0], region[region >= 0]
    numbers = frame.select_dtypes("number")
    amounts = [x for x in numbers if map_roles.is_amount(x) and not _person_column(frame[[x]])]
    # A person may have died, 0 or 1, and have a count of cells that is no count of people.
    if any(numbers[name].max() > 1 and not _is_clinical(name, frame) for name in amounts):
        return False
    if not by_points and np.bincount(region).max() < 2:
        return bool(roles.guess(frame, "person")) and not columns.measures(frame)
    frame = frame.drop(
        columns=[x for x in numbers if _is_serial(frame[x]) and not roles.guess([x], "person")]
    )
    if not columns.measures(frame) or _person_column(frame):
        return True
    if any(map_roles.is_named(x, "derived") or roles.guess([x], "value") for x in numbers):
        return False
    return by_points or not _is_grid(frame, region)


def _is_clinical(name: str, frame: pd.DataFrame) -> bool:
    is_long = len(roles.words(name).split()) > 1
    return is_long and _person_column(frame) is not None and bool(roles.guess(frame, "onset"))


def _is_grid(frame: pd.DataFrame, region: Integers) -> bool:
    """One row for most combinations of region, period and stratum."""
    measured = columns.measures(frame)
    names = [name for name in frame if name not in measured]
    cells = cells_without(frame, region, names)
    if len(np.unique(cells)) < len(cells):
        return False
    sizes = np.bincount(region)
    return bool(np.median(sizes[sizes > 0]) >= _FULL_GRID * sizes.max())


def counted_rows(rows: Rows) -> Floats:
    """NaN for a region with no row."""
    if rows.data.model == "bernoulli" and rows.data.controls:
        raise InputError("Each row counts as a case, so none holds controls. Choose no controls.")
    refuse_own_population(rows)
    frame = rows.sheet.frame.drop(columns=rows.keys)
    rows.notes.append(
        f"Each row was counted as one case: {len(frame):,} found a region by "
        f"{listing(rows.keys)}, and "
        f"{rows.offered - len(frame):,} found none."
    )
    rows.doubts += doubts(rows, frame)
    for name in frame:
        is_years = periods.holds_periods(frame[name]) and periods.are_years(frame[name])
        if is_years and len(years := periods.in_order(frame[name])) > 1:
            rows.notes.append(f"The cases of {name} {years[0]} to {years[-1]} were pooled.")
    return rows.summed(rows.cases())


def refuse_own_population(rows: Rows) -> None:
    if rows.population in rows.sheet.frame:
        raise InputError(
            f"Each row counts as a case, so column {rows.population} cannot be summed into a "
            "population. Take the population from the map or from a table of populations."
        )


def doubts(rows: Rows, frame: pd.DataFrame) -> list[Doubt]:
    """Whether each row is indeed one case, by the columns of `frame`."""
    return [*_unnamed_counts(frame), *_repeated(rows, frame), *_non_cases(rows, frame)]


def _unnamed_counts(frame: pd.DataFrame) -> list[Doubt]:
    found = [x for x in possible_counts(frame) if frame[x].max() > 1 and not _is_serial(frame[x])]
    # Rows of counts are often numbered too, but have no person's id.
    if not found or roles.guess(frame, "person"):
        return []
    choices = (
        Choice(f"{name} counts the cases", {"data.count_rows": False, "data.cases": name})
        for name in found[:3]
    )
    noticed = (
        f"No column is named like a count of cases, though {listing(found, 3, 'or')} could be."
    )
    assumed = "Each row was counted as one case."
    return [Doubt(KEY, noticed, assumed, (Choice("Each row is one case"), *choices))]


def _repeated(rows: Rows, frame: pd.DataFrame) -> list[Doubt]:
    name = _person_column(frame)
    if name is None or not (again := frame[name].dropna().duplicated()).any():
        return []
    once = adding(f"Count each {name} once", rows.path, rows.source, DropRepeats(columns=(name,)))
    repeats = counted(again.sum(), "row repeats", "rows repeat")
    noticed = f"In column {name}, {repeats} an earlier row's value."
    choices = once, Choice("Each row is a case")
    return [Doubt(f"repeated:{name}", noticed, "Every row was counted.", choices)]


def _non_cases(rows: Rows, frame: pd.DataFrame) -> list[Doubt]:
    for name in roles.matching(frame, "illness"):
        values = rows.sheet.labels(name).value_counts().index.tolist()
        is_kept = any(isinstance(x, Keep) and x.column == name for x in rows.source.steps)
        if is_kept or not 1 < len(values) <= _MOST_CLASSES or periods.holds_periods(frame[name]):
            continue
        choices = (
            adding(f"Only {name} {x}", rows.path, rows.source, Keep(column=name, values=(x,)))
            for x in counting_values(frame, name) or values
        )
        noticed = f"Column {name} has {listing(values)}, so some rows may not be cases."
        everyone = Choice("All are cases")
        return [Doubt(f"non-cases:{name}", noticed, "All were counted.", (*choices, everyone))]
    return []
