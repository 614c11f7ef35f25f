"""The tables of a scan over time."""

import math

import pandas as pd

from ...spatial.over_time import TimeCluster
from ..disease_map.tables import unmatched
from ..result_tables import Table, table, telling_clusters
from .details import TimeDetails
from .options import STATISTIC_NAMES, OverTime

_ALERT_COLUMNS = {
    "cluster": "int64",
    "kind": "str",
    "first_date": "str",
    "last_date": "str",
    "regions": "int64",
    "places": "str",
    "observed": "int64",
    "expected": "float64",
    "relative_risk": "float64",
    "llr": "float64",
    "p": "float64",
    "p_method": "str",
    "recurrence_periods": "float64",
    "recurrence_days": "float64",
}
_ALERT_HEADINGS = {
    "llr": "LLR",
    "p": "p",
    "p_method": "Method of p",
    "recurrence_periods": "Recurrence (periods)",
    "recurrence_days": "Recurrence (days)",
}


def fitted_p(cluster: TimeCluster) -> float | None:
    """The Gumbel p-value, where it says more than the replicates can."""
    if cluster.at_floor and cluster.gumbel_p is not None and cluster.p_value is not None:
        return cluster.gumbel_p if cluster.gumbel_p < cluster.p_value else None
    return None


def threshold(asked: OverTime, details: TimeDetails) -> float:
    """The shortest recurrence interval of an alert, in periods."""
    days = details.periods.usual_days if asked.alert_unit == "days" else 1
    return asked.alert_recurrence / days


def alerts(asked: OverTime, details: TimeDetails) -> dict[int, TimeCluster]:
    """By their ranks among the clusters."""
    least = threshold(asked, details) * (1 - 1e-12)
    ranked = enumerate(details.clusters, 1)
    return {rank: one for rank, one in ranked if one.recurrence and one.recurrence >= least}


def tables(asked: OverTime, details: TimeDetails) -> tuple[Table, ...]:
    found = _clusters(asked, details), _alerts(asked, details), _periods(details)
    return (*found, *(() if asked.data.borders.is_empty else unmatched(asked.data)))


def _or_nan(value: float | None) -> float:
    return math.nan if value is None else value


def _clusters(asked: OverTime, details: TimeDetails) -> Table:
    periods, scan, found = details.periods, asked.scan, details.clusters
    columns = {
        "Cluster": list(range(1, len(found) + 1)),
        "Kind": [one.direction for one in found],
        "From": [periods.starts[one.first].isoformat() for one in found],
        "To": [periods.ends[one.last].isoformat() for one in found],
        "Regions": [len(one.regions) for one in found],
        "Observed": [one.observed for one in found],
        "Expected": [one.expected for one in found],
        "Relative risk": [one.relative_risk for one in found],
        "LLR": [one.llr for one in found],
        STATISTIC_NAMES.get(scan.shape, ""): [one.statistic for one in found],
        "p": [_or_nan(one.p_value) for one in found],
        "p (Gumbel)": [_or_nan(fitted_p(one)) for one in found],
        (recurrence := f"Recurrence ({periods.noun}s)"): [_or_nan(x.recurrence) for x in found],
        "Names": ["; ".join(details.places(one)) for one in found],
    }
    idle = [
        "",
        *[recurrence] * (not scan.prospective),
        *["Regions", "Names"] * (scan.shape == "time"),
    ]
    frame = pd.DataFrame({name: values for name, values in columns.items() if name not in idle})
    telling = telling_clusters(one.p_value for one in found)
    return Table("clusters_over_time", "Clusters, most likely first", frame, telling)


def _alerts(asked: OverTime, details: TimeDetails) -> Table:
    periods = details.periods
    rows = (
        (
            rank,
            one.direction,
            periods.starts[one.first].isoformat(),
            periods.ends[one.last].isoformat(),
            len(one.regions),
            "; ".join(details.places(one)),
            one.observed,
            one.expected,
            one.relative_risk,
            one.llr,
            one.p_value if fitted_p(one) is None else fitted_p(one),
            "monte_carlo" if fitted_p(one) is None else "gumbel",
            one.recurrence,
            _or_nan(one.recurrence) * periods.usual_days,
        )
        for rank, one in alerts(asked, details).items()
    )
    title = "Alerts" if asked.scan.prospective else "Alerts (only a prospective scan gives any)"
    frame = table("", "", _ALERT_COLUMNS, rows).frame.astype(_ALERT_COLUMNS)
    headings = {name: name.replace("_", " ").capitalize() for name in frame} | _ALERT_HEADINGS
    return Table("alerts", title, frame, headings=headings)


def _periods(details: TimeDetails) -> Table:
    periods = details.periods
    columns = {
        "Period": periods.labels,
        "From": [day.isoformat() for day in periods.starts],
        "To": [day.isoformat() for day in periods.ends],
        "Observed": details.observed.sum(axis=0),
        "Expected": details.expected.sum(axis=0),
    }
    return Table("cases_by_period", "Cases by period, in all places", pd.DataFrame(columns))
