"""Before a region's rows are summed: totals are set aside, and what is left open is asked."""

from collections.abc import Collection

import numpy as np
import pandas as pd

from ...doubts import Choice, Doubt
from ...errors import QuestionError, refuse_regions
from ...files import map_roles, periods
from ...files.steps import Drop, Keep, KeepLatest, MergeRegions, Range, Step
from ...files.totals import says_total
from ...wording import columns_named, counted, listing, number
from ..questions import adding
from .rows import Rows
from .splits import cells_without, is_shared, repeats_across, runs_up, splitting, total_among

_MOST_BUTTONS = 4
_DUPLICATES = "The table has duplicate keys, or several rows,", "Keep one row each."


def require_one_row(rows: Rows) -> None:
    """Values cannot be summed, so the user picks a year, a sex and so on."""
    for split in splitting(rows.sheet.frame, rows.region, rows.apart):
        values = _values(rows, split)
        noticed = (
            f"Regions have a row for each value of column {split}: {listing(values, 5)}. A map of "
            "values shows one row of each. Which is meant?"
        )
        choices = _keeping(rows, split, values) + _apart(rows)
        raise QuestionError(Doubt(f"one-row:{split}", noticed, "", choices))
    if rows.sizes.max() > 1 and _apart(rows):
        noticed = f"{_sharing(rows, rows.sizes > 1)}, and a map of values shows one for each."
        raise QuestionError(Doubt("same-place", noticed, "", _apart(rows)))
    refuse_regions(rows.sizes > 1, *_DUPLICATES)


def check_sums(rows: Rows, chosen: Collection[str] = ()) -> None:
    """Rows of one region are summed only where another column splits its people.

    The periods in the columns `chosen` have been settled elsewhere.
    """
    if rows.sizes.max() < 2:
        return
    # Villages with their own coordinates need no column to tell them apart.
    places = pd.factorize(rows.piece)[0] if rows.by_points else rows.region
    splits = splitting(rows.sheet.frame, places, rows.apart)
    for split in splits:
        _ask_about_namesakes(rows, split)
    cell = pd.DataFrame({"cell": _cell(rows, splits), "piece": rows.piece})
    twice = rows.summed(cell.duplicated() * 1.0) > 0
    if twice.any() and _apart(rows):
        noticed = f"{_sharing(rows, twice)}, and no column tells them apart."
        choices = Choice("Sum them"), *_apart(rows)
        rows.doubts.append(Doubt("same-place", noticed, "They were summed.", choices))
    else:
        refuse_regions(twice, *_DUPLICATES)
    for split in splits:
        _set_totals_aside(rows, split, splits)
        _set_unpeopled_aside(rows, split)
    rows.splits = splits
    if splits:
        rows.notes.append(f"Each region's rows were summed over {columns_named(splits)}.")
    times = [name for name in splits if periods.holds_periods(rows.sheet.frame[name])]
    if set(times) - set(chosen):
        _ask_about_time(rows, times, splits)
    for split in splits:
        if split not in times:
            _ask_about_population(rows, split, splits)
    if not rows.is_sparse and not rows.by_points:
        _warn_of_absent_rows(rows, splits)


def check_sums_within(rows: Rows, times: list[str]) -> None:
    """As `check_sums`, where the periods in the columns `times` stay apart."""
    frame = rows.sheet.frame
    cell = cells_without(frame, rows.piece if rows.by_points else rows.region, times)
    splits = splitting(frame, cell, [*rows.apart, *times])
    rows.splits = every = [*times, *splits]
    for split in splits:
        if rows.keys:
            _ask_about_namesakes(rows, split)
        _set_totals_aside(rows, split, every)
        _set_unpeopled_aside(rows, split)
        _ask_about_population(rows, split, every)
    if splits:
        rows.notes.append(
            f"The rows of one place and time were summed over {columns_named(splits)}."
        )
    if splits and rows.population in frame and not rows.is_sparse and not rows.by_points:
        _warn_of_absent_rows(rows, splits)


def _sharing(rows: Rows, shared: np.ndarray) -> str:
    return f"Several rows lie at {listing((rows.names[i] for i in np.flatnonzero(shared)), 4)}"


def _apart(rows: Rows) -> tuple[Choice, ...]:
    """The way back, where a map's own rows were taken as one region."""
    if rows.path != "data.borders":
        return ()
    return (_step(rows, "Each row is a region of its own", MergeRegions()),)


def _cell(rows: Rows, splits: list[str], *without: str) -> np.ndarray:
    names = [name for name in splits if name not in without]
    return cells_without(rows.sheet.frame, rows.piece if rows.by_points else rows.region, names)


def _values(rows: Rows, split: str) -> list[str]:
    """The likeliest wish first: the last period, or the total."""
    if periods.holds_periods(rows.sheet.frame[split]):
        return periods.in_order(rows.sheet.frame[split])[::-1]
    distinct = rows.sheet.labels(split).dropna().drop_duplicates()
    is_total = says_total(distinct)
    return [*distinct[is_total], *distinct[~is_total]]


def _step(rows: Rows, label: str, step: Step) -> Choice:
    return adding(label, rows.path, rows.source, step)


def _keeping(rows: Rows, split: str, values: list[str]) -> tuple[Choice, ...]:
    return tuple(
        _step(rows, f"Only {value}", Keep(column=split, values=(value,)))
        for value in values[:_MOST_BUTTONS]
    )


def _ask_about_namesakes(rows: Rows, split: str) -> None:
    """Smaller places divide most regions. Where they divide few, they are other places."""
    values = rows.sheet.frame[split]
    if periods.holds_periods(values) or map_roles.is_stratum(values) or rows.by_points:
        return
    people = rows.sheet.frame.get(rows.population)
    are_others = people is not None and not repeats_across(people, rows.region)
    if not are_others and not map_roles.names_places(split):
        return
    several = values.groupby(rows.region).nunique() > 1
    if several.mean() >= 0.5 or rows.path == "data.borders":
        return
    where = listing((rows.names[i] for i in several.index[several]), 4)
    noticed = (
        f"The table has duplicate keys: the rows of {where} differ in column {split}, "
        "like different places with one name. Join by a code, or by the larger area too."
    )
    counts = rows.sheet.labels(split).value_counts()
    choices = *_keeping(rows, split, list(counts.index[counts > 1])), Choice("One place: sum them")
    rows.doubts.append(Doubt(f"namesakes:{split}", noticed, "", choices))


def _set_totals_aside(rows: Rows, split: str, splits: list[str]) -> None:
    data, labels = rows.data, rows.sheet.labels(split).fillna("")
    names = [x for x in (data.cases, rows.population) if x and x in rows.sheet.frame]
    amounts = pd.DataFrame({name: rows.numbers(name, "a count") for name in names})
    cell = _cell(rows, splits, split)
    if len(names) > 1 and repeats_across(amounts[names[1]], cell):
        amounts = amounts[names[:1]]
    total = total_among(labels, amounts, cell)
    if total is None:
        return
    shown, is_total = total.value or "nothing", (labels == total.value).to_numpy()
    said = f"The rows with “{shown}” in column {split}"
    if rows.source.reading.keep_totals:
        rows.warnings.append(f"{said} were summed with the rest, though they look like totals.")
        return
    beside_parts = is_total & np.isin(cell, cell[~is_total])
    rows.leave_out(beside_parts)
    outcome = f"{counted(beside_parts.sum(), 'row')} left out, so that nobody counts twice"
    if total.is_exact and (total.is_labelled or amounts.shape[1] > 1):
        rows.notes.append(f"{said} are the sums of the others: {outcome}.")
    else:
        fit = "are the sums of the others"
        if not total.is_exact:
            fit = "look like totals, but the other rows do not add up to them in full"
        choices = (
            Choice("Use the parts"),
            _step(rows, f"Use only “{shown}”", Keep(column=split, values=(total.value,))),
            Choice("They are no totals: sum all", {f"{rows.path}.reading.keep_totals": True}),
        )
        assumed = f"The parts were used: {outcome}."
        rows.doubts.append(Doubt(f"totals:{split}", f"{said} {fit}.", assumed, choices))


def _set_unpeopled_aside(rows: Rows, split: str) -> None:
    """An age 'not stated' has no population anywhere, and would leave every region without one."""
    base = rows.population
    if base not in rows.sheet.frame:
        return
    labels = rows.sheet.labels(split).fillna("empty")
    unknown = rows.numbers(base, "the population").isna()
    lost = unknown.groupby(labels).transform("all")
    if lost.any() and not lost.all() and is_shared(labels[~lost], rows.region[~lost]):
        cases = ""
        if rows.data.cases in rows.sheet.frame:
            total = rows.numbers(rows.data.cases, "the cases")[lost].sum()
            cases = f", with {counted(total, 'case')}"
        rows.warnings.append(
            f"Left out {counted(lost.sum(), 'row')}{cases}, where column {split} is "
            f"{listing(labels[lost].unique(), joint='or')}: no region has a population for that."
        )
        rows.leave_out(lost.to_numpy())


def _ask_about_time(rows: Rows, times: list[str], splits: list[str]) -> None:
    data, frame = rows.data, rows.sheet.frame
    split = min(times, key=lambda name: not periods.are_years(frame[name]))
    values, series = _values(rows, split), _cell(rows, splits, *times)
    if len(values) < 2:
        return
    span = f"{len(values):,} values of column {split}, from {values[-1]} to {values[0]}"
    noticed, choices = f"The rows hold {span}.", [Choice("Pool them all")]
    cases = rows.numbers(data.cases, "the cases") if data.cases in frame else None
    time = periods.ranks(frame[times])
    if cases is not None and runs_up(cases, time, series):
        within = (*rows.keys, *(name for name in splits if name not in times))
        last = KeepLatest(periods=tuple(times), within=within)
        latest = _step(rows, f"Running totals: use each region's last {times[-1]}", last)
        rising = (
            f"Column {data.cases} hardly ever falls over {span}, like a running (cumulative) total."
        )
        is_named = map_roles.is_named(str(data.cases), "running")
        if is_named or not all(periods.are_years(frame[name]) for name in times):
            ends = cases[time == time.groupby(series).transform("max")].sum()
            rising += f" Summed, it gives {number(cases.sum())}; its last values, {number(ends)}."
            answers = latest, Choice("New cases: sum them")
            rows.doubts.append(Doubt(f"running:{data.cases}", rising, "", answers))
            return
        if len(values) > 2:
            noticed, choices = rising, [*choices, latest]
    assumed = "They were pooled"
    if rows.population in frame and not data.population_once:
        assumed += f", and column {data.population} was summed over them too"
        repeats = repeats_across(frame[data.population], series)
        if repeats and not periods.are_years(frame[split]):
            once = {"data.population_once": tuple(times)}
            choices.append(Choice("Pool them, with the population once", once))
    choices += _keeping(rows, split, values)[: _MOST_BUTTONS + 1 - len(choices)]
    # A step that keeps several periods has chosen them already.
    if not any(isinstance(x, Keep | Range) and x.column == split for x in rows.source.steps):
        rows.doubts.append(Doubt(f"periods:{split}", noticed, f"{assumed}.", tuple(choices)))


def _ask_about_population(rows: Rows, split: str, splits: list[str]) -> None:
    data, frame = rows.data, rows.sheet.frame
    if rows.population not in frame or split in data.population_once:
        return
    cell = _cell(rows, splits, split)
    if len(np.unique(cell)) == len(cell):
        return
    if not repeats_across(frame[data.population], cell):
        return
    # Two sexes may be equally many, as far as round figures tell.
    if split in data.adjust_for and frame[split].nunique() == 2:
        return
    once = {
        "data.population_once": (*data.population_once, split),
        "data.adjust_for": tuple(name for name in data.adjust_for if name != split),
    }
    choices = (
        Choice("The same people: count them once", once),
        Choice("Different people: sum them"),
        *_keeping(rows, split, _values(rows, split))[:3],
    )
    noticed = f"Column {data.population} repeats for each value of column {split}."
    assumed = "It was summed, which is too large if the rows are causes or other kinds of case."
    rows.doubts.append(Doubt(f"same-people:{split}", noticed, assumed, choices))


def _warn_of_absent_rows(rows: Rows, splits: list[str]) -> None:
    frame = rows.sheet.frame
    shared = [name for name in splits if is_shared(frame[name], rows.region)]
    shared += [x for x in splits if x not in shared and map_roles.is_stratum(frame[x])]
    sizes = pd.Series(_cell(rows, shared)).groupby(rows.region).nunique()
    if short := [rows.names[i] for i in sizes.index[sizes < sizes.max()]]:
        effect = "They count as no cases."
        if rows.population in frame or rows.data.expected in frame:
            effect = (
                "If rows with no cases were left out, add them: their people are missing from "
                "the sums."
            )
        rows.warnings.append(
            f"Some rows of {listing(shared)} are absent for {listing(short)}. {effect}"
        )


def drop_stratum(rows: Rows, name: str, value: str) -> Choice:
    shown = f"{name} {value}" if value else f"no {name}"
    return _step(rows, f"Leave out the rows with {shown}", Drop(column=name, values=(value,)))
