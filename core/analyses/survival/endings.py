"""How each row ends: in the event, in one that competes with it, or in censoring."""

import re
from functools import partial

import pandas as pd

from ...doubts import Choice, Doubt
from ...errors import InputError
from ...files import roles
from ...files.categories import categories, indicator
from ...wording import listing
from ..columns import MAX_BUTTONS, Columns
from .options import Survival

_CENSORING = (
    r"^(?:0|no|none)$|cens|zensiert|\b(?:alive|living|lost|ltfu|withdr\w+|dropout|dropped|moved"
    r"|emigra\w+|ongoing|free|no event|end of \w+|vivant|vivo|lebend|lebt)\b|生存|打ち切り"
)


def endings(asked: Survival, columns: Columns) -> tuple[pd.Series, pd.Series]:
    """Flags for the event, missing where the ending is unknown, and for a competing event."""
    if not asked.competing_values or not asked.event_values:
        event = columns.indicator(
            asked.event, "the event", asked.event_values, "an event", "event_values"
        )
        columns.doubts += _third_value(asked, columns, _values(columns, asked.event, event == 0))
        return event, event * 0
    values = columns.sheet.column(asked.event, "the event")
    as_written = asked.event in columns.sheet.declared
    both = (*asked.event_values, *asked.competing_values)
    event, competing, ended = (
        indicator(values, chosen, "an event", as_written=as_written)[0]
        for chosen in (asked.event_values, asked.competing_values, both)
    )
    shown = partial(columns.labels.mention, asked.event)
    if twice := list(map(shown, _values(columns, asked.event, (event == 1) & (competing == 1)))):
        raise InputError(
            f"In column {asked.event}, {listing(twice)} is both the event and a competing event. "
            "Take it out of one of them."
        )
    event, competing = (flags.fillna(0).where(ended.notna()) for flags in (event, competing))
    own, others, rest = (
        listing(map(shown, _values(columns, asked.event, chosen))) or "nothing"
        for chosen in (event == 1, competing == 1, ended == 0)
    )
    columns.note(
        f"In column {asked.event}, {own} counts as an event, {others} as a competing event, and "
        f"{rest} as censoring."
    )
    return event, competing


def _values(columns: Columns, name: str | None, chosen: pd.Series) -> list[str]:
    values = columns.sheet.column(name)
    coded = categories(values, as_written=name in columns.sheet.declared)[chosen]
    return list(coded.cat.remove_unused_categories().cat.categories)


def _third_value(asked: Survival, columns: Columns, others: list[str]) -> list[Doubt]:
    """Two ways of not having the event: one may be another event, after which it cannot happen."""
    words = {value: columns.labels.value(asked.event, value) for value in others}
    open_ones = [value for value in others if not re.search(_CENSORING, roles.words(words[value]))]
    if len(others) < 2 or not open_ones:
        return []
    offered: list[tuple[str, ...]] = [(value,) for value in open_ones[: MAX_BUTTONS - 2]]
    if 1 < len(open_ones) < len(others):
        offered.insert(0, tuple(open_ones))
    choices = (
        Choice(
            f"{listing(map(words.get, values), 3)} "
            f"{'is a competing event' if len(values) == 1 else 'are competing events'}",
            {"competing_values": values},
        )
        for values in offered
    )
    return [
        Doubt(
            f"competing:{asked.event}:{'|'.join(asked.event_values)}",
            f"Besides the event, column {asked.event} holds {listing(words.values())}. Is "
            f"{listing(map(words.get, open_ones), joint='or')} censoring, or a competing event, "
            "after which the event cannot happen?",
            "All counted as censoring, which overstates the risk if one competes.",
            (*choices, Choice("All are censoring")),
        )
    ]
