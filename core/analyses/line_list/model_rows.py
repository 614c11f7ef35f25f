"""The complete rows of a regression, with their person-time, matched sets and clusters."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from ...errors import Floats, InputError, Integers
from ...files.sheet import refuse_rows
from ...models.conditional import has_both
from ...models.families import OF_COUNTS
from ...models.terms import complete_rows
from ...wording import counted
from . import matching
from .rows import People


@dataclass(frozen=True)
class ModelRows:
    """One row a person, where a row of the table counts several."""

    columns: pd.DataFrame
    outcome: Floats
    person_time: Floats | None
    sets: Integers | None
    clusters: Integers | None
    used: pd.Series
    """For each row of the table."""
    events: float
    """What the terms are to be counted against: the rarer outcome, in the sets that tell."""
    warnings: list[str]


def model_rows(people: People) -> ModelRows:
    asked = people.asked
    frame = people.read(asked.covariates, "the model's columns")
    parts = {**dict(frame.items()), str(asked.outcome): people.case}
    if asked.counts_events:
        refuse_rows(people.case, (people.case < 0) | (people.case % 1 > 0), "a count")
    if asked.has_person_time:
        parts[str(asked.person_time)] = _person_time(people, parts)
    groups = {asked.clustered_by: "the clusters", asked.matched_by: "the matched sets"}
    parts |= {name: groups_of(people, name, role, parts) for name, role in groups.items() if name}
    rows, warnings = _complete(people, pd.DataFrame(parts, copy=False))
    if asked.counts_events and asked.count not in (None, *parts):
        warnings.append(
            f"Column {asked.count} was not used: in a model of counts, each row enters once. If it "
            "holds the people at risk, choose it as the person-time."
        )
    if asked.matched_by:
        rows, lost = _with_both(people, rows)
        warnings += lost
    used = pd.Series(people.case.index.isin(rows.index), people.case.index)
    rows = people.one_row_each(rows)
    outcome = rows[asked.outcome].to_numpy(float)
    sets, clusters = (
        pd.factorize(rows[name])[0] if name else None
        for name in (asked.matched_by, asked.clustered_by)
    )
    events = outcome.sum()
    if asked.model not in OF_COUNTS:
        events = min(events, len(outcome) - events)
    if sets is not None:
        by = people.columns.labels.column(asked.matched_by)
        warnings += matching.outsized(sets, rows[asked.matched_by], by)
        events = _telling_events(people, rows[list(frame)], outcome, sets)
    time = rows[asked.person_time].to_numpy() if asked.has_person_time else None
    return ModelRows(rows[list(frame)], outcome, time, sets, clusters, used, events, warnings)


def _complete(people: People, frame: pd.DataFrame) -> tuple[pd.DataFrame, list[str]]:
    labelled = frame.set_axis(people.columns.labels.columns(frame), axis=1)
    rows, warnings = complete_rows(labelled)
    return rows.set_axis(frame.columns, axis=1), warnings


def _refuse_second_use(name: str | None, role: str, taken: dict[str, pd.Series]) -> None:
    if name in taken:
        raise InputError(f"Column {name} is {role}. Use it for nothing else.")


def _person_time(people: People, taken: dict[str, pd.Series]) -> pd.Series:
    name = people.asked.person_time
    time = people.columns.numbers(name, "the person-time", is_amount=True)
    _refuse_second_use(name, "the person-time", taken)
    refuse_rows(time, time <= 0, "above 0")
    return time


def groups_of(people: People, name: str, role: str, taken: dict[str, pd.Series]) -> pd.Series:
    """Among numbered groups, 99 is one more group and no code for an unknown one."""
    values = people.columns.sheet.column(name, role)
    is_line = name in people.asked.covariates and taken[name].dtype != "category"
    if is_line and name != people.asked.matched_by:
        return taken[name]  # clusters may be a number in the model, but not a term each
    _refuse_second_use(name, role, taken)
    is_numbered = pd.api.types.is_numeric_dtype(values)
    return values if is_numbered else people.columns.known(name, role)


def _with_both(people: People, rows: pd.DataFrame) -> tuple[pd.DataFrame, list[str]]:
    asked = people.asked
    rows = rows[people.weights[rows.index] > 0]
    sets = pd.factorize(rows[asked.matched_by])[0]
    kept = has_both(rows[asked.outcome].to_numpy(), sets)
    if not kept.any():
        raise matching.no_sets(asked.matched_by)
    lost = len(np.unique(sets[~kept]))
    told = (
        f"Left out {counted(lost, 'matched set')} ({counted((~kept).sum(), 'row')}) with no case "
        "or no control among the complete rows."
    )
    return rows[kept], [told] * bool(lost)


def _telling_events(people: People, rows: pd.DataFrame, case: Floats, sets: Integers) -> float:
    alike, cases = matching.concordant(rows, sets), np.bincount(sets, case)
    if alike.any():
        people.columns.note(
            f"In {alike.sum():,} of the {len(alike):,} matched sets, all members are alike in the "
            "model's columns. Such sets tell nothing about the odds ratios."
        )
    return float(np.minimum(cases, np.bincount(sets) - cases)[~alike].sum())
