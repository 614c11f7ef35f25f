"""A map's shapes made ready to draw. No statistic uses these simplified copies."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass

import geopandas
import numpy as np
import scipy  # which loads `spatial` on first use: the first map needs none
import shapely

from core.files.source import Source
from core.memo import memoized
from core.prepare.loading import load_atlas
from core.spatial.geometry import astride_date_line

from .insets import Inset, arranged

_DETAIL = 1 / 4_000
"""The finest detail that is drawn, as a share of the map's extent."""


@dataclass(frozen=True)
class Canvas:
    source: Source
    """Empty for places that came from no map."""
    shapes: np.ndarray
    """Areas in degrees. A plane is shrunk onto the equator, where degrees are square."""
    on_earth: bool
    detail: float
    shown: tuple[int, ...] = ()
    """The shapes whose far parts are in insets."""
    insets: tuple[Inset, ...] = ()
    unfold: Callable[[np.ndarray], np.ndarray] = np.asarray
    """From longitude and latitude, or from the map's own plane, to the canvas."""
    dot_radius: float = 0
    """Where points are drawn as dots."""

    @property
    def nbytes(self) -> int:
        uploaded = sum(len(file.content) for file in self.source.files)
        return uploaded + 24 * int(shapely.get_num_coordinates(self.shapes).sum())

    def outline(self, positions: Iterable[int]) -> shapely.Geometry:
        # Widened a little, to close the slivers that simplifying leaves between neighbours.
        widened = shapely.buffer(self.shapes[list(positions)], 1.5 * self.detail, quad_segs=1)
        return shapely.union_all(widened).simplify(self.detail / 2)

    def bounds(self, positions: Iterable[int]) -> list[float]:
        return shapely.total_bounds(self.shapes[list(positions)]).tolist()

    def border_of(self, area: shapely.Geometry, crs: object) -> shapely.Geometry:
        """The border of an area given in `crs`. It goes with its middle, into an inset too."""
        if self.on_earth:
            area = geopandas.GeoSeries([area], crs=crs).to_crs(4326).iloc[0]
        area = shapely.transform(area, self.unfold)
        for inset in self.insets:
            if inset.origin.intersects(area.centroid):
                return shapely.intersection(inset.moved(area.boundary), inset.frame)
        frames = shapely.union_all([inset.frame for inset in self.insets])
        return area.boundary.difference(frames) if self.insets else area.boundary


@memoized
def canvas_of(borders: Source, shown: tuple[int, ...] = ()) -> Canvas:
    """The far parts of the shapes in `shown` go into insets."""
    return _canvas(borders, load_atlas(borders).shapes, shown)


def canvas_of_places(places: geopandas.GeoDataFrame) -> Canvas:
    return _canvas(Source(), places, ())


def _canvas(borders: Source, regions: geopandas.GeoDataFrame, shown: tuple[int, ...]) -> Canvas:
    on_earth = regions.crs is not None
    shapes = (regions.to_crs(4326) if on_earth else regions).geometry.to_numpy()
    unfold = _unfolding(shapely.get_coordinates(shapes), on_earth)
    shapes = shapely.transform(shapes, unfold)
    radius = 0.0
    if (shapely.get_dimensions(shapes) == 0).all():
        shapes, radius = _marks(shapely.get_coordinates(shapely.centroid(shapes)), _extent(shapes))
    shapes, insets = arranged(shapes, np.array(shown, int))
    finest = _extent(shapes) * _DETAIL
    detail = min(finest, float(np.sqrt(np.median(shapely.area(shapes)))) / 20) or finest
    return Canvas(
        borders, shapely.simplify(shapes, detail), on_earth, detail, shown, insets, unfold, radius
    )


def _extent(shapes: np.ndarray) -> float:
    return float(np.ptp(shapely.get_coordinates(shapes), axis=0).max()) or 0.01


def _unfolding(points: np.ndarray, on_earth: bool) -> Callable[[np.ndarray], np.ndarray]:
    if not on_earth:
        corner, span = points.min(axis=0), np.ptp(points, axis=0).max() or 1
        return lambda xy: (xy - corner) / span
    if astride_date_line(points[:, 0]):
        # Continue westwards, where the map would otherwise split.
        return lambda xy: np.c_[xy[:, 0] % 360 - 360, xy[:, 1]]
    return np.asarray


def _marks(points: np.ndarray, extent: float) -> tuple[np.ndarray, float]:
    """Cells for a regular grid, and dots for other points, with the dots' radius."""
    steps = [np.diff(np.unique(axis.round(9))) for axis in points.T]
    if all(len(step) > 1 and np.allclose(step, step[0], rtol=1e-3) for step in steps):
        half = np.array([step[0] / 2 for step in steps])
        return shapely.box(*(points - half).T, *(points + half).T), 0
    places = np.unique(points, axis=0)
    spacing = np.median(scipy.spatial.KDTree(places).query(places, 2)[0][:, 1])
    radius = float(np.clip(0.45 * spacing, extent / 250, extent / 50))
    squeeze = np.cos(np.radians(points[:, 1:]))
    angles = np.linspace(0, 2 * np.pi, 13)
    x, y = (
        points[:, :1] + radius * np.cos(angles),
        points[:, 1:] + radius * squeeze * np.sin(angles),
    )
    return shapely.polygons(np.stack([x, y], axis=-1)[:, :-1]), radius


def lines(shape: shapely.Geometry | None) -> list[np.ndarray]:
    return [shapely.get_coordinates(part) for part in shapely.get_parts(shape) if part.length]


def rings(shape: shapely.Geometry) -> list[np.ndarray]:
    parts = shapely.get_parts(shapely.orient_polygons(shape))
    return [shapely.get_coordinates(ring) for ring in shapely.get_rings(parts)]
