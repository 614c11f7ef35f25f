"""A choropleth on the page, in a frame that the app serves itself, Leaflet included."""

import inspect
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import NamedTuple

import streamlit as st
import streamlit.components.v1 as components
from streamlit import runtime
from xstatic.pkg import leaflet as leaflet_package

from charts.maps import leaflet
from charts.maps.choropleth import Choropleth, legend_html
from core.spatial.tree import EchelonTree
from core.wording import counted

from . import text
from .painting import Painting

_FRAME = Path(__file__).with_name("map_frame")
# Or `declare_component` would find its caller by resolving the path of every loaded module.
inspect.modulesbyfile[__file__] = __name__


class Dendrogram(NamedTuple):
    """A chart on the same page, whose points light their branch on the map."""

    key: str
    tree: EchelonTree
    on_click: Callable[[int], None]


def show_map(
    figure: Choropleth,
    key: str,
    *,
    tiles: bool = False,
    selected: Sequence[int] = (),
    zoom: tuple[Sequence[int], int] = ((), 0),
    on_click: Callable[[int], None] | None = None,
    dendrogram: Dendrogram | None = None,
    painting: Painting | None = None,
) -> None:
    """Regions are counted among those with data, in `selected`, `zoom` and `on_click` alike.

    `zoom` is the regions to zoom to (none for all), and a count that marks a new request.
    """
    drawn = leaflet.drawing(figure, tiles=tiles, tree=dendrogram.tree if dendrogram else None)
    positions = figure.positions
    # Other shapes get a new frame.
    frame_key = f"{key}-{drawn.shapes.digest}"

    def clicked() -> None:
        click = st.session_state[frame_key] or {}
        if dendrogram and click.get("echelon") in range(len(dendrogram.tree.echelons)):
            dendrogram.on_click(int(click["echelon"]))
        elif on_click and click.get("region") in (shapes := positions.tolist()):
            on_click(shapes.index(click["region"]))

    # Never shown: declaring a component is the way to have Streamlit serve a folder.
    components.declare_component("leaflet", path=leaflet_package.BASE_DIR)
    frame = components.declare_component("region_map", path=_FRAME)
    files = runtime.get_instance().media_file_mgr
    # The style sheet gives this box its height, and the map's own button makes it fill the screen.
    with st.container(gap=None, key=f"map-box-{key}"):
        frame(
            shapes=files.add(drawn.shapes.content, "application/gzip", f"shapes-{key}"),
            layer=drawn.layer.content,
            digest=drawn.layer.digest,
            selected=sorted(positions[list(selected)].tolist()),
            zoom=[figure.canvas.bounds(positions[list(zoom[0])]) if zoom[0] else None, zoom[1]],
            selects=on_click is not None,
            chart=dendrogram.key if dendrogram else None,
            answered=(st.session_state.get(frame_key) or {}).get("click"),
            mark=painting.mark if painting else None,
            key=frame_key,
            on_change=clicked,
        )
        st.html(legend_html(figure))
        if drawn.remote:
            text.notes(f"Zoom out to see {counted(drawn.remote, 'remote region')}.")
