"""Each region's directly standardized rate."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from ...errors import Floats, InputError, Integers
from ...files import roles
from ...files.age_labels import parse_labels
from ...files.standards import standard_population
from ...memo import memoized
from ...rates import bands
from ...rates.direct import FEW_EVENTS, direct_standardization
from ...wording import columns_named, counted, listing
from .options import WHOLE_MAP, MapData
from .regions import load_regions
from .strata import Cells


@dataclass(frozen=True)
class DirectRates:
    """NaN for a region that has nobody in some stratum."""

    values: Floats
    lower: Floats
    upper: Floats
    standard: str
    notes: tuple[str, ...]
    warnings: tuple[str, ...]


@dataclass(frozen=True)
class _Standard:
    name: str
    group: Integers
    """For each stratum, its place among the weights."""
    weights: Floats
    notes: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()


@memoized
def rates_of(data: MapData, standard_name: str, per: int) -> DirectRates:
    regions = load_regions(data)
    if (cells := regions.cells) is None:
        raise InputError(
            "A directly standardized rate needs counts (Poisson) with a population for each age "
            "or other stratum. Choose those columns under “Adjust for”, or another measure."
        )
    people = np.bincount(cells.stratum, cells.people).astype(float)
    standard = _Standard("the whole map's population", np.arange(len(people)), people)
    if standard_name != WHOLE_MAP:
        standard = _by_age(cells, people, standard_name)
    weighed = standard.weights > 0
    rows = pd.DataFrame({"cases": cells.cases, "people": cells.people})
    found = np.full((len(regions.names), 3), np.nan)
    for place, own in rows.groupby(np.searchsorted(regions.positions, cells.region)):
        group = standard.group[cells.stratum[own.index]]
        events, at_risk = (np.bincount(group, own[x], len(weighed))[weighed] for x in own)
        if at_risk.all():
            rate = direct_standardization(events, at_risk, standard.weights[weighed], per=per).rate
            found[place] = rate.value, rate.lower, rate.upper
    undefined, warnings = np.isnan(found[:, 0]), list(standard.warnings)
    if undefined.all():
        raise InputError(
            f"Every region has nobody in some stratum of {columns_named(data.adjust_for)}, so "
            "none has a directly standardized rate. Merge strata, or map the SMR."
        )
    assert regions.cases is not None
    for which, line in (
        (undefined, "With nobody in some stratum, there is no standardized rate in {}: {}."),
        (
            ~undefined & (regions.cases < FEW_EVENTS),
            f"Under {FEW_EVENTS} cases make the standardized rate unreliable in {{}}: {{}}.",
        ),
    ):
        if which.any():
            names = listing((regions.names[i] for i in np.flatnonzero(which)), 5)
            warnings.append(line.format(counted(which.sum(), "region"), names))
    values, lower, upper = found.T
    return DirectRates(values, lower, upper, standard.name, standard.notes, tuple(warnings))


def _by_age(cells: Cells, people: Floats, name: str) -> _Standard:
    """A published standard weighs the ages. Other strata keep their shares of the whole map."""
    published, title = standard_population(name), f"the {name} standard"
    age = roles.guess(cells.labels, "age") or next(
        (x for x in cells.labels if cells.labels[x].str.contains(r"\d\D+\d").any()), None
    )
    if age is None:
        raise InputError(
            f"The {name} standard weighs age bands, and none of {listing(cells.labels)} holds "
            "ages. Adjust for age too, or take the whole map as the standard."
        )
    own, notes = parse_labels(cells.labels[age].unique())
    bands.check_sequence({band: label for label, band in own.items()})
    theirs = bands.from_lower_bounds(list(published["age_from"]))
    fit = bands.fit({"the map": sorted(set(own.values()))}, title, theirs)
    starts = [own[label].start for label in cells.labels[age]]
    band = np.searchsorted([one.start for one in fit.bands], starts, side="right") - 1
    others = [column for column in cells.labels if column != age]
    rest = cells.labels.groupby(others).ngroup().to_numpy() if others else np.zeros_like(band)
    shares = np.bincount(rest, people)
    weights = np.outer(fit.merge(theirs, published["weight"]), shares).ravel()
    if others:
        title += f" for {age}, and to the whole map's shares for {listing(others)}"
    return _Standard(title, band * len(shares) + rest, weights, (*notes, *fit.notes), fit.warnings)
