"""What the result holds for the charts."""

from dataclasses import dataclass

from ...descriptive import outbreak
from ...descriptive.onsets import EpidemicCurve
from ...estimate import Estimate
from ...tables.fourfold import TwoByTwo
from ...tables.matched_sets import MatchedSets
from ..base import Result
from ..models import Comparison
from .options import LineList


@dataclass(frozen=True)
class Exposure:
    contrast: outbreak.Contrast
    table: TwoByTwo
    effect: Estimate
    missing: int
    sets: MatchedSets | None = None
    """In a matched study, where `effect` comes from. `table` then only counts the people."""


@dataclass(frozen=True)
class LineListDetails:
    exposures: tuple[Exposure, ...] = ()
    curve: EpidemicCurve | None = None
    comparison: Comparison | None = None
    stacked_by: str | None = None
    """The label of the column that colours the curve."""
    dated_by: str = "Onset"


LineListResult = Result[LineList, LineListDetails]
