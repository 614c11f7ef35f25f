"""Lower a water level over the map and record each piece of dry land.

Regions with equal values surface together. Every piece that appears or grows is a *window*; the
window that it next becomes part of is its parent. One sort and a union-find, O(n log n).
"""

import numpy as np

from ..errors import Floats, Integers
from .compiled import kernel, part
from .graph import Links


@part
def _find(leader: np.ndarray, region: int) -> int:
    """Two steps come unasked, as they mostly suffice. Unsigned indexes need no wraparound."""
    root = leader[np.uint32(leader[np.uint32(region)])]
    while leader[np.uint32(root)] != root:
        leader[np.uint32(root)] = leader[np.uint32(leader[np.uint32(root)])]
        root = leader[np.uint32(root)]
    leader[np.uint32(region)] = root
    return root


@kernel
def flood(depths: Floats, order: Integers, links: Links) -> tuple[Integers, Integers]:
    """Each region's first window and each window's parent, or -1. Children precede parents.

    `order` sorts `depths`. A region of infinite depth never surfaces.
    """
    count = len(order)
    first_window, parent = np.full(count, -1, np.int64), np.full(count, -1, np.int64)
    # Read at random, so on a large map it matters that they fit the CPU's cache.
    leader, window_of = np.full(count, -1, np.int32), np.full(count, -1, np.int32)
    swallowed, witness = np.empty(count, np.int64), np.empty(count, np.int64)
    dry = np.empty(count, np.int64)
    windows = _lower_water(
        depths, order, links, first_window, parent, leader, window_of, swallowed, witness, dry
    )
    return first_window, parent[:windows]


# The first map waits for this kernel, and it compiles faster if given its arrays.
@kernel
def _lower_water(
    depths: Floats,
    order: Integers,
    links: Links,
    first_window: Integers,
    parent: Integers,
    leader: np.ndarray,
    window_of: np.ndarray,
    swallowed: Integers,
    witness: Integers,
    dry: Integers,
) -> int:
    """The number of windows."""
    starts, targets = links
    count = len(order)
    windows = begin = 0
    while begin < count and depths[order[begin]] < np.inf:
        end, joined = begin, 0
        while end < count and depths[order[end]] == depths[order[begin]]:
            region = order[end]
            leader[region] = root = region
            # Gathered without a branch: whether a neighbour is dry is a coin toss to the CPU.
            found = 0
            for link in range(starts[region], starts[region + 1]):
                dry[found] = above = leader[np.uint32(targets[np.uint32(link)])]
                found += above >= 0
            for index in range(found):
                other = _find(leader, dry[index])
                if other == root:
                    continue
                if window_of[other] >= 0:
                    swallowed[joined], witness[joined] = window_of[other], other
                    window_of[other] = -1
                    joined += 1
                # The higher piece tends to be the larger, so its root stays.
                if depths[root] < depths[other]:
                    leader[other] = root
                else:
                    leader[root] = other
                    root = other
            end += 1
        for position in range(begin, end):
            root = _find(leader, order[position])
            if window_of[root] < 0:
                window_of[root] = windows
                windows += 1
            first_window[order[position]] = window_of[root]
        for index in range(joined):
            parent[swallowed[index]] = window_of[_find(leader, witness[index])]
        begin = end
    return windows


@kernel
def line_up(first_window: Integers, parent: Integers) -> tuple[Integers, Integers, Integers]:
    """Windows nest, so one order of the regions holds each of them as an unbroken run."""
    lengths, starts = np.empty(len(parent), np.int64), np.empty(len(parent), np.int64)
    free = np.empty(len(parent) + 1, np.int64)
    free[-1] = 0
    for window in range(len(parent)):
        lengths[window] = 0
    for window in first_window:
        if window >= 0:
            lengths[window] += 1
    for window, above in enumerate(parent):
        if above >= 0:
            lengths[above] += lengths[window]
    for window in range(len(parent) - 1, -1, -1):
        # A root's parent is -1, which reads the spare last slot.
        starts[window] = free[window] = free[parent[window]]
        free[parent[window]] += lengths[window]
    line = np.empty(len(first_window), np.int64)
    for region, window in enumerate(first_window):
        if window >= 0:
            line[free[window]] = region
            free[window] += 1
    return line, starts, lengths
