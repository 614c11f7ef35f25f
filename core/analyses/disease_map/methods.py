"""The costly steps behind the map, each remembered so that no other change repeats it."""

from dataclasses import dataclass

import numpy as np
from geopandas import GeoDataFrame

from ...doubts import Choice, Doubt
from ...errors import Floats, InputError, Integers, QuestionError, positive
from ...files.source import Source
from ...memo import memoized
from ...prepare.loading import load_atlas
from ...spatial import local, neighbors
from ...spatial.circular import Circular
from ...spatial.draws import KeptDraws
from ...spatial.echelon import Echelon
from ...spatial.elliptic import Elliptic
from ...spatial.flexible import Flexible
from ...spatial.geometry import centres, chord, on_sphere
from ...spatial.plane import Plane, plane_of
from ...spatial.scan import ScanResult, drawing_from, scan
from ...spatial.search import Windows
from ...spatial.smoothing import empirical_bayes
from ...spatial.tree import EchelonTree, tree_with_gaps
from ...wording import level
from .direct import rates_of
from .options import WHOLE_MAP, LocalOptions, MapData, NeighborRule, ScanOptions
from .regions import load_regions, naming

NO_DATA = "no data"
GLOBAL_PERMUTATIONS = 999
RESAMPLED_MAPS = 200
_MAX_CIRCLES = 150_000_000
_MAX_ELLIPSES = 1_000_000
"""Centres times regions in a window, for each of the 47 shapes."""
_KEPT_PER_REGION, _MOST_KEPT = 8 * 1_100, 32 * 2**20
"""Bytes of random maps, enough for the usual 999."""
_USUAL_SHARES = 0.25, 0.1, 0.05, 0.02, 0.01, 0.005, 0.002, 0.001
Lists = list[list[int]]


def among(lists: Lists, kept: np.ndarray) -> Lists:
    """The links between the regions at the positions `kept`, renumbered."""
    if len(kept) == len(lists):
        return lists
    place = {old: new for new, old in enumerate(kept.tolist())}
    return [[place[j] for j in lists[i] if j in place] for i in place]


@memoized
def touching(borders: Source, rule: str) -> Lists:
    return neighbors.contiguity(load_atlas(borders).shapes, rule=rule)


@memoized
def centres_of(data: MapData) -> Floats:
    return centres(load_regions(data).shapes)


def band_width(data: MapData, rule: NeighborRule) -> float:
    return width_of(load_regions(data).shapes, rule)


def width_of(shapes: GeoDataFrame, rule: NeighborRule) -> float:
    return neighbors.distance_without_islands(shapes) if rule.distance is None else rule.distance


@memoized
def neighbors_of(data: MapData, rule: NeighborRule) -> Lists:
    regions = load_regions(data)
    if len(regions.names) < 2:
        raise InputError(f"Only one region, {regions.names[0]}, has data. Use a finer map.")
    return linked(data.borders, regions.shapes, regions.positions, rule)


def linked(borders: Source, shapes: GeoDataFrame, positions: Integers, rule: NeighborRule) -> Lists:
    """The neighbours of `shapes`, which lie at `positions` among the borders if there are any."""
    if rule.rule == "nearest":
        lists = neighbors.nearest_neighbors(shapes, rule.k)
    elif rule.rule == "distance":
        lists = neighbors.distance_band(shapes, width_of(shapes, rule))
    elif rule.rule == "file":
        if borders.is_empty or (given := load_atlas(borders).neighbors) is None:
            raise InputError(
                "There is no GAL or GWT file. Upload it with the map, or choose another rule."
            )
        lists = among(given, positions)
    elif borders.is_empty:
        lists = neighbors.contiguity(shapes, rule=rule.rule)
    else:
        lists = among(touching(borders, rule.rule), positions)
    return neighbors.link_islands(lists, centres(shapes)) if rule.link_islands else lists


@memoized
def _draws_of(data: MapData, seed: int) -> KeptDraws:
    regions = load_regions(data)
    return KeptDraws(regions.model, seed, min(_KEPT_PER_REGION * len(regions.names), _MOST_KEPT))


@memoized
def scan_of(data: MapData, rule: NeighborRule, options: ScanOptions, border: int = 0) -> ScanResult:
    regions = load_regions(data)
    if options.shape == "circular" and options.replicates and options.max_radius is None:
        _check_circles(len(regions.names), options)
    if options.shape == "elliptic" and options.max_radius is None:
        _check_ellipses(len(regions.names), options)
    draws = _draws_of(data, options.seed)
    with naming(regions.names), drawing_from(draws):
        return scan(
            draws.model,
            _windows(data, rule, options),
            max_fraction=options.max_fraction,
            max_regions=options.max_regions,
            direction=options.direction,
            replicates=options.replicates,
            seed=options.seed,
            gini=options.gini,
            min_cases=options.min_cases,
            border=border,
        )


def _check_circles(regions: int, options: ScanOptions) -> None:
    width = min(options.max_regions or regions, regions * options.max_fraction)
    if regions * width > _MAX_CIRCLES:
        raise InputError(
            f"Circles this large around {regions:,} regions would take many minutes. Set the "
            f"largest number of regions to {_MAX_CIRCLES // regions:,} or less."
        )


def feasible_share(regions: int, options: ScanOptions) -> float:
    """The chosen share of the population, or the largest usual one that ellipses can manage."""

    def fits(share: float) -> bool:
        return regions * min(options.max_regions or regions, regions * share) <= _MAX_ELLIPSES

    shares = options.max_fraction, *(x for x in _USUAL_SHARES if x < options.max_fraction)
    return next(filter(fits, shares), shares[-1])


def _check_ellipses(regions: int, options: ScanOptions) -> None:
    if (share := feasible_share(regions, options)) < options.max_fraction:
        noticed = f"Ellipses this large around {regions:,} regions would take many minutes."
        smaller = Choice(f"At most {level(share)} of the population", {"scan.max_fraction": share})
        raise QuestionError(Doubt("ellipses", noticed, "", (smaller,)))


def flat(data: MapData) -> Plane:
    return plane_of(load_regions(data).shapes)


def _windows(data: MapData, rule: NeighborRule, options: ScanOptions) -> Windows:
    if options.shape == "circular":
        radius = options.max_radius
        if radius is not None and on_sphere(load_regions(data).shapes):
            radius = chord(positive(radius, "The largest radius"))
        return Circular(centres_of(data), radius)
    if options.shape == "elliptic":
        return Elliptic(flat(data).points, options.penalty, max_radius=options.max_radius)
    if options.shape in ("echelon", "balanced"):
        return Echelon(neighbors_of(data, rule), balanced=options.shape == "balanced")
    alpha = options.alpha if options.shape == "restricted" else None
    return Flexible(centres_of(data), neighbors_of(data, rule), k=options.k, alpha=alpha)


@memoized
def tree_of(data: MapData, rule: NeighborRule, sign: int) -> EchelonTree:
    return tree_with_gaps(sign * load_regions(data).surface, neighbors_of(data, rule))


def as_ratio(measure: str) -> str:
    """The SMR behind a rate, smoothed in the same way."""
    return "smr" if measure in ("rate", "bym2") else measure.removesuffix("_rate")


@memoized
def measure_of(
    data: MapData, rule: NeighborRule, measure: str, per: int, standard: str = WHOLE_MAP
) -> Floats:
    """A rate is the SMR times the map's rate: the crude rate, or the indirectly adjusted one."""
    regions = load_regions(data)
    values = regions.surface.copy()
    if regions.cases is None or regions.expected is None:
        return values
    if measure == "direct":
        return rates_of(data, standard, per).values
    if measure.startswith("smoothed"):
        kept = np.flatnonzero(regions.expected)
        pools = among(neighbors_of(data, rule), kept) if "local" in measure else None
        values[kept] = empirical_bayes(regions.cases[kept], regions.expected[kept], pools)
    if measure.endswith("rate") and regions.population is not None:
        values *= per * regions.expected.sum() / regions.population.sum()
    return values


@dataclass(frozen=True)
class Local:
    """Regions with no value are NaN throughout."""

    overall: local.Moran
    standardized: Floats
    lag: Floats
    statistic: Floats
    p_value: Floats
    p_adjusted: Floats
    label: list[str]


@memoized
def local_of(
    data: MapData,
    rule: NeighborRule,
    measure: str,
    options: LocalOptions,
    seed: int,
    standard: str = WHOLE_MAP,
) -> Local:
    values = measure_of(data, rule, as_ratio(measure), 1, standard)
    kept = np.flatnonzero(~np.isnan(values))
    lists = among(neighbors_of(data, rule), kept)
    overall = local.moran(values[kept], lists, seed=seed, permutations=GLOBAL_PERMUTATIONS)
    found = (local.local_moran if options.statistic == "moran" else local.getis_ord)(
        values[kept],
        lists,
        seed=seed,
        permutations=options.permutations,
        alpha=options.alpha,
        fdr=options.fdr,
    )
    statistic = found.statistic if isinstance(found, local.LocalMoran) else found.z
    columns = np.full((5, len(values)), np.nan)
    columns[:, kept] = overall.standardized, overall.lag, statistic, found.p_value, found.p_adjusted
    labels = np.full(len(values), NO_DATA, object)
    labels[kept] = found.label
    return Local(overall, columns[0], columns[1], columns[2], columns[3], columns[4], list(labels))
