"""The rows that an inequality is measured on, and the doubts about them."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from ...doubts import Choice, Doubt
from ...errors import InputError, QuestionError
from ...files import deprivation, join, roles, rows, totals
from ...files.sheet import refuse_rows
from ...models.terms import complete_rows
from ...rates.inequality import Errors
from ...wording import counted, listing
from ..columns import MAX_BUTTONS, Columns
from ..row_doubts import maybe_total, pooled
from .options import MAX_GROUPS, Inequality
from .precision import errors_of, precision_columns


@dataclass(frozen=True)
class Ranked:
    columns: Columns
    frame: pd.DataFrame
    """The complete rows of outcome, population and deprivation."""
    warnings: list[str]
    errors: Errors | None


def ranked_rows(asked: Inequality) -> Ranked:
    columns, warnings = Columns(asked.source), list[str]()
    ranking = columns if asked.ranking.is_empty else Columns(asked.ranking, "ranking")
    measure = measure_of(ranking, asked.deprivation)
    doubts = _direction(asked, ranking, measure)
    if ranking is not columns:
        measure = _joined(asked, columns, ranking, measure, warnings)
    outcome = columns.numbers(asked.outcome, "the outcome", is_amount=True)
    people = columns.numbers(asked.population, "the population or expected cases", is_amount=True)
    if asked.outcome == asked.population:
        raise InputError(
            f"Column {asked.outcome} is both the outcome and its denominator. Change one."
        )
    if asked.measure != "value":
        refuse_rows(outcome, outcome < 0, "0 or more")
        if roles.is_derived(str(asked.outcome)):
            warnings.append(
                f"Column {asked.outcome} is named as a rate, but was taken as a count of cases. If "
                "it is a rate, say so under “Kind of data”."
            )
    given = precision_columns(asked, columns)
    frame = pd.concat([outcome, people, measure, *given], axis=1).loc[measure.index]

    def named(name: str) -> str:
        return (ranking if name == asked.deprivation else columns).labels.column(name)

    if (empty := frame.iloc[:, 1] <= 0).any():
        refuse_rows(people, empty & empty.all(), "above 0")
        population = named(str(asked.population))
        warnings.append(
            f"Left out {counted(empty.sum(), 'row')} where {population} is not above 0 (row "
            f"{listing(frame.index[empty], 5)})."
        )
    frame, dropped = complete_rows(frame[~empty], named)
    frame = _without_totals(asked, columns, frame.iloc[:, :3])
    stacked = _pooled(asked, columns, frame)
    columns.doubts += [*doubts, *stacked]
    try:
        errors = errors_of(asked, columns, frame.iloc[:, 0], given)
    except InputError as error:
        if not stacked:
            raise
        # The faulty row may well be in a part of the table that nobody wants.
        noticed = f"{stacked[0].noticed} Choose one, as they cannot be pooled. {error}"
        choices = tuple(one for one in stacked[0].choices if one.updates)
        raise QuestionError(Doubt(stacked[0].key, noticed, "", choices)) from None
    return Ranked(columns, frame, warnings + dropped, errors)


def measure_of(columns: Columns, name: str | None) -> pd.Series:
    """The deprivation of each row; with no column, its place in the table."""
    index = columns.sheet.frame.index
    if name is None:
        return pd.Series(np.arange(len(index)), index, float)
    values = columns.known(name, "the deprivation measure")
    if (
        not pd.api.types.is_numeric_dtype(values)
        and (found := deprivation.ranks(values)) is not None
    ):
        return found
    return columns.numbers(name, "the deprivation measure")


def known_direction(columns: Columns, name: str | None, measure: pd.Series) -> bool | None:
    labels = columns.sheet.frame.select_dtypes(exclude="number")
    return deprivation.higher_is_deprived(name, measure, labels)


def direction_key(name: str | None) -> str:
    return f"direction:{name or ''}"


def _direction(asked: Inequality, ranking: Columns, measure: pd.Series) -> list[Doubt]:
    name, known = asked.deprivation, known_direction(ranking, asked.deprivation, measure)
    if known == asked.higher_is_deprived:
        return []
    ends = (
        {True: "highest value", False: "lowest value"}
        if name
        else {True: "last row", False: "first row"}
    )
    scale = f"column {name}" if name else "the table"
    noticed = f"Nothing tells which end of {scale} is the most deprived."
    if name is None:
        noticed = f"No column of deprivation is chosen, so the rows' order ranks them. {noticed}"
    if known is not None:
        noticed = f"In {scale}, the {ends[known]} seems to be the most deprived."
    return [
        Doubt(
            direction_key(name),
            noticed,
            f"The {ends[asked.higher_is_deprived]} was taken; the other would invert the ratio.",
            tuple(
                Choice(f"The {end} is most deprived", {"higher_is_deprived": x})
                for x, end in ends.items()
            ),
        )
    ]


def _joined(
    asked: Inequality, columns: Columns, ranking: Columns, measure: pd.Series, warnings: list[str]
) -> pd.Series:
    """For the rows that have a match in the second table."""
    if asked.deprivation is None:
        raise InputError("Choose the column for the deprivation measure.")
    keys = columns.sheet.labels(asked.key, "joining the tables")
    if keys.dropna().duplicated().any():
        others = [name for name in columns.sheet.frame if name != asked.key]
        for period in rows.period_columns(columns.sheet, others)[:1]:
            raise QuestionError(pooled(columns, period, may_pool=False))
        twice = listing(keys[keys.duplicated()].dropna().unique())
        raise InputError(f"Duplicate keys: {twice} appear more than once. Keep one row each.")
    found = join.match(
        keys, ranking.sheet.labels(asked.ranking_key, "joining"), "the deprivation table"
    )
    columns.notes += [*ranking.notes, *found.notes]
    columns.doubts += ranking.doubts
    warnings += found.warnings
    joined = pd.Series(measure.to_numpy()[found.positions], keys.index, name=asked.deprivation)
    return joined[found.positions >= 0]


def _other_columns(asked: Inequality, columns: Columns) -> list[str]:
    used = asked.outcome, asked.population, asked.deprivation
    return [name for name in columns.sheet.frame if name not in used]


def _without_totals(asked: Inequality, columns: Columns, frame: pd.DataFrame) -> pd.DataFrame:
    """Persons beside the sexes are kept in their place; one row for a whole country is left out."""
    sheet = columns.sheet
    for name in sheet.frame[_other_columns(asked, columns)].select_dtypes(exclude="number"):
        labels = sheet.labels(name)[frame.index]
        whole = totals.whole_among(labels, frame.iloc[:, int(asked.measure == "value") : 2])
        if whole is None:
            continue
        if not whole.is_certain:
            # Among a few groups with round numbers, one may well be the sum of the others.
            is_group = frame.iloc[:, 2].groupby(labels).nunique().max() == 1 and len(frame) <= 5
            columns.doubts += [] if is_group else [maybe_total(columns, name, whole.label)]
            continue
        is_whole = labels == whole.label
        kept = is_whole if is_whole.sum() > 1 else ~is_whole
        done = "Only its rows were used" if is_whole.sum() > 1 else "It was left out"
        columns.note(f"In column {name}, {whole.label} is the total of the rest. {done}.")
        frame = frame[kept]
    return frame


def _pooled(asked: Inequality, columns: Columns, frame: pd.DataFrame) -> list[Doubt]:
    """Several periods, or several indicators of the same people."""
    sheet = columns.sheet.rows(columns.sheet.frame.index.to_series().isin(frame.index))
    others = rows.without_twins(sheet.frame, _other_columns(asked, columns))
    periods = rows.period_columns(sheet, others)
    places = frame.iloc[:, 1:].set_axis(["people", "place"], axis=1)
    stacked = [
        name
        for name in sheet.frame[others].select_dtypes(exclude="number")
        if 1 < sheet.frame[name].nunique() <= len(frame) / 3
        and places["place"].groupby(sheet.frame[name]).nunique().median() > 2
        and sheet.frame[name]
        .groupby([places["people"], places["place"]])
        .transform("nunique")
        .median()
        > 1
        and not roles.guess([name], "sex")
    ]
    if asked.has_errors and places["place"].nunique() <= MAX_GROUPS:
        # Published values come as one whole set of groups for each area, sex or indicator.
        stacked += [
            name
            for name in sheet.frame[others].select_dtypes(exclude="number")
            if sheet.frame[name].nunique() > 1
            and places["place"].groupby(sheet.frame[name]).nunique().median()
            > max(2, places["place"].nunique() / 2)
        ]
    return [_with_others(pooled(columns, name), columns, name) for name in [*periods, *stacked][:1]]


def _with_others(doubt: Doubt, columns: Columns, name: str) -> Doubt:
    """Says how to reach the values that have no button."""
    if columns.sheet.frame[name].nunique() <= MAX_BUTTONS:
        return doubt
    return replace(doubt, noticed=f"{doubt.noticed} Any of them can be kept under “Prepare”.")
