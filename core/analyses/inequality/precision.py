"""The standard errors or confidence limits that come with a table's values."""

import numpy as np
import pandas as pd

from ...doubts import Choice, Doubt
from ...errors import InputError
from ...estimate import z_score
from ...files.sheet import refuse_rows
from ...rates.inequality import Errors
from ...wording import level, number
from ..columns import Columns
from .options import Inequality

_TOLERATED = 1.1
"""How far the two kinds may differ in the typical row. Limits at 90% for 95% differ by 1.19."""


def precision_columns(asked: Inequality, columns: Columns) -> list[pd.Series]:
    """The two limits, or else the standard error, or nothing."""
    if not asked.has_errors:
        return []
    if asked.lower_limit is None and asked.upper_limit is None:
        chosen = [(asked.standard_error, "the standard error")]
    else:
        chosen = [(asked.lower_limit, "the lower limit"), (asked.upper_limit, "the upper limit")]
    for name, role in chosen:
        if name is not None and name in (asked.outcome, asked.population, asked.deprivation):
            raise InputError(f"Column {name} is {role} and has another role too. Change one.")
    return [columns.numbers(name, role, is_amount=True) for name, role in chosen]


def errors_of(
    asked: Inequality, columns: Columns, values: pd.Series, given: list[pd.Series]
) -> Errors | None:
    """For the rows of `values`, from the `precision_columns`."""
    if not given:
        return None
    given = [one[values.index] for one in given]
    positive = values.where(values > 0)
    if len(given) == 1:
        refuse_rows(given[0], given[0] <= 0, "above 0")
        return Errors(given[0].to_numpy(float), (given[0] / positive).to_numpy(float))
    (lower, upper), width = given, 2 * z_score(asked.limits_confidence)
    refuse_rows(upper, upper <= lower, f"above column {lower.name}")
    within = f"between columns {lower.name} and {upper.name}"
    refuse_rows(values, ~values.between(lower, upper), within)
    plain = (upper - lower) / width
    of_logs = (np.log(upper / lower.where(lower > 0)) / width).fillna(plain / positive)
    columns.doubts += _disagreement(asked, columns, plain)
    return Errors(plain.to_numpy(float), of_logs.to_numpy(float))


def _disagreement(asked: Inequality, columns: Columns, implied: pd.Series) -> list[Doubt]:
    if asked.standard_error is None:
        return []
    stated = columns.numbers(asked.standard_error, "the standard error", is_amount=True)
    factor = (stated[implied.index] / implied).median()
    if pd.isna(factor) or 1 / _TOLERATED <= factor <= _TOLERATED:
        return []
    return [
        Doubt(
            f"errors:{asked.standard_error}",
            f"Column {asked.standard_error} is about {number(factor)} times the standard error "
            f"that the {level(asked.limits_confidence)} limits imply. It may be on another "
            "scale, such as the logarithm's, or the limits at another level.",
            "The limits were used.",
            (
                Choice("Use the limits", {"standard_error": None}),
                Choice("Use the standard errors", {"lower_limit": None, "upper_limit": None}),
            ),
        )
    ]
