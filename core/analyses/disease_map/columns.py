"""Whether the chosen columns can be what they were chosen for."""

import re
from itertools import permutations

import numpy as np
import pandas as pd

from ...doubts import Choice, Doubt
from ...errors import Floats, InputError, QuestionError
from ...files import map_roles, periods, roles
from ...prepare.loading import load_atlas
from ...wording import counted, listing
from .rows import Rows

_MOST_COMPARED = 8
_SAMPLED_ROWS = 500
_MOST_OFFERED = 4
_NO_PART = r"\d|^(?:tot|all|both|sum|gesamt|new|daily|[ck]um|ac+um)"
OTHER_PARTS = "other-counts"


def measures(frame: pd.DataFrame) -> list[str]:
    """The columns of numbers that are neither codes, places, periods nor strata."""
    numbers = frame.select_dtypes("number")
    axes = [roles.matching(numbers, role) for role in ("longitude", "latitude")]
    places = [*axes[0], *axes[1]] if all(axes) else []
    return [
        name
        for name, values in numbers.items()
        if values.notna().any()
        and name not in places
        and not map_roles.holds_codes(values)
        and not any(map_roles.is_named(name, role) for role in ("extent", "piece"))
        and not _sorts_rows(values)
    ]


def _sorts_rows(values: pd.Series) -> bool:
    if map_roles.is_fractional(values) or map_roles.is_amount(str(values.name)):
        return False
    return map_roles.is_stratum(values) or periods.holds_periods(values)


def quotients(frame: pd.DataFrame) -> set[str]:
    """The columns with fractions that are one column over another, per 100 or 100,000 or so."""
    numbers = frame.select_dtypes("number").head(_SAMPLED_ROWS)
    fractional = [name for name in numbers if map_roles.is_fractional(numbers[name])]
    whole = [name for name in numbers if name not in fractional]
    whole = sorted(whole, key=lambda name: not map_roles.is_amount(name))[:_MOST_COMPARED]
    found = set()
    for above, below in permutations(whole, 2):
        ratio = numbers[above] / numbers[below].where(numbers[below] > 0)
        for name in fractional[: 4 * _MOST_COMPARED]:
            scale = (numbers[name] / ratio.where(ratio > 0)).dropna()
            powers = np.log10(scale[scale > 0].to_numpy(float))
            if len(powers) > 2 and (np.abs(powers - np.round(powers[0])) < 0.03).mean() > 0.9:
                found.add(name)
    return found


def require_counts(rows: Rows) -> None:
    """Names what is lacking, where no column was found for the cases or their denominator."""
    data = rows.data
    has_base = data.population or (data.expected if data.model == "poisson" else data.controls)
    if (data.cases or data.lists_cases) and has_base:
        return
    if rows.second and not has_base:
        offered = listing(measures(rows.second.sheet.frame), 6) or "none"
        raise InputError(
            f"Choose the column for the population. The second table's numbers are: {offered}."
        )
    if data.lists_cases:
        raise InputError(
            f"{counted(len(rows.region), 'case')} found a region, but counts cannot be compared "
            "without people at risk. Add a table of populations, or choose the map's column for "
            "the population."
        )
    if data.table.is_empty and (obstacle := load_atlas(data.borders).obstacle):
        raise InputError(obstacle)
    if data.cases:
        raise InputError(
            f"Choose the column for the population: the counts in column {data.cases} cannot be "
            "compared without people at risk or expected cases. If neither the map nor the table "
            "has them, add a table of populations."
        )
    found = measures(rows.sheet.frame.drop(columns=rows.keys if data.table_key else []))
    if data.table.is_empty and _lists_people(rows.sheet.frame):
        raise InputError(
            "Each row looks like one case, and no column counts cases or people at risk. To count "
            "them into areas, choose borders as the map, and this file as the table to join."
        )
    if data.table.is_empty and not data.population:
        raise InputError(
            "These are borders so far. Add a table to join, or choose the map's own columns."
        )
    if not found and rows.sizes.max() > 1:
        raise InputError(
            "No column of the table counts cases. If it is a list of cases, choose “Each row is "
            "one case”."
        )
    among = f" The columns of numbers are {listing(found, 6)}." if found else ""
    raise InputError(
        f"Choose the column for the cases: none is named like a count of cases.{among} For a rate "
        "or another measurement, set the kind of data to continuous values."
    )


def _lists_people(frame: pd.DataFrame) -> bool:
    return len(frame) > 1 and sum(map_roles.is_stratum(frame[name]) for name in frame) > 1


def rate_as_count(rows: Rows, cases: Floats, people: Floats | None) -> list[Doubt]:
    """Counts grow with the population, and rates do not."""
    name = str(rows.data.cases)
    is_fraction = bool((cases % 1 > 0).any())
    why = ""
    if map_roles.is_named(name, "derived") and (is_fraction or roles.is_derived(name)):
        why = "by its name"
    elif is_fraction and name in quotients(rows.holder(name).frame):
        why = "as it is one column divided by another"
    elif is_fraction and people is not None and _ignores_size(cases, people):
        why = "as it has fractions and does not grow with the population"
    if not why:
        return []
    as_values = {"data.model": "normal", "data.value": name}
    choices = Choice("It is a rate: map its values", as_values), Choice("It counts cases")
    noticed = f"Column {name} looks like a rate, {why}."
    return [Doubt(f"rate-as-count:{name}", noticed, "It was taken for counts of cases.", choices)]


def other_parts(rows: Rows) -> list[Doubt]:
    """Where the cases are spread over columns, as cases_home and cases_work, one is not all."""
    name, frame = str(rows.data.cases), rows.sheet.frame
    if not (others := sibling_counts(frame, name)):
        return []
    noticed = f"Besides column {name}, {listing(others, 4)} also count cases, by their names."
    if len(others) == 1:
        noticed = f"Besides column {name}, {others[0]} also counts cases, by its name."
    instead = (Choice(f"Use {x}", {"data.cases": x}) for x in others[:_MOST_OFFERED])
    assumed = "Only the first was used."
    return [Doubt(OTHER_PARTS, noticed, assumed, (Choice(f"Use {name}"), *instead))]


def sibling_counts(frame: pd.DataFrame, name: str) -> list[str]:
    """Columns named as `name` is but for one word, which is no period, total or kind of count."""

    def is_part(word: str) -> bool:
        return not (re.search(_NO_PART, word) or map_roles.is_amount(word))

    counts = map_roles.named(frame.select_dtypes("number"), "cases")
    own = set(roles.words(name).split())
    if name not in counts:
        return []
    found = []
    for other in counts:
        theirs = set(roles.words(other).split())
        differing = own - theirs, theirs - own
        if own & theirs and all(len(x) == 1 and is_part(*x) for x in differing):
            found.append(other)
    is_total = bool(found) and (frame[name] == frame[found].sum(axis=1)).all()
    return [] if is_total else found


def _ignores_size(cases: Floats, people: Floats) -> bool:
    both = (cases > 0) & (people > 0)
    if both.sum() < 5 or np.ptp(sizes := np.log(people[both])) < np.log(4):
        return False
    return bool(np.polyfit(sizes, np.log(cases[both]), 1)[0] < 0.25)


def refuse_rates_as_strata(rows: Rows) -> None:
    chosen = rows.data.adjust_for
    for name in chosen:
        values = rows.sheet.column(name)
        is_measure = map_roles.is_fractional(values) and map_roles.is_named(name, "derived")
        if is_measure:
            rest = {"data.adjust_for": tuple(one for one in chosen if one != name)}
            noticed = (
                f"Column {name} is a rate, not a group of people such as an age band. Adjusting "
                "for it would remove the very differences that the map is to show."
            )
            choices = (Choice(f"Do not adjust for {name}", rest),)
            raise QuestionError(Doubt(f"rate-as-stratum:{name}", noticed, "", choices))
