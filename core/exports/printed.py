"""A table as a journal prints it: the same words for the Word report and for the clipboard."""

import math
import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Literal

import pandas as pd

from ..analyses.result_tables import Table, holds_p_values
from ..wording import p_number
from . import digits

_LEVEL = re.compile(r"(\d[\d.]*%) (confidence|credible)")
_LOWER = re.compile(r"(?P<stem>.*?)[ ,:(_]*(?<![^\W_])(?P<end>[Ll]ower)\)?")
_UNIT = re.compile(r" \(([^()]+)\)$")
_FIGURES = re.compile(r"[<>]? ?[−-]?\d[\d,.]*%?( ?[(/].*)?|undefined.*|")
_NOT_TEXT = re.compile("[\x00-\x08\x0e-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")
_BREAKS = re.compile("[\t-\r\x85\u2028\u2029]+")


@dataclass(frozen=True)
class Column:
    heading: str
    cells: list[str]
    kind: Literal["text", "number", "figures"]
    """Figures are several numbers in a cell, as in 1.39 (0.99 to 1.96) or 12 (30%)."""


@dataclass(frozen=True)
class Printed:
    title: str
    columns: list[Column]
    notes: tuple[str, ...] = ()


def clean(text: object) -> str:
    """On one line, with � for each character that XML forbids or that Word reads as a command."""
    return _NOT_TEXT.sub("\ufffd", _BREAKS.sub(" ", str(text)))


def printed(table: Table, most_rows: int) -> Printed:
    """An estimate shares a cell with its limits, and a method that all rows share is a note."""
    columns = list(_columns(table.for_readers.head(most_rows), _interval_name(table.title)))
    notes = _cut(table.frame, most_rows)
    if len(columns) > 2 and columns[-1].heading == "Method":
        methods = set(columns[-1].cells)
        if len(methods) == 1 and not notes and (method := methods.pop()):
            columns, notes = columns[:-1], (f"Method: {method.removesuffix('.')}.",)
    return Printed(clean(table.title), columns, notes)


def verbatim(table: Table, most_rows: int) -> Printed:
    """For data, as opposed to results: nothing is rounded or merged."""
    columns = [
        Column(
            clean(name), ["" if math.isnan(x) else f"{x:.15g}" for x in _floats(cells)], "number"
        )
        if _is_numeric(cells)
        else replace(_text(clean(name), cells), kind="text")
        for name, cells in table.frame.head(most_rows).items()
    ]
    return Printed(clean(table.title), columns, _cut(table.frame, most_rows))


def _cut(frame: pd.DataFrame, most_rows: int) -> tuple[str, ...]:
    if len(frame) <= most_rows:
        return ()
    return (f"The first {most_rows:,} of {len(frame):,} rows. The CSV and xlsx files have all.",)


def _interval_name(title: str) -> str:
    # The last, since a title may begin with the user's own words.
    if not (levels := _LEVEL.findall(title)):
        return "limits"
    level, kind = levels[-1]
    return f"{level} {'CI' if kind == 'confidence' else 'CrI'}"


def _columns(frame: pd.DataFrame, interval: str) -> Iterator[Column]:
    names, values = [clean(name) for name in frame], [cells for _, cells in frame.items()]

    def stem_at(index: int) -> str | None:
        """What a pair of limits that starts here belongs to; empty for plain Lower and Upper."""
        if index + 1 >= len(names) or not (lower := _LOWER.fullmatch(names[index])):
            return None
        start, end = lower.span("end")
        upper = f"{names[index][:start]}upper{names[index][end:]}"
        is_pair = names[index + 1].lower() == upper.lower()
        return lower["stem"] if is_pair and all(map(_is_numeric, values[index:][:2])) else None

    index = 0
    while index < len(names):
        name, following = names[index], stem_at(index + 1)
        if (stem := stem_at(index)) is not None:
            cells = map(digits.interval, *map(_floats, values[index : index + 2]))
            yield Column(f"{stem} {interval}".strip(), list(cells), "figures")
            index += 2
        elif (
            following is not None
            and following.lower() in name.lower()
            and _is_numeric(values[index])
            and not holds_p_values(name)
        ):
            merged = map(digits.with_interval, *map(_floats, values[index : index + 3]))
            with_unit = _UNIT.sub(r", \1", name)  # so that no two brackets meet
            yield Column(f"{with_unit} ({interval})", list(merged), "figures")
            index += 3
        else:
            yield (_numbers if _is_numeric(values[index]) else _text)(name, values[index])
            index += 1


def _is_numeric(cells: pd.Series) -> bool:
    return cells.dtype.kind in "iuf"


def _floats(cells: pd.Series) -> list[float]:
    return cells.to_numpy(float, na_value=math.nan).tolist()


def _numbers(heading: str, cells: pd.Series) -> Column:
    values = _floats(cells)
    decimals, years = digits.column_decimals(heading, values), digits.holds_years(heading, values)

    def show(value: float) -> str:
        if holds_p_values(heading):
            return p_number(value)
        return f"{value:.0f}" if years else digits.fixed(value, decimals)

    return Column(heading, ["" if math.isnan(x) else show(x) for x in values], "number")


def _text(heading: str, cells: pd.Series) -> Column:
    texts = ["" if pd.isna(cell) else clean(cell) for cell in cells.tolist()]
    are_figures = any("(" in x or "/" in x for x in texts) and all(
        len(x) <= 40 and _FIGURES.fullmatch(x) for x in texts
    )
    return Column(heading, texts, "figures" if are_figures else "text")
