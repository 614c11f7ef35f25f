"""Which area holds each row's point."""

import numpy as np
import pandas as pd
import shapely
from geopandas import GeoDataFrame, GeoSeries

from ...doubts import Choice, Doubt
from ...errors import Floats, InputError, Integers, QuestionError
from ...files.join import Match
from ...files.shapes.projection import epsg
from ...files.source import Source
from ...memo import memoized
from ...prepare.loading import load_atlas, load_sheet
from ...wording import counted, listing, number
from .joining import Joined
from .options import MapData


def located(data: MapData) -> Joined:
    return located_by(data.table, data.borders, data.longitude, data.latitude)


@memoized
def located_by(table: Source, borders: Source, across: str | None, up: str | None) -> Joined:
    sheet, shapes = load_sheet(table), load_atlas(borders).shapes
    x = sheet.numbers(across, "the longitude").to_numpy()
    y = sheet.numbers(up, "the latitude").to_numpy()
    if not has_areas(shapes):
        raise InputError("This map has points and no areas, so nothing can be counted into it.")
    region, shared = holding(shapes, x, y, table.reading.crs)
    is_placed, doubts = ~np.isnan(x + y), []
    if (region >= 0).sum() < is_placed.sum() / 2:
        doubts = _swapped(region, holding(shapes, y, x, table.reading.crs)[0], across, up)
    if (region < 0).all():
        if doubts:
            raise QuestionError(doubts[0])
        raise InputError(_none_inside(shapes, x[is_placed], y[is_placed]))
    notes = [
        f"{(region >= 0).sum():,} of {counted(len(region), 'row')} lie in an area of the map, by "
        f"columns {across} and {up}."
    ]
    if shared:
        notes.append(
            f"{counted(shared, 'point')} on a border, or in overlapping areas, went to the "
            "smallest of those areas."
        )
    lost = {"with no coordinates": ~is_placed, "outside every area": is_placed & (region < 0)}
    warnings = (
        f"Left out {counted(rows.sum(), 'row')} {why} (row {listing(sheet.frame.index[rows], 5)})."
        for why, rows in lost.items()
        if rows.any()
    )
    return Joined(Match(region, tuple(notes), tuple(warnings)), tuple(doubts))


def has_areas(shapes: GeoDataFrame) -> bool:
    return bool(shapely.area(shapes.geometry.to_numpy()).any())


def holding(
    shapes: GeoDataFrame, x: Floats, y: Floats, crs: int | str | None = None
) -> tuple[Integers, int]:
    """The area of each point or -1, and how many points lie in several."""
    rows = np.flatnonzero(~np.isnan(x + y))
    points = shapely.points(x[rows], y[rows])
    in_degrees = len(rows) and np.mean((abs(x[rows]) <= 360) & (abs(y[rows]) <= 90)) > 0.5
    if shapes.crs is not None and crs != "plane" and (crs or in_degrees):
        own = epsg(crs if isinstance(crs, int) else 4326)
        if crs or not shapes.crs.is_geographic:
            points = GeoSeries(points, crs=own).to_crs(shapes.crs).to_numpy()
    areas = shapes.geometry.to_numpy()
    area, point = shapely.STRtree(points).query(areas, predicate="intersects")
    hits = pd.DataFrame({"point": point, "size": shapely.area(areas)[area], "area": area})
    first = hits.sort_values(["size", "area"]).drop_duplicates("point")
    region = np.full(len(x), -1)
    region[rows[first["point"]]] = first["area"]
    return region, int((np.bincount(point) > 1).sum())


def _swapped(region: Integers, other: Integers, across: str | None, up: str | None) -> list[Doubt]:
    now, then = int((region >= 0).sum()), int((other >= 0).sum())
    if then <= now:
        return []
    noticed = f"The map holds {counted(now, 'point')}, but {then:,} with {across} and {up} swapped."
    swap = Choice("Swap them", {"data.longitude": up, "data.latitude": across})
    choices = (swap, Choice("They are right")) if now else (swap,)
    return [Doubt("swapped-axes", noticed, "They were left as they are." * bool(now), choices)]


def _none_inside(shapes: GeoDataFrame, x: Floats, y: Floats) -> str:
    if not len(x):
        return "No row has both coordinates. Choose other columns."
    west, south, east, north = map(number, shapes.total_bounds.tolist())
    return (
        f"No point lies in an area of the map. The points are around {number(np.median(x))}, "
        f"{number(np.median(y))}, and the map runs from {west}, {south} to {east}, {north}. Choose "
        "other columns or another map, or give the points' EPSG code."
    )
