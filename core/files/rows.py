"""What a row stands for, where that is not one person at one time."""

import math
import re

import pandas as pd

from ..errors import InputError
from . import dates, periods, roles
from .sheet import Sheet

_COUNT = (
    r"(?:(?:new|daily|weekly|total|confirmed|reported|cum|cumulative|n|no|num|nb|number|case)"
    r"(?: of| de)? )*(?:n|counts?|freq|frequency|number|cases|people|persons|patients|incidence"
    r"|anzahl|haufigkeit|falle|nombre|effectifs?|cas|casos|frecuencia|frequencia|cantidad|casi"
    r"|aantal|antal|liczba|cnt|tally|personen|personas|personnes|individuals|participants|subjects"
    r"|n obs|人数|件数|度数|患者数|症例数|発症者数)(?: n)?|count of .*"
)
_WEIGHT = r"w|wt|f?weights?|totals?|sum"
_MOST_CLASSES = 30
_FEWEST_RISES = 5
_IN_STEP = 0.9


def count_columns(sheet: Sheet) -> list[str]:
    """Columns of whole numbers that are named as counts of people, or else look like one."""
    frame = sheet.frame
    whole = [name for name, values in frame.select_dtypes("number").items() if _counts(values)]
    if named := [name for name in whole if re.fullmatch(_COUNT, roles.words(name))]:
        return sorted(
            named, key=lambda name: (_is_cumulative(name), frame[name].is_monotonic_increasing)
        )
    if len(frame) > 2**10:
        return []
    # A cross-table: each combination of the other columns stands there once, bar a few empty ones.
    sizes = frame.nunique()

    def is_full(name: str) -> bool:
        cells = math.prod(sizes.drop(name).tolist())
        if re.fullmatch(_WEIGHT, roles.words(name)) and frame.shape[1] <= 5:
            return True
        return len(frame) >= (0.75 if sizes[name] > 4 else 1) * cells

    return [
        name
        for name in whole
        if frame.shape[1] > 2
        and sizes.drop(name).max() <= 4 <= len(frame)
        and is_full(name)
        and not frame.drop(columns=name).duplicated().any()
        and not any(roles.guess([name], role) for role in ("age", "identifier", "time"))
    ]


def possible_counts(sheet: Sheet) -> list[str]:
    """Whole numbers under any name but one that says otherwise, where no row has a person's id."""
    if roles.guess(sheet.frame, "person"):
        return []
    return [
        str(name)
        for name, values in sheet.frame.select_dtypes("number").items()
        if _counts(values)
        and not any(roles.guess([str(name)], role) for role in ("age", "identifier", "year"))
    ]


def is_tally(sheet: Sheet, count: str) -> bool:
    """Whether the rows are distinct combinations of classes and dates, with nobody's own id."""
    frame = sheet.frame
    keys = [name for name, values in frame.items() if name != count and _may_be_class(values)]
    return bool(keys) and not roles.guess(frame, "person") and not frame[keys].duplicated().any()


def _may_be_class(values: pd.Series) -> bool:
    """Few values, a date, or words that many rows share, such as places."""
    distinct = values.nunique()
    is_shared = distinct < len(values) / 2 and not pd.api.types.is_numeric_dtype(values)
    return distinct <= _MOST_CLASSES or is_shared or dates.holds_dates(values)


def _counts(values: pd.Series) -> bool:
    known = values.dropna()
    if not len(known) or known.min() < 0 or known.max() < 2 or (known % 1).any():
        return False
    # Rows that are numbered by hand have a few slips.
    return not (len(known) > 3 and (known.diff().dropna() == 1).mean() > _IN_STEP)


def _is_cumulative(name: str) -> bool:
    return bool(re.search(r"\bcum|kumul|acumul|累計|累積", roles.words(name)))


def series_columns(sheet: Sheet, date: str) -> tuple[str, ...]:
    """The columns, such as a place, that part a table into series over time."""
    if not sheet.column(date).duplicated().any():
        return ()
    frame = sheet.frame.drop(columns=date)
    worded = [x for x in frame.select_dtypes(exclude="number") if not dates.holds_dates(frame[x])]
    return tuple(worded or roles.matching(frame, "identifier"))


def is_running_total(sheet: Sheet, name: str, date: str, within: tuple[str, ...]) -> bool:
    """Named as one, or hardly ever falling from one date to the next: only by corrections."""
    if roles.words(name).startswith("new "):
        return False
    try:
        (moments,), _ = dates.read_together([sheet.column(date)], None)
    except InputError:
        moments = pd.Series(sheet.frame.index, sheet.frame.index)
    frame = sheet.frame.loc[moments.dropna().sort_values(kind="stable").index]
    totals = frame.groupby(list(within), dropna=False)[name] if within else frame[name]
    changes = totals.diff()
    rises, falls = (changes > 0).sum(), (changes < 0).sum()
    return _is_cumulative(name) or bool(rises >= _FEWEST_RISES and falls <= rises / 20)


def repeated_person(sheet: Sheet) -> str | None:
    """A column of people's ids in which some come more than once."""
    ids = roles.matching(sheet.frame, "person")
    repeats = [sheet.frame[name].dropna().duplicated().any() for name in ids]
    return ids[0] if ids and all(repeats) else None


def period_columns(sheet: Sheet, among: list[str]) -> list[str]:
    """The columns that hold several years or periods, by their names or their values."""
    few = (x for x in among if 1 < sheet.frame[x].nunique() <= len(sheet.frame) / 2)
    return [name for name in few if periods.holds_periods(sheet.frame[name])]


def without_twins(frame: pd.DataFrame, names: list[str]) -> list[str]:
    """Of columns that say the same, such as a label and its code, only the first."""
    kept: dict[bytes, str] = {}
    for name in names:
        kept.setdefault(pd.factorize(frame[name])[0].tobytes(), name)
    return list(kept.values())
