"""The rows of cases, each with its place and its days, checked as the map's rows are."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd
from geopandas import GeoDataFrame

from ...doubts import Choice, Doubt
from ...errors import Floats, InputError, Integers
from ...files import map_roles
from ...files.sheet import Sheet, refuse_rows
from ...files.steps import NewCases, Step, ToRows
from ...memo import memoized
from ...prepare.loading import load_atlas, load_sheet
from ...prepare.reshaping import to_rows
from ...wording import counted, listing, number, percent
from ..disease_map import absent, columns, line_lists, second_table, sums
from ..disease_map.rows import Rows
from ..disease_map.splits import cells_without, runs_up
from ..questions import adding
from . import dating, populations
from .dating import Stamps
from .options import TimeData, Timing
from .periods import unit_number
from .places import LooseRows
from .populations import Censuses

_MOSTLY_ONES = 0.8
_EMPTY_BY_CHANCE = 1.5
_SURE_OF_A_CASE = 12
"""Expected cases, with which no region of a large map stays empty by chance."""


@dataclass(frozen=True)
class Records:
    """The arrays have an entry for each dated row, and the names one for each region."""

    names: list[str]
    shapes: GeoDataFrame | None
    known: np.ndarray
    """The regions that have data."""
    region: Integers
    stamps: Stamps
    """As written. A date may stand for its week or month: see `dating.in_step`."""
    cases: Floats
    """NaN where a count is missing."""
    stratum: Integers
    series: Integers
    """Rows that should all have the same periods: a region's, or one kind of its people's."""
    expected: Floats | None
    censuses: Censuses | None
    writes_zeros: bool
    """Whether a time without cases has a row, so that one without a row is odd."""
    table_keys: pd.Series | None
    splits: tuple[str, ...]
    offered: int
    notes: tuple[str, ...]
    warnings: tuple[str, ...]
    doubts: tuple[Doubt, ...]


def records_of(data: TimeData, time: Timing) -> Records:
    """Remembered apart from the periods, so that another span or date reads no row again."""
    dated = {"date", "year", "month", "wide", "day_first", "population_date", "weeks"}
    return _records(data, Timing(**time.model_dump(include=dated)))


@memoized
def _records(data: TimeData, time: Timing) -> Records:
    if data.borders.is_empty:
        rows: Rows = (loose := LooseRows(data))
        shapes = loose.shapes
    else:
        rows, shapes = Rows(data), load_atlas(data.borders).shapes
    _tell_unplaced_cases(rows, time)
    table_keys, wide = rows.table_keys(), _lengthened(rows, time)
    if wide:
        time = time.model_copy(update={"date": wide.names_to, "year": None})
    if time.date is None and data.table.is_empty:
        if any(file.suffix == ".cas" for file in data.borders.files):
            raise InputError("To scan SaTScan's files over time, add their .prm file.")
        raise InputError("These are borders so far. Add a table of cases with their dates.")
    if time.date is None:
        raise InputError(
            "Choose the column for the date, or the columns that each hold one period's counts. "
            "The number of a week or a month needs a column of years beside it."
        )
    times = time.columns
    stamps = _dated(rows, time)
    if rows.data.lists_cases:
        _check_list(rows, times)
    else:
        index = rows.sheet.frame.index
        _check_counts(rows, times)
        stamps = stamps.among(index.isin(rows.sheet.frame.index))
        _ask_about_running(rows, times, stamps, time, wide)
    if rows.second:
        second_table.fit_strata(rows, rows.second)
    cases = rows.cases().to_numpy()
    stratum, censuses = populations.read(rows, stamps, time)
    expected = populations.expected_by_row(rows)
    known = _known(rows, cases, expected, censuses)
    rows.hear_second()
    splits = [name for name in rows.splits if name not in times]
    has_people = not {rows.population, data.expected}.isdisjoint(rows.sheet.frame)
    series = cells_without(rows.sheet.frame, rows.region, splits * has_people)
    return Records(
        rows.names,
        shapes,
        known,
        rows.region,
        stamps,
        cases,
        stratum,
        series,
        expected,
        censuses,
        bool((cases == 0).any()),
        table_keys,
        tuple(splits),
        rows.offered,
        tuple(dict.fromkeys(rows.notes)),
        tuple(rows.warnings),
        tuple(rows.doubts),
    )


def _tell_unplaced_cases(rows: Rows, time: Timing) -> None:
    """A few rows may hold a great city's cases."""
    if not rows.unmatched or (rows.data.lists_cases and not time.wide):
        return
    whole = load_sheet(rows.source)
    counts = whole.frame.select_dtypes("number").reindex(
        columns=list(time.wide) or [str(rows.data.cases)]
    )
    totals = counts.clip(lower=0).sum(axis=1)
    if not (lost := totals.drop(rows.sheet.frame.index)).sum():
        return
    places = (
        whole.labels(x)[lost.index]
        for x in (*rows.keys, *filter(map_roles.names_places, whole.frame))
    )
    named = next((x for x in places if x.notna().all() and not rows.by_points), None)
    most = (
        ""
        if named is None
        else f" The place with the most is {lost.groupby(named).sum().idxmax()}."
    )
    rows.warnings.append(
        f"The rows that found no region hold {counted(lost.sum(), 'case')}, "
        f"{percent(lost.sum() / totals.sum())} of all.{most}"
    )


def _unused(name: str, sheet: Sheet) -> str:
    while name in sheet.frame:
        name += "_"
    return name


def _lengthened(rows: Rows, time: Timing) -> ToRows | None:
    """Gives a wide table a row for each period, and returns the step that would do the same."""
    if not time.wide:
        return None
    names = tuple(dict.fromkeys(time.wide))
    for name in names:
        counts = rows.sheet.numbers(name, "the cases")
        refuse_rows(counts, counts < 0, "0 or more")
    period, cases = _unused("period", rows.sheet), _unused("cases", rows.sheet)
    step = ToRows(columns=names, names_to=period, values_to=cases)
    rows.sheet = to_rows(step, rows.sheet)[0]
    rows.region, rows.piece = np.tile(rows.region, len(names)), np.tile(rows.piece, len(names))
    rows.data = rows.data.model_copy(update={"cases": cases, "count_rows": False})
    rows.offered *= len(names)
    return step


def _dated(rows: Rows, time: Timing) -> Stamps:
    stamps = dating.read_stamps(dating.written(rows.sheet, time), time)
    if not stamps.known.any():
        raise InputError(f"No row has a date in column {time.date}. Choose another column.")
    rows.warnings += stamps.unread
    if (undated := ~stamps.known).any():
        lost = counted(undated.sum(), "row")
        if not rows.data.lists_cases and rows.data.cases in rows.sheet.frame:
            lost += f", with {counted(rows.cases()[undated].sum(), 'case')},"
        where = listing(rows.sheet.frame.index[undated], 5)
        rows.warnings.append(
            f"Left out {lost} for want of a date in column {time.date}: row {where}."
        )
        rows.leave_out(undated)
    return stamps.among(stamps.known)


def _check_list(rows: Rows, times: list[str]) -> None:
    line_lists.refuse_own_population(rows)
    frame = rows.sheet.frame.drop(columns=[*rows.keys, *times])
    rows.doubts += line_lists.doubts(rows, frame)


def _check_counts(rows: Rows, times: list[str]) -> None:
    rows.sheet.column(rows.data.cases, "the cases, or say that each row is one case")
    cases = rows.cases()
    refuse_rows(cases, cases < 0, "0 or more")
    for doubt in columns.rate_as_count(rows, cases.to_numpy(), None):
        rows.doubts.append(replace(doubt, choices=tuple(x for x in doubt.choices if not x.updates)))
    rows.doubts += columns.other_parts(rows)
    sums.check_sums_within(rows, times)
    again = pd.Series(cells_without(rows.sheet.frame, rows.piece, rows.splits)).duplicated()
    # A list of cases may carry a column of ones.
    if again.any() and (cases == 1).mean() < _MOSTLY_ONES:
        where = listing(rows.sheet.frame.index[again], 3)
        noticed = (
            f"{counted(again.sum(), 'row has', 'rows have')} the place and time of an earlier one "
            f"(row {where}), and no column tells them apart."
        )
        rows.doubts.append(
            Doubt("same-period", noticed, "They were summed.", (Choice("Sum them"),))
        )


def _ask_about_running(
    rows: Rows, times: list[str], stamps: Stamps, time: Timing, wide: ToRows | None
) -> None:
    cases, name = rows.cases(), str(rows.data.cases)
    if any(isinstance(x, NewCases) and x.name == name for x in rows.source.steps):
        return
    splits = [x for x in rows.splits if x not in times]
    series = cells_without(rows.sheet.frame, rows.piece, splits)
    year = unit_number((stamps.first + stamps.last) // 2, "year")
    if restarts := _restarts_yearly(cases.to_numpy(), stamps.first, year, series):
        series = pd.MultiIndex.from_arrays([series, year]).factorize()[0]
    if not runs_up(cases, pd.Series(stamps.first - stamps.first.min()), series):
        return
    latest = pd.Series(stamps.first).groupby(series).transform("max").to_numpy() == stamps.first
    noticed = (
        f"{'The counts hardly ever fall' if wide else f'Column {name} hardly ever falls'}, like a "
        f"running (cumulative) total. The sum is {number(cases.sum())}; that of the last values, "
        f"{number(cases[latest].sum())}."
    )
    choices = [Choice("They are new cases")]
    if time.year or not restarts:
        new, date = _unused(f"new {name}", rows.sheet), str(times[-1] if wide else time.date)
        within = _series_columns(rows, splits, [] if wide else times)
        rise = NewCases(
            name=new,
            column=name,
            date=date,
            within=(*within, str(time.year)) if restarts else within,
            day_first=time.day_first,
            year=None if wide else time.year,
            month=None if wide or not time.year else time.month,
        )
        steps: tuple[Step, ...] = (wide, rise) if wide else (rise,)
        chosen = {"data.cases": new, "time.date": date, "time.wide": (), "data.absent": "zero"}
        label = "Running totals: use their rises"
        choices.insert(0, adding(label, rows.path, rows.source, *steps, **chosen))
    else:
        noticed += " They start anew each year, so their rises need a column of years."
    # Yearly counts may well rise for decades.
    is_mild = stamps.grain == "year" and not map_roles.is_named(name, "running")
    assumed = "They were taken for new cases." * is_mild
    rows.doubts.append(Doubt(f"running:{name}", noticed, assumed, tuple(choices)))


def _restarts_yearly(cases: Floats, days: Integers, year: Integers, series: Integers) -> bool:
    """Whether totals mostly fall at the turn of the year, as those for the year to date do."""
    frame = pd.DataFrame({"cases": cases, "year": year}).iloc[np.argsort(days)].dropna()
    changes = frame.groupby(series[frame.index]).diff()
    turns = changes["cases"][changes["year"] > 0]
    return bool((turns < 0).sum() > 2 * (turns > 0).sum())


def _series_columns(rows: Rows, splits: list[str], times: list[str]) -> tuple[str, ...]:
    """A step sees the rows that found no region too, and those may lack the key."""
    is_own = rows.path == "data.borders"
    whole = (load_atlas(rows.source).rows if is_own else load_sheet(rows.source)).frame
    within = [*rows.keys, *splits]
    for name in whole:
        if not (used := [*within, *times]) or not whole.duplicated(used).any():
            break
        if name not in used and map_roles.names_places(name):
            within.append(name)
    return tuple(within)


def _known(
    rows: Rows, cases: Floats, expected: Floats | None, censuses: Censuses | None
) -> np.ndarray:
    size = len(rows.names)
    totals = rows.summed(np.nan_to_num(cases))
    if censuses is not None:
        base = censuses.sizes(size)
    elif expected is not None:
        base = rows.summed(np.nan_to_num(expected))
    else:
        return np.ones(size, bool)
    has_base = ~np.isnan(base)
    odd = _too_many_empty(np.nan_to_num(totals[has_base]), base[has_base])
    totals = absent.filled(rows, totals, has_base, doubt_zeros=odd)
    if (lost := ~(base > 0) & (totals > 0)).any():
        rows.warnings.append(
            f"No population is known for {listing(rows.names[i] for i in np.flatnonzero(lost))}, "
            f"which leaves out {counted(totals[lost].sum(), 'case')}."
        )
    if rows.data.table.is_empty:
        totals = np.nan_to_num(totals)
    known = (base > 0) & ~np.isnan(totals)
    if not known.any():
        raise InputError("No region has both cases and people at risk. Choose other columns.")
    if (idle := ~known & ~lost).any():
        names = listing(rows.names[i] for i in np.flatnonzero(idle))
        line = f"Left out {counted(idle.sum(), 'region')} with no data: {names}."
        (rows.notes if rows.data.borders.sample else rows.warnings).append(line)
    return known


def _too_many_empty(cases: Floats, base: Floats) -> bool:
    """A rare disease leaves regions without a case. So does a table that covers part of the map."""
    if not base.sum():
        return False
    expected, empty = base * cases.sum() / base.sum(), (cases == 0) & (base > 0)
    by_chance = np.exp(-expected[base > 0]).sum()
    is_many = empty.sum() > _EMPTY_BY_CHANCE * by_chance + 2
    return bool(is_many or (expected[empty] > _SURE_OF_A_CASE).any())
