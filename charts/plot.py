"""A chart described once, for Plotly on the page and Matplotlib on paper."""

import math
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np

from core.wording import number

# Okabe and Ito's colours, which readers with any common colour blindness can tell apart.
BLUE, VERMILION, GREEN, ORANGE = "#0072b2", "#d55e00", "#009e73", "#e69f00"
PURPLE, SKY, YELLOW, GREY = "#cc79a7", "#56b4e9", "#c9bc1f", "#8c8c8c"
NO_DATA = "#c4c4c4"
COLORS = (BLUE, VERMILION, GREEN, ORANGE, PURPLE, SKY, YELLOW)
MOST_EDGED_BARS = 60
Numbers = Sequence[float] | np.ndarray


def color(index: int) -> str:
    return COLORS[index % len(COLORS)]


@dataclass(frozen=True)
class Paper:
    """How a figure is printed. The page takes no notice."""

    columns: Literal[1, 2] = 2
    grey: bool = False
    has_title: bool = True

    @property
    def width_mm(self) -> float:
        return 85 if self.columns == 1 else 175


FULL_WIDTH = Paper()


@dataclass(frozen=True)
class Series:
    """A NaN breaks a line. A band lies between `y` and `upper`; a bar is `size` wide."""

    mark: Literal["line", "points", "bars", "band", "text"]
    x: Numbers
    y: Numbers
    color: str = BLUE
    name: str = ""
    """Its entry in the legend, if it has one."""
    size: float | None = None
    dashed: bool = False
    symbol: Literal["circle", "square", "diamond", "ring", "left", "right", "tick"] = "circle"
    upper: Numbers = ()
    text: Sequence[str] = ()
    """What a text series shows; for the others, what hovering shows."""
    ids: Sequence[Any] = ()
    """What a click on each point reports."""
    base: Numbers = ()
    """Where each bar of a stack begins."""


@dataclass(frozen=True)
class Axis:
    title: str = ""
    limits: tuple[float, float] | None = None
    ticks: Mapping[float, str] | None = None
    """Empty for an axis with no scale."""
    log: bool = False
    guide: float | None = None
    """A dashed line across the chart."""
    grid: bool = True


@dataclass(frozen=True)
class Label:
    """Words that read upwards from a point, or a badge if it has a colour."""

    x: float
    y: float
    text: str
    offset: tuple[float, float] = (0, 0)
    """In pixels, rightwards and upwards."""
    badge: str | None = None


@dataclass(frozen=True)
class Cells:
    """Coloured squares beneath the series: that of row y and column x is centred on (x, y)."""

    classes: np.ndarray
    """Places in the legend."""
    legend: Sequence[tuple[str, str]]
    """Each class's colour and words."""
    text: Sequence[Sequence[str]]
    """What hovering shows."""


@dataclass(frozen=True)
class AtRisk:
    """A table beneath the x axis, each column centred under its place in `x`."""

    x: Numbers
    rows: Sequence[tuple[str, Sequence[str]]]
    """Each group's name and cells."""
    title: str = "Number at risk"


@dataclass(frozen=True)
class Plot:
    title: str
    series: Sequence[Series]
    x: Axis = Axis()
    y: Axis = Axis()
    height: int = 300
    right_ticks: Mapping[float, str] | None = None
    labels: Sequence[Label] = ()
    cells: Cells | None = None
    at_risk: AtRisk | None = None
    counts: Mapping[str, Sequence[str]] | None = None
    """Columns beside the plot, by heading, with a cell for each of `right_ticks`."""
    right_title: str = ""
    """On paper, the heading over `right_ticks`."""
    indented: Collection[float] = ()
    """On paper, the rows that belong to one above them."""
    longest_line: int = 44
    """On the page, the letters after which a row's name wraps."""
    paper: Paper = FULL_WIDTH


def log_axis(title: str, values: Numbers, guide: float | None = None) -> Axis:
    """Spans the positive values short of overflow, with ticks at round numbers."""
    shown = [v for v in (*values, guide or math.nan) if 1e-100 < v < 1e100] or [1]
    margin = max((max(shown) / min(shown)) ** 0.08, 1.08)
    low, high = min(shown) / margin, max(shown) * margin
    decades = range(math.floor(math.log10(low)), math.ceil(math.log10(high)) + 1)
    for steps, enough in (
        ((1,), 4),
        ((1, 2, 5), 4),
        ((1, 1.5, 2, 3, 5, 7), 3),
        ((1, 1.1, 1.2, 1.5, 2, 3, 4, 5, 6, 7, 8, 9), 0),
    ):
        ticks = [t for d in decades for s in steps if low <= (t := round(s * 10.0**d, 300)) <= high]
        if len(ticks) >= enough:
            break
    ticks = ticks[:: 1 + len(ticks) // 9]
    labels = {tick: f"{tick:,g}" if 1e-4 <= tick < 1e6 else number(tick) for tick in ticks}
    return Axis(title, (low, high), labels, log=True, guide=guide)


def count_axis(title: str, most: float) -> Axis:
    """From 0, with ticks at whole numbers only.

    >>> list(count_axis("Cases", 2).ticks.values())
    ['0', '1', '2']
    """
    most = max(most, 1)
    step = next(s * 10**d for d in range(400) for s in (1, 2, 5) if most < 7 * s * 10**d)
    ticks = {float(n): f"{n:,}" for n in range(0, int(1.05 * most) + 1, step)}
    return Axis(title, (0, 1.05 * most), ticks)


def shortened(text: str, length: int = 44) -> str:
    return text if len(text) <= length else text[: length - 1] + "…"
