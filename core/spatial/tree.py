"""The echelon tree: a map's peaks, and the foundations that join them."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from ..errors import Floats, same_length
from .checks import region_values
from .compiled import interpreted
from .flood import flood
from .graph import Neighbors, two_way_links


@dataclass(frozen=True)
class EchelonNode:
    members: tuple[int, ...]
    """Its own regions, highest first; those of its children are not included."""
    parent: int | None
    children: tuple[int, ...]
    order: int
    level: int
    length: float
    top: float
    bottom: float
    """The lowest value among its own regions."""
    family: int
    """The echelons in its branch, itself included."""


@dataclass(frozen=True)
class EchelonTree:
    echelons: tuple[EchelonNode, ...]
    """Peaks first, then foundations, each from the highest down. Children precede parents."""
    echelon_of: tuple[int | None, ...]

    def branch(self, echelon: int) -> list[int]:
        """The regions of an echelon and of all that stands on it."""
        regions: list[int] = []
        pending = [echelon]
        while pending:
            node = self.echelons[pending.pop()]
            regions.extend(node.members)
            pending += node.children
        return regions


def echelon_tree(values: ArrayLike, neighbors: Neighbors) -> EchelonTree:
    """Build the tree of a surface. Islands give a forest.

    >>> line = [[1], [0, 2], [1, 3], [2, 4], [3]]  # five regions in a row
    >>> len(core.echelon_tree([5, 1, 2, 9, 3], line).echelons)  # two peaks and their foundation
    3
    """
    return tree_with_gaps(region_values(values, "The value"), neighbors)


def tree_with_gaps(values: Floats, neighbors: Neighbors) -> EchelonTree:
    """Regions whose value is NaN stay under water, in no echelon."""
    same_length(values=values, neighbors=neighbors)
    depths = np.where(np.isnan(values), np.inf, -values)
    order = np.argsort(depths, kind="stable")
    first_window, window_parent = interpreted(flood)(depths, order, two_way_links(neighbors))

    child_count = np.bincount(window_parent[window_parent >= 0], minlength=len(window_parent))
    openers = [*np.flatnonzero(child_count == 0), *np.flatnonzero(child_count > 1)]
    echelon_of_window = np.empty(len(window_parent), int)
    echelon_of_window[openers] = range(len(openers))
    parents: list[int | None] = [None] * len(openers)
    children: list[list[int]] = [[] for _ in openers]
    for window, above in enumerate(window_parent.tolist()):
        if above >= 0 and child_count[above] == 1:
            echelon_of_window[above] = echelon_of_window[window]
        elif above >= 0:
            child, parent = int(echelon_of_window[window]), int(echelon_of_window[above])
            parents[child] = parent
            children[parent].append(child)

    members: list[list[int]] = [[] for _ in openers]
    echelon_of: list[int | None] = [None] * len(values)
    for region in order[first_window[order] >= 0].tolist():
        echelon_of[region] = echelon = int(echelon_of_window[first_window[region]])
        members[echelon].append(region)

    orders, levels = [1] * len(openers), [0] * len(openers)
    families = [1] * len(openers)
    for echelon, below in enumerate(children):
        families[echelon] += sum(families[child] for child in below)
        if seen := {orders[child] for child in below}:
            orders[echelon] = max(seen) + (len(seen) == 1)
    for echelon in reversed(range(len(openers))):
        for child in children[echelon]:
            levels[child] = levels[echelon] + 1
    tops, lowest = [float(values[own[0]]) for own in members], float(np.fmin.reduce(values))
    nodes = (
        EchelonNode(
            members=tuple(members[i]),
            parent=parent,
            children=tuple(sorted(children[i])),
            order=orders[i],
            level=levels[i],
            length=tops[i] - (lowest if parent is None else tops[parent]),
            top=tops[i],
            bottom=float(values[members[i][-1]]),
            family=families[i],
        )
        for i, parent in enumerate(parents)
    )
    return EchelonTree(tuple(nodes), tuple(echelon_of))
