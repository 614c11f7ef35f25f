"""Populations from a table of their own, fitted to the periods and strata of the cases."""

import math
from collections.abc import Collection
from contextlib import suppress

import numpy as np
import pandas as pd

from ...doubts import Choice, Doubt
from ...errors import InputError, QuestionError
from ...files import join, map_roles, periods, roles, vocabulary
from ...files.age_labels import is_unknown, parse_labels
from ...files.sheet import as_labels
from ...files.steps import Drop, Keep, Range
from ...files.text import plain
from ...files.totals import says_total
from ...rates.bands import Band
from ...wording import listing
from ..questions import adding
from . import columns, sums
from .rows import Rows

_MOST_STRATA = 150
_FEMALE = frozenset(
    plain(
        "f w k v female females woman women girl girls weiblich frauen femme femmes féminin mujer "
        "mujeres femenino feminino mulheres femmine vrouwen kvinnor kvinner kvinder 女 女性"
    ).split()
)
_MALE = (frozenset(map(plain, vocabulary.SEXES)) | {"h"}) - _FEMALE


def likely_populations(frame: pd.DataFrame) -> list[str]:
    """By name; else a column called total, or the only one, or the largest: the others' sum."""
    numbers = frame.select_dtypes("number")
    if named := map_roles.named(numbers, "population"):
        return named
    found = [x for x in columns.measures(frame) if not map_roles.is_named(x, "derived")]
    found = [x for x in found if not map_roles.is_named(x, "expected")]
    if totals := [x for x in found if says_total(pd.Series([x], dtype="str")).all()]:
        return totals
    if len(found) > 2:
        largest = max(found, key=lambda name: numbers[name].sum())
        parts = numbers[[name for name in found if name != largest]].sum(axis=1)
        return [largest] * bool(np.allclose(parts, numbers[largest], rtol=1e-3))
    return found * (len(found) == 1)


def _kind(values: pd.Series) -> str | None:
    if periods.holds_periods(values):
        return "year" if periods.are_years(values) else None
    if not map_roles.is_stratum(values):
        return None
    return next((role for role in ("age", "sex") if roles.guess([str(values.name)], role)), None)


def partner(values: pd.Series, other: pd.DataFrame) -> str | None:
    """The column of the other table that sorts people in the same way."""
    key, kind = join.loose_key(str(values.name)), _kind(values)
    few = [name for name in other if other[name].nunique() <= _MOST_STRATA]
    alike = [name for name in few if join.loose_key(name) == key]
    alike += [name for name in few if kind and _kind(other[name]) == kind]
    if map_roles.is_stratum(values) and not pd.api.types.is_numeric_dtype(values):
        own = set(values.dropna().unique())
        alike += [name for name in few if own and own <= set(other[name].unique())]
    return next(iter(alike), None)


def aligned(ours: pd.Series, theirs: pd.Series, *, is_list: bool) -> tuple[pd.Series, pd.Series]:
    """Both columns in the words of the populations. Empty where the cases have no match there."""
    mine, known = as_labels(ours), as_labels(theirs)
    written, wanted = mine.dropna().unique().tolist(), known.dropna().unique().tolist()
    if "age" in (_kind(ours), _kind(theirs)):
        written, wanted = (x[~says_total(x)].dropna().unique().tolist() for x in (mine, known))
        exact = is_list and pd.api.types.is_numeric_dtype(ours)
        with suppress(InputError):
            bands = _common_bands(written, wanted, exact=exact)
            return mine.map(bands[0]).astype("str"), known.map(bands[1]).astype("str")
    words = {_spelling(x): x for x in wanted}
    found = {x: x if x in wanted else words.get(_spelling(x)) for x in written}
    if "sex" in (_kind(ours), _kind(theirs)) or map_roles.is_stratum(theirs):
        found |= {x: same for x, same in _by_sex(written, wanted).items() if same}
    return mine.map(found).astype("str"), known


def _spelling(text: str) -> str:
    return join.loose_key(text) if not any(map(str.isdigit, text)) else text.replace(" ", "")


def _by_sex(written: list[str], wanted: list[str]) -> dict[str, str | None]:
    ours, theirs = _sexes(written), {sex: text for text, sex in _sexes(wanted).items()}
    return {text: theirs.get(sex) for text, sex in ours.items()}


def _sexes(texts: list[str]) -> dict[str, str]:
    """Beside H for hombre, and with no F, M is mujer."""
    words = {text: plain(text) for text in texts}
    is_iberian = "h" in words.values() and "f" not in words.values()
    female = {*_FEMALE, *"m" * is_iberian}
    return {x: "female" if y in female else "male" for x, y in words.items() if y in female | _MALE}


def _common_bands(
    written: list[str], wanted: list[str], *, exact: bool
) -> tuple[dict[str, str], dict[str, str]]:
    """The finest age bands that both tables can be summed into."""
    theirs = parse_labels(x for x in wanted if not is_unknown(x))[0]
    if exact:
        ours = {x: Band(age := math.floor(float(x)), age + 1) for x in written}
        ours = {x: band for x, band in ours.items() if band.start < 130}
    elif set(written) <= set(wanted):
        ours = theirs
    else:
        ours = parse_labels(x for x in written if not is_unknown(x))[0]
    starts = sorted({band.start for band in theirs.values()})
    cuts = [x for x in starts if not any(b.start < x < b.stop for b in ours.values())]
    top = max((band.stop for band in theirs.values()), default=0)
    common = [Band(start, stop) for start, stop in zip(cuts, [*cuts[1:], top], strict=False)]

    def placed(bands: dict[str, Band]) -> dict[str, str]:
        return {
            label: str(wide)
            for label, band in bands.items()
            for wide in common
            if wide.start <= band.start and band.stop <= wide.stop
        }

    return placed(ours), placed(theirs)


def shared_strata(
    frame: pd.DataFrame, second: pd.DataFrame, amounts: Collection[str | None], *, is_list: bool
) -> list[str]:
    """For each of the populations' strata, the cases' column that fits it best."""
    best: dict[str, tuple[tuple[float, int], str]] = {}
    for name, values in frame.items():
        if name in amounts or periods.holds_periods(values) or map_roles.names_places(name):
            continue
        other = partner(values, second)
        if other is None or other in amounts or second[other].nunique() < 2:
            continue
        ours, theirs = aligned(values, second[other], is_list=is_list)
        fit = ours.notna().mean(), theirs.nunique()
        if fit[0] > 0.5 and ours.nunique() > 1 and fit > best.get(other, ((0, 0), ""))[0]:
            best[other] = fit, name
    return [name for _, name in best.values()]


def fit(rows: Rows, second: Rows) -> None:
    """Leaves the people that the cases came from, and checks that they may be summed."""
    chosen = []
    others = second.sheet.frame.drop(columns=second.apart, errors="ignore")
    for name, values in rows.sheet.frame.drop(columns=rows.apart, errors="ignore").items():
        is_period = periods.holds_periods(values)
        if not (is_period or map_roles.is_stratum(values)) or not (
            other := partner(values, others)
        ):
            continue
        if is_period:
            chosen += [other] * _same_periods(rows, name, second, other)
        else:
            _same_strata(rows, name, second, other)
    sums.check_sums(second, chosen)


def fit_strata(rows: Rows, second: Rows) -> None:
    """Leaves the kinds of people that the cases came from, in all their periods."""
    others = second.sheet.frame.drop(columns=second.apart, errors="ignore")
    for name, values in rows.sheet.frame.drop(columns=rows.apart, errors="ignore").items():
        is_stratum = not periods.holds_periods(values) and map_roles.is_stratum(values)
        if is_stratum and (other := partner(values, others)):
            _same_strata(rows, name, second, other)


def _is_narrowed(rows: Rows, name: str) -> bool:
    return any(isinstance(x, Keep | Drop | Range) and x.column == name for x in rows.source.steps)


def _same_periods(rows: Rows, name: str, second: Rows, other: str) -> bool:
    ours, theirs = rows.sheet.labels(name), second.sheet.labels(other)
    wanted, known = set(ours.dropna()), periods.in_order(second.sheet.frame[other])
    if lacking := sorted(wanted - set(known)):
        if len(known) == 1:
            rows.notes.append(f"The populations of {known[0]} stand for all of column {name}.")
            return True
        if len(lacking) == len(wanted):
            return False
        drop = Drop(column=name, values=tuple(lacking))
        noticed = (
            f"In column {name}, there are cases for {listing(lacking, 5)}, but no populations."
        )
        choices = adding("Leave those cases out", rows.path, rows.source, drop), Choice("Keep them")
        assumed = "They were kept, which makes the rates too high."
        rows.doubts.append(Doubt(f"no-populations:{name}", noticed, assumed, choices))
    if rows.data.lists_cases and not _is_narrowed(rows, name):
        # A list has no row for a year without cases, whose people were at risk all the same.
        places = [place for place, value in enumerate(known) if value in wanted]
        wanted = set(known[places[0] : places[-1] + 1]) if places else set(known)
    _keep(second, other, theirs.isin(wanted))
    return True


def _same_strata(rows: Rows, name: str, second: Rows, other: str) -> None:
    values, labels = rows.sheet.frame[name], second.sheet.labels(other)
    is_part = ~says_total(labels)
    parts = second.sheet.frame.loc[is_part, other]
    ours, theirs = aligned(values, parts, is_list=rows.data.lists_cases)
    unused = ~theirs.isin(ours.dropna()) & theirs.notna()
    if ours.isna().all() and parts.nunique() > values.nunique():
        own = listing(rows.sheet.labels(name).dropna().unique(), 4)
        noticed = (
            f"In column {name}, the cases have {own}, and the populations "
            f"{listing(labels[is_part].dropna().unique(), 4)}. None of these agree."
        )
        only = (
            adding(f"Only {x}", second.path, second.source, Keep(column=other, values=(x,)))
            for x in labels[is_part].dropna().unique()[:4]
        )
        answers = Choice("All were at risk"), *only
        rows.doubts.append(Doubt(f"no-cases:{other}", noticed, "All were counted.", answers))
    if ours.isna().all() or not unused.any():
        return
    if _is_narrowed(rows, name) or ours.nunique() == 1:
        _keep(second, other, ~unused.reindex(labels.index, fill_value=True))
    elif not rows.data.lists_cases:
        names = tuple(labels[unused.index[unused]].unique())
        drop = adding(
            "Leave them out", second.path, second.source, Drop(column=other, values=names)
        )
        noticed = f"The populations include {other} {listing(names, 5)}, and the cases do not."
        choices = Choice("They had no cases"), drop
        assumed = "Those people were counted as at risk."
        rows.doubts.append(Doubt(f"no-cases:{other}", noticed, assumed, choices))


def _keep(second: Rows, name: str, kept: pd.Series) -> None:
    if not kept.all():
        used = listing(second.sheet.labels(name)[kept].unique(), 6)
        second.notes.append(f"Only {name} {used} was used, as for the cases.")
        second.leave_out(~kept.to_numpy())


def strata(rows: Rows, second: Rows, name: str) -> tuple[pd.Series, pd.Series]:
    """The stratum of each row of cases, and of each row of people."""
    values = rows.sheet.column(name, "adjusting")
    other = partner(values, second.sheet.frame.drop(columns=second.apart, errors="ignore"))
    rest = {"data.adjust_for": tuple(one for one in rows.data.adjust_for if one != name)}
    without = Choice(f"Do not adjust for {name}", rest)
    if other is None:
        noticed = f"Adjusting needs the populations by column {name}, which their table lacks."
        raise QuestionError(Doubt(f"no-stratum:{name}", noticed, "", (without,)))
    ours, theirs = aligned(values, second.sheet.frame[other], is_list=rows.data.lists_cases)
    for table, column, found in ((rows, name, ours), (second, other, theirs)):
        lost = tuple(table.sheet.labels(column)[found.isna()].fillna("").unique())
        if lost:
            shown = listing((x or "empty" for x in lost), 5, "or")
            noticed = (
                f"In {found.isna().sum():,} of the rows of {table.source.title}, {column} is "
                f"{shown}, which fits no {other} of the populations "
                f"({listing(theirs.dropna().unique(), 4)})."
            )
            drop = Drop(column=column, values=lost)
            choices = adding("Leave those rows out", table.path, table.source, drop), without
            raise QuestionError(Doubt(f"no-stratum:{name}", noticed, "", choices))
    return ours, theirs
