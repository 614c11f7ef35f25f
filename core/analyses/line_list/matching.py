"""Matched sets: finding their column, and saying what was used of them."""

import re
from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy import special

from ...doubts import Choice, Doubt
from ...errors import InputError
from ...files import roles
from ...files.sheet import label
from ...wording import counted, listing
from ..guessing import SAMPLED_ROWS
from .options import LineList

_NAMED = (
    r"match|\bmat ?set|\bpairs?(?:id|no|num)?\b|\btriplet|\bsubclass|\brisk ?set|\bpaar"
    r"|\bpaire|\bpareja|appari|empareja|マッチ|ペア"
)
_MAYBE_NAMED = r"\bstrat(?:um|a)?\b|\bstr\b|\bsets?(?:id|no|num)?\b|\bcase ?set"
_FEWEST_SETS, _MOST_CASES = 5, 4
_USUAL_SHARE = 0.8
_BY_CHANCE, _BY_CHANCE_IF_NAMED = 1e-5, 0.05
_SAMPLED_CASES = 2_000
_LARGEST_USUAL_SET = 11


@dataclass(frozen=True)
class Likely:
    column: str
    sets: int
    is_sure: bool
    """Both its name and the way the cases lie in it say so."""


def groupings(frame: pd.DataFrame) -> list[str]:
    """The columns that can number sets or clusters: three values or more, which repeat."""
    found = []
    for name, values in frame.items():
        head = values.head(SAMPLED_ROWS).dropna()
        if pd.api.types.is_float_dtype(head) and (head % 1).any():
            continue
        # A long table may list a set's members far apart.
        distinct = head.nunique() if len(frame) <= SAMPLED_ROWS else values.nunique()
        if 3 <= distinct <= 0.95 * values.count():
            found.append(str(name))
    return found


def named(frame: pd.DataFrame) -> list[str]:
    """The columns whose names would suit matched sets."""
    return [x for x in frame if re.search(f"{_NAMED}|{_MAYBE_NAMED}", roles.words(x))]


def likely_sets(frame: pd.DataFrame, case: pd.Series) -> Likely | None:
    """The column whose values hold cases and controls more evenly than chance would have it."""
    known = case.notna().to_numpy()
    is_case, found = (case == 1).to_numpy(), []
    some_cases = np.flatnonzero(is_case)[:_SAMPLED_CASES]
    for name, values in frame.items():
        words = roles.words(str(name))
        is_named = bool(re.search(_NAMED, words))
        may_be = is_named or bool(re.search(_MAYBE_NAMED, words))
        fewest = _FEWEST_SETS if may_be else max(_FEWEST_SETS, len(some_cases) / _MOST_CASES / 2)
        if values.iloc[some_cases].nunique() < fewest:
            continue
        if not _is_shared(values, some_cases[:100], is_case):
            continue
        numbers, _ = pd.factorize(values[known])
        sizes = np.bincount(numbers[numbers >= 0])
        cases = np.bincount(numbers[numbers >= 0], is_case[known][numbers >= 0])
        if ((cases > 0) & (cases < sizes)).mean() < (0.5 if is_named else _USUAL_SHARE):
            continue
        is_even = _chance_of_evenness(cases, sizes) < (
            _BY_CHANCE_IF_NAMED if may_be else _BY_CHANCE
        )
        if is_even or is_named:
            found.append(Likely(str(name), len(sizes), is_even and may_be))
    return max(found, key=lambda one: (one.is_sure, one.sets), default=None)


def _is_shared(values: pd.Series, some_cases: np.ndarray, is_case: np.ndarray) -> bool:
    """Rules out ids and measurements, at less cost than numbering all their values."""
    theirs = values.iloc[some_cases].dropna()
    if pd.api.types.is_float_dtype(theirs) and (theirs % 1).any():
        return False
    return bool((values.isin(theirs).to_numpy() & ~is_case).sum() >= theirs.nunique() / 4)


def _chance_of_evenness(cases: np.ndarray, sizes: np.ndarray) -> float:
    """That so many sets would have the commonest number of cases, if rows fell ill at random."""
    usual, risk = np.bincount(cases.astype(int)).argmax(), cases.sum() / sizes.sum()
    regular = int(((cases == usual) & (sizes > usual)).sum())
    if not 0 < usual <= _MOST_CASES or regular < _USUAL_SHARE * len(sizes):
        return 1
    exactly = special.comb(sizes, usual) * risk**usual * (1 - risk) ** (sizes - usual)
    return float(special.bdtrc(regular - 1, len(sizes), exactly.mean()))


def unasked(asked: LineList, frame: pd.DataFrame, case: pd.Series) -> list[Doubt]:
    """For an analysis that takes the rows as independent. Counted rows are no one's matches."""
    if asked.matched_by or asked.count or (likely := likely_sets(frame, case)) is None:
        return []
    name = likely.column
    matched = {
        "matched_by": name,
        "focus": "regression",
        "design": "case_control",
        "model": "logistic",
        "covariates": tuple(x for x in asked.covariates if x != name),
        "exposures": tuple(x for x in asked.exposures if x != name),
    }
    return [
        Doubt(
            f"matched:{name}",
            f"Column {name} looks like the sets of a matched study: most of its {likely.sets:,} "
            "values hold both a case and a control.",
            "The matching was ignored, which biases the ratios of a matched case-control study.",
            (Choice(f"Match by {name}", matched), Choice("The rows are not matched")),
        )
    ]


def no_sets(by: str | None) -> InputError:
    return InputError(
        f"No value of column {by} has both a case and a control. Choose the column that a case "
        "shares with its controls."
    )


def differing(frame: pd.DataFrame, by: str, names: tuple[str, ...]) -> tuple[str, ...]:
    """The columns that the sets were not matched on."""
    sets = frame.groupby(by)
    return tuple(x for x in names if x != by and x in frame and sets[x].nunique().max() > 1)


def make_up(case: np.ndarray, sets: np.ndarray) -> str:
    """How many sets have each ratio of cases to controls.

    >>> make_up(np.array([1, 0, 0, 1, 0, 1, 0]), np.array([0, 0, 0, 1, 1, 2, 2]))
    '2 of 1:1 and 1 of 1:2'
    """
    cases = np.bincount(sets, case).astype(int)
    kinds = pd.DataFrame({"m": cases, "n": np.bincount(sets) - cases}).value_counts()
    told = [f"{count:,} of {m}:{n}" for (m, n), count in kinds.iloc[:3].items()]
    rest = int(kinds.iloc[3:].sum())
    return listing([*told, *[f"{rest:,} of other sizes"] * bool(rest)])


def outsized(sets: np.ndarray, values: pd.Series, by: str) -> list[str]:
    """A code for "no match" would gather strangers into one large set."""
    sizes = np.bincount(sets)
    usual = float(np.median(sizes))
    if usual > _LARGEST_USUAL_SET or sizes.max() <= 10 * usual:
        return []
    value = values.iloc[int((sets == sizes.argmax()).argmax())]
    return [
        f"The set in which {by} is {label(value)} has {sizes.max():,} rows, where most have about "
        f"{counted(round(usual), 'row')}. If that value marks people with no match, leave them out."
    ]


def concordant(rows: pd.DataFrame, sets: np.ndarray) -> np.ndarray:
    """For each set, whether its members are alike in every column."""
    member = np.empty(sets.max() + 1, np.int64)
    member[sets] = np.arange(len(sets))
    differs = np.zeros(len(sets), bool)
    for _, values in rows.items():
        plain = (values.cat.codes if values.dtype == "category" else values).to_numpy()
        differs |= plain != plain[member[sets]]
    return np.bincount(sets, differs) == 0
