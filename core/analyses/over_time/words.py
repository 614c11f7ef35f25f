"""A scan over time, its data and its method, in words."""

import math

import numpy as np

from ...significance import SIGNIFICANCE
from ...spatial.over_time import TimeCluster
from ...wording import columns_named, counted, level, listing, number, p_value
from .. import references
from ..disease_map.labels import MapLabels
from ..disease_map.words import NEARLY_FULL, neighbor_rule
from .counts import Counts
from .details import TimeDetails
from .options import OverTime
from .periods import Periods, spelled, stretch
from .rows import records_of
from .tables import alerts, fitted_p, threshold

_WINDOWS = {
    "cylinder": "cylinders around the regions' centroids",
    "elliptic": "elliptic cylinders around the regions' centroids",
    "echelon": "balanced echelon windows of regions and periods, rebuilt in every replicate",
    "time": "runs of periods, over all places together",
}
_MODELS = {
    "poisson": "the Poisson model",
    "poisson_by_period": "the Poisson model, adjusted for time by fixing each period's total",
    "permutation": "the space-time permutation model",
}
_DIRECTIONS = {"high": "high rates", "low": "low rates", "both": "high or low rates"}
_LONGEST_YEARS = 1_000_000
"""A fit to a thousand replicates says nothing exact that far out."""
_FEWEST_FOR_SIGNIFICANCE = 19
_CLEAR_RISE, _CLEAR_Z = 0.1, 4


def summary(asked: OverTime, details: TimeDetails) -> str:
    periods, is_live = details.periods, asked.scan.prospective
    today = f"As of {spelled(periods.last_days[-1])}, " * is_live
    if not details.clusters:
        return f"{today}{'no' if is_live else 'No'} window within the limits stands out."
    best, significant = details.clusters[0], len(details.significant)
    opening = "no cluster goes beyond chance. The most likely one"
    if best.p_value is None:
        opening = "the most likely cluster, untested,"
    elif is_live and (ringing := len(alerts(asked, details))):
        opening = f"there {'are' if ringing > 1 else 'is'} {counted(ringing, 'alert')}"
        opening += ". The strongest cluster"
    elif significant:
        opening = f"{counted(significant, 'cluster goes', 'clusters go')} beyond chance"
        opening += ", short of an alert" * is_live + ". The strongest"
    opening = today + opening if is_live else opening[0].upper() + opening[1:]
    place = f"{_where(asked, details, best)} {_when(periods, best)}".lstrip()
    return (
        f"{opening.rstrip(',')}, {place}, has {_contrast(asked, best)}{_how_unusual(best, periods)}"
    )


def _where(asked: OverTime, details: TimeDetails, cluster: TimeCluster) -> str:
    if details.shapes is None:
        return ""
    heart, *others = details.places(cluster)
    at, places = ("at", "points") if asked.data.borders.is_empty else ("in", "regions")
    return f"{at} {len(others) + 1:,} {places} around {heart}" if others else f"{at} {heart} alone"


def _when(periods: Periods, cluster: TimeCluster) -> str:
    first, last = periods.first_days[cluster.first], periods.last_days[cluster.last]
    # The number of a week tells few readers when it was.
    span = (
        stretch(first, last)
        if periods.unit == "week"
        else periods.span(cluster.first, cluster.last)
    )
    return f"{'from' if ' to ' in span else 'on' if periods.unit == 'day' else 'in'} {span}"


def _contrast(asked: OverTime, cluster: TimeCluster) -> str:
    counts = f"{counted(cluster.observed, 'case')} where {number(cluster.expected)} were expected"
    # Without people at risk there is no risk to speak of.
    if asked.scan.model == "permutation":
        return f"{counts}: {number(cluster.observed / cluster.expected)} times as many"
    outside = "at other times" if asked.scan.shape == "time" else "outside it"
    if math.isinf(cluster.relative_risk):
        return f"{counts}, with none {outside}"
    return f"{counts}: {number(cluster.relative_risk)} times the risk {outside}"


def _how_unusual(cluster: TimeCluster, periods: Periods) -> str:
    if cluster.p_value is None:
        return "."
    fitted = fitted_p(cluster)
    found = p_value(cluster.p_value)
    if fitted is not None:
        found += f"; by a Gumbel fit, {p_value(fitted)}"
    if cluster.recurrence is None:
        return f" ({found})."
    # With no replicate as high and no fit, the true interval may be any longer.
    often = _interval(
        cluster.recurrence, periods, "at most" if cluster.at_floor and fitted is None else "about"
    )
    often += ", by that fit" * (fitted is not None)
    return f" ({found}). Chance gives one as strong {often}."


def _interval(recurrence: float, periods: Periods, roughly: str) -> str:
    years = recurrence * periods.usual_days / 365.25
    if years > _LONGEST_YEARS:
        return "less than once in a million years"
    amount, unit = (years, "year") if years >= 2 else (recurrence * periods.length, periods.unit)
    amount = round(float(f"{amount:.2g}"))
    return f"{roughly} once " + (f"a {unit}" if amount == 1 else f"in {amount:,} {unit}s")


def reading(asked: OverTime, counts: Counts) -> str:
    data, time, periods = asked.data, asked.time, counts.periods
    records, labels = records_of(data, time), MapLabels(data)
    dates, splits = labels.columns(time.columns), labels.columns(records.splits)
    dated = listing(dates)
    place = ["point" if data.by_points else "region"] * data.has_place
    if time.wide:
        row = f"A row is one {listing([*place, *splits]) or 'series'}"
        row += f", with its cases in {len(time.wide):,} columns."
    elif data.lists_cases:
        row = f"A row is a case, dated by {'columns' if time.year else 'column'} {dated}."
    else:
        parts = listing([*place, *dates, *splits])
        row = f"A row is one {parts}, with its cases in column {labels.column(data.cases)}."
    rows = f"{counts.rows:,} of " * (counts.rows < records.offered)
    rows += counted(records.offered, "count" if time.wide else "row")
    used = [rows, counted(counts.cases.sum(), "case")]
    used += [
        counted(len(counts.names), "point" if data.borders.is_empty else "region")
    ] * data.has_place
    span = stretch(periods.first_days[0], periods.last_days[-1])
    return (
        f"{row} Expected: {_expectation(asked)}. Used: {', '.join(used)}, "
        f"{counted(len(periods), periods.noun)} ({span})."
    )


def _expectation(asked: OverTime) -> str:
    data, scan = asked.data, asked.scan
    labels = MapLabels(data)
    adjusted = labels.columns(data.adjust_for)
    if scan.model == "permutation":
        base = "each place's share of each period's cases"
        adjusted += ["the day of the week"] * scan.weekday
    elif data.expected or data.population:
        base = f"by {labels.column(data.expected or data.population)}"
        base += " in the second table" * (not data.populations.is_empty and not data.expected)
        adjusted += ["time"] * (scan.model == "poisson_by_period")
    else:
        return "the same number every day"
    return base + f", adjusted for {listing(adjusted, 50)}" * bool(adjusted)


def idle(asked: OverTime, used: OverTime) -> list[str]:
    """On what was chosen and played no part."""
    data, has_people = used.data, used.data.population or used.data.expected
    strata = columns_named(data.adjust_for)
    told = {
        "There is no map and no coordinates, so only time was scanned.": not data.has_place,
        "A scan of time alone takes the plain Poisson model: the others take each period's total "
        "as given.": asked.scan.model != used.scan.model,
        "The day of the week counts only in the permutation model on single days, so it was not "
        "allowed for.": asked.scan.weekday and not used.scan.weekday,
        f"With no population, time alone cannot be adjusted for {strata}.": (
            used.scan.shape == "time" and data.adjust_for and not has_people
        ),
        "Moving echelons have no radius, so its limit was not used.": (
            used.scan.shape == "echelon" and used.scan.max_radius is not None
        ),
    }
    return [line for line, applies in told.items() if applies]


def warnings(asked: OverTime, details: TimeDetails) -> list[str]:
    scan, found = asked.scan, []
    if scan.replicates < _FEWEST_FOR_SIGNIFICANCE:
        found.append("With under 19 replicates, no cluster can be significant at the 5% level.")
    is_fitted = any(one.gumbel_p is not None for one in details.clusters)
    needed = threshold(asked, details)
    if scan.prospective and details.clusters and not is_fitted and needed > scan.replicates + 1:
        found.append(
            f"With {counted(scan.replicates, 'replicate')}, no cluster can reach the recurrence "
            f"interval of an alert. Use at least {math.ceil(needed) - 1:,}."
        )
    longest = details.scan.max_periods
    ranked = enumerate(details.significant, 1)
    capped = [rank for rank, x in ranked if 1 < x.last - x.first + 1 == longest]
    if capped and scan.min_periods < longest < len(details.periods) // 2:
        found.append(
            f"{'Clusters' if capped[1:] else 'Cluster'} {listing(capped)} "
            f"{'last' if capped[1:] else 'lasts'} as long as the limit of "
            f"{counted(longest, details.periods.noun)} allows, and may have lasted longer."
        )
    return found + _at_the_size_limit(asked, details) + _shared_rise(asked, details)


def _at_the_size_limit(asked: OverTime, details: TimeDetails) -> list[str]:
    limit, ranked = asked.scan.max_fraction, enumerate(details.significant, 1)
    full = [rank for rank, one in ranked if one.share >= NEARLY_FULL * limit]
    if not full or details.shapes is None:
        return []
    return [
        f"{'Clusters' if full[1:] else 'Cluster'} {listing(full)} {'are' if full[1:] else 'is'} at "
        f"the size limit of {level(limit)}, so the area that stands out may be larger."
    ]


def _shared_rise(asked: OverTime, details: TimeDetails) -> list[str]:
    """Under the plain Poisson model, a rise everywhere makes a cluster of any large area."""
    if asked.scan.model != "poisson" or details.shapes is None or not details.significant:
        return []
    best = details.significant[0]
    during = slice(best.first, best.last + 1)
    cases, expected = (
        np.delete(x, best.regions, 0).sum(0) for x in (details.observed, details.expected)
    )
    seen, share = cases[during].sum(), expected[during].sum() / max(expected.sum(), 1e-300)
    due, sign = share * cases.sum(), 1 if best.direction == "high" else -1
    if sign * (seen - due) <= max(_CLEAR_RISE * due, _CLEAR_Z * math.sqrt(due * (1 - share))):
        return []
    return [
        f"In the periods of cluster 1, the rest of the map too has {number(seen / due)} times its "
        "usual cases. To find what is local, use the Poisson model adjusted for time."
    ]


def _limits(asked: OverTime, details: TimeDetails) -> str:
    scan, data = asked.scan, asked.data
    longest = counted(details.scan.max_periods, details.periods.noun)
    limits = [f"{scan.min_periods} to {longest}" if scan.min_periods > 1 else f"at most {longest}"]
    if scan.shape != "time":
        by_people = data.population and not data.expected and scan.size_by == "population"
        basis = "population" if by_people else "expected cases"
        basis = "cases" if scan.model == "permutation" else basis
        limits.append(f"regions with at most {level(scan.max_fraction)} of the {basis}")
    if scan.max_radius is not None and details.shapes is not None and scan.shape != "echelon":
        unit = "map units" if details.shapes.crs is None else "km"
        radius = "a shorter half-axis" if scan.shape == "elliptic" else "a radius"
        limits.append(f"{radius} of at most {number(scan.max_radius)} {unit}")
    limits += [f"a penalty of {scan.penalty:g} on long ellipses"] * (scan.shape == "elliptic")
    limits += [f"at least {counted(scan.min_cases, 'case')} if high"] * bool(scan.min_cases)
    return "; ".join([*limits, f"{scan.replicates:,} replicates", f"seed {scan.seed}"])


def method(asked: OverTime, details: TimeDetails) -> tuple[str, tuple[str, ...]]:
    """The methods paragraph, and its references."""
    scan, periods = asked.scan, details.periods
    kind = "prospective" if scan.prospective else "retrospective"
    kind += " temporal" if scan.shape == "time" else " space-time"
    lines = [
        f"Cases from {stretch(periods.first_days[0], periods.last_days[-1])} were counted by "
        f"{periods.noun}. Clusters of {_DIRECTIONS[scan.direction]} were sought with the {kind} "
        f"scan statistic under {_MODELS[scan.model]}, using {_WINDOWS[scan.shape]} "
        f"({_limits(asked, details)}).",
        *_expected_method(asked),
    ]
    cited = [references.KULLDORFF_SPACE_TIME]
    if scan.shape == "echelon" and details.shapes is not None:
        rule = neighbor_rule(asked.neighbors, asked.data.borders, details.shapes)
        rule += ", and islands were linked to their nearest" * asked.neighbors.link_islands
        lines.append(
            "A region in a period touched itself in the periods before and after, and its "
            f"neighbours in the same period. Neighbours were {rule}. "
            "These moving windows, and the balancing of their sizes, are EpiDesk's own."
        )
        cited += [references.MYERS, references.WALTHER]
    lines += _test_method(asked, details)
    cited += [references.KULLDORFF_ELLIPTIC] * (scan.shape == "elliptic")
    cited += [references.KULLDORFF_PROSPECTIVE] * scan.prospective
    cited += [references.KULLDORFF_PERMUTATION] * (scan.model == "permutation")
    cited += [references.ABRAMS] * any(fitted_p(x) is not None for x in details.clusters)
    return " ".join(lines), tuple(cited)


def _expected_method(asked: OverTime) -> list[str]:
    data, scan = asked.data, asked.scan
    labels = MapLabels(data)
    adjusted = labels.columns(data.adjust_for)
    if scan.model == "permutation":
        within = [*adjusted, *["day of the week"] * scan.weekday]
        return [f"Dates were shuffled within each {listing(within, 50)}."] * bool(within)
    if data.expected:
        column = labels.column(data.expected)
        return [f"Expected counts came from column {column}, scaled to the total of cases."]
    censuses = records_of(data, asked.time).censuses
    if censuses is None:
        return ["Expected counts were in proportion to each period's days."]
    lines = ["Expected counts were in proportion to person-days."]
    if censuses.vary:
        lines.append("Populations were interpolated in a straight line between their dates.")
    if data.adjust_for:
        lines.append(
            f"The expected counts were adjusted for {listing(adjusted, 50)} by indirect "
            "standardization to the whole study's rates."
        )
    return lines


def _test_method(asked: OverTime, details: TimeDetails) -> list[str]:
    scan = asked.scan
    lines = ["Reported clusters do not overlap in both place and time."]
    if not scan.replicates:
        return [*lines, "No cluster was tested."]
    lines.append(f"P-values are Monte Carlo, and count as significant at p ≤ {SIGNIFICANCE}.")
    if any(fitted_p(one) is not None for one in details.clusters):
        lines.append(
            "Where no replicate scored as high, a second p-value comes from a Gumbel distribution "
            "fitted to the replicates."
        )
    if scan.prospective:
        unit = "day" if asked.alert_unit == "days" else details.periods.noun
        lines.append(
            "Only clusters that reach the last period were sought. The recurrence interval is 1/p "
            f"periods, and one of {counted(asked.alert_recurrence, unit)} or more is an alert."
        )
    return lines
