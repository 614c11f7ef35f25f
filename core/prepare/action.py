"""What every step's action shares. An action gives the new table, and words on what came of it."""

from collections.abc import Collection

import numpy as np
import pandas as pd

from ..errors import InputError
from ..files import roles, unknowns
from ..files.sheet import Sheet, as_labels, numeric_column, retyped
from ..wording import listing

Done = tuple[Sheet, str]


def among(sheet: Sheet, name: str, values: Collection[str]) -> tuple[pd.Series, str]:
    """Which rows show one of these values, and words on those that no row has."""
    column = sheet.labels(name) if name in sheet.reasons else sheet.column(name)
    codes, distinct = pd.factorize(column)
    shown = [*as_labels(pd.Series(distinct)), ""]
    wanted = set(values)
    hit = pd.Series(np.array([text in wanted for text in shown])[codes], column.index)
    return hit, absent(values, shown if (codes < 0).any() else shown[:-1])


def absent(values: Collection[str], present: Collection[str]) -> str:
    known = set(present)
    lacking = [value or "an empty cell" for value in values if value not in known]
    return f"; no row has {listing(lacking, joint='or')}" if lacking else ""


def check_new(sheet: Sheet, *names: str) -> None:
    for place, name in enumerate(names):
        if not name.strip():
            raise InputError("The new column needs a name.")
        if name in sheet.frame or name in names[:place]:
            raise InputError(f"There is a column {name} already. Give the new one another name.")


def amounts(sheet: Sheet, name: str, role: str) -> tuple[pd.Series, str]:
    """A column's numbers. A code such as -999 would vanish into a sum or a band, so it goes."""
    values = sheet.column(name, role)
    if name in sheet.declared:
        return sheet.numbers(name, role), ""
    found = unknowns.find(values, is_amount=_are_counts(name))
    codes = listing(found.values, joint="or")
    if not found.are_likely or not found.values:
        said = f"; {codes} in column {name} may be a code for unknown, but was taken as real"
        return sheet.numbers(name, role), said * bool(found.values)
    known = retyped(unknowns.without(values, found.values))
    said = f"; {codes} in column {name} counted as missing"
    return numeric_column(known.to_frame(), name, role), said


def _are_counts(name: str) -> bool:
    return roles.is_amount(name) or bool(roles.guess([name], "time"))
