"""Echelon windows: the pieces of dry land on the map of observed over expected.

They depend on the data, so every replicate floods its own map. Keeping the observed windows
would call nearly every random map significant.
"""

from dataclasses import replace
from itertools import cycle
from typing import NamedTuple

import numpy as np

from ..errors import Floats, Integers
from .balance import Balance
from .compiled import interpreted, kernel
from .flood import flood, line_up
from .graph import Links, Neighbors, two_way_links
from .likelihood import Totals, excess, score
from .moving import MovingSearch
from .search import BLOCK, Candidates, Limits, Problem, TimeProblem

_FEW_REGIONS = 200
"""Their windows are lined up sooner than the kernel for that would compile."""
_CACHED_VALUES = 2**15


class Echelon:
    """Windows of any shape that follow the contours of the data.

    With `balanced`, only regions above their expected count take part, and large windows are held
    to a higher standard, so that they need no limit in regions. In a scan over time the windows
    are made of cells, so they can grow, shift and shrink from period to period.

    >>> model = core.Poisson([2, 30, 28, 3, 2], population=[1000] * 5)
    >>> line = [[1], [0, 2], [1, 3], [2, 4], [3]]  # five regions in a row
    >>> sorted(core.scan(model, core.Echelon(line)).clusters[0].regions)
    [1, 2]
    """

    def __init__(self, neighbors: Neighbors, balanced: bool = False) -> None:
        self.links, self.balanced = two_way_links(neighbors), balanced

    def __len__(self) -> int:
        return len(self.links[0]) - 1

    def search(self, problem: Problem) -> "_EchelonSearch":
        return (_BalancedSearch if self.balanced else _EchelonSearch)(self.links, problem)

    def search_over_time(self, problem: TimeProblem) -> MovingSearch:
        return MovingSearch(self.links, problem, self.balanced)


class _Flooded(NamedTuple):
    scores: Floats
    classes: Integers
    best: Floats
    """The best score of each class."""
    first_window: Integers
    parent: Integers


class _EchelonSearch:
    blocks_per_task = 1
    classes = 1

    def __init__(self, links: Links, problem: Problem) -> None:
        self.links, self.problem = links, problem

    def _depths(self, amounts: Floats, bases: Floats, sign: float) -> Floats:
        """Of one map, or of several at once, so that the threads wait less for the GIL."""
        with np.errstate(divide="ignore", invalid="ignore"):
            return np.where(self._surfaces(amounts, bases, sign), -sign * amounts / bases, np.inf)

    def _surfaces(self, amounts: Floats, bases: Floats, sign: float) -> np.ndarray:
        return bases > 0

    def _ranked(self, scores: Floats, classes: Integers, sign: float) -> Floats:
        return scores

    def _flooded(
        self,
        depths: Floats,
        amount: Floats,
        base: Floats,
        sign: float,
        limits: Limits,
        *,
        best_only: bool,
    ) -> _Flooded:
        first, parent = interpreted(flood)(depths, np.argsort(depths), self.links)
        totals, size, best = self.problem.totals, self.problem.model.size, np.zeros(self.classes)
        found = np.zeros(len(parent)), np.zeros(len(parent), np.int64)
        regions, sums = (amount, base, size, first), np.zeros((len(parent), 4))
        _score_windows(totals, sign, limits, *regions, parent, best_only, sums, *found, best)
        return _Flooded(*found, best, first, parent)

    def _best_by_class(self, amounts: Floats, bases: Floats, sign: float) -> Floats:
        step, limits, best = max(1, _CACHED_VALUES // amounts.shape[1]), self.problem.limits, []
        for start in range(0, len(amounts), step):
            some = amounts[start : start + step]
            theirs = bases if len(bases) == 1 else bases[start : start + step]
            for one in zip(self._depths(some, theirs, sign), some, cycle(theirs)):
                best.append(self._flooded(*one, sign, limits, best_only=True).best)
        return np.array(best)

    def maxima(self, amounts: Floats, bases: Floats) -> Floats:
        ranked = (
            self._ranked(self._best_by_class(amounts, bases, sign), np.arange(self.classes), sign)
            for sign in self.problem.signs
        )
        return np.hstack(list(ranked)).max(axis=1)

    def candidates(self, limits: Limits) -> Candidates:
        model = self.problem.model
        lined_up = interpreted(line_up) if len(model.base) <= _FEW_REGIONS else line_up
        all_scores, runs = [], []
        for sign in self.problem.signs:
            depths = self._depths(model.amount, model.base, sign)
            found = self._flooded(depths, model.amount, model.base, sign, limits, best_only=False)
            scores = self._ranked(found.scores, found.classes, sign)
            line, starts, lengths = lined_up(found.first_window, found.parent)
            # By first region, since the numbering of tied windows depends on the sort.
            smallest = _smallest_members(found.first_window, found.parent)
            windows = np.flatnonzero(scores)
            for window in windows[np.argsort(smallest[windows], kind="stable")].tolist():
                runs.append(line[starts[window] : starts[window] + lengths[window]])
                all_scores.append(scores[window])
        anchors = np.array([run[0] for run in runs], np.int64)
        return Candidates(np.array(all_scores), anchors, runs.__getitem__)


class _BalancedSearch(_EchelonSearch):
    def __init__(self, links: Links, problem: Problem) -> None:
        super().__init__(links, problem)
        self.classes = problem.limits[1].bit_length()
        self.balance = Balance(problem, self._pilots)

    def _pilots(self, random: np.random.Generator) -> dict[float, Floats]:
        drawn = self.problem.model.draw(random, BLOCK)
        return {sign: self._best_by_class(*drawn, sign) for sign in self.problem.signs}

    def _surfaces(self, amounts: Floats, bases: Floats, sign: float) -> np.ndarray:
        surplus = sign * interpreted(excess)(self.problem.totals, amounts, bases)
        return (bases > 0) & (surplus > 1e-12 * np.abs(amounts))

    def _ranked(self, scores: Floats, classes: Integers, sign: float) -> Floats:
        return self.balance.ranked(scores, classes, sign)

    def candidates(self, limits: Limits) -> Candidates:
        return replace(super().candidates(limits), statistic=self.balance.statistic)


# Given its arrays, like the flood's own kernel.
@kernel
def _score_windows(
    totals: Totals,
    sign: float,
    limits: Limits,
    amount: Floats,
    base: Floats,
    size: Floats,
    first_window: Integers,
    parent: Integers,
    best_only: bool,
    sums: Floats,
    scores: Floats,
    classes: Integers,
    best: Floats,
) -> None:
    """Fills the last four, which come as zeros. The last class takes all larger windows."""
    for region, window in enumerate(first_window):
        if window >= 0:
            sums[window, 0] += amount[region]
            sums[window, 1] += base[region]
            sums[window, 2] += size[region]
            sums[window, 3] += 1.0
    for window, above in enumerate(parent):
        if sums[window, 2] <= limits[0] and sums[window, 3] <= limits[1]:
            own = 0
            while own + 1 < len(best) and sums[window, 3] >= 2 << own:
                own += 1
            to_beat = best[own] if best_only else 0.0
            scores[window] = score(totals, sign, sums[window, 0], sums[window, 1], to_beat)
            classes[window], best[own] = own, max(best[own], scores[window])
        if above >= 0:
            for part in range(4):
                sums[above, part] += sums[window, part]


def _smallest_members(first_window: Integers, parent: Integers) -> Integers:
    # A region in no window, and a root's parent, are -1: the spare last slot.
    own = np.full(len(parent) + 1, len(first_window))
    np.minimum.at(own, first_window, np.arange(len(first_window)))
    smallest = own.tolist()
    for window, above in enumerate(parent.tolist()):
        smallest[above] = min(smallest[above], smallest[window])
    return np.array(smallest[:-1], np.int64)
