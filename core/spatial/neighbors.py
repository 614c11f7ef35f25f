"""Which regions are neighbours."""

from dataclasses import dataclass

import numpy as np
import scipy  # which loads `spatial` on first use: the first map needs none
import shapely
from geopandas import GeoDataFrame
from scipy.sparse.csgraph import connected_components

from ..errors import Floats, InputError, count, one_of, positive
from .geometry import arc, are_points, astride_date_line, centres, chord, on_sphere, shapes_of
from .graph import Neighbors, adjacency, as_lists

_GAP = 1e-3
"""Borders this close, as a share of the smaller region's width, are taken to touch."""
_MAX_LINKS = 5_000_000


def contiguity(regions: GeoDataFrame, *, rule: str = "queen") -> list[list[int]]:
    """Regions that share a point (queen) or a stretch of border (rook).

    Hairline gaps from digitizing are bridged. Points are neighbours when their Voronoi cells are.

    >>> counties = core.read_map("sample_data/north_carolina_sids.geojson")
    >>> core.contiguity(counties)[0]
    [1, 17, 18]
    """
    one_of(rule, ("queen", "rook"), "The contiguity rule")
    points = are_points(regions)
    shapes = _voronoi_cells(regions) if points else _repaired(shapes_of(regions))
    gaps = _GAP * np.sqrt(shapely.area(shapes))
    tree = shapely.STRtree(shapes)
    margins = np.outer(gaps, [-1, -1, 1, 1])
    left, right = tree.query(shapely.box(*(shapely.bounds(shapes) + margins).T))
    left, right = left[left < right], right[left < right]
    gap = np.minimum(gaps[left], gaps[right])
    shapely.prepare(shapes)
    linked = shapely.intersects(shapes[left], shapes[right])
    rest = ~linked
    linked[rest] = shapely.dwithin(shapes[left[rest]], shapes[right[rest]], gap[rest])
    left, right, gap = left[linked], right[linked], gap[linked]
    if rule == "rook":
        edges = shapely.boundary(shapes)
        # Rounding stretches a corner into a minute border, above all between Voronoi cells.
        shortest = gap if points else gap / 1000
        linked = shapely.length(shapely.intersection(edges[left], edges[right])) > shortest
        # Both ways, since a region may lie wholly on top of another.
        for one, other in ((left, right), (right, left)):
            rest = ~linked
            near = shapely.buffer(shapes[other[rest]], gap[rest], quad_segs=2)
            # Within the gap of a mere corner lies only a few gaps' length of border.
            length = shapely.length(shapely.intersection(edges[one[rest]], near))
            linked[rest] = length > 20 * gap[rest]
        left, right = left[linked], right[linked]
    return as_lists(len(shapes), np.r_[left, right], np.r_[right, left])


def _repaired(shapes: np.ndarray) -> np.ndarray:
    """Repair leaves a spike as a line beside its polygon, and such a mixture has no boundary."""
    valid = shapely.make_valid(shapes)
    mixed = shapely.get_type_id(valid) == shapely.GeometryType.GEOMETRYCOLLECTION
    mixed &= shapely.area(valid) > 0
    valid[mixed] = shapely.buffer(valid[mixed], 0)
    return valid


def _voronoi_cells(regions: GeoDataFrame) -> np.ndarray:
    points = shapely.get_coordinates(shapely.centroid(shapes_of(regions)))
    if regions.crs is not None and regions.crs.is_geographic:
        if astride_date_line(points[:, 0]):
            points[:, 0] %= 360
        points[:, 0] *= np.cos(np.radians(points[:, 1].mean()))
    sites, site_of, sharing = np.unique(points, axis=0, return_inverse=True, return_counts=True)
    _check_links(int((sharing**2).sum()), "Sum the rows that share a place.")
    if len(sites) == 1:
        return np.repeat(shapely.buffer(shapely.points(sites), 1), len(points))
    cloud = shapely.multipoints(sites)
    cells = shapely.get_parts(shapely.voronoi_polygons(cloud, ordered=True))
    spacing = np.median(scipy.spatial.KDTree(sites).query(sites, 2)[0][:, 1])
    return shapely.intersection(cells, cloud.convex_hull.buffer(spacing / 2))[site_of]


def _check_links(links: int, remedy: str) -> None:
    if links > _MAX_LINKS:
        raise InputError(f"That gives {links:,} links, above the limit of {_MAX_LINKS:,}. {remedy}")


def _several_centres(regions: GeoDataFrame) -> Floats:
    if len(regions) < 2:
        raise InputError("Neighbours need two regions, and this map has only one. Use a finer map.")
    return centres(regions)


def nearest_neighbors(regions: GeoDataFrame, k: int) -> list[list[int]]:
    """Each region's `k` nearest, by centroid. The relation need not be mutual."""
    points = _several_centres(regions)
    if not 1 <= count(k, "The number of neighbours") < len(points):
        raise InputError(f"The number of neighbours must be from 1 to {len(points) - 1}, not {k}.")
    _check_links(k * len(points), f"Use {_MAX_LINKS // len(points)} neighbours or fewer.")
    found = scipy.spatial.KDTree(points).query(points, int(k) + 1)[1].tolist()
    return [sorted([j for j in row if j != i][: int(k)]) for i, row in enumerate(found)]


def distance_band(regions: GeoDataFrame, distance: float) -> list[list[int]]:
    """Regions whose centroids lie within `distance` kilometres (map units with no projection)."""
    tree, radius = (
        scipy.spatial.KDTree(centres(regions)),
        positive(distance, "The distance") * (1 + 1e-9),
    )
    radius = chord(radius) if on_sphere(regions) else radius
    _check_links(int(tree.count_neighbors(tree, radius)), "Use a shorter distance.")
    left, right = tree.query_pairs(radius, output_type="ndarray").T
    return as_lists(tree.n, np.r_[left, right], np.r_[right, left])


def distance_without_islands(regions: GeoDataFrame) -> float:
    points = _several_centres(regions)
    longest = float(scipy.spatial.KDTree(points).query(points, 2)[0][:, 1].max())
    return arc(longest) if on_sphere(regions) else longest


def link_islands(neighbors: Neighbors, points: Floats) -> list[list[int]]:
    """Join each region that has no neighbour to the region nearest to it."""
    linked, tree = [set(one) for one in neighbors], scipy.spatial.KDTree(points)
    for island in report(neighbors).islands if len(points) > 1 else ():
        nearest = next(int(j) for j in tree.query(points[island], 2)[1] if j != island)
        linked[island].add(nearest)
        linked[nearest].add(island)
    return [sorted(one) for one in linked]


@dataclass(frozen=True)
class NeighborReport:
    islands: tuple[int, ...]
    component_sizes: tuple[int, ...]
    links: int
    mean: float
    most: int


def report(neighbors: Neighbors) -> NeighborReport:
    matrix = adjacency(neighbors)
    degrees = np.diff(matrix.indptr)
    sizes = np.bincount(connected_components(matrix, directed=False)[1])
    return NeighborReport(
        islands=tuple(np.flatnonzero(degrees == 0).tolist()),
        component_sizes=tuple(sorted(sizes.tolist(), reverse=True)),
        links=(matrix + matrix.T).nnz // 2,
        mean=float(degrees.mean()),
        most=int(degrees.max()),
    )
