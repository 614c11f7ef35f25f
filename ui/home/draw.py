"""Redraws the home page's pictures from the tools' own results: `python -m ui.home.draw`."""

from collections.abc import Mapping
from typing import Any, NamedTuple

import pandas as pd

from charts import catalog, miniature
from core.analyses.base import fields_of, nested
from core.analyses.public_data.options import PublicData
from core.analyses.registry import class_of, run, validated
from core.files.source import Source
from core.prepare.loading import load_sheet
from core.sources.answers import Fetched
from core.sources.snapshot import companion
from core.tables.frequency import proportion

from .cards import picture_of


class Shown(NamedTuple):
    kind: str
    figure: str
    options: Mapping[str, Any] = {}
    """Changes to the kind's example."""


SHOWN = {
    "study_design": Shown("sample_size", "power_by_size"),
    "dag_editor": Shown("dag", "dag_diagram"),
    "two_by_two": Shown("two_by_two", "icon_array"),
    "line_list": Shown("line_list", "attack_rates"),
    "survival": Shown("survival", "kaplan_meier"),
    "standardization": Shown("standardization", "age_specific_rates"),
    "disease_map": Shown("disease_map", "disease_map"),
    "over_time": Shown("over_time", "cluster_1_cases"),
    "inequality": Shown("inequality", "inequality_slope"),
    "learn": Shown("lesson", "lesson_intervals", {"focus": "interval"}),
}


def _public_data() -> PublicData:
    """It has no example until something is fetched, so a sample stands in for the answer."""
    counties = load_sheet(Source(sample="north_carolina")).frame.nlargest(12, "births_1974_78")
    births = counties["births_1974_78"]
    pairs = zip(counties["sids_1974_78"], births, strict=True)
    rates = [proportion(deaths, born) for deaths, born in pairs]
    frame = pd.DataFrame({"place": counties["county"], "rate": [one.value for one in rates]})
    for end in ("lower", "upper"):
        frame[companion("rate", end)] = [getattr(one, end) for one in rates]
    answer = Fetched(frame, "Deaths", "A sample", "none", "none", measures=("rate",))
    return PublicData(snapshot=answer.snapshot(PublicData().query))


def figure_of(address: str) -> "catalog.Figure":
    if address == "public_data":
        return catalog.figures(run(_public_data()))["public_data_values"]
    shown = SHOWN[address]
    options = dict(fields_of(class_of(shown.kind).example())) | dict(shown.options)
    return catalog.figures(run(validated(nested(options))))[shown.figure]


if __name__ == "__main__":
    for address in (*SHOWN, "public_data"):
        picture_of(address).write_bytes(miniature.webp(figure_of(address)))
