"""Class breaks and their colours."""

import math
from collections.abc import Sequence
from itertools import pairwise

import numpy as np
from plotly import colors

from core.errors import Floats
from core.wording import number

BREAKS = {
    "auto": "Automatic",
    "quantiles": "Quantiles",
    "equal": "Equal steps",
    "natural": "Natural",
}
PALETTES = {
    "auto": "Automatic",
    "RdBu": "Blue to red",
    "PuOr": "Purple to orange",
    "BrBG": "Teal to brown",
    "YlOrBr": "Yellow to brown",
    "Blues": "Blues",
    "viridis": "Viridis",
}
_DIVERGING = ("RdBu", "PuOr", "BrBG")
_ROUND_RATIOS = (1.01, 1.02, 1.05, 1.1, 1.25, 1.5, 2, 3, 5, 10, 20)
_WIDEST_NEUTRAL = _ROUND_RATIOS.index(1.1)
_SHARE_CUTS = (0.05, 0.2, 0.5, 0.8, 0.95)
_NATURAL_SAMPLE = 600


def classify(
    values: Floats, breaks: str, count: int, palette: str, *, is_ratio: bool
) -> tuple[np.ndarray, list[tuple[str, str]]]:
    """Each value's class (-1 for NaN) and the legend. A class includes its lower bound."""
    known = values[~np.isnan(values)]
    cuts = (
        ratio_cuts(known, count) if is_ratio and breaks == "auto" else _cuts(known, breaks, count)
    )
    return _places(values, cuts), _legend(cuts, palette, is_ratio)


def ratio_legend(cuts: Sequence[float]) -> list[tuple[str, str]]:
    return _legend(cuts, "auto", is_ratio=True)


def _legend(cuts: Sequence[float], palette: str, is_ratio: bool) -> list[tuple[str, str]]:
    palette = ("RdBu" if is_ratio else "YlOrBr") if palette == "auto" else palette
    bounds = list(pairwise([-np.inf, *cuts, np.inf]))
    shades = np.linspace(0.08, 0.92, len(bounds))
    if palette in _DIVERGING:
        # The palette's pale middle goes to the class that holds 1, wherever that class is.
        below = np.array([high <= 1 for _, high in bounds])
        above = np.array([low >= 1 for low, _ in bounds])
        steps = np.cumsum(above) - np.cumsum(below[::-1])[::-1]
        shades = 1 - (0.5 + 0.42 * steps / (abs(steps).max() or 1) if is_ratio else shades)
    words = [_range(low, high) for low, high in bounds]
    return list(zip(_tints(palette, shades), words, strict=True))


def _tints(palette: str, shades: Floats) -> list[str]:
    """From Plotly's copy of the palettes, since the first map would wait for Matplotlib."""
    found = colors.sample_colorscale(palette, shades.tolist(), colortype="tuple")
    return ["#" + bytes(round(255 * part) for part in one).hex() for one in found]


def classify_shares(shares: Floats, palette: str) -> tuple[np.ndarray, list[tuple[str, str]]]:
    """Numbers from 0 to 1, in classes that are the same on every map."""
    palette = "YlOrBr" if palette in ("auto", *_DIVERGING) else palette
    bounds = list(pairwise([-np.inf, *_SHARE_CUTS, np.inf]))
    tints = _tints(palette, np.linspace(0.02, 0.92, len(bounds)))
    legend = [(x, _range(*ends)) for x, ends in zip(tints, bounds, strict=True)]
    return _places(shares, _SHARE_CUTS), legend


def _places(values: Floats, cuts: Sequence[float]) -> np.ndarray:
    return np.where(np.isnan(values), -1, np.searchsorted(cuts, values, side="right"))


def _range(low: float, high: float) -> str:
    if np.isinf(low):
        return "all" if np.isinf(high) else f"< {high:,.12g}"
    return f"≥ {low:,.12g}" if np.isinf(high) else f"{low:,.12g} to {high:,.12g}"


def ratio_cuts(known: Floats, count: int) -> list[float]:
    """Round ratios and their inverses, out to where the data thin out.

    However wide that is, the pale class ends by 1.1, so that a moderate excess has a colour.
    """
    sizes, steps = np.abs(np.log(known[known > 0])), (count - 1) // 2
    spread = np.quantile(sizes, 0.9) if len(sizes) else 0
    last = max(int(np.abs(np.log(_ROUND_RATIOS) - spread).argmin()), steps - 1)
    # An even count has no pale class, so its first step can be longer.
    first = min(_WIDEST_NEUTRAL + (count % 2 == 0), last - max(steps - 1, 0))
    above = [_ROUND_RATIOS[int(i + 0.5)] for i in np.linspace(first, last, steps)]
    return [round(1 / x, 2) for x in above[::-1]] + [1.0] * (count % 2 == 0) + above


def _cuts(known: Floats, breaks: str, count: int) -> list[float]:
    count = min(count, len(np.unique(known)))
    if breaks == "natural" and count > 1:
        from mapclassify import FisherJenks

        spaced = np.sort(known)[
            np.linspace(0, len(known) - 1, min(len(known), _NATURAL_SAMPLE), dtype=int)
        ]
        tops = FisherJenks(spaced, min(count, len(np.unique(spaced)))).bins[:-1]
        cuts = np.array([(top + known[known > top].min()) / 2 for top in tops])
    elif breaks == "equal":
        cuts = np.linspace(known.min(), known.max(), count + 1)[1:-1]
    else:
        cuts = np.quantile(known, np.arange(1, count) / count)
    shown = {_as_shown(cut, float(np.ptp(known))) for cut in cuts}
    return sorted(cut for cut in shown if cut > known.min())


def _as_shown(cut: float, span: float) -> float:
    """A break is the very number that the legend shows, with more digits on a narrow scale."""
    shown = float(number(cut).replace(",", "").replace("−", "-"))
    if abs(shown - cut) <= span / 50:
        return shown
    return round(float(cut), 2 - math.floor(math.log10(span)))
