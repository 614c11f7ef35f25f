"""Numbers and lists as they read in a sentence or a table."""

import math
import re
from collections.abc import Callable, Collection, Iterable
from datetime import datetime
from functools import partial


def number(value: float) -> str:
    """At least three significant digits, and never a rounded zero."""
    if math.isnan(value):
        return "undefined"
    if math.isinf(value):
        return "∞" if value > 0 else "−∞"
    size = abs(value)
    if size >= 1e12 or 0 < size < 1e-5:
        text = f"{size:.2e}"
    elif size == int(size):
        text = f"{size:,.0f}"
    elif size >= 1:
        text = f"{size:,.1f}" if size >= 100 else f"{size:.2f}"
    else:
        text = f"{size:.{2 - math.floor(math.log10(size))}f}"
    return f"−{text}" if value < 0 else text


def for_interval(lower: float, upper: float) -> Callable[[float], str]:
    """`number`, or more decimals where it would hide the width, or which side of 1 a limit is on.

    >>> [for_interval(1.0082, 1.0141)(x) for x in (1.0082, 1.0113, 1.0141)]
    ['1.008', '1.011', '1.014']
    """

    def hides(show: Callable[[float], str]) -> bool:
        at_one = any(x != 1 and re.fullmatch(r"1\.0+", show(x)) for x in (lower, upper))
        return at_one or show(lower) == show(upper)

    # Limits that agree this far are one number but for rounding.
    if not upper - lower > 1e-5 or not hides(number):
        return number
    usual = max(len(number(x).partition(".")[2]) for x in (lower, upper))
    longer = (partial(_fixed, decimals=decimals) for decimals in range(min(usual, 3), 7))
    return next((show for show in longer if not hides(show)), number)


def _fixed(value: float, decimals: int) -> str:
    return f"{value:,.{decimals}f}".replace("-", "−") if math.isfinite(value) else number(value)


def percent(share: float) -> str:
    if not math.isfinite(share):
        return number(share)
    value = 100 * share
    if 1 <= abs(value) <= 99.9:
        return f"{value:.1f}%".replace("-", "−")
    return "> 99.99%" if 99.99 < value < 100 else f"{number(value)}%"


def level(confidence: float) -> str:
    return f"{100 * confidence:.10g}%"


def p_number(p: float) -> str:
    if math.isnan(p):
        return "undefined"
    if p < 0.0001:
        return "< 0.0001"
    # More decimals near 0.05 keep rounding from hiding which side a result is on.
    decimals = 4 if p < 0.00095 else 3
    while decimals < 8 and p != 0.05 and round(p, decimals) == 0.05:
        decimals += 1
    return f"{p:.{decimals}f}"


def p_value(p: float) -> str:
    text = p_number(p)
    return f"p = {text}" if text[0].isdigit() else f"p {text}"


def listing(items: Iterable[object], limit: int = 8, joint: str = "and") -> str:
    """'a, b and c', cut after `limit` items with a count of the rest."""
    words = [str(item) for item in items]
    if len(words) > limit:
        return f"{', '.join(words[:limit])} {joint} {len(words) - limit:,} more"
    return f" {joint} ".join(filter(None, [", ".join(words[:-1]), *words[-1:]]))


def columns_named(names: Collection[str]) -> str:
    """After the word "column", a name gets its label."""
    return f"column{'s' * (len(names) > 1)} {listing(names)}"


def counted(amount: float, noun: str, plural: str = "") -> str:
    return f"{number(amount)} {noun if amount == 1 else plural or noun + 's'}"


def capitalized(text: str) -> str:
    return text[:1].upper() + text[1:]


NO_YEAR = 1904
"""Stands in where dates have no year. It is a leap year, so every day exists."""


def spelled(moment: datetime, *, clock: bool) -> str:
    year = "" if moment.year == NO_YEAR else f" {moment.year}"
    return f"{moment.day} {moment:%b}{year}" + f" {moment:%H:%M}" * clock
