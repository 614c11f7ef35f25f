"""A data frame of R's package sf, with a column of shapes."""

import numpy as np
import shapely

from ...errors import InputError
from .. import archives, limits
from ..child import read_apart
from ..r_data import left_out
from ..r_objects import Node, chosen_among, data_frames, pairs_of, words_of
from ..sheet import Sheet
from ..source import DataFile, Reading
from .layer import Layer, each_shape
from .projection import epsg, from_wkt

_KINDS = {"POINT", "MULTIPOINT", "POLYGON", "MULTIPOLYGON", "GEOMETRYCOLLECTION"}
_Found = tuple[str, np.ndarray, str | int | None]
"""The column's name, its shapes, and their projection as well-known text or an EPSG code."""


def is_held_by(file: DataFile) -> bool:
    is_r = file.suffix in (".rds", ".rdata", ".rda")
    return is_r and b"sf_column" in archives.inflated(file.name, file.content)


def read(file: DataFile, sheet: Sheet, reading: Reading) -> tuple[Layer, tuple[str, ...]] | None:
    """The shapes of the rows of `sheet`, and those of its notes that still hold."""
    if not is_held_by(file) or not (found := read_apart("R data", _shapes, file, reading.sheet)):
        return None
    name, shapes, named = found
    crs = epsg(named) if isinstance(named, int) else from_wkt(named or "")
    layer = Layer(shapes[sheet.frame.index - 1], sheet.frame, crs)
    return layer, tuple(note for note in sheet.notes if note != left_out([name]))


def _shapes(file: DataFile, wanted: str | None) -> _Found | None:
    frames = data_frames(file)
    frame = frames[chosen_among(frames, wanted)]
    if not (active := words_of(frame, "sf_column")):
        return None
    column = frame.value[words_of(frame, "names").index(active[0])]
    limits.check_regions(file.name, len(column.value))
    if others := {_kind(one) for one in column.value} - _KINDS:
        raise InputError(
            f"{file.name} holds shapes of the kind {min(others)}. Use areas or points."
        )
    return active[0], each_shape(file.name, column.value, _shape), _projection(column)


def _projection(column: Node) -> str | int | None:
    crs = pairs_of(column.attributes)["crs"]
    parts = {
        name: part.value[0] for name, part in zip(words_of(crs, "names"), crs.value, strict=True)
    }
    if "wkt" in parts:
        return str((parts["wkt"].value or b"").decode("utf-8", "replace"))
    # Before version 0.9, sf kept a code.
    return None if parts["epsg"] is np.ma.masked else int(parts["epsg"])


def _kind(node: Node) -> str:
    return words_of(node, "class")[1]


def _shape(node: Node) -> shapely.Geometry | None:
    match _kind(node):
        case "POINT":
            return None if np.isnan(node.value).all() else shapely.Point(node.value[:2])
        case "MULTIPOINT":
            return shapely.MultiPoint(_coordinates(node))
        case "POLYGON":
            return _polygon(node)
        case "MULTIPOLYGON":
            return shapely.MultiPolygon([_polygon(part) for part in node.value])
    # A collection, as clipping leaves: areas with stray lines.
    return shapely.GeometryCollection([_shape(x) for x in node.value if _kind(x) in _KINDS])


def _polygon(rings: Node) -> shapely.Polygon:
    found = [_coordinates(ring) for ring in rings.value]
    return shapely.Polygon(found[0], found[1:]) if found else shapely.Polygon()


def _coordinates(matrix: Node) -> np.ndarray:
    """R stores a matrix column by column."""
    rows = pairs_of(matrix.attributes)["dim"].value[0]
    return np.asarray(matrix.value, float).reshape(-1, rows)[:2].T
