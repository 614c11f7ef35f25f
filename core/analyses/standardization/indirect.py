"""Expected cases at a reference's rates, and the SMR."""

import math
from typing import NamedTuple

from ...errors import Floats, InputError
from ...estimate import Estimate
from ...files.age_groups import ONLY_GROUP
from ...rates import bands, indirect
from ...wording import counted, listing, number
from .. import references
from ..base import Result
from ..result_tables import limits, table, with_limits
from .details import Groups, Population, StandardizationDetails, Standardized
from .options import Standardization
from .rows import fit_bands, merged, own_table, reference_name
from .tables import age_table


class _Row(NamedTuple):
    name: str
    observed: float
    expected: float
    smr: Estimate


def standardize(asked: Standardization, groups: Groups, notes: list[str]) -> Standardized:
    name, fit, rates = _reference_rates(asked, groups, notes)
    populations, rows = [], []
    for key, frame in groups.items():
        if key == name and not asked.uses_own:
            continue
        people = merged(fit, frame, "population")
        if "cases" in frame:
            cases = merged(fit, frame, "cases")
            observed = float(cases.sum())
        else:
            cases, observed = people * math.nan, float(asked.observed or 0)
        expected = float(people @ rates)
        if not expected:
            raise InputError(
                f"The rates of {name} are all 0, so no cases are expected and there is no SMR. "
                "Choose another reference."
            )
        smr = indirect.smr(
            observed, expected, interval=asked.smr_interval, confidence=asked.confidence
        )
        crude = indirect.smr(observed, people.sum() / asked.per, confidence=asked.confidence)
        populations.append(Population(key, cases, people, crude, smr, (observed, expected)))
        rows.append(_Row(key, observed, expected, smr))
    details = StandardizationDetails(fit.bands, tuple(populations), name, None)
    listed = table(
        "smr",
        with_limits(f"Standardized mortality ratios against {name}", asked.confidence),
        ("Population", "Observed", "Expected", "SMR", "Lower", "Upper"),
        ((row.name, row.observed, row.expected, *limits(row.smr)) for row in rows),
    )
    return Result(
        asked,
        details,
        _summary(rows, name),
        (listed, age_table(asked, details)),
        f"Expected counts came from the age-specific rates of {name} in {len(fit.bands)} bands, "
        f"taken as known without error. SMRs have {indirect.INTERVALS[asked.smr_interval]} limits.",
        (references.BRESLOW_DAY,),
        (*notes, *fit.notes),
        fit.warnings,
    )


def _summary(rows: list[_Row], reference: str) -> str:
    top = max(rows, key=lambda row: row.smr.value)
    among = f", the highest of {len(rows)}" if len(rows) > 1 else ""
    return (
        f"{'The population' if top.name == ONLY_GROUP else top.name} had "
        f"{counted(top.observed, 'case')} where the rates of {reference} would give "
        f"{number(top.expected)}: an SMR of {top.smr.text()}{among}."
    )


def _reference_rates(
    asked: Standardization, groups: Groups, notes: list[str]
) -> tuple[str, bands.Fit, Floats]:
    if not asked.uses_own:
        name = reference_name(asked, groups)
        reference = groups[name]
        if len(groups) == 1:
            raise InputError(
                "An SMR needs reference rates. Choose a second population, or give your own."
            )
    elif asked.own_rate is None:
        name = "your reference"
        reference = own_table(asked, notes, cases=asked.own_cases, population=asked.own_population)
    else:
        name, reference = "your reference", own_table(asked, notes, rate=asked.own_rate)
    fit = fit_bands(asked, groups, name, list(reference["band"]))
    if "rate" not in reference:
        return name, fit, merged(fit, reference, "cases") / merged(fit, reference, "population")
    pieces = fit.merge(list(reference["band"]), [1] * len(reference))
    if wide := [band for band, count in zip(fit.bands, pieces, strict=True) if count > 1]:
        raise InputError(
            f"The reference rates are finer than the data at ages {listing(wide)}, and rates "
            "cannot be summed. Give the reference's cases and population, or use the same bands."
        )
    notes.append(f"The reference rates were read as rates per {asked.per:,}.")
    return name, fit, merged(fit, reference, "rate") / asked.per
