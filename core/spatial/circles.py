"""The circles around each centre, a batch at a time, so that no n×n table is ever held."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import scipy  # which loads `spatial` on first use: the first map needs none
from numpy.typing import NDArray

from ..errors import Floats, Integers, positive
from .compiled import kernel
from .search import Limits
from .workers import in_parallel

SAME_DISTANCE = 1e-9

Regions = NDArray[np.int32]

_BATCH_CELLS = 400_000
_SAMPLED_CENTRES = 32


class Circles(NamedTuple):
    order: Regions
    """Per centre, the regions from the nearest outwards."""
    closes: NDArray[np.bool_]
    """Whether a circle ends here: regions at equal distance enter together."""
    lengths: Integers


def checked_radius(max_radius: float | None) -> float:
    return math.inf if max_radius is None else positive(max_radius, "The largest radius")


class Plane:
    """The circles among these points that keep within the limits."""

    def __init__(self, points: Floats, size: Floats, limits: Limits, max_radius: float) -> None:
        self.points, self.axes, self.size, self.limits = points, points.T.copy(), size, limits
        self.reach = max_radius * max_radius * (1 + SAME_DISTANCE)
        self.kept: dict[int, Circles] = {}
        self.tree: scipy.spatial.KDTree | None = None
        count = len(points)
        sample = np.arange(0, count, -(-count // _SAMPLED_CENTRES))
        # About as many regions as the longest circles hold. Only so many are sorted at first.
        self.width = self._around(sample, count).order.shape[1]
        if self.width < count / 60:
            self.tree = scipy.spatial.KDTree(points)
        step = max(1, _BATCH_CELLS // (count if self.tree is None else self.width))
        self.firsts = range(0, count, step)

    def batch(self, first: int) -> Circles:
        if self.kept:
            return self.kept[first]
        centres = np.arange(first, min(first + self.firsts.step, len(self.points)))
        return self._around(centres, self.width + self.width // 4)

    def of_centre(self, centre: int) -> tuple[Regions, NDArray[np.bool_]]:
        """Its `order` and `closes`, as far as its circles go."""
        if self.kept:
            row = centre % self.firsts.step
            circles = self.kept[centre - row]
        else:
            row, circles = 0, self._around(np.array([centre]), self.width + self.width // 4)
        return circles.order[row, : circles.lengths[row]], circles.closes[
            row, : circles.lengths[row]
        ]

    def nearest(self, centre: int, length: int) -> Integers:
        """The regions of a circle that holds `length` of them."""
        if self.kept:
            row = centre % self.firsts.step
            return self.kept[centre - row].order[row, :length].astype(np.int64)
        return self._sorted(np.array([centre]), length + 1)[0, :length].copy()

    def _around(self, centres: Integers, width: int) -> Circles:
        # One region more than a circle holds shows whether the circle ends there.
        order = self._sorted(centres, min(width, self.limits[1]) + 1)
        closes, lengths, cut_short = _close_circles(
            self.points, centres, order, self.size, self.limits, self.reach
        )
        if cut_short:
            return self._around(centres, 2 * width)
        width = max(1, lengths.max())
        return Circles(order[:, :width].astype(np.int32), closes[:, :width].copy(), lengths)

    def _sorted(self, centres: Integers, width: int) -> Integers:
        if self.tree is not None and width < len(self.points):
            return np.ascontiguousarray(self.tree.query(self.points[centres], width)[1], np.int64)
        low_bits = (1 << len(self.points).bit_length()) - 1
        keys = _distance_keys(self.axes, centres, low_bits)
        if width < len(self.points) / 2:
            keys.partition(width, axis=1)
            keys = keys[:, :width]
        keys.sort(axis=1)
        return keys[:, :width] & low_bits


class Planes(list[Plane]):
    """One or more views of the map, each of which places every region."""

    def __init__(
        self, views: Sequence[Floats], size: Floats, limits: Limits, max_radius: float
    ) -> None:
        super().__init__(Plane(points, size, limits, max_radius) for points in views)

    def batches(self) -> list[tuple[int, int]]:
        return [(view, first) for view, plane in enumerate(self) for first in plane.firsts]

    def batch(self, which: tuple[int, int]) -> Circles:
        return self[which[0]].batch(which[1])

    def keep(self, most_cells: int) -> bool:
        """Sorts the circles once for all, unless they are too many."""
        if sum(len(plane.points) * plane.width for plane in self) > most_cells:
            return False
        # They may be too many after all: the widths come from a sample of centres.
        cells: list[int] = []

        def sort(which: tuple[int, int]) -> Circles | None:
            if sum(cells) > most_cells:
                return None
            circles = self.batch(which)
            cells.append(circles.order.size)
            return circles

        batches = in_parallel(sort, self.batches(), "Measuring distances")
        if sum(cells) > most_cells:
            return False
        for (view, first), circles in zip(self.batches(), filter(None, batches), strict=True):
            self[view].kept[first] = circles
        return True


@kernel
def _distance_keys(axes: Floats, centres: Integers, low_bits: int) -> Integers:
    """Sorting these is several times faster than argsort. Each region's number rides in the lowest
    bits of its squared distance, far below the precision at which distances count as equal."""
    keys, squares = np.empty((len(centres), axes.shape[1]), np.int64), np.empty(axes.shape[1])
    bits = squares.view(np.int64)
    for row, centre in enumerate(centres):
        squares[:] = 0.0
        for axis in range(len(axes)):
            middle = axes[axis, centre]
            for region in range(len(squares)):
                squares[region] += (axes[axis, region] - middle) ** 2
        for region in range(len(squares)):
            keys[row, region] = bits[region] & ~low_bits | region
    return keys


@kernel
def _close_circles(
    points: Floats, centres: Integers, order: Integers, size: Floats, limits: Limits, reach: float
) -> tuple[NDArray[np.bool_], Integers, bool]:
    """As in `Circles`, and whether some centre ran out of sorted regions before any limit."""
    closes, lengths = np.zeros(order.shape, np.bool_), np.zeros(len(centres), np.int64)
    for row, centre in enumerate(centres):
        inside = previous = 0.0
        for step in range(order.shape[1] + 1):
            if step == len(points):
                closes[row, step - 1], lengths[row] = True, step
                break
            if step == order.shape[1]:
                return closes, lengths, True
            region, distance = np.uint32(order[row, step]), 0.0
            for axis in range(points.shape[1]):
                distance += (points[region, axis] - points[centre, axis]) ** 2
            if step and distance > previous * (1.0 + SAME_DISTANCE):
                closes[row, step - 1], lengths[row] = True, step
            inside, previous = inside + size[region], distance
            if step >= limits[1] or inside > limits[0] or distance > reach:
                break
    return closes, lengths, False
