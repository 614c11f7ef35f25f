"""Which effects a model is read for: each a setting of its columns against another."""

from collections.abc import Mapping
from typing import NamedTuple

import pandas as pd

from ...models.contrasts import Contrasts, Setting
from ...models.regression import Effect
from ...models.terms import Coding, product_name
from ...wording import number
from .counts import Counts, Tally
from .curves import ends_of
from .joint import described, values_of
from .options import Unit
from .units import per_units, readable_unit, written


class Contrast(NamedTuple):
    column: str
    """Or the product, for an effect that holds at one value of another column."""
    exposure: str
    setting: Setting
    reference: Setting
    where: str = ""

    @property
    def label(self) -> str:
        return f"{self.exposure}, where {self.where}" if self.where else self.exposure


def effects_of(model: Contrasts, wanted: list[Contrast]) -> list[Effect]:
    weights = model.weights([one.setting for one in wanted], [one.reference for one in wanted])
    found = []
    for one, (linear, p) in zip(wanted, map(model.linear, weights), strict=True):
        logs = linear if model.is_ratio else None
        found.append(Effect(one.column, one.label, model.shown(linear), p, logs))
    return found


def contrasts_of(
    model: Contrasts,
    names: tuple[str, ...],
    rows: pd.DataFrame,
    units: Mapping[str, Unit],
    references: Mapping[str, float],
) -> list[Contrast]:
    """Of one column; or of two that interact, each at the values of the other and never alone."""
    codings = [model.terms.codings[name] for name in names]
    own = [
        _own(model, x, rows[x.name], units.get(x.name), references) if x.has_terms else []
        for x in codings
    ]
    if len(names) == 1:
        return own[0]
    return [
        Contrast(
            product_name((names[0], names[1])),
            one.exposure,
            {**one.setting, other.name: value},
            {**one.reference, other.name: value},
            described({other.name: value}),
        )
        for contrasts, other in zip(own, codings[::-1], strict=True)
        for one in contrasts
        for value in values_of(other, rows[other.name])
    ]


def _own(
    model: Contrasts,
    coding: Coding,
    values: pd.Series,
    unit: Unit | None,
    references: Mapping[str, float],
) -> list[Contrast]:
    name = coding.name
    if coding.levels:
        first, *others = coding.levels
        labelled = zip(coding.labels, others, strict=True)
        return [Contrast(name, label, {name: x}, {name: first}) for label, x in labelled]
    if coding.knots:
        start = references[name]
        return [
            Contrast(name, f"{name}: {written(x)} vs {written(start)}", {name: x}, {name: start})
            for x in ends_of(coding.knots, start)
        ]

    def per(size: float, words: str) -> Contrast:
        return Contrast(name, name + words, {name: coding.centre + size}, {name: coding.centre})

    if unit == "sd":
        spread = float(values.std())
        return [per(spread, f" (per SD of {number(spread)})")]
    size = unit or readable_unit(*effects_of(model, [per(1, per_units(1))]))
    return [per(size, per_units(size))]


def counts_of(contrast: Contrast, tally: Tally) -> Counts:
    exposed = next(iter(contrast.setting.values()))
    if isinstance(exposed, str):
        return Counts(tally.size(contrast.setting), tally.size(contrast.reference))
    return Counts(tally.size(contrast.setting))
