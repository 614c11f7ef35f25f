"""A line list's exposures as 2×2 tables."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from ..errors import InputError, Integers
from ..models.terms import level_labels, present_levels
from ..tables.fourfold import Cells


@dataclass(frozen=True)
class Contrast:
    column: str
    level: str
    """The exposed."""
    label: str
    against: str | None = None
    """The unexposed. None means everyone with another value."""


def contrasts(values: pd.Series, *, is_ordered: bool = False) -> list[Contrast]:
    """Ordered levels are each compared with the first, and others each with the rest."""
    name = str(values.name)
    if not isinstance(values.dtype, pd.CategoricalDtype):
        raise InputError(
            f"Column {name} holds measurements. Count it as categories, or use regression."
        )
    levels = list(present_levels(values).cat.categories)
    if len(levels) < 2:
        return []
    if len(levels) > 2 and not is_ordered:
        return [Contrast(name, level, f"{name}: {level} vs the rest") for level in levels]
    labelled = zip(levels[1:], level_labels(name, levels), strict=True)
    return [Contrast(name, level, label, levels[0]) for level, label in labelled]


def cross(
    exposure: pd.Series, contrast: Contrast, case: pd.Series, weights: pd.Series | None = None
) -> Cells:
    """Rows that lack the exposure or the outcome are not counted."""
    a, b, c, d = cross_by(np.zeros(len(case), np.int64), exposure, contrast, case, weights)[
        0
    ].tolist()
    return a, b, c, d


def cross_by(
    group: Integers,
    exposure: pd.Series,
    contrast: Contrast,
    case: pd.Series,
    weights: pd.Series | None,
) -> Integers:
    """A row of cells for each group. Groups count from 0, and -1 is in none."""
    exposed = (exposure == contrast.level).to_numpy()
    compared = exposure.notna() if contrast.against is None else exposure == contrast.against
    known = (exposed | compared.to_numpy()) & case.notna().to_numpy() & (group >= 0)
    cell = 4 * group + 2 * ~exposed + (case == 0).to_numpy()
    people = None if weights is None else weights.to_numpy()[known]
    size = 4 * (group.max(initial=0) + 1)
    return np.bincount(cell[known], people, minlength=size).astype(np.int64).reshape(-1, 4)
