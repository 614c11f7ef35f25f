"""Doubts that the shapes raise: areas inside areas, pieces, and neighbours that do not touch."""

from typing import Protocol

import numpy as np
import pandas as pd
import shapely
from geopandas import GeoDataFrame

from ...doubts import Choice, Doubt
from ...errors import Integers
from ...files import map_roles
from ...files.shapes import links
from ...files.shapes.grouping import MOSTLY_OWN
from ...files.sheet import Sheet
from ...files.steps import Drop, Keep, MergeRegions
from ...memo import memoized
from ...prepare.loading import load_atlas
from ...wording import counted, listing
from ..questions import adding
from . import methods
from .options import MapData, NeighborRule
from .regions import Regions, load_regions

_INSIDE = 0.9
"""Generalized borders of two levels never agree to the letter."""
_FILLED = 0.5
_POOR_AGREEMENT = 0.5


class Places(Protocol):
    """The regions that have data, as `Regions` describes them."""

    @property
    def positions(self) -> Integers: ...
    @property
    def names(self) -> list[str]: ...
    @property
    def shapes(self) -> GeoDataFrame: ...
    @property
    def table_keys(self) -> pd.Series | None: ...


@memoized
def doubts(data: MapData) -> tuple[Doubt, ...]:
    regions = load_regions(data)
    return nested(data, regions) or _repeated(data, regions)


def _containing(shapes: np.ndarray) -> tuple[Integers, Integers]:
    """Pairs of an area and one inside it. Of two equal areas, the first holds the second."""
    areas = shapely.area(shapes)
    tree = shapely.STRtree(shapely.point_on_surface(shapes))
    outer, inner = tree.query(shapes, predicate="contains")
    alike = np.isclose(areas[outer], areas[inner], rtol=1e-6, atol=0)
    larger = np.where(alike, outer < inner, areas[outer] > areas[inner]) & (areas[inner] > 0)
    outer, inner = outer[larger], inner[larger]
    valid = shapely.make_valid(shapes[outer]), shapely.make_valid(shapes[inner])
    inside = shapely.area(shapely.intersection(*valid)) >= _INSIDE * areas[inner]
    return outer[inside], inner[inside]


def nested(data: MapData, regions: Places) -> tuple[Doubt, ...]:
    shapes = regions.shapes.geometry.to_numpy()
    if not (areas := shapely.area(shapes)).any():
        return ()
    outer, inner = _containing(shapes)
    if not len(outer):
        return ()
    is_outer, is_inner = (np.isin(np.arange(len(shapes)), x) for x in (outer, inner))
    filled = np.bincount(outer, areas[inner], len(shapes)) >= _FILLED * areas
    holders = listing((regions.names[i] for i in np.flatnonzero(is_outer)), 4)
    noticed = (
        f"Some areas lie inside others: {holders} {'cover' if is_outer.sum() > 1 else 'covers'} "
        f"{counted(is_inner.sum(), 'smaller area')}, whose people may then count twice."
    )
    sheet = load_atlas(data.borders).sheet
    choices = _levels(data, regions, sheet, outer, inner)
    if not choices:
        choices = _dropping(data, regions, sheet, "Use the smallest areas", is_outer)
        if (~is_inner).sum() > 1:
            choices += _dropping(data, regions, sheet, "Use the largest areas", is_inner)
    choices.append(Choice("Their people are different: use all"))
    # An enclave is often drawn on top of the area around it, with no hole cut for it.
    assumed = "" if (filled & is_outer).any() else "Each was taken to have its own people."
    return (Doubt("nested-areas", noticed, assumed, tuple(choices)),)


def _levels(
    data: MapData, regions: Places, sheet: Sheet, outer: Integers, inner: Integers
) -> list[Choice]:
    """A choice for each level, if a column tells the levels apart."""
    depth = np.bincount(inner, minlength=len(regions.names))
    for name in sheet.frame:
        values = sheet.labels(name).iloc[regions.positions].fillna("").reset_index(drop=True)
        if values.nunique() > depth.max() + 1 or map_roles.is_amount(name):
            continue
        if (values.to_numpy()[outer] != values.to_numpy()[inner]).all():
            return [
                _leaving(
                    data,
                    regions,
                    f"Only {name} {value} ({counted(count, 'area')})",
                    Keep(column=name, values=(str(value),)),
                    (values != value).to_numpy(),
                )
                for value, count in values.value_counts().items()
                if count > 1
            ]
    return []


def _dropping(
    data: MapData, regions: Places, sheet: Sheet, label: str, unwanted: np.ndarray
) -> list[Choice]:
    for name in filter(None, (data.border_key, data.name, *sheet.frame)):
        if name in sheet.frame and (values := sheet.labels(name).fillna("")).is_unique:
            step = Drop(column=name, values=tuple(values.iloc[regions.positions[unwanted]]))
            return [_leaving(data, regions, label, step, unwanted)]
    return []


def _leaving(
    data: MapData, regions: Places, label: str, step: Keep | Drop, unwanted: np.ndarray
) -> Choice:
    """The table loses the rows of those areas too, or they would be reported as unmatched."""
    choice = adding(label, "data.borders", data.borders, step)
    keys = regions.table_keys
    if keys is None:
        return choice
    gone = keys[keys.isin(regions.positions[unwanted])].index
    also = adding(label, "data.table", data.table, Drop(column=data.table_key, values=tuple(gone)))
    return Choice(label, {**choice.updates, **also.updates})


def _repeated(data: MapData, regions: Regions) -> tuple[Doubt, ...]:
    """Regions with one name or code and the very same numbers, which the reader left apart."""
    atlas = load_atlas(data.borders)
    is_decided = any(isinstance(step, MergeRegions) for step in data.borders.steps)
    if is_decided or not data.table.is_empty or data.model == "exponential":
        return ()
    frame = atlas.sheet.frame.iloc[regions.positions].reset_index(drop=True)
    chosen = [data.value] if regions.cases is None else [data.cases, data.population, data.expected]
    amounts = [name for name in chosen if name in frame]
    if not amounts or len(frame[amounts].drop_duplicates()) < 3:
        return ()
    labels = [x for x in frame if x == data.name or map_roles.names_places(x)]
    for name in sorted(set(labels) - set(amounts), key=lambda x: (-frame[x].nunique(), x)):
        rows = frame[[name, *amounts]].dropna()
        again = rows.duplicated() & rows[amounts].any(axis=1)
        if not again.any() or rows[name].nunique() < MOSTLY_OWN * len(rows.drop_duplicates()):
            continue
        noticed = (
            f"Several shapes have the same value in column {name} and the same numbers "
            f"({listing(rows.loc[again, name].unique(), 4)}), like pieces of a region that each "
            "repeat its counts."
        )
        merge = MergeRegions(columns=(name, *amounts))
        choices = (
            adding("Pieces: count each region once", "data.borders", data.borders, merge),
            Choice("They are different regions"),
        )
        return (Doubt(f"pieces:{name}", noticed, "Each shape was counted by itself.", choices),)
    return ()


@memoized
def neighbor_doubts(data: MapData, rule: NeighborRule) -> tuple[Doubt, ...]:
    atlas = load_atlas(data.borders)
    if rule.rule != "file" or atlas.neighbors is None:
        return ()
    shared, total, fit = links.agreement(atlas.neighbors, methods.touching(data.borders, "queen"))
    if fit >= _POOR_AGREEMENT:
        return ()
    noticed = (
        f"Only {shared:,} of the {total:,} links in {atlas.neighbors_file} join regions that "
        "touch. Its ids may belong to another map, or to another order of the rows."
    )
    choices = (
        Choice("Use the regions that touch", {"neighbors.rule": "queen"}),
        Choice("The file is right"),
    )
    return (Doubt("distant-neighbours", noticed, "The file's links were used.", choices),)
