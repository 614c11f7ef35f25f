"""People at risk through time, and the cases expected of them.

As in SaTScan, a population runs in a straight line from one count to the next, and stays level
before the first and after the last. A count for a year stands on 1 July, one for a month on the
15th, and one for a day holds all that day.
"""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from ...doubts import Choice, Doubt
from ...errors import Floats, InputError, Integers, QuestionError
from ...files.sheet import refuse_rows
from ...files.steps import ToRows
from ...files.years import years_in
from ...wording import columns_named, counted, listing
from ..disease_map import columns, second_table, sums
from ..disease_map.rows import Rows
from ..disease_map.splits import cells_without
from ..questions import adding
from . import dating
from .dating import Stamps
from .options import Timing
from .periods import Periods, unit_around, unit_number, unit_start

_MOST_ENTRIES = 50_000_000


@dataclass(frozen=True)
class Censuses:
    """A series is the people of one region and kind. NaN stands for a count that it lacks."""

    people: Floats
    """Series by censuses."""
    first: Integers
    last: Integers
    """The days of the period that each census is named after."""
    region: Integers
    stratum: Integers

    @property
    def vary(self) -> bool:
        return bool(
            (np.fmax.reduce(self.people, axis=1) > np.fmin.reduce(self.people, axis=1)).any()
        )

    def sizes(self, regions: int) -> Floats:
        """Each region's mean population; NaN if it has none, or a series with no count at all."""
        means = pd.DataFrame(self.people).mean(axis=1).to_numpy()
        totals = np.bincount(self.region, means, regions)
        return np.where(np.bincount(self.region, minlength=regions), totals, np.nan)

    def among(self, known: np.ndarray) -> "Censuses":
        """Of these regions only, which are numbered anew."""
        kept = known[self.region]
        region = (np.cumsum(known) - 1)[self.region[kept]]
        return replace(self, people=self.people[kept], region=region, stratum=self.stratum[kept])

    def standing(self) -> tuple[Integers, Integers]:
        """From the start of which day to the start of which each count holds."""
        middle = (self.first + self.last + 1) // 2
        month, year = unit_around(self.first, "month"), unit_around(self.first, "year")
        july = unit_start(unit_number(self.first, "month") + 6, "month")
        middle = np.where((self.first == month[0]) & (self.last == month[1]), month[0] + 14, middle)
        middle = np.where((self.first == year[0]) & (self.last == year[1]), july, middle)
        is_day = self.first == self.last
        return np.where(is_day, self.first, middle), np.where(is_day, self.first + 1, middle)


def expected_by_row(rows: Rows) -> Floats | None:
    """Expected cases beside the cases are those of the row's own period."""
    name = rows.data.expected
    if name is None or name not in rows.sheet.frame:
        return None
    values = rows.numbers(name, "the expected cases")
    refuse_rows(values, values < 0, "0 or more")
    return values.to_numpy()


def read(rows: Rows, stamps: Stamps, time: Timing) -> tuple[Integers, Censuses | None]:
    """The stratum of each row of cases, and the people, if there are any."""
    data = rows.data
    if data.expected and data.adjust_for:
        raise InputError("Use expected counts or adjust for covariates, but not both.")
    name = data.expected or data.population
    if rows.second and not data.expected and not time.population_date:
        _ask_about_wide(rows.second, name)
    if name is None or data.expected in rows.sheet.frame:
        return _strata(rows, None)[0], None
    table = rows.second if rows.second and name in rows.second.sheet.frame else rows
    if rows.second and table is rows and not data.expected:
        rows.second.sheet.column(name, "the population")
    if table.holder(name) is not table.sheet:
        if data.adjust_for:
            raise InputError(
                f"Adjusting needs column {name} by {columns_named(data.adjust_for)}, but only the "
                "map has it, as one number a region. Add a table of populations, or do not adjust."
            )
        people = rows.amount(name, "the expected cases" if data.expected else "the population")
        one, each = np.zeros(1, np.int64), np.arange(len(people))
        return _strata(rows, None)[0], Censuses(people[:, None], one, one, each, 0 * each)
    if table is not rows:
        stamps = _checked(table, time)
    ours, theirs = _strata(rows, table)
    return ours, _censuses(table, name, stamps, theirs, time, is_own=table is rows)


def _ask_about_wide(second: Rows, name: str | None) -> None:
    """A table of populations with a column for each year."""
    names = [x for x in second.sheet.frame.select_dtypes("number") if years_in(x)]
    years = {years_in(x) for x in names}
    if len(names) < 2 or len(years) < len(names) or name not in (None, *names):
        return
    step = ToRows(columns=tuple(names), names_to="Year of count", values_to="People")
    dated = {"data.population": step.values_to, "time.population_date": step.names_to}
    every = adding("Use every year", second.path, second.source, step, **dated)
    last = name or names[-1]
    choices = every, Choice(f"Use only {last}", {"data.population": last})
    noticed = f"There is a column for each of several years: {listing(names, 4)}."
    assumed = f"Only {name} was used." * bool(name)
    second.doubts.append(Doubt("wide", noticed, assumed, choices))


def _checked(second: Rows, time: Timing) -> Stamps:
    """The dates of the table of populations, once its totals are set aside."""
    if time.population_date is None:
        sums.check_sums(second)
        none = np.zeros(len(second.region), np.int64)
        return Stamps(none, none, none == 0, "day")
    second.sheet.column(time.population_date, "the date of the populations")
    sums.check_sums_within(second, [time.population_date])
    again = pd.Series(cells_without(second.sheet.frame, second.piece, second.splits)).duplicated()
    if again.any():
        noticed = (
            f"Row {listing(second.sheet.frame.index[again], 3)} has the place and time of an "
            "earlier one, and no column tells them apart."
        )
        second.doubts.append(Doubt("same-period", noticed, "", (Choice("Sum them"),)))
    return _census_dates(second, time)


def _census_dates(table: Rows, time: Timing) -> Stamps:
    written = table.sheet.column(time.population_date, "the date of the populations")
    stamps = dating.read_stamps(written, time)
    if not stamps.known.all():
        raise InputError(
            f"Row {listing(written.index[~stamps.known], 3)} of {table.source.title} has no date "
            f"in column {written.name}. Fill it in, or leave the row out."
        )
    return stamps


def _censuses(
    table: Rows, name: str, stamps: Stamps, stratum: Integers, time: Timing, *, is_own: bool
) -> Censuses:
    is_people = name == table.data.population
    people = table.people() if is_people else table.numbers(name, "the expected cases")
    refuse_rows(people, people < 0, "0 or more")
    dated = _census_dates(table, time) if is_own and time.population_date else stamps
    times = [time.population_date, *time.columns * is_own]
    kinds = [x for x in table.splits if x not in times]
    within = cells_without(table.sheet.frame, table.piece, kinds)
    series = pd.factorize(within * (stratum.max() + 1) + stratum)[0]
    _, firsts, census = np.unique(dated.first, return_index=True, return_inverse=True)
    if (series.max() + 1) * len(firsts) > _MOST_ENTRIES:
        raise InputError(
            f"Column {name} has {series.max() + 1:,} groups of people on {len(firsts):,} dates. "
            "Give the populations in a table of their own, with fewer dates."
        )
    # Rows of several months may repeat the count of their year.
    by_row = people.groupby([series, census, stamps.first]).sum(min_count=1)
    means = by_row.groupby(level=[0, 1]).mean().unstack().to_numpy()
    if not is_own and (lacking := int(np.isnan(means).sum())) and len(firsts) > 1:
        table.warnings.append(
            f"{counted(lacking, 'count is', 'counts are')} missing at some dates, and were filled "
            "in from the same people's other dates."
        )
    heads = np.unique(series, return_index=True)[1]
    spans = dated.first[firsts], dated.last[firsts]
    return Censuses(means, *spans, table.region[heads], stratum[heads])


def _strata(rows: Rows, people: Rows | None) -> tuple[Integers, Integers]:
    """A number for each row of cases, and for each row of people."""
    names, size = rows.data.adjust_for, len(rows.region)
    if not names:
        return np.zeros(size, np.int64), np.zeros(len((people or rows).region), np.int64)
    columns.refuse_rates_as_strata(rows)
    if people is None or people is rows:
        labels = pd.DataFrame({name: rows.sheet.labels(name) for name in names})
        for name in labels.columns[labels.isna().any()]:
            rest = {"data.adjust_for": tuple(one for one in names if one != name)}
            choices = sums.drop_stratum(rows, name, ""), Choice(f"Do not adjust for {name}", rest)
            row = labels.index[labels[name].isna()][0]
            noticed = f"Row {row} is empty in column {name}. Fill it in, or do not adjust for it."
            raise QuestionError(Doubt(f"no-stratum:{name}", noticed, "", choices))
        stratum = labels.groupby(list(names)).ngroup().to_numpy()
        return stratum, stratum
    both = {x: pd.concat(second_table.strata(rows, people, x)).to_numpy() for x in names}
    stratum = pd.DataFrame(both).groupby(list(names)).ngroup().to_numpy()
    return stratum[:size], stratum[size:]


def expected_cells(
    censuses: Censuses,
    periods: Periods,
    open_days: np.ndarray,
    open_cells: np.ndarray,
    cases: Floats,
    as_of: int | None,
) -> tuple[Floats, Floats]:
    """Regions by periods, by indirect standardization; and each region's mean population.

    `cases` are by stratum. Only the days and the cells that are open are at risk.
    """
    used = np.ones(len(censuses.first), bool)
    if as_of is not None:
        used = censuses.first <= max(as_of, censuses.first.min())
    since, until = (days[used] for days in censuses.standing())
    people = _filled(censuses.people[:, used], since)
    weights = _days_by_census(since, until, periods, open_days)
    exposure = (people * (open_cells @ weights.T)[censuses.region]).sum(axis=1)
    person_days = np.bincount(censuses.stratum, exposure, len(cases))
    cases = np.pad(cases, (0, len(person_days) - len(cases)))
    if (unpeopled := cases[person_days == 0].sum()) > 0:
        raise InputError(
            f"{counted(unpeopled, 'case is', 'cases are')} in strata that have no people at risk. "
            "Merge those strata with others, or do not adjust."
        )
    rates = np.divide(cases, person_days, out=np.zeros(len(cases)), where=person_days > 0)
    daily = np.zeros((len(open_cells), len(since)))
    np.add.at(daily, censuses.region, people * rates[censuses.stratum, None])
    means = people @ weights.sum(axis=1) / open_days.sum()
    return daily @ weights * open_cells, np.bincount(
        censuses.region, means, len(open_cells)
    ).astype(float)


def _filled(people: Floats, days: Integers) -> Floats:
    people, order = people.copy(), np.argsort(days)
    for row in np.flatnonzero(np.isnan(people).any(axis=1)):
        has = order[~np.isnan(people[row, order])]
        people[row] = np.interp(days, days[has], people[row, has]) if len(has) else 0
    return people


def _days_by_census(
    since: Integers, until: Integers, periods: Periods, open_days: np.ndarray
) -> Floats:
    """Censuses by periods: a period's person-days are the counts times these."""
    knots = np.column_stack([since, until]).ravel()
    order = np.argsort(knots, kind="stable")
    census = order // 2
    days = periods.first_days[0] + np.flatnonzero(open_days)
    # Knots lie at midnight, so a day's mean population is that of its noon.
    place = np.interp(days + 0.5, knots[order], np.arange(len(knots)))
    before = place.astype(np.int64)
    after, share = np.minimum(before + 1, len(knots) - 1), place - before
    weights, period = np.zeros((len(since), len(periods))), periods.holding(days)
    np.add.at(weights, (census[before], period), 1 - share)
    np.add.at(weights, (census[after], period), share)
    return weights
