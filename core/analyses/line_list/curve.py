"""A line list as an epidemic curve."""

import pandas as pd

from ...descriptive.onsets import (
    EpidemicCurve,
    epidemic_curve,
    fits_in_bars,
    fitting_step,
    has_clock,
    hours_in,
    strays,
)
from ...doubts import Choice, Doubt
from ...errors import InputError, QuestionError
from ...files import dates, roles, rows
from ...files.datasets import is_edited_workbook
from ...files.sheet import as_labels
from ...files.steps import Missing
from ...wording import capitalized, counted, listing, spelled
from ..base import Result
from ..result_tables import Table, table
from .details import LineListDetails, LineListResult
from .options import LineList
from .rows import People
from .stacks import stacks_of

_MOST_UNTIMED = 0.1
"""With more bare dates than this share, automatic bars are days, which lose nobody."""
_FEWEST_STEPS, _MOST_OFFERED = 7, 4
_ONE_SLIP_IN = 10
"""The most dates that may be mistyped, as when one clerk keeps writing the wrong year."""
_WEEKS = {
    "iso_week": " (Monday to Sunday)",
    "mmwr_week": " (Sunday to Saturday)",
}


def curve(people: People) -> LineListResult:
    asked, warnings = people.asked, list[str]()
    written = people.columns.known(asked.onset, "the date of onset", is_amount=True)
    ill = (people.case == 1) & (people.weights > 0)
    dated = _dates(people, written[ill], warnings)
    onsets, hours = _onsets(people, written[ill], dated, warnings)
    used = onsets.reindex(ill.index).notna()
    stacks = stacks_of(people, used) if asked.stacked_by else None
    layers = stacks.layers if stacks else None
    found = epidemic_curve(
        onsets.dropna(), hours, people.weights[used], asked.calendar_step, layers
    )
    gaps = dated.dropna().drop_duplicates().sort_values().diff().dropna().dt.days
    warnings += _coarser_counts(asked, gaps, hours)
    notes = [] if asked.count and gaps.min() >= 7 else _unfinished(found, onsets, hours)
    # Daily counts end where the reporting does; a line list may end with its outbreak.
    if asked.count and asked.calendar_step:
        warnings, notes = warnings + notes, []
    first, last = (spelled(x, clock=hours < 24) for x in (onsets.min(), onsets.max()))
    most = max(found.counts)
    peaks = [bar for bar, count in enumerate(found.counts) if count == most]
    again = f", and was reached again {counted(len(peaks) - 1, 'time')}" if len(peaks) > 1 else ""
    if undated := people.total(ill & ~used):
        lacking = "date or time" if hours < 24 else "date"
        warnings.append(f"Left out {counted(undated, 'case')} with no {lacking} of onset.")
    labels = people.columns.labels
    placed = listing(labels.columns(filter(None, [asked.onset, asked.onset_time])))
    stacked_by = labels.column(asked.stacked_by) if stacks else None
    # A date of report or of entry is not when the illness began.
    date = labels.column(asked.onset)
    is_onset = any(roles.guess([str(name)], "onset") for name in (asked.onset, date))
    verb = "began" if is_onset else "is dated" if people.total(used) == 1 else "are dated"
    return Result(
        asked,
        LineListDetails(curve=found, stacked_by=stacked_by, dated_by="Onset" if is_onset else date),
        f"{counted(people.total(used), 'case')} {verb} between {first} and {last}. The peak, "
        f"{most:,}, was {_when(found, peaks[0])}{again}.",
        (_table(found), *([stacks.totals] if stacks else [])),
        f"Cases were counted by {'onset' if is_onset else date}, per {found.step}"
        + _WEEKS.get(str(asked.calendar_step), "")
        + (f", and by {stacked_by}." if stacks else "."),
        notes=tuple(notes),
        warnings=tuple(warnings),
        reading=people.reading(
            f"cases are placed by {placed}", people.case.notna() & (used | ~ill)
        ),
        doubts=(*_others_with_onsets(people, written), *_births(asked), *_series(people, gaps)),
    )


def _when(found: EpidemicCurve, bar: int) -> str:
    if found.step == "day":
        return f"on {found.starts[bar]}"
    if not found.names:
        return f"in the {found.step} from {found.starts[bar]}"
    if found.step == "month":
        return f"in {found.names[bar]}"
    return f"in {found.step} {found.names[bar]}, from {found.starts[bar]}"


def _table(found: EpidemicCurve) -> Table:
    columns: dict[str, tuple[object, ...]] = {"From": found.starts, "Cases": found.counts}
    if found.names:
        columns[capitalized(found.step)] = found.names
    # A value may itself be called From or Cases.
    labels = [f"“{x.label}”" if x.label in columns else x.label for x in found.layers]
    lines = zip(*columns.values(), *(layer.counts for layer in found.layers), strict=True)
    labels = [f"“{x}”" if x.split()[:1] == ["p"] else x for x in labels]
    return table("epidemic_curve", f"Cases per {found.step}", (*columns, *labels), lines)


def _unfinished(found: EpidemicCurve, onsets: pd.Series, hours: int) -> list[str]:
    """A last week or month that is still running looks like a fall."""
    if hours <= 24 or found.end is None:
        return []
    if not (days := (found.end - onsets.max().normalize()).days - 1):
        return []
    return [
        f"The last {found.step} runs {counted(days, 'day')} past the latest date with a case, so "
        "its bar may be incomplete."
    ]


def _coarser_counts(asked: LineList, gaps: pd.Series, hours: int) -> list[str]:
    """Weekly counts fall four to one month and five to the next. `gaps` are in days."""
    if asked.count is None or len(gaps) < 3:
        return []
    is_weekly, is_monthly = not (gaps % 7).any() and gaps.min() == 7, gaps.min() >= 28
    if (is_weekly and asked.calendar_step == "month") or (is_monthly and hours <= 168):
        return [
            f"The counts are {'a week' if is_weekly else 'a month or more'} apart, and each was "
            "put whole into the bar of its date. Choose bars as long as the counts' own periods."
        ]
    return []


def _chosen_hours(asked: LineList) -> int | None:
    return hours_in(asked.calendar_step) if asked.calendar_step else asked.step_hours


def _dates(people: People, written: pd.Series, warnings: list[str]) -> pd.Series:
    asked = people.asked
    try:
        (dated,), unread = dates.read_together([written], asked.day_first)
    except dates.DayOrderError as error:
        choices = (
            Choice("Day first", {"day_first": True}),
            Choice("Month first", {"day_first": False}),
        )
        raise QuestionError(Doubt("day_first", str(error), "", choices)) from None
    warnings += unread
    if not dated.count():
        raise InputError(f"No case has an onset in column {asked.onset}. Choose another column.")
    far = strays(dated)
    if not far.any() or not fits_in_bars(dated[~far], None):
        far = strays(dated, _ONE_SLIP_IN)
    if not far.any():
        return dated
    texts = tuple(as_labels(written[far]).unique())
    noticed = (
        f"In column {asked.onset}, {listing(texts, 3)} (row {listing(far.index[far], 3)}) "
        f"{'lies' if len(texts) == 1 else 'lie'} far from all the other dates."
    )
    if not fits_in_bars(dated, _chosen_hours(asked)):
        warnings.append(f"{noticed} {'It' if len(texts) == 1 else 'Each'} was taken for a slip.")
        return dated.mask(far)
    leave = people.columns.adding("Leave it out", Missing(column=str(asked.onset), values=texts))
    people.columns.doubts.append(
        Doubt(f"stray:{asked.onset}", noticed, "It was kept.", (leave, Choice("It is right")))
    )
    return dated


def _onsets(
    people: People, written: pd.Series, dated: pd.Series, warnings: list[str]
) -> tuple[pd.Series, int]:
    """Each case's onset, NaT if it cannot be placed in a bar; and the hours per bar."""
    asked, sheet = people.asked, people.columns.sheet
    bare = (dated == dated.dt.normalize()) & ~dates.spells_time(written)
    # A spreadsheet stores midnight as a bare date, so there such a case may well have its time.
    from_workbook = bool(sheet.sheets) or is_edited_workbook(asked.source)
    from_spreadsheet = from_workbook or pd.api.types.is_numeric_dtype(written)
    timed = known = dated
    if asked.onset_time:
        clocks, unread = dates.read_times(sheet.column(asked.onset_time)[written.index])
        warnings += unread
        timed = dated.dt.normalize() + clocks
        known = timed if timed.count() else dated
    elif not from_spreadsheet:
        timed = dated.mask(bare)
        known = dated.dt.normalize() if bare.sum() > _MOST_UNTIMED * dated.count() else dated
    hours = _chosen_hours(asked) or fitting_step(known.dropna())
    if hours >= 24:
        return timed.fillna(dated), hours
    if not (timed.count() if asked.onset_time else has_clock(dated.dropna())):
        raise InputError(
            f"Column {asked.onset_time or asked.onset} gives no case a time of day. Choose the "
            "column with the time of onset, or one bar per day."
        )
    if not asked.onset_time and from_spreadsheet and bare.any():
        warnings.append(
            f"Counted {counted(bare.sum(), 'case')} at midnight, which a spreadsheet does not tell "
            "from a date with no time. If the time is unknown, choose one bar per day."
        )
    return timed, hours


def _others_with_onsets(people: People, written: pd.Series) -> list[Doubt]:
    asked, dated = people.asked, written[people.case != 1].notna()
    is_onset = roles.guess([str(asked.onset)], "onset") or not roles.guess(
        [str(asked.outcome)], "illness"
    )
    if not is_onset or not dated.mean() > 0.5:
        return []
    return [
        Doubt(
            f"cases only:{asked.outcome}",
            f"{counted(dated.sum(), 'row')} that column {asked.outcome} does not mark as cases "
            "have a date too, as in a list where everyone is a case.",
            "They were not drawn.",
            (Choice("Every row is a case", {"cases_only": True}), Choice("They are not cases")),
        )
    ]


def _series(people: People, gaps: pd.Series) -> list[Doubt]:
    """People do not fall ill one to a day, or one to a week. `gaps` part the distinct dates."""
    sheet = people.columns.sheet
    is_even = len(gaps) >= _FEWEST_STEPS and (gaps == gaps.min()).mean() > 0.5
    if people.asked.count or not is_even or len(gaps) + 1 < len(sheet.frame):
        return []
    if rows.count_columns(sheet) or not (found := rows.possible_counts(sheet)):
        return []
    choices = (Choice(f"Count by {name}", {"count": name}) for name in found[:_MOST_OFFERED])
    return [
        Doubt(
            f"series:{people.asked.onset}",
            f"Each date has one row, as in a table of counts. The cases could be in "
            f"{listing(people.columns.labels.columns(found), _MOST_OFFERED, 'or')}.",
            "Each row was counted as one case.",
            (*choices, Choice("Each row is one case")),
        )
    ]


def _births(asked: LineList) -> list[Doubt]:
    if not roles.guess([str(asked.onset)], "birth"):
        return []
    noticed = f"Column {asked.onset} is named as a date of birth."
    confirm = (Choice("Draw it all the same"),)
    return [Doubt(f"birth:{asked.onset}", noticed, "It was drawn as the onset.", confirm)]
