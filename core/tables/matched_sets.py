"""One exposure over matched sets of any size, each set a stratum."""

from dataclasses import dataclass

import numpy as np

from ..errors import Integers
from ..estimate import Estimate
from ..significance import ChiSquare
from .pooled_score import pooled_odds_ratio_score


@dataclass(frozen=True)
class MatchedSets:
    odds_ratio: Estimate
    test: ChiSquare
    """Mantel and Haenszel's, uncorrected. For pairs it is McNemar's."""
    differing: int
    """The sets with a case and a control, not all exposed alike. Only these carry information."""


def matched_sets(cells: Integers, confidence: float) -> MatchedSets | None:
    """`cells` has a row (a, b, c, d) for each set. None if no set differs."""
    a, b, c, d = cells.T.astype(float)
    margins, total = (a + b) * (c + d) * (a + c) * (b + d), a + b + c + d
    differs = margins > 0
    if not differs.any():
        return None
    surplus = np.sum((a * d - b * c)[differs] / total[differs])
    variance = np.sum(margins[differs] / (total**2 * (total - 1))[differs])
    return MatchedSets(
        pooled_odds_ratio_score(cells[differs].tolist(), confidence),
        ChiSquare(float(surplus**2 / variance), 1),
        int(differs.sum()),
    )
