"""An echelon tree growing on a 5×5 grid."""

from dataclasses import dataclass

import numpy as np

from ...files.source import Source
from ...spatial.tree import EchelonTree, tree_with_gaps
from ...wording import counted
from ..disease_map.details import MapDetails
from ..disease_map.options import DiseaseMap, MapData, NeighborRule, View
from .details import Answer
from .options import Lesson

SIDE = 5
_ROWS = (
    (2, 8, 24, 5, 3),
    (1, 10, 14, 22, 15),
    (4, 21, 19, 23, 25),
    (16, 20, 12, 11, 17),
    (13, 6, 9, 7, 18),
)
_VALUES = [value for row in _ROWS for value in row]


@dataclass(frozen=True)
class Flood:
    whole: MapDetails
    dry: EchelonTree


def _case() -> DiseaseMap:
    rows = (
        f"{'ABCDE'[i % SIDE]}{i // SIDE + 1},{i % SIDE},{SIDE - i // SIDE},{x}"
        for i, x in enumerate(_VALUES)
    )
    grid = Source(typed="\n".join(["cell,x,y,value", *rows]))
    data = MapData(
        borders=grid, name="cell", model="normal", value="value", cases=None, population=None
    )
    return DiseaseMap(data=data, neighbors=NeighborRule(rule="rook"), view=View(layer="echelons"))


def answer(lesson: Lesson) -> Answer:
    case = _case()
    whole = case.compute().details
    dry = tree_with_gaps(
        np.where(whole.values >= lesson.water, whole.values, np.nan), whole.neighbors
    )
    newest = _VALUES.index(lesson.water)
    echelon = next(one for one in dry.echelons if newest in one.members)
    event = "extends the land beside it"
    if echelon.members[0] == newest:
        event = (
            f"joins {len(echelon.children)} islands and starts a foundation"
            if echelon.children
            else "stands alone and starts a peak"
        )
    peaks = sum(not one.children for one in dry.echelons)
    return Answer(
        f"Height {lesson.water} surfaces: it {event}. The tree now has "
        f"{counted(peaks, 'peak')} and {counted(len(dry.echelons) - peaks, 'foundation')}.",
        case,
        Flood(whole, dry),
        "Cells are neighbours when they share a side.",
    )
