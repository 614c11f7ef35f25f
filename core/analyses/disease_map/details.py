"""What the result holds for the charts."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

import numpy as np
from shapely import Polygon

from ...errors import Floats
from ...spatial.clusters import Cluster, is_significant
from ...spatial.neighbors import NeighborReport
from ...spatial.scan import ScanResult
from ...spatial.smoothing import funnel_limit
from ...spatial.tree import EchelonTree
from ..base import Result
from .direct import DirectRates
from .methods import Lists, Local
from .options import DiseaseMap, ScanOptions
from .regions import Regions

if TYPE_CHECKING:
    from ...spatial.bym.fit import Bym2Result


@dataclass(frozen=True)
class MapDetails:
    regions: Regions
    neighbors: Lists
    links: NeighborReport
    scan: ScanResult
    tree: EchelonTree
    values: Floats
    """The mapped measure."""
    measure: str
    is_ratio: bool
    local: Local | None = None
    compared: dict[str, frozenset[int]] | None = None
    """The regions that each method flags."""
    direct: DirectRates | None = None
    bym2: "Bym2Result | None" = None
    rivals: tuple[ScanOptions, ...] = ()
    """The scans that are compared."""
    ellipses: Mapping[int, Polygon] = field(default_factory=dict)
    """By a cluster's place among the scan's, in the coordinates of the regions' shapes."""
    shares: Floats | None = None
    """From 0 to 1, for the layers that show how sure something is."""
    shares_title: str = ""

    @property
    def outlined(self) -> tuple[Cluster, ...]:
        """The significant clusters; with none, the most likely one."""
        return tuple(filter(is_significant, self.scan.clusters)) or self.scan.clusters[:1]

    @property
    def funnel_sides(self) -> Floats:
        """1 for each region above the funnel's 99.8% limits, -1 below them, and otherwise 0."""
        assert self.regions.expected is not None
        kept, sides = np.flatnonzero(self.regions.expected), np.zeros(len(self.regions.expected))
        expected, smr = self.regions.expected[kept], self.regions.surface[kept]
        sides[kept[smr > funnel_limit(expected, 0.999)]] = 1
        sides[kept[smr < funnel_limit(expected, 0.001)]] = -1
        return sides


MapResult = Result[DiseaseMap, MapDetails]
