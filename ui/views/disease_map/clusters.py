"""The map, the dendrogram and the cluster table, linked."""

from dataclasses import dataclass, field

import numpy as np
import streamlit as st

from charts.kinds import disease_map as figures
from charts.maps import layers
from charts.maps.choropleth import Choropleth
from charts.tables import as_text
from charts.to_plotly import drawn
from core.analyses.disease_map.details import MapResult
from core.memo import derived
from core.wording import counted, listing, number

from ... import copying, presentation, text
from ...map_widget import Dendrogram, show_map
from ...painting import Painting

_WATER_STEPS = 60
_LARGEST_ZOOM = 1.4
_WIDE = 0.45
"""A map with less height than this to its width stands above the dendrogram in a tall window."""
_COLUMN_HELP = {
    "Relative risk": "The risk inside the cluster over the risk outside it.",
    "LLR": "Log likelihood ratio: the larger, the stronger the evidence for a cluster.",
    "p": "How often a random map has a cluster at least this strong.",
}


@dataclass
class _Selection:
    of: str
    """The data and scan that it was made on."""
    regions: tuple[int, ...] = ()
    echelon: int | None = None
    words: str = ""
    zoom: tuple[tuple[int, ...], int] | None = None
    clicks: int = 0
    cleared: int = 0
    painting: Painting = field(default_factory=Painting)


def _selection(result: MapResult) -> _Selection:
    of = result.analysis.model_dump_json(include={"data", "neighbors", "scan"})
    old = st.session_state.get("map-selection") or _Selection("")
    if old.of != of:
        st.session_state["map-selection"] = _Selection(of, cleared=old.cleared + 1)
    return st.session_state["map-selection"]


@st.fragment
def linked_views(result: MapResult) -> None:
    asked, details, chosen = result.analysis, result.details, _selection(result)
    names, tree = details.regions.names, details.tree
    tree_key, table_key = "dendrogram", f"clusters-{chosen.cleared}"

    def select(regions: list[int], echelon: int | None, words: str) -> None:
        chosen.regions, chosen.echelon = tuple(regions), echelon
        chosen.words = f"{words}: {listing((names[i] for i in regions), 5)}."

    def on_region(region: int) -> None:
        echelon = tree.echelon_of[region]
        select(
            [region], echelon, "In no echelon" if echelon is None else f"In echelon {echelon + 1}"
        )

    def on_branch(echelon: int) -> None:
        branch = tree.branch(echelon)
        select(
            branch, echelon, f"Branch of echelon {echelon + 1}, {counted(len(branch), 'region')}"
        )

    def on_row() -> None:
        picked = st.session_state[table_key].selection
        for row in [*picked.rows, *(row for row, _ in picked.cells)][:1]:
            cluster = details.scan.clusters[row]
            regions = cluster.regions
            select(
                list(regions),
                tree.echelon_of[figures.summit(result, cluster)],
                f"Cluster {row + 1}",
            )
            chosen.clicks += 1
            chosen.zoom = regions, chosen.clicks

    def clear() -> None:
        st.session_state["map-selection"] = _Selection(
            chosen.of, cleared=chosen.cleared + 1, painting=chosen.painting
        )

    pictures = st.container()
    controls = st.container(horizontal=True, vertical_alignment="center")
    with controls:
        water = _water_level(result, f"water-{chosen.cleared}")
        with st.container():
            text.notes(
                chosen.words or "Click a region, a point of the dendrogram or a cluster's row."
            )
        st.button(
            "Reset view", on_click=clear, type="tertiary", help="Clear the selection and zoom out."
        )
    # All who see this result share what is drawn from it.
    layer = derived(details, ("layer", water), lambda: _layer(result, water))
    proportions = derived(layer, "proportions", layer.proportions)
    form = "wide" if proportions < _WIDE else "tall"
    left, right = pictures.container(key=f"linked-{form}").columns(
        [1.9 if proportions < 0.9 else 1.4, 1]
    )
    with left:
        show_map(
            layer,
            "cluster-map",
            tiles=asked.view.tiles,
            selected=chosen.regions,
            zoom=chosen.zoom or ((), chosen.cleared),
            on_click=on_region,
            dendrogram=Dendrogram(tree_key, tree, on_branch),
            painting=chosen.painting,
        )
    if st.context.url:  # or no browser would report
        chosen.painting.wait()
    with right, st.container(gap=None, key="tree-box"):
        # The box keeps its height, so larger names need more of the axis.
        zoom = min(presentation.zoom(), _LARGEST_ZOOM)
        state = chosen.echelon, water, round((290 if form == "wide" else 380) / zoom)
        plot = derived(details, ("dendrogram", state), lambda: figures.tree(result, *state))
        text.caption(plot.title)
        st.plotly_chart(
            drawn(plot, stretches=True, zoom=zoom)[0],
            key=tree_key,
            height="stretch",
            config={"displayModeBar": False},
            alt=plot.title,
        )
    clusters = derived(details, "clusters", lambda: as_text(result.table("spatial_clusters")))
    outlined = range(len(details.outlined))
    # Not a pandas Styler, which is slow and cannot be shared between visitors.
    numbers = st.column_config.MultiselectColumn(
        options=[str(i + 1) for i in outlined], color=[*map(layers.cluster_color, outlined)] or None
    )
    st.dataframe(
        clusters,
        key=table_key,
        on_select=on_row,
        selection_mode="single-cell",
        hide_index=True,
        column_config={"Cluster": numbers}
        | {name: st.column_config.Column(help=words) for name, words in _COLUMN_HELP.items()},
        row_height=28,
        height=40 + 28 * min(len(clusters), 6),
        alt="Clusters, most likely first",
    )
    copying.button(next(one for one in result.tables if one.name == "spatial_clusters"))


def _layer(result: MapResult, water: float | None) -> Choropleth:
    asked = result.analysis
    if water is None:
        return (layers.echelons if asked.view.layer == "echelons" else layers.values)(result)
    dry = derived(result.details, ("layer", None), lambda: _layer(result, None))
    return layers.flooded(dry, asked.sign * result.details.regions.surface < asked.sign * water)


def _water_levels(result: MapResult) -> dict[str, float]:
    sign, surface = result.analysis.sign, result.details.regions.surface
    steps = np.linspace(0, 1, _WATER_STEPS)
    levels = sign * np.unique(np.nanquantile(sign * surface, steps, method="nearest"))
    return {number(level): float(level) for level in levels[1:]}


def _water_level(result: MapResult, key: str) -> float | None:
    words = derived(result.details, "water levels", lambda: _water_levels(result))
    if not words:
        return None
    step = st.select_slider(
        "Water level",
        ["dry", *words],
        key=key,
        width=260,
        help="Floods the regions below this value. Each island that is left is an echelon window.",
    )
    return words.get(step)
