"""A disease map's result and method, in words."""

import math
from collections import Counter
from statistics import NormalDist

import numpy as np
from geopandas import GeoDataFrame

from ...files.source import Source
from ...prepare.loading import load_atlas
from ...significance import SIGNIFICANCE
from ...spatial.balance import PILOTS
from ...spatial.clusters import Cluster, is_significant
from ...spatial.neighbors import report
from ...wording import counted, level, listing, number, p_value
from .. import references
from . import methods
from .details import MapDetails
from .labels import MapLabels
from .options import STATISTICS, DiseaseMap, MapData, NeighborRule, ScanOptions
from .regions import load_regions

_WINDOWS = {
    "echelon": "echelon windows, rebuilt in every replicate",
    "balanced": "balanced echelon windows, rebuilt in every replicate",
    "circular": "circular windows around the regions' centroids",
    "elliptic": "elliptic windows around the regions' centroids",
    "flexible": "flexible windows",
    "restricted": "restricted flexible windows",
}
_DIRECTIONS = {"high": "high values", "low": "low values", "both": "high or low values"}
_SURVIVAL = {"high": "short survival", "low": "long survival", "both": "short or long survival"}
_MODEL_PAPERS = {"normal": references.KULLDORFF_NORMAL, "exponential": references.HUANG}
_LOCAL_KINDS = {
    "HH": "high among high",
    "LL": "low among low",
    "HL": "high among low",
    "LH": "low among high",
    "hot": "hot",
    "cold": "cold",
}
_LARGE_ECHELON_LIMIT = 300
NEARLY_FULL = 0.95
_NEAR_RADIUS = 0.85
# As in SaTScan, the limit holds an ellipse's width: its length can be five times that.
_RADIUS_NAMES = {"circular": "a radius", "elliptic": "a shorter half-axis"}


def summary(asked: DiseaseMap, details: MapDetails) -> str:
    if details.compared is not None:
        sets = list(details.compared.values())
        scans = {3: "three", 4: "four", 5: "five"}[len(details.rivals)]
        agreed = counted(len(frozenset.intersection(*sets[:-1])), "region is", "regions are")
        return (
            f"{agreed} flagged by all {scans} scans, and {len(frozenset.union(*sets)):,} by at "
            "least one method."
        )
    if details.local is not None:
        return _local_summary(asked, details.local)
    if asked.view.focus == "neighbors":
        links = details.links
        return (
            f"Regions have {number(links.mean)} neighbours on average, and at most {links.most}. "
            f"The map has {counted(len(links.component_sizes), 'connected part')} and "
            f"{counted(len(links.islands), 'island')}."
        )
    found = _scan_summary(asked, details) + _smoothed_summary(details)
    if asked.view.focus == "regions" and details.regions.cases is not None:
        return f"{_funnel_summary(details)} {found}"
    return found


def _local_summary(asked: DiseaseMap, local: methods.Local) -> str:
    overall, tally = local.overall, Counter(local.label)
    stands_out = (local.p_value if asked.local.fdr else local.p_adjusted) <= asked.local.alpha
    if asked.local.statistic == "getis_ord":
        stands_out &= abs(local.statistic) > _z_limit(asked.local.alpha)
    other = f"{stands_out.sum():,} {'before' if asked.local.fdr else 'after'}"
    flagged = listing(f"{tally[x]:,} {words}" for x, words in _LOCAL_KINDS.items() if tally[x])
    pattern = "No overall pattern goes beyond chance"
    if overall.p_value <= SIGNIFICANCE:
        is_alike = overall.statistic > overall.expected
        pattern = f"Neighbours tend to {'be alike' if is_alike else 'differ'}"
    return (
        f"{pattern}: Moran's I is {number(overall.statistic)}, where "
        f"{number(overall.expected)} was expected ({p_value(overall.p_value)}). Regions that stand "
        f"out: {flagged or 'none'} ({other} controlling false discoveries)."
    )


def _funnel_summary(details: MapDetails) -> str:
    sides = details.funnel_sides
    return (
        f"{counted(int((sides > 0).sum()), 'region lies', 'regions lie')} above the funnel's "
        f"99.8% limits, and {(sides < 0).sum() or 'none'} below."
    )


def _smoothed_summary(details: MapDetails) -> str:
    if details.bym2 is None:
        return ""
    raised = counted(int((details.bym2.exceedance > 0.95).sum()), "region")
    return f" Smoothed, the risk is above 1 in {raised} with a probability over 95%."


def _z_limit(alpha: float) -> float:
    return NormalDist().inv_cdf(1 - alpha / 2)


def _scan_summary(asked: DiseaseMap, details: MapDetails) -> str:
    clusters = details.scan.clusters
    if not clusters:
        return "No window within the size limits stands out from the rest of the map."
    best, significant = clusters[0], sum(map(is_significant, clusters))
    where, found = _where(details, best), _contrast(asked.data.model, best)
    if len(best.regions) > 1:
        found = f"{len(best.regions):,} regions and {found}"
    if best.p_value is None:
        return f"The most likely cluster, {where} and untested, has {found}."
    opening = "No cluster goes beyond chance. The most likely one"
    if significant:
        opening = (
            f"{counted(significant, 'cluster goes', 'clusters go')} beyond chance. The strongest"
        )
    return f"{opening}, {where}, has {found} ({p_value(best.p_value)})."


def _where(details: MapDetails, cluster: Cluster) -> str:
    """By the region that adds most to the cluster's excess, or to its deficit."""
    model, members = details.regions.model, list(cluster.regions)
    excess = model.amount[members] - model.base[members] * model.amount.sum() / model.base.sum()
    heart = members[excess.argmax() if cluster.direction == "high" else excess.argmin()]
    name = details.regions.names[heart]
    return f"around {name}" if members[1:] else f"in {name} alone"


def _contrast(model: str, cluster: Cluster) -> str:
    if model == "normal":
        return f"a mean of {number(cluster.observed)} against {number(cluster.expected)} elsewhere"
    noun, measure = ("event", "hazard") if model == "exponential" else ("case", "risk")
    counts = f"{counted(cluster.observed, noun)} where {number(cluster.expected)} were expected"
    if math.isinf(cluster.relative_risk):
        return f"{counts}, with none elsewhere"
    return f"{counts}: {number(cluster.relative_risk)} times the {measure} elsewhere"


def notes(asked: DiseaseMap, details: MapDetails) -> list[str]:
    found, regions = [], details.regions
    unlinked = asked.neighbors.model_copy(update={"link_islands": False})
    islands = report(methods.neighbors_of(asked.data, unlinked)).islands
    if islands:
        fate = ", each linked to the region nearest to it" if asked.neighbors.link_islands else ""
        names = listing(regions.names[i] for i in islands)
        found.append(f"{counted(len(islands), 'region')} with no neighbour{fate}: {names}.")
    if asked.neighbors.rule != "file" and (name := load_atlas(asked.data.borders).neighbors_file):
        found.append(f"{name} was not used, since another rule of neighbours is chosen.")
    if asked.view.measure == "bym2" and details.local is not None and regions.cases is not None:
        found.append("BYM2 makes neighbours alike, so the local statistics are those of the SMR.")
    scans = {one.shape for one in details.rivals}
    if scans and asked.view.all_scans and "elliptic" not in scans:
        found.append("The elliptic scan is left out: the map spans too much of the globe.")
    if asked.view.layer == "border" and details.scan.border is None:
        found.append("One value a region cannot be resampled, so the map shows the values.")
    if asked.view.measure.endswith("rate") and details.is_ratio:
        found.append("A rate needs a population, so the map shows observed over expected.")
    if details.direct is not None:
        found += details.direct.notes
    return found


def _is_smoothed(asked: DiseaseMap) -> bool:
    """Continuous values are never smoothed, whichever measure was chosen before."""
    return asked.view.measure.startswith("smoothed") and asked.data.model != "normal"


def warnings(asked: DiseaseMap, details: MapDetails) -> list[str]:
    found, options = _at_the_limit(asked, details), asked.scan
    if details.direct is not None:
        found += details.direct.warnings
    if fit := details.bym2:
        found += filter(None, [fit.note, *(one.note for one in fit.effects.values())])
    limit = min(options.max_regions or len(details.neighbors), len(details.neighbors))
    if options.shape == "echelon" and limit > _LARGE_ECHELON_LIMIT and options.max_fraction > 0.1:
        found.append("Large echelon windows gather noise and lose power. Try at most 30 regions.")
    if options.replicates < 19:
        found.append("With under 19 replicates, no cluster can be significant at the 5% level.")
    smallest_p = 2 / (asked.local.permutations + 1)
    if details.local is not None and smallest_p > asked.local.alpha:
        found.append(
            f"With {counted(asked.local.permutations, 'permutation')}, no region can be "
            f"significant at the {level(asked.local.alpha)} level."
        )
    if details.local is not None and _is_smoothed(asked) and "local" in asked.view.measure:
        found.append(
            "Smoothing to the neighbours makes neighbours alike, so these p-values are too small. "
            "Test the SMR, or the SMR smoothed to the map's mean."
        )
    return found


def _at_the_limit(asked: DiseaseMap, details: MapDetails) -> list[str]:
    """A significant cluster that could not have grown may be part of a larger one."""
    if details.local is not None or asked.view.focus == "neighbors":
        return []
    ranks: dict[str, list[int]] = {}
    for rank, one in enumerate(details.scan.clusters, 1):
        if is_significant(one) and (limit := _limit_reached(asked, details, one)):
            ranks.setdefault(limit, []).append(rank)
    return [
        f"{'Clusters' if some[1:] else 'Cluster'} {listing(some)} {'sit' if some[1:] else 'sits'} "
        f"at the size limit of {limit}, so the area that stands out may be larger. Try another "
        "limit under Scan options."
        for limit, some in ranks.items()
    ]


def _limit_reached(asked: DiseaseMap, details: MapDetails, cluster: Cluster) -> str:
    options, count, sizes = asked.scan, len(cluster.regions), details.regions.model.size
    if count == options.max_regions:
        return counted(count, "region")
    if count == options.k and options.shape in ("flexible", "restricted"):
        return f"the {count} nearest regions"
    if options.max_radius is not None and options.shape in _RADIUS_NAMES:
        points = methods.centres_of(asked.data)[list(cluster.regions)]
        reach = np.linalg.norm(points - points.mean(axis=0), axis=1).max()
        if (
            cluster.ellipse.short if cluster.ellipse else reach
        ) >= _NEAR_RADIUS * options.max_radius:
            radius = f"{number(options.max_radius)} {_distance_unit(asked.data)}"
            return f"{_RADIUS_NAMES[options.shape]} of {radius}"
    room = options.max_fraction * sizes.sum()
    around = {j for i in cluster.regions for j in details.neighbors[i]} - set(cluster.regions)
    smallest = min((sizes[j] for j in around), default=0)
    if cluster.size >= NEARLY_FULL * room or cluster.size + smallest > room >= 2 * smallest:
        return f"{level(options.max_fraction)} of {size_basis(asked.data)}"
    return ""


def size_basis(data: MapData) -> str:
    """What a window's size is a share of."""
    if data.model == "normal":
        return "the regions"
    if data.model == "poisson" and not data.population:
        return "the expected cases"
    return "the population"


def _distance_unit(data: MapData) -> str:
    return "map units" if load_regions(data).shapes.crs is None else "km"


def settings(options: ScanOptions, data: MapData) -> str:
    """The size limits, replicates and seed, which every result states."""
    basis, unit = size_basis(data), _distance_unit(data)
    limits = f"at most {level(options.max_fraction)} of {basis}"
    if options.max_regions:
        limits += f" and {counted(options.max_regions, 'region')}"
    if options.max_radius is not None and options.shape in _RADIUS_NAMES:
        radius = _RADIUS_NAMES[options.shape]
        limits += f", with {radius} of at most {number(options.max_radius)} {unit}"
    if options.shape == "elliptic":
        limits += f", with a penalty of {options.penalty:g} on long ellipses"
    if options.min_cases:
        held = "regions" if basis == "the regions" else "cases if high"
        limits += f", with at least {options.min_cases:,} {held}"
    if options.shape in ("flexible", "restricted"):
        limits += f", among the {options.k} nearest"
    if options.shape == "restricted":
        limits += f" with mid-P below {options.alpha:g}"
    return f"{limits}; {options.replicates:,} replicates; seed {options.seed}"


def method(asked: DiseaseMap, details: MapDetails) -> tuple[str, tuple[str, ...]]:
    """The methods paragraph, and its references."""
    lines, cited = _scan_method(asked, details)
    linked = ", and islands were linked to their nearest" if asked.neighbors.link_islands else ""
    rule = neighbor_rule(asked.neighbors, asked.data.borders, details.regions.shapes)
    lines.append(f"Neighbours were {rule}{linked}.")
    lines = [*_onto_the_map(asked.data), *lines]
    if details.direct is not None:
        lines.append(
            f"Mapped rates were standardized directly to {details.direct.standard}, with gamma "
            "limits; the scan compared observed with expected counts."
        )
        cited.append(references.FAY_FEUER)
    if details.bym2 is not None:
        covariates = listing(MapLabels(asked.data).columns(asked.view.covariates), 50)
        lines.append(
            "Mapped values are posterior medians of a Poisson BYM2 model"
            f"{f' with {covariates} as straight lines' * bool(covariates)}, by a Laplace "
            "approximation, under penalized-complexity priors with P(σ > 1) = 0.01 and "
            "P(φ < 0.5) = 2/3; the scan used the raw counts."
        )
        cited.append(references.RIEBLER)
    if _is_smoothed(asked):
        lines.append("Mapped values are empirical-Bayes estimates; the scan used the raw counts.")
        cited.append(references.MARSHALL)
    if details.local is not None:
        local = asked.local
        name = STATISTICS[local.statistic]
        control = "a false discovery rate of" if local.fdr else "an uncorrected level of"
        lines.append(
            "Global Moran's I of the mapped values was tested with "
            f"{methods.GLOBAL_PERMUTATIONS} permutations. "
            f"{name} was tested two-sided with {local.permutations:,} conditional permutations, "
            f"at {control} {level(local.alpha)}."
        )
        if local.statistic == "getis_ord":
            lines.append(f"A hot or cold spot also needed |z| above {_z_limit(local.alpha):.2f}.")
        cited.append(references.ANSELIN if local.statistic == "moran" else references.ORD_GETIS)
        if local.fdr:
            cited.append(references.BENJAMINI)
    if asked.view.focus == "regions" and details.regions.cases is not None:
        cited.append(references.SPIEGELHALTER)
    return " ".join(lines), tuple(cited)


def _onto_the_map(data: MapData) -> list[str]:
    is_joined = not data.table.is_empty
    told = {
        "Each row was placed in the area that holds its coordinates.": data.by_points,
        "Each row was counted as one case.": data.lists_cases,
        "Regions with no row were taken to have no cases.": (
            is_joined and data.has_counts and data.absent == "zero"
        ),
        f"Populations came from {data.populations.title}.": (
            data.has_counts and not data.populations.is_empty
        ),
    }
    return [line for line, applies in told.items() if applies]


def _scan_method(asked: DiseaseMap, details: MapDetails) -> tuple[list[str], list[str]]:
    data, labels = asked.data, MapLabels(asked.data)
    scans = details.rivals or (asked.scan,)
    model = data.model.replace("poisson", "Poisson").replace("bernoulli", "Bernoulli")
    sought = (_SURVIVAL if data.model == "exponential" else _DIRECTIONS)[asked.scan.direction]
    windows = listing(f"{_WINDOWS[x.shape]} ({settings(x, data)})" for x in scans)
    lines = [f"Clusters of {sought} were sought with the {model} scan statistic, using {windows}."]
    if data.model == "poisson" and data.adjust_for:
        lines.append(
            f"Expected counts were adjusted for {listing(labels.columns(data.adjust_for), 50)} by "
            "indirect standardization."
        )
    elif data.model == "poisson" and data.expected:
        lines.append(
            f"Expected counts came from column {labels.column(data.expected)}; the scan scaled "
            "them to the total of cases."
        )
    if asked.scan.replicates:
        lines.append(
            "P-values are Monte Carlo; reported clusters do not overlap, and count as significant "
            f"at p ≤ {SIGNIFICANCE}."
        )
    else:
        lines.append("Reported clusters do not overlap, and were not tested.")
    cited, shapes = [references.KULLDORFF], {one.shape for one in scans}
    if data.model in _MODEL_PAPERS:
        cited.append(_MODEL_PAPERS[data.model])
    if shapes & {"echelon", "balanced"}:
        cited.append(references.MYERS)
    if "elliptic" in shapes:
        cited.append(references.KULLDORFF_ELLIPTIC)
    if "balanced" in shapes:
        lines.append(
            "Balanced windows hold only regions beyond their expected value, and were ranked and "
            "tested by their LLR standardized within classes of size (1, 2–3, 4–7 regions and so "
            f"on) on {PILOTS} pilot maps. The balancing is EpiDesk's own, in the spirit of "
            "Walther's size-calibrated scan."
        )
        cited.append(references.WALTHER)
    if details.scan.border is not None:
        lines.append(
            f"Oliveira's F is the share of {methods.RESAMPLED_MAPS} maps, resampled about the "
            "observed one, in which a region lay in a significant cluster."
        )
        cited.append(references.OLIVEIRA)
    if shapes & {"flexible", "restricted"}:
        cited.append(references.TANGO)
    if "restricted" in shapes:
        cited.append(references.TANGO_RESTRICTED)
    if details.scan.gini is not None:
        chosen = level(details.scan.gini.best_fraction)
        lines.append(
            f"The Gini coefficient chose {chosen} as the largest reported size."
            if any(details.scan.gini.coefficients)
            else "No cluster was significant, so the Gini coefficient had no size to choose."
        )
        cited.append(references.HAN)
    return lines, cited


def neighbor_rule(rule: NeighborRule, borders: Source, shapes: GeoDataFrame) -> str:
    if rule.rule == "nearest":
        return f"each region's {rule.k} nearest"
    if rule.rule == "distance":
        unit = "map units" if shapes.crs is None else "km"
        return f"the regions within {number(methods.width_of(shapes, rule))} {unit}"
    if rule.rule == "file":
        return f"read from {load_atlas(borders).neighbors_file}"
    return f"defined by {rule.rule} contiguity"
