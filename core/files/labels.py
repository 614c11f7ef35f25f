"""The words that results print in place of a table's own column names and values."""

from collections import Counter
from collections.abc import Collection, Iterable, Mapping
from typing import Any

import pandas as pd

from ..options import MAX_NAME
from . import unknowns, vocabulary
from .categories import names_of, tick_of
from .mentions import with_name
from .sheet import Sheet, as_labels, label
from .source import Labels


class Labeller:
    """No two columns get the same words, nor two values of one column, so renaming merges nothing.

    Whatever has no label keeps its name.

    >>> sheet = Sheet(pd.DataFrame({"trt": [1, 2]}))
    >>> words = Labeller(sheet, Labels(columns={"trt": "Arm"}, values={"trt": {"1": "Usual care"}}))
    >>> words.column("trt"), words.value("trt", "1"), words.group("trt", "2")
    ('Arm', 'Usual care', 'Arm 2')
    """

    def __init__(self, sheet: Sheet, labels: Labels) -> None:
        self._sheet, self._labels = sheet, labels
        given = {**(own_labels(sheet) if labels.from_data else {}), **labels.columns}
        self._columns = distinct(given, sheet.frame.columns)
        self._names = {words: name for name, words in self._columns.items()}
        self._values: dict[str, dict[str, str]] = {}
        self._are_telling: dict[str, bool] = {}

    def column(self, name: str | None) -> str:
        return self._columns.get(str(name), str(name))

    def columns(self, names: Iterable[str]) -> list[str]:
        return [self.column(name) for name in names]

    def value(self, name: str | None, value: object) -> str:
        """`value` is a level of the column, or the value as the table has it."""
        return self._of(str(name)).get(label(value), label(value))

    def values(self, name: str | None, values: Iterable[object]) -> list[str]:
        return [self.value(name, value) for value in values]

    def mention(self, name: str | None, value: object) -> str:
        """For a message on how a value was read, which needs the value as written too."""
        return with_name(label(value), self.value(name, value))

    def speaks_for_itself(self, name: str) -> bool:
        """Whether every value of the column has a label that says enough without the column's."""
        if name not in self._are_telling:
            found = self._of(name)
            self._are_telling[name] = (
                bool(found)
                and not {words.casefold() for words in found.values()} & {"yes", "no"}
                and found.keys() >= levels_by_spelling(self._sheet, name).keys()
            )
        return self._are_telling[name]

    def group(self, name: str | None, value: object) -> str:
        """The people with this value."""
        words = self.value(name, value)
        if self.speaks_for_itself(str(name)):
            return words
        is_code = words == label(value) and (self.column(name) == name or words[:1].isdigit())
        return f"{self.column(name)}{' ' if is_code else ': '}{words}"

    def series(self, values: pd.Series) -> pd.Series:
        """Renamed, and a categorical's levels too. Their order stays."""
        name = str(values.name)
        if isinstance(values.dtype, pd.CategoricalDtype) and self._of(name):
            # An analysis may keep apart two spellings that share a label here.
            levels = list(map(label, values.cat.categories))
            words = distinct(self._of(name), levels)
            values = values.cat.rename_categories([words.get(level, level) for level in levels])
        return values.rename(self.column(name))

    def frame(self, frame: pd.DataFrame) -> pd.DataFrame:
        """Each column as `series` gives it. No data are copied."""
        parts = {self.column(name): self.series(frame[name]) for name in frame}
        return pd.DataFrame(parts, index=frame.index, copy=False)

    def raw_column(self, words: str) -> str:
        """The name that options and steps know a labelled column by."""
        return self._names.get(words, words)

    def raw_value(self, name: str, words: str) -> str:
        """The level behind a value's label. `name` is the column's raw name."""
        return next((value for value, its in self._of(name).items() if its == words), words)

    def _of(self, name: str) -> Mapping[str, str]:
        if name not in self._values:
            own = self._sheet.value_titles.get(name, {}) if self._labels.from_data else {}
            given = {**own, **self._labels.values.get(name, {})}
            is_there = given and name in self._sheet.frame
            self._values[name] = self._by_level(name, given) if is_there else {}
        return self._values[name]

    def _by_level(self, name: str, given: Mapping[str, str]) -> dict[str, str]:
        """Levels first, and then their other spellings, such as Y for yes."""
        levels = levels_by_spelling(self._sheet, name)
        wanted = {level: given[x] for x, level in levels.items() if x in given}
        wanted |= {level: given[level] for level in levels.values() if level in given}
        found = distinct(wanted, dict.fromkeys(levels.values()))
        return found | {x: found[level] for x, level in levels.items() if level in found}


def own_labels(sheet: Sheet) -> dict[str, str]:
    """The file's labels for its columns. Units only add to a name, and tags say nothing."""
    if not sheet.titles_are_remarks:
        return dict(sheet.titles)
    return {
        name: f"{name} {words}" if words[0] in "([" else f"{name} ({words})"
        for name, words in sheet.titles.items()
        if not words.startswith("#")
    }


def adopted(labels: Labels, sheet: Sheet) -> Labels:
    """With the data's own labels written out, where they are in use."""
    if not labels.from_data:
        return labels
    columns = {name: words[:MAX_NAME] for name, words in own_labels(sheet).items()}
    values = {x: {**own, **labels.values.get(x, {})} for x, own in sheet.value_titles.items()}
    return Labels(from_data=True, columns=columns | labels.columns, values=labels.values | values)


def with_columns(labels: Labels, sheet: Sheet, edited: Mapping[str, str]) -> Labels:
    """Only what differs from the data's own labels is kept, so that links stay short."""
    own = own_labels(sheet) if labels.from_data else {}
    return Labels(**dict(labels) | {"columns": _changes(labels.columns, own, edited)})


def with_values(labels: Labels, sheet: Sheet, name: str, edited: Mapping[str, str]) -> Labels:
    """As `with_columns`, for the values of one column."""
    own = sheet.value_titles.get(name, {}) if labels.from_data else {}
    values = {**labels.values, name: _changes(labels.values.get(name, {}), own, edited)}
    return Labels(**dict(labels) | {"values": {x: some for x, some in values.items() if some}})


def _changes(
    before: Mapping[str, str], own: Mapping[str, str], edited: Mapping[str, str]
) -> dict[str, str]:
    """Labels of what a step now hides stay, for when that step is removed."""
    kept = {name: words for name, words in before.items() if name not in edited}
    return kept | {x: words[:MAX_NAME] for x, words in edited.items() if words != own.get(x, "")}


def levels_by_spelling(sheet: Sheet, name: str) -> dict[str, str]:
    """Each distinct value of a column, and the level that an analysis counts it under."""
    values, is_declared = sheet.frame[name], name in sheet.declared
    written = list(as_labels(values.dropna().drop_duplicates()))
    if not is_declared and tick_of(values):
        return {"no": "no"} | {x: "yes" for x in written if vocabulary.word(x) in vocabulary.YES}
    codes = () if is_declared else unknowns.find(values).values
    names = names_of([text for text in written if text not in codes], as_written=is_declared)
    return {text: names.get(text) or text for text in written}


def distinct(given: Mapping[str, str], names: Collection[Any]) -> dict[str, str]:
    """The labels of those `names` that have one. A shared label is followed by the name."""
    wanted = {name: " ".join(given.get(name, "").split()) or name for name in names}
    while shared := {words for words, uses in Counter(wanted.values()).items() if uses > 1}:
        wanted = {
            name: f"{words} ({name})" if words in shared and words != name else words
            for name, words in wanted.items()
        }
    return {name: words for name, words in wanted.items() if words != name}
