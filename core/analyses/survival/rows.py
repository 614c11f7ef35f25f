"""The rows of survival data: when each begins, when it ends, and how."""

from dataclasses import replace

import numpy as np
import pandas as pd

from ...doubts import Choice, Doubt
from ...errors import InputError, QuestionError
from ...files import dates, roles, rows
from ...files.sheet import refuse_rows
from ...models.kaplan_meier import check_times
from ...models.terms import complete_rows
from ...wording import listing
from ..columns import Columns
from ..row_doubts import repeated_people
from . import from_dates
from .clock import Clock, evident_unit
from .endings import endings
from .follow_up import FollowUp
from .options import Survival
from .suggest import entry_column, lengths_of_time


def follow_up(asked: Survival) -> FollowUp:
    columns = Columns(asked.source, level_order=asked.level_order)
    times = [_time(asked, columns)]
    if asked.entry:
        times.append(columns.numbers(asked.entry, "the time of entry", is_amount=True))
        check_times(times[1])
        refuse_rows(times[0], times[0] <= times[1], f"after column {asked.entry}")
    event, competing = endings(asked, columns)
    columns.doubts += from_dates.doubts(asked, columns.sheet, times[0], event + competing)
    is_cox = asked.focus == "cox"
    names = asked.covariates if is_cox else (asked.group,) if asked.group else ()
    strata, clustered_by = (asked.strata, asked.clustered_by) if is_cox else ((), None)
    _refuse_two_roles(asked, names, strata, clustered_by)
    frame = columns.variables(names, asked.as_categories if is_cox else names)
    groupings = [
        columns.categories(name, "the strata") if name in strata else columns.known(name)
        for name in dict.fromkeys((*strata, clustered_by))
        if name and name not in names
    ]
    named = columns.labels.column
    kept, dropped = complete_rows(pd.concat([*times, event, frame, *groupings], axis=1), named)
    person = np.arange(len(kept))
    if not is_cox and asked.entry is None and _is_person(asked.clustered_by, columns):
        dropped.append(
            f"Only the Cox model allows for the several rows of each {named(asked.clustered_by)}. "
            "The curves count each row as a person, so their limits may be too narrow."
        )
    if asked.entry is None:
        columns.doubts += _late_entries(asked, columns) or _repeats(asked, columns)
    elif name := rows.repeated_person(columns.sheet):
        codes = pd.factorize(columns.sheet.frame[name][kept.index])[0]
        person = np.where(codes < 0, -1 - person, codes)
        dropped += _overlaps(asked, kept, person, name)
    unit = asked.time_unit or evident_unit(asked.source, columns.sheet, asked.time)
    if unit is None:
        columns.note(f"Column {asked.time} shows no unit, so times have none. Choose its unit.")
    return FollowUp(
        asked,
        columns,
        kept[asked.time].to_numpy(),
        kept[asked.event].to_numpy(),
        kept[asked.entry].to_numpy() if asked.entry else None,
        kept[list(names)],
        person,
        dropped,
        competing[kept.index].to_numpy(),
        Clock(columns.labels.column(asked.time), unit),
        columns.labels.frame(kept[list(dict.fromkeys(strata))]) if strata else None,
        kept[clustered_by] if clustered_by else None,
        _is_person(clustered_by, columns),
    )


def _refuse_two_roles(
    asked: Survival, names: tuple[str, ...], strata: tuple[str, ...], clustered_by: str | None
) -> None:
    own = {asked.time, asked.entry, asked.event}
    if len({*own, *names}) < len(names) + 3 or own & {*strata, clustered_by} - {None}:
        raise InputError("The time, the event and the other columns must all differ. Change one.")
    if both := [name for name in strata if name in names and name not in asked.interaction]:
        raise InputError(
            f"{listing(both)} is both in the model and among the strata, which have no hazard "
            "ratio. Take it out of one of them."
        )


def _is_person(name: str | None, columns: Columns) -> bool:
    return name is not None and name == rows.repeated_person(columns.sheet)


def _repeats(asked: Survival, columns: Columns) -> list[Doubt]:
    """A Cox model can allow for a person's several rows, such as one for each eye."""
    if asked.focus != "cox":
        return repeated_people(columns)
    if _is_person(asked.clustered_by, columns) or not (found := repeated_people(columns)):
        return []
    name = rows.repeated_person(columns.sheet)
    robust = Choice(f"Use robust errors by {name}", {"clustered_by": name})
    return [replace(found[0], choices=(*found[0].choices, robust))]


def _time(asked: Survival, columns: Columns) -> pd.Series:
    frame = columns.sheet.frame
    if asked.time is None or dates.holds_dates(columns.sheet.column(asked.time)):
        noticed = "Choose the column for the time: none plainly holds a length of follow-up."
        if asked.time:
            noticed = f"Column {asked.time} holds dates, but the time is a length of follow-up."
        spans = from_dates.choices(asked, frame)
        noticed += " It can be worked out from two dates." * bool(spans)
        lengths = lengths_of_time(list(frame.select_dtypes("number")))[:2]
        if choices := (*spans, *(Choice(f"It is {name}", {"time": name}) for name in lengths)):
            raise QuestionError(Doubt("time", noticed, "", choices))
        raise InputError(noticed)
    time = columns.numbers(asked.time, "the time", is_amount=True)
    check_times(time)
    if roles.guess([asked.time], "age") and asked.entry is None:
        columns.doubts.append(
            Doubt(
                f"age as time:{asked.time}",
                f"Column {asked.time} is named as an age, not as a length of follow-up.",
                "It was taken as the time, as if everyone had been followed from birth.",
                (*from_dates.choices(asked, frame), Choice("They were followed from birth")),
            )
        )
    return time


def _late_entries(asked: Survival, columns: Columns) -> list[Doubt]:
    if (name := entry_column(columns.sheet, asked.time)) is None:
        return []
    return [
        Doubt(
            f"entry:{name}",
            f"Column {name} looks like a time of entry, with rows that begin after 0.",
            "Every row was taken as a person followed from 0.",
            (Choice(f"Rows begin at {name}", {"entry": name}), Choice("Every row begins at 0")),
        )
    ]


def _overlaps(asked: Survival, kept: pd.DataFrame, person: np.ndarray, name: str) -> list[str]:
    ordered = kept.assign(**{name: person}).sort_values([name, asked.entry])
    early = ordered[asked.entry] < ordered.groupby(name)[asked.time].shift()
    if not early.any():
        return []
    return [
        f"Row {listing(ordered.index[early], 5)} begins before an earlier row with the same "
        f"value in column {name} ends, so that time is counted twice."
    ]
