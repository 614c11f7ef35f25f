"""R's data frames as tables. rdata's own converter is passed over: it drops labels and dates."""

from collections.abc import Callable
from dataclasses import replace
from zoneinfo import available_timezones

import numpy as np
import pandas as pd

from ..wording import listing
from . import limits
from .labelled import Variable, assembled
from .r_objects import Node, chosen_among, data_frames, kind_of, pairs_of, row_count, words_of
from .sheet import Sheet, label
from .source import DataFile, Reading
from .text import recoder

ROW_NAME = "Row name"
_LATIN1, _UTF8 = 4, 8


def read(file: DataFile, reading: Reading) -> Sheet:
    frames = data_frames(file)
    decode, notes = recoder(file.name, _unmarked(list(frames.values())), reading.encoding)
    chosen = chosen_among(frames, reading.sheet)
    sheet = _Converter(decode).table(file.name, frames[chosen], notes)
    return sheet.one_among(chosen, list(frames), reading.sheet)


def left_out(columns: list[str]) -> str:
    return f"Left out column {listing(columns)}, which holds lists or a matrix."


def _unmarked(nodes: list[Node]) -> list[str]:
    """The texts that are not ASCII and whose encoding R did not record, byte for byte."""
    found = set()
    while nodes:
        node = nodes.pop()
        nodes += pairs_of(node.attributes).values()
        if kind_of(node) == "VEC":
            nodes += node.value
        elif kind_of(node) == "STR":
            found |= {x.value for x in node.value if x.value and not x.info.gp & (_LATIN1 | _UTF8)}
    return sorted(text.decode("latin-1") for text in found if not text.isascii())


class _Converter:
    def __init__(self, decode: Callable[[str], str]) -> None:
        self.decode = decode
        self.notes: list[str] = []

    def table(self, name: str, frame: Node, notes: list[str]) -> Sheet:
        rows, facts = row_count(frame), pairs_of(frame.attributes)
        limits.check_shape(name, rows, len(frame.value))
        names = self.texts(facts.get("names"))
        titles = dict(enumerate(self.texts(facts.get("var.labels", facts.get("variable.labels")))))
        variables, nested = [], []
        if kind_of(facts["row.names"]) == "STR":
            row_names = self.vector(facts["row.names"])
            if list(row_names) != list(map(str, range(1, rows + 1))):
                variables.append(Variable(ROW_NAME, row_names))
        for place, (column, node) in enumerate(zip(names, frame.value, strict=True)):
            if kind_of(node) not in ("LGL", "INT", "REAL", "STR") or len(node.value) != rows:
                nested.append(column)
                continue
            one = self.variable(column or f"Column {place + 1}", node)
            variables.append(replace(one, title=one.title or titles.get(place, "")))
        if nested:
            self.notes.append(left_out(nested))
        return assembled(variables, [*notes, *self.notes])

    def text(self, node: Node) -> str | None:
        if node.value is None:
            return None
        if node.info.gp & (_LATIN1 | _UTF8):
            return str(node.value.decode("utf-8" if node.info.gp & _UTF8 else "cp1252", "replace"))
        return self.decode(node.value.decode("latin-1"))

    def vector(self, node: Node) -> pd.Series:
        if kind_of(node) == "STR":
            return pd.Series([self.text(one) for one in node.value], dtype="str")
        values = pd.Series(np.ma.getdata(node.value))
        if kind_of(node) == "LGL":
            values = values.map({True: "TRUE", False: "FALSE"})
        # The parser masks NA, save among fractions.
        return values.mask(np.ma.getmaskarray(node.value))

    def texts(self, node: Node | None) -> list[str]:
        if node is None or kind_of(node) not in ("INT", "REAL", "STR"):
            return []
        return ["" if pd.isna(value) else label(value) for value in self.vector(node)]

    def variable(self, name: str, node: Node) -> Variable:
        facts, classes, values = (
            pairs_of(node.attributes),
            words_of(node, "class"),
            self.vector(node),
        )
        title = " ".join(self.texts(facts.get("label")))
        if "factor" in classes:
            levels = self.texts(facts["levels"])
            if not values.dropna().between(1, len(levels)).all():
                raise ValueError
            # Levels in alphabetical order are R's default, and nobody's choice.
            is_chosen = "ordered" in classes or levels != sorted(levels, key=str.casefold)
            order = tuple(filter(None, map(str.strip, levels))) if is_chosen else ()
            return Variable(name, values.map(dict(enumerate(levels, 1))), title, order=order)
        if {"Date", "POSIXct"} & {*classes}:
            return Variable(name, self.moments(name, values, node), title)
        if "integer64" in classes:
            whole = pd.Series(np.ma.getdata(node.value).view(np.int64), dtype="Int64")
            return Variable(name, whole.mask(whole == -(2**63)).astype("str"), title)
        if "hms" in classes:
            clock = pd.to_datetime(values, unit="s").dt.strftime("%H:%M:%S")
            if values.dropna().between(0, 86_399).all():
                return Variable(name, clock, title)
        if "difftime" in classes:
            self.notes.append(f"Column {name} is in {' '.join(words_of(node, 'units'))}.")
        return self.labelled(Variable(name, values, title), node)

    def moments(self, name: str, values: pd.Series, node: Node) -> pd.Series:
        values = values.where(np.isfinite(values))
        if "Date" in words_of(node, "class"):
            return pd.to_datetime(np.floor(values) * 86_400, unit="s")
        moments = pd.to_datetime(values.round(), unit="s", utc=True)
        zone = "".join(words_of(node, "tzone")[:1])
        if zone not in available_timezones():
            zone = "UTC"
            self.notes.append(
                f"Column {name} names no time zone, so it is shown in UTC. Its dates may be a day "
                "off local ones."
            )
        return moments.dt.tz_convert(zone).dt.tz_localize(None)

    def labelled(self, one: Variable, node: Node) -> Variable:
        """With what the package haven keeps of SPSS's, Stata's and SAS's columns."""
        facts = pairs_of(node.attributes)
        missing = [(x, x) for x in self.vector(facts["na_values"])] if "na_values" in facts else []
        if "na_range" in facts:
            missing.append(tuple(self.vector(facts["na_range"])))
        labels, tags = {}, _tags(node)
        if (codes := facts.get("labels")) is not None and words_of(codes, "names"):
            texts = self.texts(pairs_of(codes.attributes)["names"])
            labels = dict(zip(self.vector(codes), texts, strict=True))
            tags = tags.replace({x: f"{x} {texts[place]}" for place, x in _tags(codes).items()})
        return replace(one, labels=labels, missing=missing, tags=tags)


def _tags(node: Node) -> pd.Series:
    """haven hides the letter of a missing value such as `.a` in the bits of an NA."""
    if kind_of(node) != "REAL":
        return pd.Series(dtype="str")
    values = np.ma.getdata(node.value)
    letters = pd.Series(values.view(np.uint64) >> 32 & 0xFF)[np.isnan(values)]
    return letters[letters > 0].map(lambda letter: f".{chr(letter)}").astype("str")
