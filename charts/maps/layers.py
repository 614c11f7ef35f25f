"""The layers of a disease map."""

from collections.abc import Collection, Sequence
from dataclasses import replace

import numpy as np
import shapely

from core.analyses.disease_map.details import MapDetails, MapResult
from core.analyses.disease_map.options import STATISTICS
from core.memo import derived
from core.prepare.loading import load_atlas
from core.spatial.clusters import is_significant
from core.spatial.local import NO_NEIGHBORS, NOT_SIGNIFICANT
from core.wording import number, p_value

from ..plot import BLUE, GREEN, ORANGE, VERMILION, YELLOW
from .canvas import Canvas, canvas_of
from .choropleth import Choropleth
from .classes import classify, classify_shares
from .insets import Inset
from .outlines import Outline, badges

PALE = "#f0f0f0"
WATER = "#a8e0dc"
_CLUSTER_COLORS = (GREEN, "#c2359a", ORANGE, "#7b5cd6", "#8fd400", YELLOW)
_MAX_DRAWN_LINKS = 60_000
LOCAL_LABELS = {
    "HH": ("#c2312c", "HH: high among high"),
    "LL": (BLUE, "LL: low among low"),
    "HL": ("#f4a582", "HL: high among low"),
    "LH": ("#92c5de", "LH: low among high"),
    "hot": ("#c2312c", "hot spot"),
    "cold": (BLUE, "cold spot"),
    NOT_SIGNIFICANT: (PALE, NOT_SIGNIFICANT),
    NO_NEIGHBORS: ("#5c5c5c", NO_NEIGHBORS),
}


def cluster_color(index: int) -> str:
    return _CLUSTER_COLORS[index % len(_CLUSTER_COLORS)]


def _tips(details: MapDetails) -> list[str]:
    regions = details.regions
    tips = [
        f"{n}\n{details.measure}: {number(v)}"
        for n, v in zip(regions.names, details.values.tolist(), strict=True)
    ]
    if regions.cases is not None and regions.expected is not None:
        counts = zip(tips, regions.cases.tolist(), regions.expected.tolist(), strict=True)
        tips = [f"{tip}\n{number(c)} observed, {number(e)} expected" for tip, c, e in counts]
    return tips


def _layer(
    result: MapResult,
    title: str,
    classes: Sequence[int] | np.ndarray,
    legend: Sequence[tuple[str, str]],
    extra: Sequence[str] | None = None,
) -> Choropleth:
    details, regions = result.details, result.details.regions
    # Another scan of the same map has the same values.
    wording = details.measure, tuple(details.regions.names)
    tips = derived(details.values, ("tips", wording), lambda: _tips(details))
    if extra is not None:
        tips = [f"{tip}\n{line}" for tip, line in zip(tips, extra, strict=True)]
    # A street map shows where things are, so nothing is moved over it.
    shown = () if result.analysis.view.tiles else tuple(regions.positions.tolist())
    canvas = canvas_of(result.analysis.data.borders, shown)
    names = inset_names(canvas, regions.positions, regions.names)
    return Choropleth(
        title, canvas, regions.positions, np.asarray(classes), legend, tips, inset_names=names
    )


def inset_names(canvas: Canvas, positions: np.ndarray, names: Sequence[str]) -> list[str]:
    name_of = dict(zip(positions.tolist(), names, strict=True))
    return [_inset_name(name_of, canvas, inset) for inset in canvas.insets]


def _inset_name(name_of: dict[int, str], canvas: Canvas, inset: Inset) -> str:
    """Its regions' names, or what a column of the map calls them and no others, such as a state."""
    names = [name_of[position] for position in inset.regions]
    whole = shapely.covers(inset.frame, canvas.shapes[list(inset.regions)])
    names = [x if is_whole else f"{x} (part)" for x, is_whole in zip(names, whole, strict=True)]
    if len(names) <= 2:
        return ", ".join(sorted(names, key=len))
    table = load_atlas(canvas.source).sheet.frame.iloc[list(name_of)]
    inside = np.isin(list(name_of), inset.regions)
    shared = [
        sorted(own.index, key=len)
        for _, column in table.items()
        if 0 < len(own := column[inside].value_counts()) <= 2
        and all(isinstance(x, str) and not any(map(str.isdigit, x)) for x in own.index)
        and not column[~inside].isin(own.index).any()
    ]
    return max(map(", ".join, shared), key=len, default=f"{names[0]} and {len(names) - 1} more")


def _outlined(result: MapResult, layer: Choropleth) -> Choropleth:
    details, canvas = result.details, layer.canvas
    shapes = [canvas.outline(layer.positions[list(one.regions)]) for one in details.outlined]
    numbers = badges(shapes, [x.frame for x in canvas.insets], layer.view())
    crs = details.regions.shapes.crs
    ellipses = {
        index: canvas.border_of(ellipse, crs)
        for index, ellipse in details.ellipses.items()
        if index < len(shapes)
    }
    outlines = [
        Outline(
            shapes[index],
            cluster_color(index),
            str(index + 1),
            dashed=not is_significant(cluster),
            badges=numbers[index],
            ellipse=ellipses.get(index),
        )
        for index, cluster in enumerate(details.outlined)
    ]
    return replace(layer, outlines=outlines)


def values(result: MapResult) -> Choropleth:
    """The measure, or the shares that were asked for in its place."""
    view, details = result.analysis.view, result.details
    if details.shares is not None and view.layer in ("border", "exceedance"):
        classes, legend = classify_shares(details.shares, view.palette)
        extra = [f"{details.shares_title}: {number(x)}" for x in details.shares.tolist()]
        return _outlined(result, _layer(result, details.shares_title, classes, legend, extra))
    classes, legend = classify(
        details.values, view.breaks, view.classes, view.palette, is_ratio=details.is_ratio
    )
    return _outlined(result, _layer(result, details.measure, classes, legend))


def echelons(result: MapResult) -> Choropleth:
    tree = result.details.tree
    orders = [0 if i is None else min(tree.echelons[i].order, 4) for i in tree.echelon_of]
    classes = [
        -1 if i is None else 0 if not tree.echelons[i].children else max(order - 1, 1)
        for i, order in zip(tree.echelon_of, orders, strict=True)
    ]
    legend = [(VERMILION, "peak"), ("#f3c98b", "foundation, order 2")]
    legend += [("#b9d3e6", "foundation, order 3"), ("#6a9fc7", "foundation, order 4 or more")]
    extra = ["In no echelon" if i is None else f"Echelon {i + 1}" for i in tree.echelon_of]
    layer = _layer(result, "Peaks and foundations", classes, legend[: max(classes) + 1], extra)
    return _outlined(result, layer)


def flooded(layer: Choropleth, under_water: np.ndarray) -> Choropleth:
    classes = np.where(under_water, len(layer.legend), layer.classes)
    return replace(layer, classes=classes, legend=[*layer.legend, (WATER, "under water")])


def local(result: MapResult) -> Choropleth:
    found = result.details.local
    assert found is not None
    moran = result.analysis.local.statistic == "moran"
    labels = [*(("HH", "LL", "HL", "LH") if moran else ("hot", "cold")), NOT_SIGNIFICANT]
    labels += [NO_NEIGHBORS] * (NO_NEIGHBORS in found.label)
    classes = [labels.index(label) if label in labels else -1 for label in found.label]
    extra = [f"{x}, {p_value(p)}" for x, p in zip(found.label, found.p_value, strict=True)]
    title = STATISTICS[result.analysis.local.statistic]
    return _layer(result, title, classes, [LOCAL_LABELS[label] for label in labels], extra)


def flagged(result: MapResult, title: str, regions: Collection[int]) -> Choropleth:
    classes = [int(i not in regions) for i in range(len(result.details.values))]
    return _layer(result, title, classes, [(VERMILION, "flagged"), (PALE, "not flagged")])


def links(result: MapResult) -> Choropleth:
    lists = result.details.neighbors
    layer = _layer(
        result,
        "Links between neighbours",
        [int(not one) for one in lists],
        [(PALE, "has neighbours"), (VERMILION, "island")],
        [f"Neighbours: {len(one)}" for one in lists],
    )
    pairs = sorted({(min(i, j), max(i, j)) for i, one in enumerate(lists) for j in one})
    if len(pairs) > _MAX_DRAWN_LINKS:
        layer = replace(layer, title=f"The first {_MAX_DRAWN_LINKS:,} of {len(pairs):,} links")
    points = shapely.get_coordinates(shapely.point_on_surface(layer.canvas.shapes[layer.positions]))
    return replace(layer, links=points[np.array(pairs[:_MAX_DRAWN_LINKS], int).reshape(-1, 2)])
