"""Two columns that interact, laid out as Knol and VanderWeele advise."""

import math
from dataclasses import dataclass
from itertools import product

import numpy as np
import pandas as pd

from ...errors import Floats, InputError
from ...estimate import Estimate
from ...models import interaction
from ...models.contrasts import Contrasts, Setting, WaldTest
from ...models.interaction import Departure
from ...models.terms import Coding, Pair, Terms, Value, product_name
from ...wording import listing, p_value
from ..result_tables import Table, limits, table, with_limits
from .counts import Size, Tally
from .units import rounded, written

_MOST_CELLS = 60


@dataclass(frozen=True)
class Cell:
    setting: Setting
    estimate: Estimate
    p_value: float
    size: tuple[float, int] | None
    """Its events and rows, if both columns are categories."""
    rests_on: Size
    """The rows at its categories, whatever their numbers."""


@dataclass(frozen=True)
class Joint:
    pair: Pair
    measure: str
    cells: tuple[Cell, ...]
    """Each against the first. Empty if the sets share a column's value, whose effect is lost."""
    test: WaldTest
    on_model_scale: tuple[Departure, ...]
    reri: tuple[Departure, ...]
    """Empty for a linear model, whose own scale is the additive one."""
    reri_from_lowest: tuple[Departure, ...]
    is_ratio: bool
    has_amounts: bool
    absorbed: tuple[str, ...]

    @property
    def scale(self) -> str:
        return "multiplicative" if self.is_ratio else "additive"

    def sentence(self) -> str:
        tested = (
            f"The test of {self.scale} interaction between {listing(self.pair)} gives "
            f"{p_value(self.test.p)}"
        )
        if len(self.reri) != 1:
            return f"{tested}."
        (one,) = self.reri_from_lowest or self.reri
        return (
            f"{tested}. On the additive scale, RERI is {one.estimate.text()} for "
            f"{described(one.both)} against {described(one.neither)}"
            f"{', the combination with the lowest risk' * bool(self.reri_from_lowest)}."
        )

    def tables(self) -> tuple[Table, ...]:
        return (self._cells(), self._measures()) if self.cells else (self._measures(),)

    def _cells(self) -> Table:
        first = self.cells[0]
        counted = () if first.size is None else ("Events", "Rows")[math.isnan(first.size[0]) :]
        rows = (
            (
                described(cell.setting) + " (reference)" * (cell is first),
                *(cell.size or ())[2 - len(counted) :],
                *((cell.estimate.value, None, None) if cell is first else limits(cell.estimate)),
                None if cell is first else cell.p_value,
            )
            for cell in self.cells
        )
        title = f"{listing(self.pair)} together, against one reference"
        return table(
            "joint_effects",
            with_limits(title, first.estimate.confidence),
            ("Combination", *counted, self.measure, "Lower", "Upper", "p"),
            rows,
        )

    def _measures(self) -> Table:
        own = f"Ratio of {self.measure.lower()}s" if self.is_ratio else "Difference of differences"
        kinds = {
            own: self.on_model_scale,
            "RERI": self.reri,
            "RERI, from the lowest risk": self.reri_from_lowest,
        }
        rows: list[tuple[object, ...]] = [
            (kind, described(x.both), described(x.neither), *limits(x.estimate), x.p_value)
            for kind, found in kinds.items()
            for x in found
        ]
        if self.test.degrees > 1:
            tested = f"All {self.test.degrees} product terms"
            rows.append((tested, "", "", None, None, None, self.test.p))
        confidence = self.on_model_scale[0].estimate.confidence
        return table(
            "interaction",
            with_limits(f"Interaction of {listing(self.pair)}", confidence),
            ("Measure", "Of", "Against", "Estimate", "Lower", "Upper", "p"),
            rows,
        )

    def method(self) -> str:
        told = (
            f"The model held the product of {listing(self.pair)}, so each one's effect is given "
            f"at values of the other; a Wald test of the product judged {self.scale} interaction."
        )
        if self.has_amounts:
            told += " A number was read at its rounded quartiles, or further out if tied."
        if self.absorbed:
            told += (
                f" Since {listing(self.absorbed)} is the same within each set or stratum, it "
                "has no effect of its own here, and there is no joint table or RERI."
            )
        if self.reri:
            told += (
                " The relative excess risk due to interaction (RERI) has limits by the delta "
                "method."
            )
        if self.reri and self.measure == "Odds ratio":
            told += " From odds ratios, it stands for that of risks only if the outcome is rare."
        if self.reri_from_lowest:
            told += (
                " Where one factor alone was preventive, RERI was also taken against the "
                "combination with the lowest risk."
            )
        return told


def described(setting: Setting) -> str:
    return ", ".join(f"{name} = {written(value)}" for name, value in setting.items())


def values_of(coding: Coding, values: pd.Series) -> tuple[Value, ...]:
    """A column's levels, or a number's quartiles. Where those are all one, values further out."""
    if coding.levels:
        return coding.levels
    spreads = (np.percentile(values, (tail, 50, 100 - tail)) for tail in (25, 5, 1, 0))
    found = next(x for x in spreads if x[0] < x[-1])
    return tuple(dict.fromkeys(rounded(x, found[-1] - found[0]) for x in found))


def refuse_empty_cells(terms: Terms, tally: Tally, measure: str) -> None:
    """Before the fit, which could only say that the product is collinear or does not converge."""
    (pair,) = terms.products
    cells = _grid(pair, [terms.codings[name].levels for name in pair])
    cure = "Merge categories, or leave out the interaction."
    if len(cells) > _MOST_CELLS:
        raise InputError(
            f"{listing(pair)} have {len(cells):,} combinations, and an interaction takes "
            f"{_MOST_CELLS} at most. {cure}"
        )
    events, rows = np.reshape([tally.of(cell) for cell in cells], (-1, 2)).T
    faults: dict[str, Floats] = {
        "There are no rows": rows == 0,
        "There are no events": events == 0,
        "Every row is a case": (events == rows) & (measure == "Odds ratio"),
    }
    for fault, found in faults.items():
        if found.any():
            where = listing((f"({described(cells[i])})" for i in np.flatnonzero(found)), 4, "or")
            raise InputError(
                f"{fault} with {where}, so the interaction cannot be estimated. {cure}"
            )


def _grid(pair: Pair, values: list[tuple[Value, ...]]) -> list[Setting]:
    """The exposure changes fastest."""
    return [dict(zip(pair, (a, b), strict=True)) for b, a in product(values[1], values[0])]


def joint_of(model: Contrasts, tally: Tally, measure: str) -> Joint:
    (pair,) = model.terms.products
    codings = [model.terms.codings[name] for name in pair]
    values = [values_of(one, tally.rows[one.name]) for one in codings]
    values = [x if one.levels else (x[0], x[-1]) for one, x in zip(codings, values, strict=True)]
    settings, is_counted = _grid(pair, values), all(one.levels for one in codings)
    neither, cells = settings[0], []
    for setting, weights in zip(settings, model.weights(settings, [neither]), strict=True):
        linear, p = model.linear(weights)
        size = tally.size(setting)
        cells.append(Cell(setting, model.shown(linear), p, size[:2] if is_counted else None, size))
    exposed = _grid(pair, [some[1:] for some in values])
    absorbed = tuple(one.name for one in codings if not one.has_terms)
    additive = exposed if model.is_ratio and not absorbed else []
    return Joint(
        pair,
        measure,
        () if absorbed else tuple(cells),
        model.test(product_name(pair)),
        tuple(interaction.on_model_scale(model, both, neither) for both in exposed),
        tuple(interaction.reri(model, both, neither) for both in additive),
        tuple(filter(None, (interaction.reri_from_lowest(model, x, neither) for x in additive))),
        model.is_ratio,
        not is_counted,
        absorbed,
    )
