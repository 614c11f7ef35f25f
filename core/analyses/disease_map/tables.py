"""The tables of a disease map."""

import math
from collections.abc import Iterator
from dataclasses import replace
from itertools import combinations, zip_longest
from typing import Any

import numpy as np
import pandas as pd

from ...estimate import ratio
from ...tables.frequency import exact_poisson_limits
from ..result_tables import Table, table, telling_clusters
from . import bym2, pairing
from .details import MapDetails
from .direct import DirectRates
from .labels import MapLabels
from .options import STATISTIC_NAMES, DiseaseMap, MapData


def tables(asked: DiseaseMap, details: MapDetails) -> tuple[Table, ...]:
    found = [_clusters(asked, details), _echelons(asked, details), _regions(details)]
    if details.local is not None:
        local, name = details.local, "Local I" if asked.local.statistic == "moran" else "Gi* z"
        columns = {"Region": details.regions.names, "Label": local.label, name: local.statistic}
        frame = pd.DataFrame(columns | {"p": local.p_value, "p (FDR)": local.p_adjusted})
        found.append(
            Table("local_statistics", "Local statistics", frame.sort_values("p", kind="stable"))
        )
    if details.compared is not None:
        found.append(_overlap(details.compared))
    if details.direct is not None:
        found.append(_direct(details, details.direct))
    if details.bym2 is not None:
        found += bym2.effects(details.bym2, MapLabels(asked.data))
        found += [bym2.risks(details.regions.names, details.bym2)]
    return (*found, *unmatched(asked.data))


def _direct(details: MapDetails, rates: DirectRates) -> Table:
    columns = {"Region": details.regions.names, "Cases": details.regions.cases}
    limits = {"Rate": rates.values, "Lower": rates.lower, "Upper": rates.upper}
    title = f"{details.measure}, with gamma 95% confidence limits"
    return Table("standardized_rates", title, pd.DataFrame(columns | limits))


def unmatched(data: MapData) -> Iterator[Table]:
    """Side by side: a likely pair shares a line."""
    for link in pairing.links(data):
        left = pairing.leftovers(link, data.name, data.lists_cases)
        if not left.rows:
            continue
        lines = [
            (
                left.row_labels[key],
                f"{count:,}",
                left.region_labels.get(left.likely.get(key, ""), ""),
            )
            for key, count in left.rows.items()
        ]
        alone = (key for key in left.regions if key not in left.likely.values())
        is_first = link.path == "data.table"
        yield table(
            "unmatched" if is_first else "unmatched_populations",
            "What found no match" + " in the table of populations" * (not is_first),
            ("In the table", "Rows", "Likely region", "Region with no row"),
            (
                (*(line or ("", "", "")), left.region_labels.get(key or "", ""))
                for line, key in zip_longest(lines, alone)
            ),
        )


def _overlap(flagged: dict[str, frozenset[int]]) -> Table:
    rows = []
    for (name, one), (other_name, other) in combinations(flagged.items(), 2):
        both, either = len(one & other), len(one | other)
        rows.append((name, other_name, len(one), len(other), both, 100 * ratio(both, either)))
    return table(
        "method_overlap",
        "Overlap of the regions that the methods flag",
        ("Method", "Other method", "Regions", "Other's regions", "In both", "Overlap (%)"),
        rows,
    )


def _clusters(asked: DiseaseMap, details: MapDetails) -> Table:
    regions = details.regions
    counts = ("Observed", "Expected", "Relative risk")
    middle = counts if regions.cases is not None else ("Mean inside", "Mean outside")
    ranked = [STATISTIC_NAMES[asked.scan.shape]] if asked.scan.shape in STATISTIC_NAMES else []
    found = table(
        "spatial_clusters",
        "Clusters, most likely first",
        ("Cluster", "Kind", "Regions", *middle, "LLR", *ranked, "p", "Names"),
        (
            (
                rank,
                one.direction,
                len(one.regions),
                *(one.observed, one.expected, one.relative_risk)[: len(middle)],
                one.llr,
                *[one.statistic] * len(ranked),
                math.nan if one.p_value is None else one.p_value,
                "; ".join(regions.names[i] for i in one.regions),
            )
            for rank, one in enumerate(details.scan.clusters, 1)
        ),
    )
    return replace(found, report_rows=telling_clusters(x.p_value for x in details.scan.clusters))


def _echelons(asked: DiseaseMap, details: MapDetails) -> Table:
    upside_down = " of the map upside down: Top is an echelon's lowest value, Minval its highest"
    columns = ("Echelon", "Kind", "Parent", "Order", "Level", "Top", "Length", "Regions", "Names")
    return table(
        "echelons",
        "Echelons" + upside_down * (asked.sign < 0),
        (*columns, "Minval", "Progeny", "Family"),
        (
            (
                number,
                "foundation" if one.children else "peak",
                math.nan if one.parent is None else one.parent + 1,
                one.order,
                one.level,
                asked.sign * one.top,
                one.length,
                len(one.members),
                "; ".join(details.regions.names[i] for i in one.members),
                asked.sign * one.bottom,
                len(one.children),
                one.family,
            )
            for number, one in enumerate(details.tree.echelons, 1)
        ),
    )


def _regions(details: MapDetails) -> Table:
    regions = details.regions
    columns: dict[str, Any] = {"Region": regions.names}
    if regions.population is not None:
        columns["Population"] = regions.population
    if regions.cases is not None and regions.expected is not None:
        expected = np.where(regions.expected > 0, regions.expected, np.nan)
        lower, upper = exact_poisson_limits(regions.cases, 0.95)
        columns |= {
            "Observed": regions.cases,
            "Expected": regions.expected,
            "SMR": regions.surface,
            "Lower": lower / expected,
            "Upper": upper / expected,
        }
    if regions.cases is None or not np.array_equal(details.values, regions.surface, equal_nan=True):
        columns["Value" if regions.cases is None else details.measure] = details.values
    cluster = np.full(len(regions.names), np.nan)
    for rank, one in enumerate(details.outlined, 1):
        cluster[list(one.regions)] = rank
    echelon = [math.nan if one is None else one + 1 for one in details.tree.echelon_of]
    title = "Regions"
    if regions.cases is not None:
        title += ", with exact Poisson 95% confidence limits of the SMR"
    columns |= {"Cluster": cluster, "Echelon": echelon}
    if details.scan.border is not None:
        columns["Oliveira's F"] = details.scan.border
    return Table("regions", title, pd.DataFrame(columns))
