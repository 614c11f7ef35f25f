"""Dates and times in their usual spellings. Day-month doubt is asked about, never guessed."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from contextlib import suppress
from datetime import datetime, timedelta

import pandas as pd

from ..errors import InputError
from ..wording import NO_YEAR, counted, listing
from .numbers import is_withheld
from .sheet import as_labels
from .text import plain

_MONTH_NAMES = (
    "jan|ene feb|fev mar|mrz apr|avr|abr may|mai|maj jun|juin jul|juil aug|aou|ago sep oct|okt "
    "nov dec|dez|dic"
)
_MONTHS = {
    word: number
    for number, words in enumerate(_MONTH_NAMES.split(), 1)
    for word in words.split("|")
}
_CLOCK = r"(\d\d?)(?::(\d\d))(?::\d\d(?:\.\d+)?)? ?([ap])?(?:\.?m\.?)?|(\d\d?) ?([ap])\.?m\.?"
_EXCEL_EPOCH = datetime(1899, 12, 30)
_REIWA = 2018
_MOST_UNREAD = 0.34
"""With a larger share of cells that are no dates, the column is more likely the wrong one."""


def month_number(word: str) -> int | None:
    return _MONTHS.get(word[:4]) or _MONTHS.get(word[:3])


def _clock(text: str) -> timedelta:
    found = re.fullmatch(_CLOCK, text)
    if not found:
        raise ValueError(text)
    hour, minute, half = int(found[1] or found[4]), int(found[2] or 0), found[3] or found[5]
    if hour > (12 if half else 24) or minute > 59:
        raise ValueError(text)
    return timedelta(hours=hour % 12 + 12 * (half == "p") if half else hour, minutes=minute)


def _year(digits: str | None) -> int:
    if digits is None:
        return NO_YEAR
    return int(digits) if len(digits) == 4 else datetime.strptime(digits, "%y").year


def _moment(text: str, day_first: bool) -> datetime:
    if len(text) > 60:
        raise ValueError(text)
    clock = re.search(rf"(?:[ t,]+|(?<=\d{{4}}):)({_CLOCK})(?: ?(?:z|utc|[+-]\d\d:?\d\d))?$", text)
    day = _day(text[: clock.start()] if clock else text, day_first)
    return day + _clock(clock[1]) if clock else day


def _day(text: str, day_first: bool) -> datetime:
    text = re.sub(r"(?<=\d) ?([-/.]) ?(?=\d)", r"\1", text)
    text = re.sub(r"^(?:令和|r)(\d\d?)", lambda era: str(_REIWA + int(era[1])), text)
    text = re.sub(r"(?<=\d)(?:st|nd|rd|th)\b| (?:of|de)(?= )| at$", "", text)
    text = re.sub(r"^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*[.,]* |\([月火水木金土日]\)$", "", text)
    text = re.sub(r"^(\d{4})[- ]([a-z]{3,9})[- ](\d\d?)$", r"\3 \2 \1", text)
    if found := re.fullmatch(
        r"(\d{4})[-/.年] ?(\d\d?)[-/.月] ?(\d\d?)日?|((?:19|20)\d\d)(\d\d)(\d\d)", text
    ):
        year, month, day = (int(part) for part in found.groups() if part)
    elif found := re.fullmatch(r"(\d\d?)月(\d\d?)日", text):
        year, month, day = NO_YEAR, int(found[1]), int(found[2])
    elif found := re.fullmatch(r"(\d\d?)[-/.](\d\d?)(?:[-/.](\d{4}|\d\d))?\.?", text):
        day, month = map(int, (found[1], found[2]) if day_first else (found[2], found[1]))
        year = _year(found[3])
    elif found := re.fullmatch(
        r"(?:(\d\d?)[-./ ]*([a-z]{3,9})|([a-z]{3,9})[-./ ]*(\d\d?)(?!\d))"
        r"\.?(?:[-,/ ]*(\d\d)|[-,/ ]*(\d{4}))?",
        text,
    ):
        day, month = int(found[1] or found[4]), month_number(found[2] or found[3]) or 0
        year = _year(found[5] or found[6])
    elif re.fullmatch(r"[2-6]\d{4}(?:\.\d+)?", text):
        return _EXCEL_EPOCH + timedelta(minutes=round(float(text) * 24 * 60))
    else:
        raise ValueError(text)
    return datetime(year, month, day)


def _tried(text: str, day_first: bool) -> datetime | None:
    try:
        return _moment(text, day_first)
    except (ValueError, OverflowError):
        return None


def date_of(text: str) -> datetime | None:
    """For `plain` text, with the day first where that is in doubt."""
    return _tried(text, day_first=True)


def _texts(values: pd.Series) -> pd.Series:
    texts = as_labels(values).dropna()
    distinct = texts.drop_duplicates()
    if distinct.str.isdigit().all():
        return texts  # a wide table has many such columns, and the search is slow to set up
    withheld = distinct[is_withheld(distinct)]
    return texts[~texts.isin(withheld)] if len(withheld) else texts


def _unreadable(texts: pd.Series, text: str, what: str) -> InputError:
    row = texts.index[texts == text][0]
    return InputError(
        f"Row {row} of column {texts.name} has “{text}”, which is not {what}. Correct it."
    )


class DayOrderError(InputError):
    """Dates that read as well with the day first as with the month first."""


def read_dates(values: pd.Series, day_first: bool | None) -> pd.Series:
    """NaT where a date is missing. Any cell that is no date is refused."""
    return _read(values, day_first, lenient=False)


def read_together(
    columns: Sequence[pd.Series], day_first: bool | None
) -> tuple[list[pd.Series], list[str]]:
    """Each column's dates, and lines on the few cells that are none and count as missing.

    One file has one order of day and month, so a date in any column settles it for all.
    """
    if day_first is None and len(columns) > 1:
        day_first = day_order(pd.concat(_texts(x.drop_duplicates()) for x in columns).unique())
    found = [_read(values, day_first, lenient=True) for values in columns]
    unread = (_texts(values[x.isna()]) for values, x in zip(columns, found, strict=True))
    return found, [line for texts in unread for line in _told(texts, "a date")]


def _told(unread: pd.Series, what: str) -> list[str]:
    if not len(unread):
        return []
    cells = listing((f"“{text}” in row {row}" for row, text in unread.items()), 3)
    return [
        f"In column {unread.name}, {counted(len(unread), 'cell')} cannot be read as {what}, and "
        f"counted as missing: {cells}."
    ]


def day_order(texts: Iterable[str]) -> bool | None:
    """Whether the day comes first, if the dates read better one way than the other."""
    words = [plain(text) for text in texts if not re.match(r"\d{4}-", text)]
    by_day, by_month = (sum(_tried(x, first) is not None for x in words) for first in (True, False))
    return None if by_day == by_month else by_day > by_month


def holds_dates(values: pd.Series) -> bool:
    """Judged on a sample. Plain numbers are not taken for dates, though a date may be one."""
    if pd.api.types.is_numeric_dtype(values):
        return False
    texts = _texts(values.dropna().head(200)).tolist()
    words = ((plain(text), uses) for text, uses in Counter(texts).items())
    read = sum(uses for x, uses in words if len(x) > 4 and (_tried(x, True) or _tried(x, False)))
    return read > len(texts) * (1 - _MOST_UNREAD)


def _read(values: pd.Series, day_first: bool | None, *, lenient: bool) -> pd.Series:
    texts = _texts(values)
    if pd.api.types.is_numeric_dtype(values):
        # As a number, 3.10 has become 3.1.
        for text in texts[texts.str.fullmatch(r"\d\d?\.\d+")][:1]:
            raise _unreadable(texts, text, "a date with its year")
    codes, distinct = pd.factorize(texts)
    moments = _iso(distinct)
    if moments is None:
        moments = pd.to_datetime(_spelt(texts, list(distinct), day_first, lenient))
    found = pd.Series(moments.as_unit("us").take(codes), texts.index, name=values.name)
    found = found.reindex(values.index)
    yearless = found.dt.year == NO_YEAR
    if yearless.any() and (yearless.sum() < found.count() or {1, 12} <= set(found.dt.month)):
        raise InputError(f"Dates in column {values.name} lack the year that orders them. Add it.")
    return found


def _iso(distinct: pd.Index) -> pd.DatetimeIndex | None:
    """All at once, since time stamps seldom repeat."""
    if not distinct.str.fullmatch(r"[12]\d{3}-\d\d-\d\d(?:[ T]\d\d:\d\d(?::\d\d)?)?").all():
        return None
    moments = pd.to_datetime(distinct, format="ISO8601", errors="coerce")
    return None if moments.hasnans else moments.floor("min")


def _spelt(
    texts: pd.Series, distinct: list[str], day_first: bool | None, lenient: bool
) -> list[datetime | None]:
    words = [plain(text) for text in distinct]
    by_day, by_month = ([_tried(word, first) for word in words] for first in (True, False))
    readings = [by_day, by_month] if day_first is None else [by_day if day_first else by_month]
    fewest = min(one.count(None) for one in readings)
    best, *rivals = (one for one in readings if one.count(None) == fewest)
    unread = [text for text, moment in zip(distinct, best, strict=True) if moment is None]
    # Dates that read the other way round are no slips: the column mixes two orders.
    reversed_ = [
        text
        for text, moment, *both in zip(distinct, best, by_day, by_month, strict=True)
        if moment is None and any(both)
    ]
    if unread and (not lenient or reversed_ or texts.isin(unread).mean() > _MOST_UNREAD):
        raise _unreadable(texts, (reversed_ or unread)[0], "a date like the others")
    for text, moment, other in zip(distinct, best, (rivals or [best])[0], strict=True):
        if moment and other and moment != other:
            raise DayOrderError(
                f"In column {texts.name}, {text} could be {moment.day} {moment:%B} or "
                f"{other:%B} {other.day}, and no other date tells which. Say which comes first."
            )
    return best


def spells_time(values: pd.Series) -> pd.Series:
    """Whether each date is written with a time of day, as 00:00 or 12 am is."""
    return as_labels(values).str.contains(r"(?i)[:：]|\d ?[ap]\.?m", na=False)


def read_times(values: pd.Series) -> tuple[pd.Series, list[str]]:
    """The time since midnight, NaT where it is missing; and a line on any cells that are none."""
    texts, clocks = _texts(values), {}
    for text in texts.unique():
        with suppress(ValueError):
            clocks[text] = _clock(plain(text))
    unread = ~texts.isin(list(clocks))
    if unread.mean() > _MOST_UNREAD:
        raise _unreadable(texts, texts[unread].iloc[0], "a time such as 14:30 or 2:30 PM")
    times = pd.to_timedelta(texts[~unread].map(clocks)).reindex(values.index)
    return times, _told(texts[unread], "a time")
