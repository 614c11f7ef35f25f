"""Tables of counts by age, for one population or several."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from ..errors import InputError
from ..rates.bands import Band, check_sequence
from ..wording import columns_named, counted, listing, number
from . import roles
from .age_columns import AgeColumns, choice_note, group_numbers, guess_columns
from .age_groups import MAX_POPULATIONS, ONLY_GROUP, chosen_parts, with_totals_named
from .age_labels import is_unknown, parse_labels
from .age_spans import ALL_AGES, repeated_bands, within
from .rows import without_twins
from .sheet import Sheet, as_labels
from .source import FilePath
from .tables import read_file
from .totals import says_total, whole_among

_OLD, _VERY_OLD = 70, 85
_MOST_ALIKE = 3
_STRAY_CASES = 0.1
_IN_THOUSANDS = r"(?i)thousand|million|\b1?[,' ]?000s?\b|千人|万人"


@dataclass(frozen=True)
class AgeTables:
    groups: Mapping[str, pd.DataFrame]
    """Per population, a frame with the column `band`, youngest first, and the amounts."""
    notes: tuple[str, ...]
    warnings: tuple[str, ...] = ()
    summed: tuple[str, ...] = ()
    """The columns, such as sex, whose rows were added up."""
    rows: int = 0
    """How many of the table's rows were used."""
    labels: Mapping[str, Mapping[str, str]] = field(default_factory=dict)
    """Per population, its value in each grouping column."""


class Banded(NamedTuple):
    frame: pd.DataFrame
    notes: list[str]
    summed: list[str]
    rows: pd.Index
    warnings: list[str]


class GapError(InputError):
    """A count that one population lacks. The others can do without it."""

    ages: tuple[str, ...] = ()
    """The labels of the bands that lack it."""


class NoAgesError(InputError):
    pass


def read_age_table(path: FilePath, **reading: Any) -> pd.DataFrame:
    """Read a table of counts by age, youngest first.

    It has the columns `age_from`, `cases`, `population`, `age_to` and `group`.
    `age_to` is the last age in the band, and infinite for an open one. Keywords and
    `attrs["notes"]` are as for `read_table`.

    >>> list(core.read_age_table("sample_data/denmark_mortality.csv"))
    ['age_from', 'cases', 'population', 'age_to', 'group']
    """
    sheet = read_file(path, reading)
    columns = guess_columns(sheet)
    sheet = with_totals_named(sheet, columns)
    tables = populations(sheet, columns, most=len(sheet.frame) * len(columns.cases))
    rows = [
        (band.start, cases, people, band.stop - 1, name)
        for name, table in tables.groups.items()
        for band, cases, people in table[["band", "cases", "population"]].itertuples(index=False)
    ]
    frame = pd.DataFrame(rows, columns=["age_from", "cases", "population", "age_to", "group"])
    frame.attrs["notes"] = [
        *sheet.notes,
        *choice_note(sheet, columns),
        *tables.notes,
        *tables.warnings,
    ]
    if group_numbers(sheet, columns):
        frame.attrs["notes"].append(
            f"Column {columns.age} was read as years, but counts up like the codes of age groups."
        )
    return frame


def populations(
    sheet: Sheet,
    columns: AgeColumns,
    only: tuple[str, ...] = (),
    span: Band = ALL_AGES,
    most: int = MAX_POPULATIONS,
) -> AgeTables:
    parts = chosen_parts(sheet, columns, only, most)
    found, gaps = {}, {}
    for name, (rows, amounts, _) in parts.items():
        where = f" of {name}" if name != ONLY_GROUP and (only or len(parts) > 1) else ""
        try:
            found[name] = by_band(
                sheet, columns.age, amounts, rows, where, alone=len(parts) == 1, span=span
            )
        except GapError as error:
            gaps[name] = error
    if not found:
        raise next(iter(gaps.values()))
    warnings = [f"Left out {listing(gaps)}. {error}" for error in list(gaps.values())[:1]]
    return AgeTables(
        {name: one.frame for name, one in found.items()},
        _abridged(note for one in found.values() for note in one.notes),
        (*warnings, *_abridged(line for one in found.values() for line in one.warnings)),
        tuple(dict.fromkeys(name for one in found.values() for name in one.summed)),
        len(set().union(*(one.rows for one in found.values()))),
        {name: parts[name].labels for name in found},
    )


def _abridged(notes: Iterable[str]) -> tuple[str, ...]:
    """Hundreds of populations may each have the same thing said of them."""
    distinct = list(dict.fromkeys(notes))
    for phrase in (" of unknown age", " merged with its neighbour"):
        alike = [note for note in distinct if phrase in note]
        if rest := set(alike[_MOST_ALIKE:]):
            more = f" Likewise in {counted(len(rest), 'more population')}."
            last = alike[_MOST_ALIKE - 1]
            distinct = [note + more * (note == last) for note in distinct if note not in rest]
    return tuple(distinct)


def by_band(
    sheet: Sheet,
    age: str | None,
    amounts: Mapping[str, str | None],
    rows: pd.Index | None = None,
    where: str = "",
    *,
    alone: bool = False,
    span: Band = ALL_AGES,
) -> Banded:
    """One row per band with the columns named in `amounts`, each checked.

    A band with nobody in it joins the next if it is of the old, or its population is `alone`.
    """
    if age is None:
        raise NoAgesError(
            "No column holds age bands, and standardizing needs the counts by age. Choose the "
            f"column among {listing(sheet.frame.columns)}, or get a table that is split by age."
        )
    rows = sheet.frame.index if rows is None else rows
    labels = sheet.labels(age, "the age bands")[rows]
    values = pd.DataFrame({role: sheet.numbers(name, role)[rows] for role, name in amounts.items()})
    if labels.isna().any():
        raise InputError(f"Row {labels.index[labels.isna()][0]} has no age band. Fill it in.")
    notes = [
        f"Column {name} was read as it stands. If it is in thousands or millions, multiply it out."
        for name in amounts.values()
        if re.search(_IN_THOUSANDS, str(name))
    ]
    if (summary := says_total(labels)).any():
        notes.append(f"Left out the row “{labels[summary].iloc[0]}”, which is no age band.")
    unknown = labels.isin([x for x in labels.unique() if is_unknown(x)])
    if (values.loc[unknown] != 0).any(axis=None):
        notes.append(f"Left out {_amount_in(values.loc[unknown])} of unknown age{where}.")
    labels = labels[~summary & ~unknown]
    if labels.empty:
        raise InputError(f"Column {age} holds no age bands{where}. Choose another column.")
    bands, said = parse_labels(labels.unique())
    if again := repeated_bands(bands, labels, values.loc[labels.index]):
        said.append(f"Left out ages {listing(again, 4)}, which other bands count as well.")
    bands = within({x: band for x, band in bands.items() if x not in again}, span, where)
    labels = labels[labels.isin(list(bands))]
    check_sequence({band: label for label, band in bands.items()}, where)
    keys = labels.map({label: band.start for label, band in bands.items()})
    used = {age, *amounts.values()}
    for split in _splits(sheet, keys, used) if "population" in values else []:
        parts = sheet.labels(split)[keys.index]
        whole = whole_among(parts, values.loc[keys.index])
        if whole and whole.is_certain:
            said.append(
                f"Used only the rows of {whole.label}, the total of the rest of column {split}."
            )
            keys = keys[parts == whole.label]
    labels, values, summed = labels[keys.index], values.loc[keys.index], _splits(sheet, keys, used)
    for role, name in reversed(list(amounts.items())):
        _check_amounts(sheet, str(name), values[role], labels, where, zero=role != "population")
    if keys.duplicated().any():
        _check_repeats(sheet.frame.loc[keys.index, summed], labels, keys, values, where)
        said.append(f"Rows were summed over {columns_named(summed)}.")
    table = values.groupby(keys).sum().reset_index(drop=True)
    ordered: list[Band] = sorted({bands[label] for label in labels})
    table.insert(0, "band", pd.Series(ordered, dtype=object))
    warnings: list[str] = []
    if "population" in table and (empty := _unpeopled(table, values, keys)).any():
        table = _peopled(table, empty, where, said, warnings, alone=alone)
    return Banded(table, notes + said, summed, keys.index, warnings)


def _unpeopled(table: pd.DataFrame, values: pd.DataFrame, keys: pd.Series) -> pd.Series:
    """A sum of rows hides that some, at the oldest ages, bring cases but no population."""
    empty = table["population"] == 0
    if "cases" not in table:
        return empty
    stray = values["cases"].where(values["population"] == 0).groupby(keys).sum()
    hidden = (stray.to_numpy() > _STRAY_CASES * table["cases"]) & (stray.index >= _OLD)
    return empty | (hidden & ~empty).cummax()


def _peopled(
    table: pd.DataFrame,
    empty: pd.Series,
    where: str,
    notes: list[str],
    warnings: list[str],
    *,
    alone: bool,
) -> pd.DataFrame:
    """Registries put 0 for the oldest bands where their population ends in a wider one."""
    ages = listing(table["band"][empty])
    has_cases = "cases" in table and table["cases"][empty].any()
    youngest = table["band"][empty].iloc[0].start
    are_oldest = youngest >= (_OLD if empty.is_monotonic_increasing else _VERY_OLD)
    if empty.all() or not (are_oldest or (alone and not has_cases)):
        remedy = "Remove its rows." if empty.all() else "Merge it with the next band."
        raise GapError(f"The population is 0 at ages {ages}{where}. {remedy}")
    if has_cases:
        warnings.append(
            f"Ages {ages}{where} have cases but no population, so that band was merged with its "
            "neighbour. Unless the neighbour's population includes them, the rate is too high."
        )
    else:
        notes.append(f"Nobody is aged {ages}{where}, so that band was merged with its neighbour.")
    return _without_empty_bands(table, empty)


def _without_empty_bands(table: pd.DataFrame, empty: pd.Series) -> pd.DataFrame:
    """Each joins the band below it; the youngest joins the band above."""
    merged = table.groupby((~empty).cumsum().clip(lower=1))
    bands = [Band(part.iloc[0].start, part.iloc[-1].stop) for _, part in merged["band"]]
    summed = merged[list(table.columns[1:])].sum().reset_index(drop=True)
    summed.insert(0, "band", pd.Series(bands, dtype=object))
    return summed


def _amount_in(rows: pd.DataFrame) -> str:
    if "cases" not in rows:
        return "the row"
    cases, people = rows["cases"], rows["population"].sum() if "population" in rows else 0
    words = "an unknown number of cases" if cases.hasnans else counted(cases.sum(), "case")
    return f"{words} and a population of {number(people)}" if people else words


def _check_amounts(
    sheet: Sheet, name: str, values: pd.Series, labels: pd.Series, where: str, *, zero: bool
) -> None:
    lacking = values.isna() | (values < 0)
    for row in values.index[lacking][:1]:
        found = sheet.why_missing(name, row) if np.isnan(values[row]) else f"{values[row]:g}"
        remedy = "Enter the number" + (", or 0 if there were none." if zero else ".")
        error = GapError(
            f"For ages {labels[row]}{where}, {name} is “{found}”, which cannot be counted. {remedy}"
        )
        error.ages = tuple(labels[lacking].unique())
        raise error


def _splits(sheet: Sheet, keys: pd.Series, used: set[str | None]) -> list[str]:
    """The columns, such as sex, that tell the rows of one band apart."""
    if not keys.duplicated().any():
        return []
    rest = sheet.frame.loc[keys.index].drop(columns=list(used))
    splits = [n for n in rest if 1 < rest[n].nunique() <= len(rest) / 2 and rest[n].notna().all()]
    splits = [name for name in splits if rest[name].groupby(keys).nunique().max() > 1]
    return without_twins(rest, [name for name in splits if not roles.is_derived(name)])


def _check_repeats(
    rest: pd.DataFrame, labels: pd.Series, keys: pd.Series, values: pd.DataFrame, where: str
) -> None:
    """Rows of one band may be summed only if the columns of `rest` split the people."""
    splits = list(rest)
    twice = pd.concat([keys.rename(None), rest[splits]], axis=1).duplicated()
    if twice.any() or "population" not in values:
        band = labels[twice if twice.any() else keys.duplicated()].iloc[0]
        raise InputError(
            f"The age band {band}{where} appears more than once. Remove the repeat, or choose the "
            "column that tells the populations apart."
        )
    for name in splits:
        if says_total(as_labels(rest[name])).any():
            raise InputError(f"Column {name} has totals beside their parts. Keep one or the other.")
        others = [keys, *(rest[other] for other in splits if other != name)]
        people = values["population"].groupby(others)
        if (people.nunique() == 1).all() and people.size().max() > 1 and keys.nunique() > 1:
            raise InputError(
                f"The same population is repeated for each value of column {name}, so the rows "
                "cannot be summed. Group by it too, or keep the rows of one."
            )
        sizes = rest[name].groupby(keys).nunique()
        if sizes.nunique() > 1:
            band = labels[keys == sizes.idxmin()].iloc[0]
            raise InputError(
                f"Ages {band}{where} lack a row for some value of column {name}. Add it."
            )
