"""From a model's rows and options to all that is read from it."""

from collections.abc import Callable

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from ... import progress
from ...errors import Floats, InputError
from ...files.labels import Labeller
from ...models.contrasts import Contrasts
from ...models.terms import Terms, terms_of
from ...wording import listing
from . import words
from .comparison import Comparison, Model
from .contrasting import contrasts_of, counts_of, effects_of
from .counts import Tally
from .curves import curve_of, reference_of
from .joint import joint_of, refuse_empty_cells
from .options import ModelOptions

Block = tuple[str, ...]
"""What a crude model holds: one column, or two that interact."""


def compare(
    rows: pd.DataFrame,
    asked: ModelOptions,
    fit: Callable[[Terms], Model],
    *,
    measure: str,
    model: str,
    confidence: float,
    events: Floats | None = None,
    person_time: Floats | None = None,
    labels: Labeller | None = None,
    shows_risks: bool = True,
    sets: ArrayLike | None = None,
) -> Comparison[Model]:
    """`rows` are the model's columns, complete. A case-control study's rows show no risks.

    `sets` are the matched sets or strata within which `fit` compares the rows, if any.
    """
    _refuse_misplaced(rows, asked)
    if labels is not None:
        rows, asked = labels.frame(rows), _labelled(asked, labels)
    pair, is_ratio = asked.interaction, measure.endswith("ratio")
    products = [(pair[0], pair[1])] if pair else []
    terms = terms_of(rows, asked.splines, products, _absorbed(rows[list(pair)], sets))
    tally = Tally(rows, events, person_time)
    if pair:
        refuse_empty_cells(terms, tally, measure)
    amounts = {name: rows[name].to_numpy(float) for name in rows if name in asked.splines}
    chosen = dict(asked.spline_references)
    starts = {
        name: reference_of(name, x, terms.codings[name].knots, chosen.get(name))
        for name, x in amounts.items()
    }
    blocks: list[Block] = list(dict.fromkeys(pair if name in pair else (name,) for name in rows))

    def fitted(some: Terms, place: int) -> tuple[Contrasts, Model]:
        progress.report(place / (len(blocks) + 1), "Fitting models")
        found = fit(some)
        return Contrasts(some.for_rows(rows[:1]), found, is_ratio, confidence, model), found

    is_alone = len(blocks) == 1
    alone = [] if is_alone else [fitted(terms.only(x), i)[0] for i, x in enumerate(blocks)]
    full, full_fit = fitted(terms, len(alone))

    crude, adjusted, contrasts, openings = [], [], [], []
    for block, simple in zip(blocks, alone or [full], strict=True):
        wanted = contrasts_of(full, block, rows, dict(asked.units), starts)
        before, after = effects_of(simple, wanted), effects_of(full, wanted)
        crude += before
        adjusted += after
        contrasts += wanted
        if block in (blocks[0], pair):
            told = words.along_curve if block[0] in starts else words.plain
            told = words.within_levels if block == pair else told
            estimates = ([one.estimate for one in some] for some in (before, after))
            openings.append(told(measure, list(map(words.Found, wanted, *estimates)), is_alone))
    has_risk = events is not None and shows_risks and measure == "Odds ratio"
    return Comparison(
        measure=measure,
        is_ratio=is_ratio,
        rows=len(rows),
        crude=crude,
        adjusted=adjusted,
        contrasts=contrasts,
        counts=[counts_of(one, tally) for one in contrasts],
        openings=tuple(openings),
        model=model,
        terms=full.terms,
        fitted=full_fit,
        curves=tuple(curve_of(full, name, x, starts[name]) for name, x in amounts.items()),
        joint=joint_of(full, tally, measure) if pair else None,
        risk=tally.of({})[0] / len(rows) if has_risk else None,
    )


def _absorbed(interacting: pd.DataFrame, sets: ArrayLike | None) -> list[str]:
    """A column that the sets were matched on has no effect to estimate, but can modify one."""
    if sets is None or interacting.columns.empty:
        return []
    most_values = interacting.groupby(np.asarray(sets), sort=False).nunique().max()
    shared = [str(name) for name in interacting if most_values[name] == 1]
    if len(shared) > 1:
        raise InputError(
            f"Neither {listing(shared, joint='nor')} differs within any set or stratum, so their "
            "interaction cannot be estimated. Leave them out."
        )
    return shared


def _labelled(asked: ModelOptions, labels: Labeller) -> ModelOptions:
    return asked.model_copy(
        update={
            "splines": tuple(labels.columns(asked.splines)),
            "spline_references": tuple((labels.column(x), at) for x, at in asked.spline_references),
            "units": tuple((labels.column(x), unit) for x, unit in asked.units),
            "interaction": tuple(labels.columns(asked.interaction)),
        }
    )


def _refuse_misplaced(rows: pd.DataFrame, asked: ModelOptions) -> None:
    units = [name for name, _ in asked.units]
    roles = {"a spline": asked.splines, "a unit": units, "an interaction": asked.interaction}
    for role, names in roles.items():
        if absent := [name for name in names if name not in rows]:
            raise InputError(f"Add {listing(absent)} to the model's columns, to give it {role}.")
    if asked.interaction and len(set(asked.interaction)) != 2:
        raise InputError("An interaction needs two different columns. Choose the second.")
    for name, _ in asked.spline_references:
        if name not in asked.splines:
            raise InputError(f"Column {name} has a reference value, which only a spline takes.")
    for name in asked.splines:
        if name in units:
            raise InputError(f"Column {name} is a spline, which has no one effect per unit.")
        if name in asked.interaction:
            raise InputError(
                f"Column {name} cannot be both a spline and part of an interaction. Use it as a "
                "straight line, or group it into categories."
            )
    for name in units:
        if isinstance(rows[name].dtype, pd.CategoricalDtype):
            raise InputError(f"Column {name} holds categories, and a unit needs amounts.")
