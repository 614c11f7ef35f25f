"""The outcome, exposures and onsets of a line list."""

import re

import numpy as np
import pandas as pd

from ...files import dates, roles, rows, unknowns, vocabulary
from ...files.categories import categories, guess_yes
from ...files.levels import by_meaning
from ...files.sheet import as_labels
from ...files.steps import Combine
from ...prepare.loading import load_sheet
from ..base import Updates
from ..draft import Draft
from ..guessing import RARE, SAMPLED_ROWS, counting_values, is_case_control, known_levels
from ..models.options import PLAIN_TERMS
from . import matching

_SAMPLE_MODELS: dict[str | None, Updates] = {
    "wcgs": {"covariates": ("dibpat0", "age0", "chol0", "sbp0"), "person_time": "time169"},
    "whickham": {"covariates": ("smoker", "age")},
    "nhefs": {"covariates": ("qsmk", "age", "sex")},
    "infertility": {"covariates": ("spontaneous", "induced")},
}
_SYMPTOM = (
    r"diarr|vomit|nausea|fever|cramp|headache|abdo|chills|bloody|symptom|hospitali[sz]|durchfall"
    r"|(?:joint|muscle|stomach) ?(?:pain|ache)|myalg|arthralg|erbrechen"
    r"|ubelkeit|fieber|fievre|vomiss|fiebre|febre|下痢|嘔吐|発熱|腹痛"
)
_NO_OUTCOME = r"contact|kontakt|household|chronic|underlying|previous|prior|history|\btype\b"
_SIGN_OF_ILLNESS = r"(?:any |had )?(?:symptom\w*|sintomas|infection)|healthy|well|gesund"
_CLASSIFICATION = r"confirm|probab|provav|suspe|sospech|possib|posib|bestatigt|verdacht|確定|疑"
_MOST_LEVELS, _MOST_EXPOSURES, _MODELLED = 6, 200, 3


def guess(draft: Draft) -> None:
    sheet = load_sheet(draft["source"])
    head = sheet.frame.head(SAMPLED_ROWS)
    levels = known_levels(head)
    dated = [name for name in head if _is_dated(head[name])]
    onset = draft.propose("onset", _onset(head, dated))
    clock = draft.propose("onset_time", _clock(head, onset))
    stamps = (text for name in dated for text in as_labels(head[name]).dropna().unique()[:500])
    draft.propose("day_first", dates.day_order(stamps))

    tallies = [x for x in rows.count_columns(sheet) if rows.is_tally(sheet, x)]
    tallies = [
        x for x in tallies if not (draft.has("outcome", x) and draft["focus"] == "regression")
    ]
    count = draft.propose("count", next(iter(tallies), None))
    free = {x: found for x, found in levels.items() if x not in (*dated, onset, clock, count)}
    made = {
        x.name: x.columns
        for x in draft["source"].steps
        if isinstance(x, Combine) and x.name in free
    }
    named = _outcome(head, free, onset)
    outcome = draft.propose("outcome", _defined_case(made, named))
    # What defines a case is no cause of being one.
    free = {name: found for name, found in free.items() if name not in made.get(outcome or "", ())}
    values = draft.propose("case_values", counting_values(sheet.frame, outcome))
    free.pop(outcome or "", None)
    only_cases = draft.propose(
        "cases_only", _holds_only_cases(head, levels, outcome, values, onset)
    )
    has_controls = is_case_control(outcome or "", levels.get(outcome or "", ()))
    sets = draft.propose("matched_by", None if count else _sets(sheet.frame, outcome, values))
    draft.propose("design", "case_control" if has_controls or sets else "cohort")
    free.pop(sets or "", None)

    exposures = draft.propose("exposures", _exposures(free, head, only_cases))
    if sets is not None and sets in head:
        exposures = matching.differing(sheet.frame, sets, exposures)
        if draft["focus"] == "attack_rates" and len(exposures) <= _MODELLED:
            draft.propose("focus", "regression")
    if only_cases and (onset or not exposures) and draft["focus"] == "attack_rates":
        draft.propose("focus", "curve" if onset else "table_one")
    measured = [x for x in head.select_dtypes("number") if not roles.guess([x], "identifier")]
    described = [name for name in free if 0 < len(free[name]) <= 8 or name in measured]
    rest: Updates = {
        "described": tuple(described[:8]),
        "described_by": None,
        "table_layout": "journal",
        "stacked_by": None,
        "covariates": exposures[:_MODELLED],
        "person_time": None,
        "as_categories": (),
        "yes_code": None,
        "level_order": "meaning",
        "clustered_by": None,
        **_model(head, None if values else outcome),
    }
    for path, value in (
        rest | PLAIN_TERMS | _SAMPLE_MODELS.get(draft["source"].sample, {})
    ).items():
        draft.propose(path, value)
    numbers = [name for name in draft["described"] if name in measured]
    draft.propose("medians", tuple(name for name in numbers if _is_skewed(head[name])))


def _is_skewed(values: pd.Series) -> bool:
    """So far that a mean would mislead. Codes for an unknown answer are no tail."""
    known = unknowns.without(values, unknowns.find(values).values)
    known = known[np.isfinite(known)]
    return known.nunique() > 2 and bool(np.abs(known.skew()) > 1)


def _sets(frame: pd.DataFrame, outcome: str | None, case_values: tuple[str, ...]) -> str | None:
    """Only where it is plain. A column that merely may be one gets a question."""
    if outcome not in frame or not case_values or not (named := matching.named(frame)):
        return None
    coded = categories(frame[outcome])
    case = (coded.isin(case_values) | as_labels(frame[outcome]).isin(case_values)).astype(float)
    likely = matching.likely_sets(frame[named], case.where(coded.notna()))
    return likely.column if likely and likely.is_sure else None


def _model(head: pd.DataFrame, outcome: str | None) -> Updates:
    """`outcome` is one with no value for a case: with many numbers, a count or a measurement."""
    if outcome not in head.select_dtypes("number") or head[outcome].nunique() <= _MOST_LEVELS:
        return {"model": "logistic"}
    values = head[outcome].dropna()
    if not roles.guess([str(outcome)], "cases") or values.min() < 0 or (values % 1).any():
        return {"model": "linear"}
    others = head.select_dtypes("number").drop(columns=outcome)
    return {"model": "negative_binomial", "person_time": roles.guess(others, "population")}


def _is_dated(values: pd.Series) -> bool:
    """A spreadsheet's day numbers and 20240325 are dates only under a name that says so."""
    if not pd.api.types.is_numeric_dtype(values):
        return dates.holds_dates(values)
    is_named = roles.guess([str(values.name)], "date") or roles.guess([str(values.name)], "onset")
    return bool(is_named) and dates.holds_dates(as_labels(values))


def _onset(head: pd.DataFrame, dated: list[str]) -> str | None:
    """The column named as the onset; else the earliest dates that are not of birth."""
    dated = [name for name in dated if not roles.guess([name], "birth")]
    # A column named as the onset is offered even if it is unreadable, so that the error says why.
    named = [x for x in roles.matching(head, "onset") if x in dated or roles.guess([x], "date")]
    named.sort(key=lambda name: (name not in dated, "onset" not in name.lower()))
    by_date = sorted(dated, key=lambda name: not roles.guess([name], "date"))
    return next(iter([*named, *by_date]), None)


def _clock(head: pd.DataFrame, onset: str | None) -> str | None:
    clocks = [
        name
        for name in head.select_dtypes(exclude="number")
        if name != onset
        and (roles.guess([name], "onset") or roles.words(name) in ("time", "hour"))
        and head[name].astype("str").str.match(r"\d\d?:\d\d").any()
    ]
    return next(iter(clocks), None)


def _outcome(head: pd.DataFrame, levels: dict[str, list[str]], onset: str | None) -> str | None:
    few = [name for name, found in levels.items() if 0 < len(found) < _MOST_LEVELS]
    # "ill" is a likelier outcome than "contact with an ill person".
    few.sort(key=lambda name: (len(roles.words(name).split()) > 2, len(levels[name]) != 2))
    few = [name for name in few if not roles.guess([name], "sex")]
    brief = [name for name in few if not re.search(_NO_OUTCOME, roles.words(name))]

    def holding(words: frozenset[str]) -> list[str]:
        found = [name for name in few if words.intersection(map(vocabulary.word, levels[name]))]
        # Among several hospitals, one called Case does not make an outcome.
        return [x for x in found if words is vocabulary.DEAD or _has_opposite(levels[x])]

    found = [
        *sorted(roles.matching(brief, "illness"), key=lambda name: len(roles.words(name).split())),
        *holding(vocabulary.ILL),
        *(x for x in few if onset in head and _goes_with_onset(head[x], head[onset].notna())),
        *roles.matching(brief, "outcome"),
        *holding(vocabulary.DEAD),
        *(name for name in few if re.fullmatch(_SIGN_OF_ILLNESS, roles.words(name)) and not onset),
    ]
    return next(iter(found), None)


def _defined_case(made: dict[str, tuple[str, ...]], named: str | None) -> str | None:
    """A step's case definition, unless it combines exposures beside an outcome of the table's."""
    return next((x for x in reversed(made) if named in (None, x, *made[x])), named)


def _has_opposite(levels: list[str]) -> bool:
    return len(levels) <= 3 or by_meaning(levels).basis == "meaning"


def _goes_with_onset(values: pd.Series, has_onset: pd.Series) -> bool:
    """Whether just those who answered yes have an onset, in whatever language they were asked."""
    coded = categories(values)
    if len(coded.cat.categories) != 2 or has_onset[coded.notna()].nunique() < 2:
        return False
    shares = has_onset.groupby(coded, observed=True).mean()
    return bool(shares.max() > 0.8 and shares.min() < 0.05)


def _holds_only_cases(
    head: pd.DataFrame,
    levels: dict[str, list[str]],
    outcome: str | None,
    case_values: tuple[str, ...],
    onset: str | None,
) -> bool:
    if outcome is None or outcome not in head:
        has_answers = any(len(x) == 2 and guess_yes(pd.Series(x)) for x in levels.values())
        return not has_answers or (onset in head and head[onset].notna().mean() > 0.8)
    found = levels[outcome]
    words = [vocabulary.word(level) for level in found]
    if len(found) == 1 and head[outcome].notna().all():
        return True  # such as the name of the disease
    if set(found) <= set(case_values) or all(re.match(_CLASSIFICATION, word) for word in words):
        return True
    # Where those who recovered have an onset too, the outcome is what became of the cases.
    is_fate = roles.guess([outcome], "outcome") or vocabulary.DEAD.intersection(words)
    if not is_fate or roles.guess([outcome], "illness") or onset not in head:
        return False
    spared = head[onset][~categories(head[outcome]).isin(case_values)]
    return bool(spared.notna().mean() > 0.5) and not vocabulary.ILL.intersection(words)


def _exposures(
    levels: dict[str, list[str]], head: pd.DataFrame, only_cases: bool
) -> tuple[str, ...]:
    """Columns of two values, and graded ones. A symptom follows the illness: it is no cause."""
    few = [name for name, found in levels.items() if 2 <= len(found) <= _MOST_LEVELS]
    causes = [name for name in few if only_cases or not re.search(_SYMPTOM, roles.words(name))]
    worded = [name for name in causes if name not in head.select_dtypes("number")]
    plain = [
        name
        for name in causes
        if len(levels[name]) == 2
        or (name in worded and by_meaning(levels[name]).basis == "meaning")
        # A third code beside no and yes.
        or (levels[name][:2] == ["0", "1"] and len(levels[name]) == 3)
        or (levels[name] == ["1", "2", "3"] and (head[name] == 3).mean() <= RARE)
    ]
    return tuple((plain or worded or few)[:_MOST_EXPOSURES])
