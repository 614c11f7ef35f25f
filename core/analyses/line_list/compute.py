"""From the options to the result."""

from dataclasses import replace

from ...wording import counted
from . import curve, matching, model, table_one
from .details import LineListResult
from .exposures import attack_rates
from .options import LineList
from .rows import people_of


def compute(asked: LineList) -> LineListResult:
    view = {
        "attack_rates": attack_rates,
        "curve": curve.curve,
        "table_one": table_one.description,
        "regression": model.model,
    }[asked.focus]
    people = people_of(asked)
    result = people.columns.added_to(view(people))
    if asked.focus in ("attack_rates", "regression") and asked.has_cases:
        doubts = matching.unasked(asked, people.columns.sheet.frame, people.case)
        # That a column of sets repeats is no second question.
        covered = [
            x.key.replace("matched", "repeats", 1) for x in doubts if x.key not in asked.settled
        ]
        doubts += [one for one in result.doubts if one.key not in covered]
        result = replace(result, doubts=tuple(doubts))
    # A model counts these rows itself, with its other incomplete ones.
    if asked.focus == "regression" or not (unknown := people.case.isna().sum()):
        return result
    outcome = people.columns.labels.column(asked.outcome)
    left_out = f"Left out {counted(unknown, 'row')} with no {outcome}."
    return replace(result, warnings=(left_out, *result.warnings))
