"""From the options to the result."""

from dataclasses import replace

import numpy as np

from ...errors import InputError
from ...spatial.clusters import is_significant
from ...spatial.neighbors import report
from ..base import Result
from ..questions import insist
from . import bym2, direct, layout, methods, tables, words
from .details import MapDetails, MapResult
from .labels import MapLabels
from .methods import Local
from .options import MEASURES, SHAPES, DiseaseMap, ScanOptions
from .regions import load_regions


def compute(asked: DiseaseMap) -> MapResult:
    doubts = (
        *load_regions(asked.data).doubts,
        *layout.doubts(asked.data),
        *layout.neighbor_doubts(asked.data, asked.neighbors),
    )
    insist(doubts, asked.settled)
    details = _details(asked)
    method, cited = words.method(asked, details)
    return Result(
        asked,
        details,
        words.summary(asked, details),
        tables.tables(asked, details),
        method,
        cited,
        (*details.regions.notes, *words.notes(asked, details)),
        (*details.regions.warnings, *words.warnings(asked, details)),
        reading=details.regions.reading.line(asked.data) if details.regions.reading else "",
        doubts=doubts,
    )


def _details(asked: DiseaseMap) -> MapDetails:
    data, rule, view = asked.data, asked.neighbors, asked.view
    regions, lists = load_regions(data), methods.neighbors_of(data, rule)
    is_rate = view.measure.endswith("rate") and regions.population is not None
    measure, rates = MEASURES[methods.as_ratio(view.measure)], None
    if view.measure == "direct" and data.model != "normal":
        rates, is_rate = direct.rates_of(data, view.standard, view.per), True
        measure = f"{measure} per {view.per:,}"
    elif is_rate:
        is_adjusted = data.model == "poisson" and bool(data.adjust_for or data.expected)
        rate = "Indirectly adjusted rate" if is_adjusted else "Rate"
        measure = MEASURES[view.measure].replace("Rate", f"{rate} per {view.per:,}")
    wants_border = view.layer == "border" and data.model != "normal"
    details = MapDetails(
        replace(regions, names=MapLabels(data).regions(regions.names)),
        lists,
        report(lists),
        methods.scan_of(data, rule, asked.scan, *[methods.RESAMPLED_MAPS] * wants_border),
        methods.tree_of(data, rule, asked.sign),
        methods.measure_of(data, rule, view.measure, view.per, view.standard),
        MapLabels(data).column(data.value) if regions.cases is None else measure,
        is_ratio=regions.cases is not None and not is_rate,
        direct=rates,
    )
    if asked.scan.shape == "elliptic":
        plane, drawn = methods.flat(data), details.scan.clusters[: len(details.outlined)]
        outlines = {i: plane.outline(one.ellipse) for i, one in enumerate(drawn) if one.ellipse}
        details = replace(details, ellipses=outlines)
    # A model that makes neighbours alike would only find that again in the local statistics.
    if (
        view.measure == "bym2"
        and regions.cases is not None
        and view.focus not in ("local", "compare")
    ):
        fit = bym2.fit_of(data, rule, view.covariates)
        details = replace(details, values=fit.relative_risk, measure=MEASURES["bym2"], bym2=fit)
        if view.layer == "exceedance":
            title = "Probability that the risk is above 1"
            details = replace(details, shares=fit.exceedance, shares_title=title)
    if details.scan.border is not None:
        shares = np.array(details.scan.border)
        details = replace(details, shares=shares, shares_title="Oliveira's F")
    if view.focus not in ("local", "compare"):
        return details
    local = methods.local_of(data, rule, view.measure, asked.local, asked.scan.seed, view.standard)
    if view.focus == "local":
        return replace(details, local=local)
    rivals = _rivals(asked)
    return replace(details, local=local, rivals=rivals, compared=_compared(asked, rivals, local))


def _rivals(asked: DiseaseMap) -> tuple[ScanOptions, ...]:
    own = asked.scan.shape
    shapes = ["echelon", "circular", "restricted" if own == "restricted" else "flexible"]
    shapes += [shape for shape in ("balanced", "elliptic") if asked.view.all_scans or shape == own]
    rivals = [asked.scan.with_shape(shape) for shape in shapes]
    if shapes[-1] == "elliptic" != own:
        # Ellipses that were not asked for must not hold up the other scans, or stop them.
        share = methods.feasible_share(len(load_regions(asked.data).names) * 2, rivals[-1])
        rivals[-1] = rivals[-1].model_copy(update={"max_fraction": share})
        try:
            methods.flat(asked.data)
        except InputError:
            rivals.pop()
    return tuple(rivals)


def _compared(
    asked: DiseaseMap, rivals: tuple[ScanOptions, ...], local: Local
) -> dict[str, frozenset[int]]:
    flagged = {}
    for options in rivals:
        clusters = methods.scan_of(asked.data, asked.neighbors, options).clusters
        flagged[SHAPES[options.shape]] = frozenset(
            region for one in filter(is_significant, clusters) for region in one.regions
        )
    high, low = {"HH", "hot"}, {"LL", "cold"}
    wanted = {"high": high, "low": low}.get(asked.scan.direction, high | low)
    name = "Local Moran" if asked.local.statistic == "moran" else "Getis-Ord Gi*"
    flagged[name] = frozenset(i for i, label in enumerate(local.label) if label in wanted)
    return flagged
