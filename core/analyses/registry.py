"""The kinds of analysis. Each loads on first use, with only the libraries that it needs."""

from collections.abc import Mapping
from dataclasses import replace
from importlib import import_module
from typing import Any, NamedTuple

from pydantic import ValidationError

from ..errors import InputError, one_of
from ..files.mentions import Mentions
from ..files.source import Source
from .base import Analysis, Result, fields_of
from .questions import placing_questions


class Kind(NamedTuple):
    package: str
    """Here, and by the same name in `charts.kinds`, `ui.forms`, `ui.views` and the tests."""
    class_name: str
    page: str


# Links hold a kind's name and its page: never rename them.
KINDS = {
    "two_by_two": Kind("calculators", "Fourfold", "two_by_two"),
    "frequency": Kind("calculators", "Frequency", "two_by_two"),
    "stratified": Kind("calculators", "Stratified", "two_by_two"),
    "person_time": Kind("calculators", "PersonTime", "two_by_two"),
    "matched": Kind("calculators", "Matched", "two_by_two"),
    "trend": Kind("calculators", "Trend", "two_by_two"),
    "screening": Kind("calculators", "Screening", "two_by_two"),
    "bias": Kind("calculators", "Bias", "two_by_two"),
    "line_list": Kind("line_list", "LineList", "line_list"),
    "survival": Kind("survival", "Survival", "survival"),
    "inequality": Kind("inequality", "Inequality", "inequality"),
    "public_data": Kind("public_data", "PublicData", "public_data"),
    "lesson": Kind("lessons", "Lesson", "learn"),
    "design": Kind("planning", "DesignChoice", "study_design"),
    "sample_size": Kind("planning", "SampleSize", "study_design"),
    "bias_guide": Kind("planning", "BiasGuide", "study_design"),
    "checklist": Kind("planning", "Checklist", "study_design"),
    "standardization": Kind("standardization", "Standardization", "standardization"),
    "dag": Kind("dag", "DagAnalysis", "dag_editor"),
    "disease_map": Kind("disease_map", "DiseaseMap", "disease_map"),
    "over_time": Kind("over_time", "OverTime", "over_time"),
}


def class_of(kind: Any) -> type[Analysis]:
    one_of(kind, tuple(KINDS), "The kind of analysis")
    options = import_module(f".{KINDS[kind].package}.options", __package__)
    return getattr(options, KINDS[kind].class_name)


def validated(options: Mapping[str, Any], labels: Mapping[str, str] | None = None) -> Analysis:
    """`labels` gives the user's word for an option, by dotted path."""
    try:
        return class_of(options.get("kind"))(**options)
    except ValidationError as error:
        fault = error.errors()[0]
        path = ".".join(map(str, fault["loc"]))
        label = (labels or {}).get(path, f"The option {path}")
        if fault["input"] is None:
            raise InputError(f"{label} is empty. Fill it in.") from None
        if fault["type"] == "int_from_float":
            raise InputError(f"{label} must be a whole number, not {fault['input']}.") from None
        raise InputError(f"{label} is not valid. {fault['msg']}.") from None


def run(analysis: Analysis) -> Result[Any, Any]:
    """The result of an analysis: the same numbers that its page shows.

    >>> core.run(core.analysis({"kind": "screening"})).tables[0].name
    'screening_measures'
    """
    sources = analysis.sources()
    try:
        with placing_questions(dict(fields_of(analysis))):
            result = analysis.compute()
    except InputError as error:
        if sources:
            _mentions(sources).reword(error)
        raise
    doubts = {one.key: one for one in result.doubts if one.key not in analysis.settled}
    result = replace(result, doubts=tuple(doubts.values()))
    if sources:
        result = _with_sources(result, sources)
    warnings = (*(one.text for one in result.doubts), *result.warnings)
    return replace(result, warnings=tuple(dict.fromkeys(warnings)))


def _mentions(sources: list[Source]) -> Mentions:
    # Imported late, here and below: a page with no data has no use for the readers of files.
    from ..prepare.labelling import mentions_of

    return mentions_of(sources)


def _with_sources(result: Result[Any, Any], sources: list[Source]) -> Result[Any, Any]:
    """With their warnings and their steps, and their labels in whatever names a column."""
    from ..prepare.labelling import labelled_notes, preparation

    tables = [table for source in sources for table in (*source.further, source)]
    mentions, steps = _mentions(sources), labelled_notes(tables)
    warnings = (line for table in tables for line in table.warnings)
    return replace(
        result,
        method=" ".join([*(preparation(x) for x in tables if x.steps), result.method]),
        notes=tuple(mentions.text(steps.get(line, line)) for line in result.notes),
        warnings=(*warnings, *map(mentions.text, result.warnings)),
        doubts=tuple(map(mentions.doubt, result.doubts)),
    )
