"""A line list's exposures, each in a 2×2 table, ranked by their evidence."""

import math
from dataclasses import replace

import pandas as pd

from ... import progress
from ...descriptive import outbreak
from ...doubts import Choice, Doubt
from ...errors import InputError
from ...files import roles
from ...tables.fourfold import TwoByTwo, two_by_two
from ...wording import listing, percent
from .. import references
from ..association import FREQUENCIES, headline, meaning, times
from ..base import Result
from ..result_tables import Table, limits, table, with_limits
from . import matched_exposures
from .details import Exposure, LineListDetails, LineListResult
from .options import LineList
from .rows import People

_COHORT_COLUMNS = (
    "Exposed cases",
    "Exposed",
    "Rate (%)",
    "Unexposed cases",
    "Unexposed",
    "Their rate (%)",
)
_CASE_CONTROL_COLUMNS = (
    "Exposed cases",
    "Exposed controls",
    "Unexposed cases",
    "Unexposed controls",
)
_WALD = "Wald lower", "Wald upper"
_MOST_GRADES = 8
"""A column of numbers with no more values than this, such as portions, is compared by value."""


def attack_rates(people: People) -> LineListResult:
    asked, sheet = people.asked, people.columns.sheet
    graded = tuple(x for x in asked.exposures if sheet.column(x).nunique() <= _MOST_GRADES)
    if not people.total(people.case == 0):
        raise InputError(
            f"Everyone counts as a case in column {asked.outcome}, so there is nobody to compare "
            "them with. Add the non-cases, or count fewer values as a case."
        )
    frame = people.read(asked.exposures, "the exposures", graded)
    warnings: list[str] = []
    if asked.matched_by:
        sets, warnings = matched_exposures.sets_of(people, frame)
        people = replace(people, case=people.case.where(sets >= 0))
    found = _crossed(people, frame)
    compared = {one.contrast.column for one in found}
    uniform = [name for name in frame if name not in compared]
    if not found:
        raise InputError(
            f"Everyone has the same value of {listing(uniform)}, or none. Choose other exposures."
        )
    if uniform:
        named = listing(people.columns.labels.columns(uniform))
        warnings.append(f"Left out {named}: everyone has the same value, or none.")
    if asked.matched_by:
        found, thin = matched_exposures.within_sets(people, frame, found, sets)
        warnings += thin
    found.sort(key=lambda x: math.inf if math.isnan(x.effect.lower) else -x.effect.lower)
    return Result(
        asked,
        LineListDetails(exposures=tuple(found)),
        _summary(asked, found),
        (_table(asked, found),),
        *_method(asked),
        tuple(_notes(people, found)),
        tuple(warnings),
        reading=people.reading(_compared(people, found), people.case.notna()),
        doubts=tuple(_sampled_controls(people)),
    )


def _method(asked: LineList) -> tuple[str, tuple[str, ...]]:
    if asked.matched_by:
        return matched_exposures.METHOD, (references.MANTEL_HAENSZEL, references.SATO_LIMITS)
    return (
        f"Each exposure was compared with the outcome in a 2×2 table. {asked.ratio_name}s have "
        "Wald limits, or score limits where a cell is under 5 (exact ones for an odds ratio with "
        "an empty cell), and are ranked by their lower limit. P-values are from Fisher's exact "
        "test, with no correction for the number of exposures.",
        (references.BRESLOW_DAY,),
    )


def _crossed(people: People, frame: pd.DataFrame) -> list[Exposure]:
    asked, case, found = people.asked, people.case, []
    counted = case.notna() & (people.weights > 0)
    for index, name in enumerate(frame):
        progress.report(index / frame.shape[1], "Comparing exposures")
        order = people.columns.orders.get(name)
        is_ordered = order is not None and order.basis != "spelling"
        missing = people.total(counted & frame[name].isna())
        for contrast in _contrasts(people, frame.loc[counted, name], is_ordered):
            cells = outbreak.cross(frame[name], contrast, case, people.weights)
            one = two_by_two(*cells, confidence=asked.confidence)
            found.append(Exposure(contrast, one, headline(one, asked.design), missing))
    return found


def _contrasts(people: People, values: pd.Series, is_ordered: bool) -> list[outbreak.Contrast]:
    """In the table's own names and levels, and labelled in the user's words."""
    plain = outbreak.contrasts(values, is_ordered=is_ordered)
    worded = outbreak.contrasts(people.columns.labels.series(values), is_ordered=is_ordered)
    return [replace(one, label=its.label) for one, its in zip(plain, worded, strict=True)]


def _notes(people: People, found: list[Exposure]) -> list[str]:
    asked, labels, notes = people.asked, people.columns.labels, []
    if missing := {one.contrast.column: one.missing for one in found if one.missing}:
        gaps = listing(f"{labels.column(name)} ({count:,})" for name, count in missing.items())
        notes.append(
            f"Rows with a missing exposure were left out of that exposure's table: {gaps}."
        )
    used = (
        *asked.exposures,
        asked.outcome,
        asked.onset,
        asked.onset_time,
        asked.count,
        asked.matched_by,
    )
    if others := [labels.column(x) for x in people.columns.sheet.frame if x not in used]:
        notes.append(f"Not among the exposures, so not compared: {listing(others, 30)}.")
    return notes


def _compared(people: People, found: list[Exposure]) -> str:
    asked, labels, top = people.asked, people.columns.labels, found[0].contrast
    level = labels.value(top.column, top.level)
    against = labels.value(top.column, top.against) if top.against else "the rest"
    design = "as cases and controls" if asked.design == "case_control" else "as a cohort"
    if asked.matched_by:
        design = f"in sets matched by {labels.column(asked.matched_by)}"
    return f"{labels.column(top.column)} compares {level} with {against}, {design}"


def _summary(asked: LineList, found: list[Exposure]) -> str:
    top, word = found[0], FREQUENCIES[asked.read_as].lower()
    effect, (a, _, c, _) = top.effect, top.table.cells
    if effect.lower > 1:
        among = "the cases with an answer" if top.missing else "the cases"
        if sum(one.contrast.column == top.contrast.column for one in found) > 1:
            among = "the cases at these two levels" if top.contrast.against else among
        return (
            f"The strongest evidence is for {top.contrast.label}: the exposed had "
            f"{times(effect, word)} ({effect.interval()}), and {percent(a / (a + c))} of {among} "
            f"were exposed.{_meaning(top, word)}"
        )
    if protective := [one for one in found if one.effect.upper < 1]:
        best = min(protective, key=lambda one: one.effect.upper)
        others = f" No exposure clearly raises the {word}." * (len(found) > 1)
        return (
            f"For {best.contrast.label}, the exposed had {times(best.effect, word)} "
            f"({best.effect.interval()}).{_meaning(best, word)}{others}"
        )
    if len(found) == 1:
        return (
            f"It is not clear that {top.contrast.label} changes the {word}: the {word} ratio is "
            f"{effect.text()}."
        )
    return (
        f"None of the {len(found)} exposures clearly raises the {word}: no interval lies "
        "wholly above 1."
    )


def _meaning(one: Exposure, frequency: str) -> str:
    return meaning(one.effect, frequency, None if one.sets else one.table)


def _sampled_controls(people: People) -> list[Doubt]:
    """Nature seldom gives a whole number of non-cases per case; a study's design does."""
    asked = people.asked
    cases, others = people.total(people.case == 1), people.total(people.case == 0)
    is_named = roles.words(str(asked.outcome)) in ("case", "cas", "caso", "fall", "case status")
    if (
        asked.read_as != "cohort"
        or not is_named
        or cases < 10
        or others % cases
        or others > 5 * cases
    ):
        return []
    return [
        Doubt(
            "design",
            f"Each case has exactly {others // cases} of the others, as in a case-control study, "
            "which gives no risks.",
            "The data were read as a cohort.",
            (Choice("It is case-control", {"design": "case_control"}), Choice("It is a cohort")),
        )
    ]


def _table(asked: LineList, found: list[Exposure]) -> Table:
    if asked.matched_by:
        return matched_exposures.matched_table(found, _CASE_CONTROL_COLUMNS, asked.confidence)
    by_odds = asked.design == "case_control"

    def counts(one: TwoByTwo) -> tuple[float, ...]:
        if by_odds:
            return one.cells
        a, b, c, d = one.cells
        return a, a + b, 100 * a / (a + b), c, c + d, 100 * c / (c + d)

    def tests(one: TwoByTwo) -> tuple[float, ...]:
        """With the limits that other programs print. An empty cell may leave a ratio none."""
        ratio = one.odds_ratio if by_odds else one.risk_ratio
        is_wald = "Wald" in ratio.method
        return one.p_fisher, *((ratio.lower, ratio.upper) if is_wald else (math.nan, math.nan))

    columns = _CASE_CONTROL_COLUMNS if by_odds else _COHORT_COLUMNS
    return table(
        "attack_rates",
        with_limits("Exposures" if by_odds else "Attack rates", asked.confidence),
        ("Exposure", *columns, "Missing", asked.ratio_name, "Lower", "Upper", "p", *_WALD),
        (
            (x.contrast.label, *counts(x.table), x.missing, *limits(x.effect), *tests(x.table))
            for x in found
        ),
    )
