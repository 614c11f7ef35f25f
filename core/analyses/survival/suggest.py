"""The time, the event and the group of survival data."""

import re
from itertools import permutations

import pandas as pd

from ...errors import InputError
from ...files import dates, roles, rows, vocabulary
from ...files.sheet import Sheet
from ...files.steps import TimeBetween
from ...prepare.loading import load_sheet
from ..draft import Draft
from ..guessing import SAMPLED_ROWS, counting_values, known_levels
from ..models.options import PLAIN_TERMS

_ENTRY = r"\b(?:t?start|entry|enter|entree|begin|beginn|debut|inicio|time ?[01]|t ?0|from)\b|\bin$"
_END = (
    r"outcome|death|died|last|end|exit|censor|follow|discharg|event|stop|deces|obito|tod|死亡|転帰"
    r"|resultado|desfecho|evolucao|issue|sortie|ausgang|muerte|defuncion|fallec|\balta\b"
)
_START = (
    r"onset|diagnos|\bdx\b|entry|enrol|random|start|admis|hosp|surg|baseline|inclus|発症|診断"
    r"|inicio|debut|beginn|sintoma|sympt"
)
_FOLLOW_UP = (
    r"surv|follow|death|event|outcome|relapse|progress|recur|censor|at risk|uberleb|suivi|segui"
    r"|\b(?:fu|futime|(?:os|pfs|dfs|rfs)(?:time)?|t?stop|exit|person|observ\w*)\b"
    r"|生存|追跡|観察"
)
_BARE_TIME = (
    r"(?:(?:[a-z]?time|t|in|hours|days|weeks|months|years|yrs|duration|zeit|dauer|tage|monate|duree|temps"
    r"|delai|jours|mois|tiempo|tempo|dias|meses|期間|日数|月数|\d+) ?)+"
)
_OFFERED_SPANS = 4
_PLAIN = PLAIN_TERMS | {
    "as_categories": (),
    "level_order": "meaning",
    "time_unit": None,
    "competing_values": (),
    "horizon": None,
    "strata": (),
    "clustered_by": None,
}
_MGUS = {
    "time": "months",
    "entry": None,
    "event": "outcome",
    "event_values": ("progression",),
    "competing_values": ("death",),
    "group": "sex",
    "covariates": ("mspike", "age", "sex"),
    "horizon": 120.0,
}


def guess(draft: Draft) -> None:
    if draft["source"].sample == "mgus" and draft.chosen.isdisjoint(("event", "event_values")):
        _open_mgus(draft)
        return
    sheet = load_sheet(draft["source"])
    frame = sheet.frame
    levels = known_levels(frame)
    few = [name for name, found in levels.items() if 2 <= len(found) <= 4]
    few = [name for name in few if not dates.holds_dates(pd.Series(levels[name], dtype="str"))]
    fatal = [x for x in few if vocabulary.DEAD.intersection(map(vocabulary.word, levels[x]))]
    named = [x for role in ("event", "outcome", "illness") for x in roles.matching(few, role)]
    # A marital or smoking status is no event.
    named.sort(key=lambda x: (x not in fatal, not counting_values(frame, x) and len(levels[x]) > 2))
    named = [
        x for x in named if not re.search(r"marit|smok|\b(?:er|pr|hiv|ecog)\b", roles.words(x))
    ]
    steps = draft["source"].steps
    closed = [x.reached for x in steps if isinstance(x, TimeBetween) and x.reached in frame]
    event = draft.propose("event", next(iter([*closed[::-1], *named, *fatal]), None))
    draft.propose("event_values", counting_values(frame, event))
    numeric = [name for name in frame.select_dtypes("number") if name != event]
    # Under a bare "years", numbers of middle age are more likely ages.
    ages = [x for x in numeric if roles.words(x) in ("years", "yrs") and frame[x].median() > 20]
    numeric = [name for name in numeric if name not in ages]
    time = draft.propose("time", _time(numeric, steps, event))
    entry = entry_column(sheet, time)
    is_plain = entry is not None and (rows.repeated_person(sheet) or _is_exit(str(time)))
    taken = event, time, entry, draft.propose("entry", entry if is_plain else None), *named
    groups = [name for name in few if name not in taken]
    groups.sort(key=lambda x: not re.search(r"treat|trt|\b(?:rx|arm|group)\b", roles.words(x)))
    first = "dibpat0" if draft["source"].sample == "wcgs" else next(iter(groups), None)
    group = draft.propose("group", first)
    draft.propose("covariates", (group,) if group else ())
    for path, value in _PLAIN.items():
        draft.propose(path, value)


def _open_mgus(draft: Draft) -> None:
    """Death is the likelier event by its name, but this cohort is about progression."""
    for path, value in (_PLAIN | _MGUS).items():
        draft.propose(path, value)


def _time(numeric: list[str], steps: tuple[object, ...], event: str | None) -> str | None:
    """A length of time that is named for something else, such as a delay, is no follow-up."""
    made = [step.name for step in steps if isinstance(step, TimeBetween) and step.name in numeric]
    ending = roles.words(event or "")
    named = [
        name
        for name in lengths_of_time(numeric)
        if re.search(_FOLLOW_UP, roles.words(name)) or re.fullmatch(_BARE_TIME, roles.words(name))
    ]
    named += [x for x in numeric if x not in named and _is_time_of(roles.words(x), ending)]
    named.sort(key=lambda name: -_kinship(roles.words(name), ending))
    return next(iter([*made[::-1], *named]), None)


def _kinship(time: str, event: str) -> int:
    """How surely a time ends with this event, where each endpoint has its own: dtime and rtime."""
    own, ends = set(time.split()), set(event.split())
    if (own & ends) - {"time"} or _is_time_of(time, event):
        return 2
    if re.fullmatch(r"[a-z]time", time):
        return 1 if time[0] == event[:1] else -1
    return -bool(re.search(r"relapse|progress|recur|\b(?:pfs|dfs|rfs)", time))


def _is_time_of(time: str, event: str) -> bool:
    """Run together, with the event's name whole or shortened: timecvd, dthtime for death."""
    bare = re.fullmatch(r"(?:time|days) ?(?:to ?)?([a-z]{3,})|([a-z]{3,}) ?(?:time|days)", time)
    return bool(
        bare and not re.search(_ENTRY, time) and re.match(".*".join(bare[1] or bare[2]), event)
    )


def lengths_of_time(numeric: list[str]) -> list[str]:
    named = roles.matching(numeric, "time") + [x for x in numeric if x in ("t", "T")]
    return [name for name in named if not re.search(_ENTRY, roles.words(name))]


def _is_exit(name: str) -> bool:
    return bool(re.search(r"\b(?:t?stop|exit|ende?|fin|out|time ?2)\b", roles.words(name)))


def entry_column(sheet: Sheet, time: str | None) -> str | None:
    """A column that lies before the time in every row, and not always at 0.

    It is named as the start, or takes up where the row above left off.
    """
    numbers = sheet.frame.select_dtypes("number")
    if time not in numbers:
        return None
    for name, start in numbers.drop(columns=time).items():
        is_named = re.search(_ENTRY, roles.words(str(name)))
        goes_on = (start == numbers[time].shift())[start > 0]
        is_start = is_named or (min(len(goes_on), (start == 0).sum()) > 2 and goes_on.mean() > 0.8)
        if is_start and start.max() > 0 and not ((start < 0) | (start >= numbers[time])).any():
            return str(name)
    return None


def spans_of_dates(frame: pd.DataFrame) -> list[tuple[str, str]]:
    """Pairs of date columns in which the second mostly follows the first, the likeliest first."""
    head = frame.head(SAMPLED_ROWS)
    names = [x for x in head if dates.holds_dates(head[x]) and not roles.guess([x], "birth")][:8]
    try:
        moments = dict(
            zip(names, dates.read_together([head[x] for x in names], None)[0], strict=True)
        )
    except InputError:
        moments = {}
    pairs = [
        (start, end)
        for start, end in permutations(names, 2)
        if not moments
        or (moments[end] > moments[start]).sum() > 4 * (moments[end] < moments[start]).sum()
    ]

    def rank(pair: tuple[str, str]) -> tuple[bool, bool]:
        start, end = map(roles.words, pair)
        return not re.search(_END, end), not re.search(_START, start)

    return sorted(pairs, key=rank)[:_OFFERED_SPANS]
