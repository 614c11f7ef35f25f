"""The one way in for maps."""

from collections.abc import Collection, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import shapely
from geopandas import GeoDataFrame

from ..errors import InputError, Integers
from ..memo import memoized
from ..wording import counted, listing
from . import formats
from .cells import from_frame
from .packed import MAP_START, parsed, table_fields, written
from .shapes import (
    flexscan,
    geojson,
    geopackage,
    grouping,
    kml,
    leftovers,
    links,
    mesh,
    points,
    satscan,
    shapefile,
    simple_features,
    wkt,
)
from .shapes.layer import Layer, choose
from .shapes.packed import PackedMap, shape_fields
from .shapes.projection import projection_of
from .shapes.repair import repaired
from .sheet import Sheet
from .source import DataFile, FilePath, Reading, Source
from .tables import read_sheet, reading_options

_READERS = {".gpkg": geopackage.read, ".kml": kml.read}
_FORMATS = {".gpkg": "a GeoPackage", ".kml": "KML", ".shp": "a shapefile"}
_FORMATS |= {
    ".geo": "SaTScan's coordinates",
    ".coo": "FleXScan's coordinates",
    ".topojson": "TopoJSON",
}
_FORMATS |= dict.fromkeys((".json", ".geojson"), "GeoJSON or TopoJSON")
_UNREAD = {".gml": "GML", ".tab": "MapInfo", ".mif": "MapInfo", ".gpx": "GPX", ".dxf": "DXF"}
_UNREAD |= {".fgb": "FlatGeobuf", ".gdbtable": "a file geodatabase", ".svg": "a drawing"}
_UNREAD |= dict.fromkeys((".tif", ".tiff", ".png", ".jpg", ".jpeg", ".pdf"), "a picture")


@dataclass(frozen=True)
class Records:
    """The rows of a map on which a region has several."""

    sheet: Sheet
    region: Integers
    piece: Integers
    """Rows with the same shape have the same number."""


@dataclass(frozen=True)
class Atlas:
    shapes: GeoDataFrame
    sheet: Sheet
    """One row per shape, in the same order."""
    neighbors: list[list[int]] | None = None
    """From a GAL or GWT file."""
    neighbors_file: str = ""
    warnings: tuple[str, ...] = ()
    obstacle: str = ""
    """Why the files' own columns give no analysis, if their format tells."""
    groups: grouping.Grouping | None = None
    """Which rows are one region. `core.prepare` merges them, and keeps them as `records`."""
    records: Records | None = None

    @property
    def rows(self) -> Sheet:
        return self.records.sheet if self.records else self.sheet


def read_map(path: FilePath, **reading: Any) -> GeoDataFrame:
    """Read GeoJSON, TopoJSON, GeoPackage, KML, a shapefile, or SaTScan's or FleXScan's files.

    A table will do if it has coordinates, WKT, Japanese mesh codes or the shapes of R's sf.
    Files of the same name beside `path`, such as a shapefile's parts, are read with it. Keywords
    are as for `read_table`, with `crs` (an EPSG code, or "plane"), `x_column` and `y_column`.

    >>> counties = core.read_map("sample_data/north_carolina_sids.geojson")
    >>> len(counties), counties["county"][0]
    (100, 'Ashe')
    """
    files = [DataFile.open(path)]
    if files[0].suffix in (".shp", ".geo", ".coo"):
        beside = (one for one in Path(path).parent.iterdir() if one.stem == Path(path).stem)
        parts = set(formats.PART_SUFFIXES) - set(links.SUFFIXES)
        files += [DataFile.open(x) for x in beside if x.suffix.lower() in parts]
    atlas = read_atlas(tuple(files), reading_options(reading))
    regions = GeoDataFrame(atlas.sheet.frame.reset_index(drop=True), geometry=atlas.shapes.geometry)
    if files[0].suffix == ".geo" and regions[satscan.LOCATION].duplicated().any():
        regions = _by_location(regions)
    regions.attrs["notes"] = [*atlas.sheet.notes, *atlas.warnings]
    return regions


def _by_location(strata: GeoDataFrame) -> GeoDataFrame:
    amounts = [name for name in satscan.AMOUNTS.values() if name in strata]
    sums = strata.groupby(satscan.LOCATION, sort=False)[amounts].sum(min_count=1).reset_index()
    shapes = strata.drop_duplicates(satscan.LOCATION).geometry.reset_index(drop=True)
    return GeoDataFrame(sums, geometry=shapes)


@memoized
def load_map(source: Source) -> Atlas:
    files = source.contents()
    with source.in_room():
        return read_atlas(files, source.reading)


def read_atlas(packed: tuple[DataFile, ...], reading: Reading) -> Atlas:
    files = formats.unpacked(packed)
    if files[0].content.startswith(MAP_START):
        return _read_packed(files[0], reading)
    main, layer, sheet = _layer(files, reading)
    notes = [*layer.notes, *sheet.notes]
    shapes = shapely.force_2d(layer.shapes)
    present = ~(shapely.is_missing(shapes) | shapely.is_empty(shapes))
    if not present.any():
        raise InputError(f"{packed[0].name} holds no shapes. Choose a map of areas or points.")
    if not present.all():
        rows = listing(sheet.frame.index[~present])
        notes.append(f"Left out {counted((~present).sum(), 'row')} with no shape (row {rows}).")
    sheet = replace(sheet, frame=sheet.frame[present])
    shapes = repaired(shapes[present], notes)
    crs = projection_of(layer, shapes, reading, notes)
    regions = GeoDataFrame(geometry=shapes, crs=crs)
    warnings, neighbors, listed = list(layer.warnings), None, _neighbors_file(files, main)
    if listed:
        try:
            neighbors, note = links.read(listed, sheet, regions)
            notes.append(note)
        except InputError as error:
            # Saved analyses may hold a GWT file that does not fit, and must still open.
            if listed.suffix in (".gal", ".mtr"):
                raise
            warnings.append(f"{listed.name} was not used. {error}")
    used = (*layer.used, listed.name if listed else "")
    for line, is_data in leftovers.unused(files, main, used):
        (warnings if is_data else notes).append(line)
    detected = {**sheet.detected, "Projection": crs.name if crs else "none (a plane)"}
    sheet = replace(
        sheet, notes=tuple(notes), detected=detected, sheets=layer.names or sheet.sheets
    )
    groups: grouping.Grouping | None
    if key := layer.region_column:
        groups = grouping.Grouping(grouping.by_columns(sheet.frame, [key]), key, is_sparse=True)
    else:
        groups = grouping.detected(sheet.frame, shapes)
    origin = used[-1] if neighbors else ""
    return Atlas(regions, sheet, neighbors, origin, tuple(warnings), layer.obstacle, groups)


def pack_map(atlas: Atlas, names: Collection[str]) -> bytes:
    """The shapes and the columns `names` of a map that no step has touched."""
    fields = {"epidesk": "map", **table_fields(atlas.sheet, names), **shape_fields(atlas.shapes)}
    fields |= {"neighbors": atlas.neighbors, "neighbors_file": atlas.neighbors_file}
    if groups := atlas.groups:
        is_left_out = groups.shared in atlas.sheet.frame and groups.shared not in names
        fields["groups"] = {
            "region": groups.region.tolist(),
            "shared": "name or code" if is_left_out else groups.shared,
            "repeated": groups.repeated,
            "is_sparse": groups.is_sparse,
        }
    return written(fields | {"warnings": atlas.warnings})


def _read_packed(file: DataFile, reading: Reading) -> Atlas:
    held = parsed(PackedMap, file)
    sheet = held.sheet(file.name)
    layer, notes = held.layer(file.name, sheet.frame), list(sheet.notes)
    crs = projection_of(layer, layer.shapes, reading, notes)
    return Atlas(
        GeoDataFrame(geometry=layer.shapes, crs=crs),
        replace(sheet, notes=tuple(notes)),
        held.neighbors,
        held.neighbors_file,
        held.warnings,
        groups=held.groups.grouping(sheet.frame.index) if held.groups else None,
    )


def _neighbors_file(files: list[DataFile], main: DataFile) -> DataFile | None:
    found = (file for file in files if file.suffix in links.SUFFIXES)
    found = (file for file in found if file.suffix != ".mtr" or main.suffix == ".coo")
    return min(found, key=lambda file: file.stem != main.stem, default=None)


@contextmanager
def _plain_refusal(file: DataFile) -> Iterator[None]:
    try:
        yield
    except InputError:
        raise
    except RecursionError:
        raise InputError(
            f"{file.name} cannot be read as a map: its parts lie too deep inside one another. "
            "Export it again."
        ) from None
    except Exception:
        kind = _FORMATS.get(file.suffix, "a table of points")
        raise InputError(
            f"{file.name} cannot be read as a map: it is damaged, or lacks a part that {kind} "
            "needs. Export it again."
        ) from None


def _layer(files: list[DataFile], reading: Reading) -> tuple[DataFile, Layer, Sheet]:
    # Beside a map, a .json file is more likely its description.
    ranked = sorted(files, key=lambda file: file.suffix == ".json")
    mains = {file.name: file for file in ranked if file.suffix in formats.SHAPE_SUFFIXES}
    if not mains:
        table = _table_of_points(files)
        with _plain_refusal(table):
            return table, *_located(table, read_sheet(table, reading), reading)
    name, notes = choose(list(mains), reading.sheet)
    with _plain_refusal(mains[name]):
        return mains[name], *_shapes(mains[name], files, reading, tuple(mains), notes)


def _located(table: DataFile, sheet: Sheet, reading: Reading) -> tuple[Layer, Sheet]:
    """An sf's shapes come first, then coordinates; WKT or mesh codes are for a table with none."""
    if not reading.x_column and (found := simple_features.read(table, sheet, reading)):
        return found[0], replace(sheet, notes=found[1])
    if all(points.columns(sheet, reading)):
        return points.read(sheet, reading), sheet
    if layer := wkt.read(sheet) or mesh.read(sheet):
        return layer, replace(sheet, frame=layer.attributes)
    if table.suffix == ".dbf":
        raise _no_map([table])
    return points.read(sheet, reading), sheet


def _no_map(files: list[DataFile]) -> InputError:
    return InputError(
        f"There is no map among {listing(file.name for file in files)}. A shapefile needs its "
        ".shp, SaTScan's files their .geo, FleXScan's their .coo, and a file of neighbours its map."
    )


def _table_of_points(files: list[DataFile]) -> DataFile:
    for file in files:
        # A table parted by tabs may end in .tab too.
        if file.suffix in _UNREAD and (file.suffix != ".tab" or file.content[:6] == b"!table"):
            raise InputError(
                f"{file.name} is {_UNREAD[file.suffix]}, which is not read as a map. Export its "
                "shapes as GeoJSON, a GeoPackage or a shapefile."
            )
    tables = [file for file in files if file.suffix not in links.SUFFIXES]
    if len(tables) != 1 or tables[0].suffix in {*formats.PART_SUFFIXES} - {".dbf"}:
        raise _no_map(files)
    return tables[0]


def _shapes(
    main: DataFile,
    files: list[DataFile],
    reading: Reading,
    mains: tuple[str, ...],
    notes: tuple[str, ...],
) -> tuple[Layer, Sheet]:
    if main.suffix == ".shp":
        layer = shapefile.read(main, files, reading)
    elif main.suffix == ".geo":
        layer = satscan.read(main, files, reading)
    elif main.suffix == ".coo":
        layer = flexscan.read(main, files, reading)
    else:
        layer = _READERS.get(main.suffix, geojson.read)(main, reading)
    if reading.sheet not in (None, *mains, *layer.names):
        absent = f"There is no layer {reading.sheet}, so the first was read."
        layer = replace(layer, notes=(absent, *layer.notes))
    if len(mains) > 1:
        layer = replace(layer, names=mains, notes=(*notes, *layer.notes))
    if not len(layer.shapes):
        raise InputError(f"{main.name} holds no regions. Choose another file.")
    attributes = layer.attributes.drop(columns="geometry", errors="ignore")
    if attributes.shape[1] == 0:
        attributes = attributes.assign(region=range(1, len(attributes) + 1))
    # Each row has a shape, so none is a total of the others.
    return layer, from_frame(attributes, reading.model_copy(update={"keep_totals": True}))
