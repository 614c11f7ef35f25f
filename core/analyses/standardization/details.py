"""What the result holds for the charts."""

from dataclasses import dataclass

import pandas as pd

from ...errors import Floats
from ...estimate import Estimate
from ...files.years import Years
from ...rates import bands
from ...rates.direct import DirectRate
from ..base import Result
from .options import Standardization


@dataclass(frozen=True)
class Population:
    name: str
    cases: Floats
    people: Floats
    crude: Estimate
    adjusted: Estimate
    """The standardized rate, or the SMR."""
    observed_and_expected: tuple[float, float] | None = None


@dataclass(frozen=True)
class Point:
    population: str
    label: str
    """Its year or years, as written."""
    years: Years
    rate: DirectRate
    people: float


@dataclass(frozen=True)
class Trend:
    name: str
    """What its populations share. Empty where only the year parts them."""
    points: tuple[Point, ...]
    change: Estimate
    """In percent a year."""

    @property
    def fitted(self) -> list[Point]:
        return [point for point in self.points if not point.years.is_partial]


@dataclass(frozen=True)
class StandardizationDetails:
    bands: tuple[bands.Band, ...]
    populations: tuple[Population, ...]
    standard_name: str
    standard_shares: Floats | None
    trends: tuple[Trend, ...] = ()


Groups = dict[str, pd.DataFrame]
Standardized = Result[Standardization, StandardizationDetails]
