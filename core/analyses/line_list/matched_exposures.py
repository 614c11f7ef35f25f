"""The exposures of a matched study, each compared within the sets."""

from dataclasses import replace

import numpy as np
import pandas as pd

from ...descriptive import outbreak
from ...errors import InputError, Integers
from ...models.conditional import has_both
from ...tables.matched_sets import matched_sets
from ...wording import counted, listing
from ..result_tables import Table, limits, table, with_limits
from . import matching
from .details import Exposure
from .model_rows import groups_of
from .rows import People

METHOD = (
    "Each exposure was compared with the outcome within the matched sets. Odds ratios are "
    "Mantel-Haenszel's, with each set a stratum and Sato's score limits, and are ranked by their "
    "lower limit. P-values are from the Mantel-Haenszel test, with no correction for continuity "
    "or for the number of exposures."
)
_FEW_SETS = 10


def sets_of(people: People, exposures: pd.DataFrame) -> tuple[Integers, list[str]]:
    """Each row's set, or -1 if it has none with both a case and a control; and what was lost."""
    name = str(people.asked.matched_by)
    taken = {**dict(exposures.items()), str(people.asked.outcome): people.case}
    values, by = (
        groups_of(people, name, "the matched sets", taken),
        people.columns.labels.column(name),
    )
    counts = (people.case.notna() & (people.weights > 0)).to_numpy()
    sets = pd.factorize(values.where(counts))[0]
    placed = sets >= 0
    kept = placed.copy()
    kept[placed] = has_both(people.case.to_numpy(float)[placed], sets[placed])
    if not kept.any():
        raise matching.no_sets(name)
    warnings = matching.outsized(pd.factorize(sets[kept])[0], values[kept], by)
    if lost := (counts & ~kept).sum():
        warnings.append(
            f"Left out {counted(lost, 'row')} with no {by}, or in a set with no case or no control."
        )
    return np.where(kept, sets, -1), warnings


def within_sets(
    people: People, frame: pd.DataFrame, found: list[Exposure], sets: Integers
) -> tuple[list[Exposure], list[str]]:
    """The exposures with their matched ratios, and warnings about those that few sets tell of."""
    matched, alike = [], []
    for one in found:
        values = frame[one.contrast.column]
        cells = outbreak.cross_by(sets, values, one.contrast, people.case, people.weights)
        if pooled := matched_sets(cells, people.asked.confidence):
            matched.append(replace(one, effect=pooled.odds_ratio, sets=pooled))
        else:
            alike.append(one.contrast.label)
    if not matched:
        raise InputError(
            f"No case differs from its own controls in {listing(alike)}. Choose exposures that "
            "the sets were not matched on."
        )
    if alike:
        people.columns.note(
            f"Not compared, as no case differs from its controls: {listing(alike)}."
        )
    few = [
        one.contrast.label
        for one in matched
        if one.sets and one.sets.differing < _FEW_SETS and not one.effect.covers(1)
    ]
    thin = f"Under {_FEW_SETS} sets differ in {listing(few)}, so the limits and p-value are rough."
    return matched, [thin] * bool(few)


def matched_table(found: list[Exposure], cells: tuple[str, ...], confidence: float) -> Table:
    return table(
        "attack_rates",
        with_limits("Exposures, within matched sets", confidence),
        ("Exposure", *cells, "Missing", "Sets that differ", "Odds ratio", "Lower", "Upper", "p"),
        (
            (
                x.contrast.label,
                *x.table.cells,
                x.missing,
                x.sets.differing,
                *limits(x.effect),
                x.sets.test.p,
            )
            for x in found
            if x.sets
        ),
    )
