"""The score of a window, for every model.

A model gives each region an amount (cases, events, a value) and a base (population, follow-up,
one observation). A window is scored by how far the amounts inside and outside diverge from what
their bases predict. For counts that score is the log likelihood ratio; the exponential model's
has the Poisson form. For the normal model it is the explained sum of squares, which rises with
the ratio.
"""

import math

from .compiled import kernel, part

POISSON, BERNOULLI, NORMAL = 0, 1, 2

Totals = tuple[int, float, float, float]
"""The likelihood's form, the whole map's amount and base, and a high cluster's fewest cases."""


@part
def _count_divergence(observed: float, expected: float) -> float:
    if observed <= 0.0:
        return expected
    return observed * math.log(observed / expected) - observed + expected


@part
def divergence(totals: Totals, amount: float, base: float) -> float:
    """Subadditive: a union of regions diverges no more than the sum of its parts."""
    form, total_amount, total_base, _ = totals
    if form == NORMAL:
        return amount * amount / base
    expected = base * total_amount / total_base
    result = _count_divergence(amount, expected)
    if form == BERNOULLI:
        result += _count_divergence(base - amount, base - expected)
    return result


@kernel
def excess(totals: Totals, amount: float, base: float) -> float:
    return amount - base * (totals[1] / totals[2])


@part
def _count_weight(surplus: float, expected: float) -> float:
    return 1.0 / max(2.0 * min(expected, expected + surplus), max(expected, 1e-30))


@part
def weight(totals: Totals, surplus: float, base: float) -> float:
    """surplus² × weight bounds the divergence of any smaller surplus on any larger base."""
    form, total_amount, total_base, _ = totals
    if form == NORMAL:
        return 1.0 / max(base, 1e-30)
    expected = base * (total_amount / total_base)
    result = _count_weight(surplus, expected)
    if form == BERNOULLI:
        result += _count_weight(-surplus, base - expected)
    return result


@part
def window_weight(totals: Totals, surplus: float, least_base: float, most_base: float) -> float:
    return weight(totals, surplus, least_base) + weight(totals, -surplus, totals[2] - most_base)


@kernel
def score(totals: Totals, sign: float, amount: float, base: float, to_beat: float) -> float:
    """The window's score in the direction `sign`. May be 0 where it cannot exceed `to_beat`."""
    form, total_amount, total_base, fewest = totals
    surplus = excess(totals, amount, base)
    # With large counts, a surplus that is only rounding would score as a faint cluster.
    if sign * surplus <= 1e-12 * abs(amount) or base <= 0.0 or base >= total_base * (1.0 - 1e-12):
        return 0.0
    if base < max(2.0, fewest) if form == NORMAL else sign > 0.0 and amount < fewest:
        return 0.0
    if surplus * surplus * window_weight(totals, surplus, base, base) < to_beat:
        return 0.0
    inside = divergence(totals, amount, base)
    return inside + divergence(totals, total_amount - amount, total_base - base)
