"""Follow-up from two dates, where the second may be empty for those who had no event."""

import pandas as pd

from ...doubts import Choice, Doubt
from ...errors import InputError
from ...files import dates
from ...files.sheet import Sheet, as_labels
from ...files.steps import Missing, TimeBetween
from ...prepare.columns import DAYS_IN
from ...wording import counted, listing, number, spelled
from ..questions import adding
from .options import Survival
from .suggest import spans_of_dates

_NEARLY_ALL = 0.9
_FEWEST_TIMES, _MOST_OF_A_YEAR, _FAR = 20, 250, 3


def choices(asked: Survival, frame: pd.DataFrame) -> tuple[Choice, ...]:
    """The likely pairs of dates, each as a step."""
    found = []
    for start, end in spans_of_dates(frame):
        step = TimeBetween(name=f"days from {start} to {end}", start=start, end=end)
        label = f"Days from {start} to {end}"
        if step.name in frame:
            found.append(adding(label, "source", asked.source, time=step.name))
            continue
        # With no column for the event, having the second date is the event.
        if not found and asked.event is None and (closing := _closed(step, frame)):
            closed, day = closing
            words = f"{label}, or to {day} if there is none"
            found.append(adding(words, "source", asked.source, closed, **_options(closed)))
        found.append(adding(label, "source", asked.source, step, time=step.name))
    return tuple(found)


def doubts(asked: Survival, sheet: Sheet, time: pd.Series, ended: pd.Series) -> list[Doubt]:
    return [*_untimed(asked, sheet, time, ended), *_wrong_years(asked, time)]


def _wrong_years(asked: Survival, time: pd.Series) -> list[Doubt]:
    """Where follow-up lasts days, a mistyped year alone makes a curve's tail and its median."""
    made = (x for x in asked.source.steps if isinstance(x, TimeBetween) and x.name == asked.time)
    if (step := next(made, None)) is None or step.until or time.count() < _FEWEST_TIMES:
        return []
    usual = time[time <= time.quantile(_NEARLY_ALL)].max()
    known = time[time >= usual].sort_values()
    leaps = (known.diff() > _MOST_OF_A_YEAR / DAYS_IN[step.unit]) & (known > _FAR * known.shift())
    if not leaps.any():
        return []
    far, longest = known[leaps.cummax()], known[~leaps.cummax()].max()
    slips = Missing(column=step.name, values=tuple(as_labels(far).unique()))
    return [
        Doubt(
            f"far time:{step.name}",
            f"{counted(len(far), 'row has', 'rows have')} {number(far.min())} {step.unit} or more "
            f"(row {listing(far.index.sort_values(), 3)}), and all others {number(longest)} "
            "at most, as if a year were mistyped.",
            "They were kept.",
            (adding("Leave them out", "source", asked.source, slips), Choice("They are right")),
        )
    ]


def _untimed(asked: Survival, sheet: Sheet, time: pd.Series, ended: pd.Series) -> list[Doubt]:
    """Leaving out those without the event makes it look certain."""
    lost = (ended == 0) & time.isna()
    if lost.sum() <= _NEARLY_ALL * (ended == 0).sum():
        return []
    offered = [Choice("Leave them out")]
    for step in asked.source.steps:
        if not isinstance(step, TimeBetween) or step.name != asked.time:
            continue
        if not asked.competing_values and (closing := _closed(step, sheet.frame)):
            closed, day = closing
            steps = tuple(closed if x is step else x for x in asked.source.steps)
            updates = {"source.steps": steps, **_options(closed)}
            offered.insert(0, Choice(f"They were followed to {day}", updates))
    return [
        Doubt(
            f"no time:{asked.time}",
            f"Of {counted((ended == 0).sum(), 'row')} without the event, {lost.sum():,} have "
            f"nothing in column {asked.time}.",
            "They were left out, which makes survival look far too short.",
            tuple(offered),
        )
    ]


def _closed(step: TimeBetween, frame: pd.DataFrame) -> tuple[TimeBetween, str] | None:
    """The step with follow-up closed on the latest date of either column, and that date."""
    if step.until or not {step.start, step.end} <= set(frame) or not frame[step.end].hasnans:
        return None
    try:
        both, _ = dates.read_together([frame[step.start], frame[step.end]], step.day_first)
    except InputError:
        return None
    last = pd.concat(both).max()
    return step.model_copy(update={"until": f"{last:%Y-%m-%d}"}), spelled(last, clock=False)


def _options(step: TimeBetween) -> dict[str, object]:
    return {"time": step.name, "event": step.reached, "event_values": ("yes",)}
