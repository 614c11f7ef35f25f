"""From borders, a table and chosen columns to one checked record per region."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd
from geopandas import GeoDataFrame

from ...doubts import Doubt
from ...errors import Floats, InputError, Integers, RegionError
from ...files.categories import indicator
from ...memo import memoized
from ...prepare.loading import load_atlas
from ...spatial.model import Model
from ...spatial.models import Bernoulli, Exponential, Normal, Poisson
from ...wording import counted, listing, number
from . import absent, columns, line_lists, second_table, strata, sums
from .options import ROUNDINGS, MapData
from .reading import ReadBack, read_back
from .rows import Rows


@dataclass(frozen=True)
class Regions:
    """The regions that have data. Every list here is in their order."""

    positions: Integers
    """Among all the shapes of the borders."""
    names: list[str]
    shapes: GeoDataFrame
    model: Model
    surface: Floats
    """Observed over expected, or the values themselves; NaN where nobody is at risk."""
    cases: Floats | None = None
    expected: Floats | None = None
    population: Floats | None = None
    notes: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()
    doubts: tuple[Doubt, ...] = ()
    reading: ReadBack | None = None
    table_keys: pd.Series | None = None
    """Under each of a joined table's keys, the position of its shape."""
    cells: strata.Cells | None = None
    """The cases and people of each stratum, if any were adjusted for."""


@contextmanager
def naming(names: list[str]) -> Iterator[None]:
    try:
        yield
    except RegionError as error:
        raise error.named(names) from None


@memoized
def load_regions(data: MapData) -> Regions:
    rows = Rows(data)
    build = {"normal": _values, "exponential": _survival}.get(data.model, _counts)
    with naming(rows.names):
        return build(data, rows)


def _regions(rows: Rows, known: np.ndarray, model: Model, **amounts: Floats | None) -> Regions:
    rows.hear_second()
    positions = np.flatnonzero(known)
    if not known.all():
        lacking = [name for name, has in zip(rows.names, known, strict=True) if not has]
        line = f"Left out {counted(len(lacking), 'region')} with no data: {listing(lacking)}."
        borders_only = not rows.data.table.is_empty and rows.data.borders.sample
        (rows.notes if borders_only else rows.warnings).append(line)
    if isinstance(model, Normal):
        surface = model.values
    else:
        base = amounts["expected"]
        assert base is not None
        surface = np.divide(model.amount, base, out=np.full(len(base), np.nan), where=base > 0)
    names = [rows.names[i] for i in positions]
    if (empty := np.isnan(surface)).any():
        nobody = listing(names[i] for i in np.flatnonzero(empty))
        rows.notes.append(f"Nobody is at risk in {nobody}, so no rate is drawn there.")
    shapes = load_atlas(rows.data.borders).shapes.iloc[positions].reset_index(drop=True)
    said = {
        "notes": tuple(dict.fromkeys(rows.notes)),
        "warnings": tuple(rows.warnings),
        "doubts": tuple(rows.doubts),
        "reading": read_back(rows, known),
        "table_keys": rows.table_keys(),
    }
    return Regions(positions, names, shapes, model, surface, **amounts, **said)  # type: ignore[arg-type]


@contextmanager
def _among(rows: Rows, known: np.ndarray) -> Iterator[None]:
    if not known.any():
        raise InputError("No region has a number in every chosen column. Choose other columns.")
    with naming([rows.names[i] for i in np.flatnonzero(known)]):
        yield


def _values(data: MapData, rows: Rows) -> Regions:
    rows.holder(data.value).column(data.value, "the values")
    sums.require_one_row(rows)
    values = rows.amount(data.value, "the values", signed=True)
    known = ~np.isnan(values)
    with _among(rows, known):
        return _regions(rows, known, Normal(values[known]))


def _survival(data: MapData, rows: Rows) -> Regions:
    rows.sheet.column(data.time, "the survival time")  # the map's own columns will not do
    time = rows.numbers(data.time, "the survival time").to_numpy()
    flags, note = indicator(
        rows.sheet.column(data.event, "the event"), data.event_values, "an event"
    )
    whole = ~np.isnan(time + flags.to_numpy())
    rows.notes.append(note)
    if not whole.all():
        rows.warnings.append(f"Left out {counted((~whole).sum(), 'row')} with no time or event.")
    rows.leave_out(~whole)
    known = rows.sizes > 0
    with _among(rows, known):
        place = (np.cumsum(known) - 1)[rows.region]
        model = Exponential(time[whole], event=flags[whole], region=place)
    expected = model.base * model.amount.sum() / model.base.sum()
    return _regions(rows, known, model, cases=model.amount, expected=expected)


def _counts(data: MapData, rows: Rows) -> Regions:
    columns.require_counts(rows)
    if data.lists_cases:
        cases = line_lists.counted_rows(rows)
    else:
        sums.check_sums(rows)
        cases = rows.amount(data.cases, "the cases")
    if rows.second:
        second_table.fit(rows, rows.second)
    poisson = data.model == "poisson"
    population = expected = None
    if not poisson and data.controls:
        population = cases + rows.amount(data.controls, "the controls")
    elif data.population or not (poisson and data.expected):
        population = rows.amount(data.population, "the population")
    if poisson and data.expected:
        expected = rows.amount(data.expected, "the expected cases")
    has_base = ~np.isnan(sum(x for x in (population, expected) if x is not None))
    cases = absent.filled(rows, cases, has_base, doubt_zeros=data.lists_cases)
    known = has_base & ~np.isnan(cases)
    if (data.lists_cases or rows.second) and (lost := ~has_base & (cases > 0)).any():
        rows.warnings.append(
            f"No population is known for {listing(rows.names[i] for i in np.flatnonzero(lost))}, "
            f"which leaves out {counted(cases[lost].sum(), 'case')}."
        )
    known &= ~_unpeopled(rows, known & (cases > 0), cases, population, expected)
    if not data.lists_cases:
        rows.doubts += columns.rate_as_count(rows, cases, population) + columns.other_parts(rows)
    cells = None
    if poisson and data.adjust_for and known.any():
        cells = strata.cells_of(rows, known)
        expected = cells.expected(len(known))
    population, expected = (None if x is None else x[known] for x in (population, expected))
    with _among(rows, known):
        cases = rounded(cases[known], data.rounding, rows.notes)
        model: Model = Poisson(cases, population=population, expected=expected)
        if not poisson and population is not None:
            model = Bernoulli(cases, population=population)
    rescaled = model.base * cases.sum() / model.base.sum()
    if expected is not None and not np.allclose(expected, rescaled, rtol=1e-6):
        rows.notes.append(
            f"The expected counts sum to {number(expected.sum())} and the cases to "
            f"{number(cases.sum())}. The scan rescales them to agree; the map's SMRs do not."
        )
    are_people = poisson or not data.controls
    if (
        are_people
        and population is not None
        and (full := (cases >= population) & (cases > 0)).any()
    ):
        where = listing(rows.names[i] for i in np.flatnonzero(known)[full])
        rows.warnings.append(f"There are as many cases as people, or more, in {where}.")
    expected = rescaled if expected is None else expected
    found = _regions(rows, known, model, cases=cases, expected=expected, population=population)
    return replace(found, cells=cells)


def _unpeopled(rows: Rows, ill: np.ndarray, cases: Floats, *bases: Floats | None) -> np.ndarray:
    """Regions with cases and a denominator of 0, which stands for an unknown one."""
    found = ill & np.any([base == 0 for base in bases if base is not None], axis=0)
    if found.any():
        rows.warnings.append(
            f"There are cases, but the population or expected count is 0, in "
            f"{listing(rows.names[i] for i in np.flatnonzero(found))}. That was taken as missing, "
            f"which leaves out {counted(cases[found].sum(), 'case')}."
        )
    return found


def rounded(cases: Floats, rounding: str, notes: list[str], unit: str = "region") -> Floats:
    fractional = int(np.count_nonzero(cases % 1))
    if not fractional:
        return cases
    whole = np.floor(cases + (0.5 if rounding == "nearest" else 1e-9))
    if rounding == "keep_total":
        whole[np.argsort(whole - cases, kind="stable")[: round(cases.sum() - whole.sum())]] += 1
    notes.append(
        f"Cases are fractions in {counted(fractional, unit)}. They were rounded "
        f"{ROUNDINGS[rounding]}, which makes the total {number(whole.sum())} where it was "
        f"{cases.sum():,.1f}."
    )
    return whole
