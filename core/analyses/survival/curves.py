"""Kaplan-Meier curves by group, and the log-rank test."""

import math

import numpy as np

from ...errors import Floats
from ...models.kaplan_meier import Curve, log_rank
from ...wording import capitalized, listing, number, p_value
from .. import references
from ..base import Result
from ..result_tables import Table, limits, table, with_limits
from .clock import Clock
from .details import SurvivalDetails, SurvivalResult
from .follow_up import FollowUp
from .groups import Groups, entry_warnings, groups_of, left_out
from .horizon import chosen_horizon
from .options import Survival


def compare(asked: Survival, rows: FollowUp) -> SurvivalResult:
    groups, ticks = groups_of(rows), round_times(float(rows.time.max()))
    tables, cited = [_medians(rows, groups)], [references.KAPLAN_MEIER]
    warnings = entry_warnings(rows, groups)
    medians = (
        _median(curve, rows.clock) + f" for {name}" * bool(asked.group)
        for name, curve in groups.curves.items()
    )
    summary = f"Median survival was {listing(medians)}."
    method = (
        "Survival was estimated by the Kaplan-Meier method with log-log limits, from which the "
        "median's limits were read."
    )
    if horizon := chosen_horizon(rows, groups):
        survival = horizon.share("survival", groups.curves)
        mean = horizon.mean("the restricted mean survival")
        summary = (
            f"At {horizon.moment}, {horizon.sentence(survival)}. "
            f"{capitalized(horizon.sentence(mean))}."
        )
        tables[:0] = horizon.tables([survival, mean])
        method += f" {horizon.method()}"
        warnings += horizon.warnings(survival)
        cited.append(references.ROYSTON_PARMAR)
    if len(groups.curves) > 1:
        test = log_rank(rows.time, rows.event, groups.codes, rows.entry)
        columns = "Test", "Chi-square", "df", "p"
        row = "Log-rank", test.statistic, test.degrees, test.p
        tables.append(table("log_rank", "Do the curves differ?", columns, [row]))
        summary += f" Log-rank {p_value(test.p)}."
        method += " Groups were compared by the log-rank test."
        warnings += left_out(rows, groups, "The log-rank test")
    return Result(
        asked,
        SurvivalDetails(groups.curves, ticks, time_title=rows.clock.title),
        summary,
        (*tables, _over_time(rows, groups, ticks)),
        method + rows.entry_method(),
        tuple(cited),
        warnings=tuple(warnings),
        reading=rows.reading_of_curves(groups.curves),
    )


def round_times(end: float) -> Floats:
    """From 0, for the axis and the numbers at risk."""
    unit = 10 ** math.floor(math.log10(end or 1) - 1)
    step = next(unit * s for s in (2, 5, 10, 20) if (end or 1) / (unit * s) <= 8)
    return np.round(np.arange(int(end / step + 1e-9) + 1) * step, 12)


def _median(curve: Curve, clock: Clock) -> str:
    median = curve.median
    if all(map(math.isnan, limits(median))):
        return "not reached"
    value = _time(median.value) if math.isnan(median.value) else clock.amount(_time(median.value))
    return f"{value} ({median.interval(_time)})"


def _time(value: float) -> str:
    """Midway between two observed days is 52.5, not 52.50."""
    if math.isnan(value):
        return "not reached"
    return number(value).removesuffix("0") if value % 1 == 0.5 else number(value)


def _medians(rows: FollowUp, groups: Groups) -> Table:
    unit = f" in {rows.clock.unit}" * bool(rows.clock.unit)
    return table(
        "median_survival",
        with_limits(f"Median survival{unit} (blank: not reached)", rows.asked.confidence),
        ("Group", "People", "Events", "Median", "Lower", "Upper"),
        (
            (name, rows.people(mask), rows.event[mask].sum(), *limits(groups.curves[name].median))
            for name, mask in groups.masks.items()
        ),
    )


def _over_time(rows: FollowUp, groups: Groups, ticks: Floats) -> Table:
    found = []
    for name, curve in groups.curves.items():
        lines = [100 * line for line in curve.at(ticks)]
        for tick, at_risk, *shares in zip(ticks, curve.at_risk(ticks), *lines, strict=True):
            if at_risk:
                found.append((name, tick, at_risk, *shares))
    unit = f" by time in {rows.clock.unit}" * bool(rows.clock.unit)
    return table(
        "survival_over_time",
        with_limits(f"Survival and numbers at risk{unit}", rows.asked.confidence),
        ("Group", "Time", "At risk", "Survival (%)", "Lower", "Upper"),
        found,
    )
