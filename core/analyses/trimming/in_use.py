"""Which columns an analysis names. A column that it finds by itself is left to `search.py`."""

import re
from collections.abc import Iterator, Mapping
from typing import Any

from ...files.source import AnyStep, Join, Source
from ...files.steps import READ_COLUMNS
from ...prepare.loading import load_sheet
from ..base import Analysis, Updates
from ..inequality.options import Inequality
from ..line_list.options import LineList
from ..standardization.options import Standardization

_MODEL = "covariates clustered_by interaction"
_BY_TAB = {
    "line_list": {
        "attack_rates": "exposures",
        "curve": "onset onset_time stacked_by",
        "table_one": "described described_by",
        "regression": f"{_MODEL} person_time",
    },
    "survival": {"curves": "group", "cox": f"{_MODEL} strata"},
}
"""The options that only one tab reads."""
_BY_MAP_MODEL = {
    "poisson": "data.cases data.population data.expected",
    "bernoulli": "data.cases data.population data.controls",
    "normal": "data.value",
    "exponential": "data.time data.event",
}
"""The page guesses a column for every model, and each model reads only its own."""
_MAP = {
    "data.borders": "data.border_key data.border_within data.border_prefix "
    "data.populations_by.border_key data.populations_by.border_within "
    "data.populations_by.border_prefix",
    "data.borders data.table": "data.name",
    "data.table": "data.table_key data.table_within data.table_prefix data.longitude data.latitude",
    "data.table data.borders": "data.cases data.expected data.controls data.value data.time "
    "data.event data.adjust_for data.population_once view.covariates time.date time.year "
    "time.month time.wide",
    "data.populations": "data.populations_by.table_key data.populations_by.table_within "
    "data.populations_by.table_prefix data.adjust_for",
    "data.populations data.table data.borders": "data.population time.population_date",
}
_NAMING = {
    "line_list": {"source": " ".join(["outcome count matched_by", *_BY_TAB["line_list"].values()])},
    "survival": {"source": " ".join(["time event entry", *_BY_TAB["survival"].values()])},
    "standardization": {
        "source": "columns.age columns.cases columns.population columns.group "
        "columns.further_groups",
        "own": "own_age own_weight own_cases own_population own_rate",
    },
    "inequality": {
        "source": "outcome population key standard_error lower_limit upper_limit",
        "ranking": "ranking_key",
        "ranking source": "deprivation",
    },
    "dag": {"source": "columns"},
    "disease_map": _MAP,
    "over_time": _MAP,
}
"""By kind: sources, and the options that name a column of the first of them that has it."""
_ABOUT_COLUMNS = "as_categories", "medians", "splines", "spline_references", "units"
"""These say how a column is treated, and do not bring it into use."""


def without_idle(analysis: Analysis, values: Mapping[str, Any], *, other_tabs: bool) -> Updates:
    """Empties the options and the uploads that the result does not read."""
    idle = list(_of_other_models(analysis, values))
    if not other_tabs:
        for tab, options in _BY_TAB.get(analysis.kind, {}).items():
            idle += options.split() * (tab != values["focus"])
    for path, source in values.items():
        is_kept = analysis.kind == "dag" and other_tabs
        is_unread = isinstance(source, Source) and source not in analysis.sources()
        if is_unread and holds_own_data(source) and not is_kept:
            idle += [path, *_NAMING.get(analysis.kind, {}).get(path, "").split()]
    return {path: _emptied(values[path]) for path in idle}


def holds_own_data(source: Source) -> bool:
    return any(table.files or table.typed is not None for table in (source, *source.further))


def named_by_options(values: Mapping[str, Any]) -> dict[str, set[str]]:
    """By the path of each source: columns of its table as it is after the steps."""
    found = {path: set[str]() for path, value in values.items() if isinstance(value, Source)}
    for paths, options in _NAMING.get(values["kind"], {}).items():
        tables = {x: load_sheet(values[x]).frame for x in paths.split() if not values[x].is_empty}
        for name in (name for option in options.split() for name in _names(values.get(option))):
            if path := next((path for path, frame in tables.items() if name in frame), None):
                found[path].add(name)
    return found


def named_by_steps(steps: tuple[AnyStep, ...]) -> set[str]:
    fields = (getattr(step, field, None) for step in steps for field in READ_COLUMNS)
    return {name for value in fields for name in _names(value)}


def through_join(step: Join, wanted: set[str], ours: set[str]) -> tuple[set[str], set[str]]:
    """The joined table's columns among `wanted`, and those of `ours` that give them their names.

    A column that both tables have comes in as "name (2)".
    """
    renamed = {found[1] for name in wanted if (found := re.fullmatch(r"(.*) \(\d+\)", name, re.S))}
    renamed &= set(load_sheet(step.table).frame)
    return (wanted - ours) | renamed | set(step.to or step.by), renamed & ours


def without_mentions(values: Mapping[str, Any], gone: set[str]) -> Updates:
    """No option or answer may give away the name of a column that stays behind."""
    found: Updates = {
        path: tuple(x for x in values[path] if (x if isinstance(x, str) else x[0]) not in gone)
        for path in _ABOUT_COLUMNS
        if path in values
    }
    found["settled"] = tuple(
        key for key in values["settled"] if not any(f":{name}:" in f"{key}:" for name in gone)
    )
    return found


def _of_other_models(analysis: Analysis, values: Mapping[str, Any]) -> set[str]:
    if model := values.get("data.model"):
        return set(" ".join(_BY_MAP_MODEL.values()).split()) - set(_BY_MAP_MODEL[model].split())
    if isinstance(analysis, LineList) and not analysis.has_person_time:
        return {"person_time"}
    if isinstance(analysis, Inequality) and not analysis.has_errors:
        return {"standard_error", "lower_limit", "upper_limit"}
    if isinstance(analysis, Standardization):
        is_direct = analysis.method == "direct"
        return {"own_cases", "own_population", "own_rate"} if is_direct else {"own_weight"}
    return set()


def _names(value: Any) -> Iterator[str]:
    """A diagram's columns come as pairs of a variable and its column."""
    for one in value if isinstance(value, tuple) else [value]:
        if one is not None:
            yield one[1] if isinstance(one, tuple) else one


def _emptied(value: Any) -> Any:
    return Source() if isinstance(value, Source) else () if isinstance(value, tuple) else None
