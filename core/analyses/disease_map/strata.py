"""The cases and people of each region in each stratum, for standardizing."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from ...doubts import Choice, Doubt
from ...errors import Floats, InputError, Integers, QuestionError
from ...rates.expected import expected_counts
from ...wording import columns_named, listing
from . import columns, second_table, sums
from .rows import Rows


@dataclass(frozen=True)
class Cells:
    """An entry for each row of either table. Several may share a region and a stratum."""

    region: Integers
    """Among all the shapes of the borders."""
    stratum: Integers
    cases: Floats
    people: Floats
    labels: pd.DataFrame
    """A row for each stratum."""

    def expected(self, regions: int) -> Floats:
        by_row = expected_counts(self.cases, self.people, self.stratum)
        return np.bincount(self.region, by_row, regions).astype(float)


def cells_of(rows: Rows, known: np.ndarray) -> Cells:
    data = rows.data
    if data.expected:
        raise InputError("Use expected counts or adjust for covariates, but not both.")
    columns.refuse_rates_as_strata(rows)
    held = [(rows, data.cases)] * (not data.lists_cases) + [(rows.second or rows, data.population)]
    for table, name in held:
        if table.holder(name) is not table.sheet:
            raise InputError(
                f"Adjusting needs column {name} by {columns_named(data.adjust_for)}, but only the "
                "map has it, as one number a region. Add it to the table, or do not adjust."
            )
    if rows.second:
        strata, region, cases, people = _stacked(rows, rows.second)
    else:
        strata = pd.DataFrame({name: rows.sheet.labels(name) for name in data.adjust_for})
        region, cases, people = rows.region, rows.cases().to_numpy(), rows.people().to_numpy()
    used = known[region]
    strata, region, cases, people = strata[used], region[used], cases[used], people[used]
    for name in strata.columns[strata.isna().any()]:
        row = strata.index[strata[name].isna()][0]
        rest = {"data.adjust_for": tuple(one for one in data.adjust_for if one != name)}
        choices = sums.drop_stratum(rows, name, ""), Choice(f"Do not adjust for {name}", rest)
        noticed = f"Row {row} is empty in column {name}. Fill it in, or do not adjust for it."
        raise QuestionError(Doubt(f"no-stratum:{name}", noticed, "", choices))
    stratum = strata.groupby(list(data.adjust_for)).ngroup().to_numpy()
    if stratum.max() + 1 >= len(stratum):
        raise InputError(
            f"By {columns_named(data.adjust_for)}, each row is its own stratum. Group it first."
        )
    if (unpeopled := (np.bincount(stratum, people) == 0)[stratum] & (cases > 0)).any():
        raise QuestionError(_no_people(rows, strata, int(unpeopled.argmax()), people))
    rows.notes.append(
        f"Expected counts were adjusted for {columns_named(data.adjust_for)} by indirect "
        f"standardization to the whole map's rates in {stratum.max() + 1:,} strata."
    )
    labels = strata.iloc[np.unique(stratum, return_index=True)[1]].reset_index(drop=True)
    return Cells(region, stratum, cases, people, labels)


def _stacked(rows: Rows, second: Rows) -> tuple[pd.DataFrame, Integers, Floats, Floats]:
    """The rows of cases, which bring no people, and then those of people, which bring no cases."""
    both = {x: pd.concat(second_table.strata(rows, second, x)) for x in rows.data.adjust_for}
    cases, people = rows.cases().to_numpy(), second.people().to_numpy()
    index = rows.sheet.frame.index.append(second.sheet.frame.index)
    return (
        pd.DataFrame({name: values.to_numpy() for name, values in both.items()}, index),
        np.concatenate([rows.region, second.region]),
        np.concatenate([cases, np.zeros(len(people))]),
        np.concatenate([np.zeros(len(cases)), people]),
    )


def _no_people(rows: Rows, strata: pd.DataFrame, place: int, people: Floats) -> Doubt:
    values = strata.iloc[place]
    where = listing(f"{name} {value}" for name, value in values.items())
    noticed = (
        f"Row {strata.index[place]} has cases, but no region has any people with {where}, so that "
        "stratum has no rate. Merge it with another, or remove its rows."
    )
    drops = tuple(
        sums.drop_stratum(rows, str(name), value)
        for name, value in values.items()
        if not people[strata[name] == value].any() and (rows.sheet.labels(name) == value).any()
    )
    return Doubt("empty-stratum", noticed, "", drops)
