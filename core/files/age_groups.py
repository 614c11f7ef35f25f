"""Which rows and columns of an age table make up each of its populations."""

import re
from dataclasses import replace
from typing import NamedTuple

import numpy as np
import pandas as pd

from ..errors import InputError
from ..wording import columns_named, counted, listing
from . import roles
from .age_columns import AgeColumns, are_sexes
from .sheet import Sheet

ONLY_GROUP = "Population"
MAX_POPULATIONS = 500
_MOST_LISTED = 20_000


class Part(NamedTuple):
    rows: pd.Index
    amounts: dict[str, str]
    """Its columns, by role."""
    labels: dict[str, str]
    """Its value in each grouping column; under "", the title of its own pair of columns."""


def group_names(sheet: Sheet, columns: AgeColumns) -> list[str]:
    return list(parts_of(with_totals_named(sheet, columns), columns))


def with_totals_named(sheet: Sheet, columns: AgeColumns) -> Sheet:
    """Some agencies leave the sex, say, empty in the rows for both."""
    counts = [x for x in (*columns.cases, *columns.population) if x in sheet.frame]
    amounts = sheet.frame[list(dict.fromkeys(counts))].select_dtypes("number")
    for name in sheet.frame.columns.difference(counts) if amounts.shape[1] > 1 else ():
        labels = sheet.labels(name)
        blank = labels.isna()
        if not blank.any() or labels.nunique() < 2 or roles.is_derived(name):
            continue
        whole, parts = amounts[blank].sum(), amounts[~blank].sum()
        if (whole > 0).all() and np.isclose(whole, parts, rtol=0.005, atol=0).all():
            note = (
                f"Column {name} is empty in {counted(blank.sum(), 'row')}, whose numbers are the "
                "sum of the others. That was read as “Total”."
            )
            named = sheet.with_column(name, labels.fillna("Total"))
            sheet = replace(named, notes=(*sheet.notes, note))
    return sheet


def chosen_parts(
    sheet: Sheet, columns: AgeColumns, only: tuple[str, ...], most: int = MAX_POPULATIONS
) -> dict[str, Part]:
    """With none named, all."""
    parts = parts_of(sheet, columns)
    if absent := [name for name in only if name not in parts]:
        raise InputError(f"The table has no population {listing(absent)}. Choose among its own.")
    if len(only or parts) > most:
        raise InputError(f"Choose at most {most} populations to compare, of {len(parts):,}.")
    return {name: parts[name] for name in only or parts}


def parts_of(sheet: Sheet, columns: AgeColumns) -> dict[str, Part]:
    _check_roles(sheet, columns)
    titles = [_column_group(name) if len(columns.cases) > 1 else "" for name in columns.cases]
    titles = titles if len(set(titles)) == len(titles) else list(columns.cases)
    groups, parts = _groups(sheet, columns.groups), {}
    for values, rows in groups.items():
        labels = dict(zip(columns.groups, values, strict=True))
        if len(labels) > 1:
            # Beside other values, a bare code does not say what it is of.
            labels = {x: f"{x} {v}" if re.fullmatch(r"\d\d?", v) else v for x, v in labels.items()}
        for title, cases, people in zip(titles, columns.cases, columns.population, strict=True):
            name = f"{', '.join(labels.values())} {title}".strip() or ONLY_GROUP
            amounts = {"cases": cases, "population": people}
            parts[name] = Part(rows, amounts, labels | ({"": title} if title else {}))
    if len(parts) < len(groups) * len(titles):
        raise InputError(
            f"The values of {columns_named(columns.groups)} give two populations one name. "
            "Recode them."
        )
    return parts


def _groups(sheet: Sheet, names: tuple[str, ...]) -> dict[tuple[str, ...], pd.Index]:
    if not names:
        return {(): sheet.frame.index}
    labels = pd.DataFrame({name: sheet.labels(name) for name in names})
    for name in names:
        for row in labels.index[labels[name].isna()][:1]:
            raise InputError(f"Row {row} has nothing in column {name}. Name its population.")
    grouped = labels.groupby(list(names), sort=False)
    if grouped.ngroups > _MOST_LISTED:
        raise InputError(
            f"Grouping by {columns_named(names)} gives {grouped.ngroups:,} populations. Choose at "
            f"most {MAX_POPULATIONS} populations to compare."
        )
    return {tuple(map(str, values)): part.index for values, part in grouped}


def _check_roles(sheet: Sheet, columns: AgeColumns) -> None:
    if not columns.cases or not columns.population:
        sexes = [x for x in sheet.frame.select_dtypes("number") if x != columns.age]
        if are_sexes(sexes):
            raise InputError(
                f"Columns {listing(sexes)} hold one kind of count for each sex. A rate needs both "
                "the cases and the population in this table: join the other table in a step."
            )
        raise InputError(
            "Choose the column with the cases and the one with the population or person-years. "
            f"The table has {listing(sheet.frame.columns)}. If one of them is in another file, "
            "join it under “Prepare”."
        )
    if len(columns.cases) != len(columns.population):
        raise InputError(
            "Choose one population column for each column of cases, in the same order."
        )


def _column_group(name: str) -> str:
    """'Deaths, Region A' names the population 'Region A'."""
    kept = [
        word for word in re.split(r"[\s_,:()]+", name) if word and not roles.guess([word], "cases")
    ]
    return " ".join(kept) or name
