"""Flexible windows (Tango and Takahashi 2005): connected subsets of a region's k nearest.

The subsets are searched depth first. Since divergence is subadditive, a window plus all that could
still join it has a ceiling, and branches below the best score so far are never entered.
"""

import numpy as np
import scipy  # which loads `spatial` on first use: the first map needs none
from numpy.typing import ArrayLike

from .. import progress
from ..errors import Floats, InputError, Integers, count, same_length, share
from .checks import checked_coordinates
from .circles import SAME_DISTANCE
from .compiled import kernel
from .graph import Links, Neighbors, two_way_links
from .likelihood import Totals, divergence, excess, score, weight
from .search import Candidates, Limits, Problem

MAX_K = 50
_MAX_SUBSETS = 2**30
"""Over the whole map, before pruning."""
_MAX_PLAIN_K = 20


class Flexible:
    """Connected windows of any shape among each centre's `k` nearest regions, itself included.

    With `alpha`, only regions whose own mid-P is below it take part (Tango 2008).

    >>> model = core.Poisson([2, 30, 28, 3, 2], population=[1000] * 5)
    >>> points = [[0, 0], [1, 0], [2.5, 0], [4.5, 0], [7, 0]]
    >>> line = [[1], [0, 2], [1, 3], [2, 4], [3]]  # five regions in a row
    >>> sorted(core.scan(model, core.Flexible(points, line, k=3)).clusters[0].regions)
    [1, 2]
    """

    def __init__(
        self,
        coordinates: ArrayLike,
        neighbors: Neighbors,
        *,
        k: int = 15,
        alpha: float | None = None,
    ) -> None:
        self.points, self.links = checked_coordinates(coordinates), two_way_links(neighbors)
        same_length(coordinates=self.points, neighbors=neighbors)
        if count(k, "k") < 1:
            raise InputError("k must be at least 1. The usual choice is 15.")
        self.k = min(int(k), len(self.points))
        self.alpha = None if alpha is None else share(alpha, "alpha")
        largest = min(_MAX_PLAIN_K, int(np.log2(_MAX_SUBSETS / len(self.points))) + 1)
        if self.k > (largest if alpha is None else MAX_K):
            raise InputError(
                f"k = {k} gives far too many windows on this map. Use k = {largest} or less, or "
                f"the restricted form (alpha = 0.2) with k up to {MAX_K}."
            )

    def __len__(self) -> int:
        return len(self.points)

    def search(self, problem: Problem) -> "_FlexibleSearch":
        return _FlexibleSearch(self, problem)


def _nearest(points: Floats, k: int) -> Integers:
    """The centre first; of regions at equal distance, the one listed first."""
    tree, nearest = scipy.spatial.KDTree(points), np.empty((len(points), k), np.int64)
    reach = tree.query(points, [k])[0][:, 0]
    for centre, point in enumerate(points):
        found = np.array(tree.query_ball_point(point, reach[centre] * (1 + SAME_DISTANCE)))
        distances = np.linalg.norm(points[found] - point, axis=1)
        distances[distances >= reach[centre] * (1 - SAME_DISTANCE)] = reach[centre]
        nearest[centre] = found[np.lexsort((found, distances, found != centre))[:k]]
    return nearest


class _FlexibleSearch:
    blocks_per_task = 1

    def __init__(self, windows: Flexible, problem: Problem) -> None:
        self.problem = problem
        self.nearest = _nearest(windows.points, windows.k)
        self.touching = _touching(self.nearest, windows.links)
        self.cutoffs = {sign: np.full(len(windows), -np.inf) for sign in problem.signs}
        if windows.alpha is not None:
            for sign in problem.signs:
                self.cutoffs[sign] = problem.model.mid_p_cutoffs(windows.alpha, sign)
                self._check_work(sign * problem.model.amount >= self.cutoffs[sign], windows.alpha)

    def _check_work(self, eligible: np.ndarray, alpha: float) -> None:
        """For each smaller k as well, so that the refusal can name one that works."""
        taking_part = eligible[self.nearest].cumsum(axis=1)[eligible]
        observed = (2.0 ** (taking_part - 1)).sum(axis=0)
        sizes = np.arange(1, self.nearest.shape[1] + 1)
        by_chance = len(eligible) * alpha * (1 + alpha) ** (sizes - 1)
        feasible = (observed <= 4 * _MAX_SUBSETS) & (by_chance <= _MAX_SUBSETS / 8)
        if not feasible[-1]:
            raise InputError(
                f"k = {sizes[-1]} with alpha = {alpha} gives far too many windows on this map. "
                f"Use k = {feasible.sum()} or less."
            )

    def _best(
        self, amount: Floats, base: Floats, sign: float, limits: Limits, *, best_only: bool
    ) -> tuple[Floats, Integers]:
        eligible = sign * amount >= self.cutoffs[sign]
        data = amount, base, self.problem.model.size, eligible
        totals = self.problem.totals
        return _best_subsets(totals, sign, limits, *data, self.nearest, self.touching, best_only)

    def maxima(self, amounts: Floats, bases: Floats) -> Floats:
        best = np.zeros(len(amounts))
        for sign in self.problem.signs:
            for row, amount in enumerate(amounts):
                progress.check()
                base, limits = bases[row % len(bases)], self.problem.limits
                scores, _ = self._best(amount, base, sign, limits, best_only=True)
                best[row] = max(best[row], scores.max())
        return best

    def candidates(self, limits: Limits) -> Candidates:
        model, (regions, k) = self.problem.model, self.nearest.shape
        found = [
            self._best(model.amount, model.base, sign, limits, best_only=False)
            for sign in self.problem.signs
        ]
        scores, subsets = (np.concatenate(parts) for parts in zip(*found, strict=True))

        def members(index: int) -> Integers:
            return self.nearest[index % regions][subsets[index] >> np.arange(k) & 1 == 1]

        return Candidates(scores, np.arange(len(scores)) % regions, members)


@kernel
def _touching(nearest: Integers, links: Links) -> Integers:
    """For each of a centre's nearest, a bit for each other one that is its neighbour."""
    starts, targets = links
    touching, place = np.zeros(nearest.shape, np.int64), np.full(len(nearest), -1)
    for centre in range(len(nearest)):
        for slot in range(nearest.shape[1]):
            place[nearest[centre, slot]] = slot
        for slot in range(nearest.shape[1]):
            region = nearest[centre, slot]
            for link in range(starts[region], starts[region + 1]):
                if place[targets[link]] >= 0:
                    touching[centre, slot] |= 1 << place[targets[link]]
        for slot in range(nearest.shape[1]):
            place[nearest[centre, slot]] = -1
    return touching


@kernel
def _best_subsets(
    totals: Totals,
    sign: float,
    limits: Limits,
    amount: Floats,
    base: Floats,
    size: Floats,
    eligible: np.ndarray,
    nearest: Integers,
    touching: Integers,
    best_only: bool,
) -> tuple[Floats, Integers]:
    """Each centre's best score and subset. With `best_only`, just the map's best is certain."""
    regions, k = nearest.shape
    surplus, gain = np.zeros(regions), np.zeros(regions)
    for region in range(regions):
        if eligible[region] and sign * excess(totals, amount[region], base[region]) > 0:
            surplus[region] = excess(totals, amount[region], base[region])
            gain[region] = divergence(totals, amount[region], base[region])
    scores, subsets = np.zeros(regions), np.zeros(regions, np.int64)
    # Per depth: the window's amount, base, size and divergence; the gain still undecided.
    sums = np.zeros((k + 1, 5))
    # Per depth: the window, the regions that touch it, and those already decided.
    masks = np.zeros((k + 1, 3), np.int64)
    to_beat = 0.0
    for centre in range(regions):
        if not eligible[centre]:
            continue
        to_beat = to_beat if best_only else 0.0
        all_surplus = all_base = all_gain = 0.0
        barred = 0
        for slot in range(k):
            region = nearest[centre, slot]
            all_surplus += surplus[region]
            all_base += base[region]
            all_gain += gain[region]
            barred |= int(not eligible[region]) << slot
        outside = all_surplus**2 * weight(totals, -all_surplus, totals[2] - all_base)
        sums[0, 4], masks[0, 1], masks[0, 2] = all_gain, 1, barred
        depth = 0
        while depth >= 0:
            choices = masks[depth, 1] & ~masks[depth, 2]
            if not choices or sums[depth, 3] + sums[depth, 4] + outside < to_beat:
                depth -= 1
                continue
            # The most promising first: both taking and leaving it then settle the most.
            slot = -1
            for other in range(k):
                if choices >> other & 1 and (
                    slot < 0 or gain[nearest[centre, other]] > gain[nearest[centre, slot]]
                ):
                    slot = other
            region = nearest[centre, slot]
            masks[depth, 2] |= 1 << slot
            sums[depth, 4] -= gain[region]
            if depth >= limits[1] or sums[depth, 2] + size[region] > limits[0]:
                continue
            amount_in, base_in = sums[depth, 0] + amount[region], sums[depth, 1] + base[region]
            inside = 0.0
            if sign * excess(totals, amount_in, base_in) > 0:
                inside = divergence(totals, amount_in, base_in)
            depth += 1
            sums[depth, 0], sums[depth, 1], sums[depth, 3] = amount_in, base_in, inside
            sums[depth, 2], sums[depth, 4] = sums[depth - 1, 2] + size[region], sums[depth - 1, 4]
            masks[depth, 0] = masks[depth - 1, 0] | 1 << slot
            masks[depth, 1] = masks[depth - 1, 1] | touching[centre, slot]
            masks[depth, 2] = masks[depth - 1, 2]
            if inside + outside >= to_beat:
                found = score(totals, sign, amount_in, base_in, to_beat)
                if found > to_beat:
                    to_beat, scores[centre], subsets[centre] = found, found, masks[depth, 0]
    return scores, subsets
