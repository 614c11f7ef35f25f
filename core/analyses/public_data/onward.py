"""A selection as an analysis on another page, with its columns chosen and its credit kept."""

from dataclasses import dataclass, replace

from ...errors import InputError
from ...files.age_columns import AgeColumns
from ...files.source import Source
from ...sources import county_files, svi
from ...sources.answers import INCOMPLETE
from ...sources.selection import Selection
from ...sources.snapshot import Snapshot, as_source, table_of
from ...wording import listing
from ..base import Analysis
from ..disease_map.options import DiseaseMap, MapData
from ..inequality.options import Inequality
from ..standardization.options import Standardization


@dataclass(frozen=True)
class Deprivation:
    title: str
    focus: str
    """The source that has it."""
    ending: str
    """Of its column's name."""
    higher_is_deprived: bool = True


DEPRIVATIONS = {
    "svi": Deprivation("Social vulnerability", "svi", svi.OVERALL),
    "child_poverty": Deprivation("Child poverty (Rankings)", "rankings", "(v024)"),
    "income": Deprivation("Household income (Rankings)", "rankings", "(v063)", False),
}


def table(selection: Selection) -> Source:
    snapshot, rows = selection.snapshot, selection.rows
    said = [snapshot.data.credit]
    if selection.narrowing:
        said.append(f"Narrowed to {selection.narrowing}.")
    if selection.places:
        said.append(f"Only {listing(selection.places)}.")
    said += [*snapshot.notes, *selection.notes]
    title = [snapshot.title[:70], *(one.value for one in selection.choices[::-1] if one.value)]
    if len(snapshot.measures) > 1 and snapshot.layout == "places":
        title.insert(1, str(selection.measure))
    if any(line.startswith(INCOMPLETE) for line in snapshot.warnings):
        title.insert(0, INCOMPLETE)
    rows = rows.rename(columns={selection.measure: _value_column(selection)})
    return as_source(
        rows, ", ".join(title), " ".join(said), (*snapshot.warnings, *selection.flagged)
    )


def _value_column(selection: Selection) -> str:
    """Other pages title their figures with it, so it names the unit, the sex and the year."""
    splits = selection.snapshot.splits
    values = [one.value for one in selection.choices if one.value and one.column in splits]
    # Spaced as the reader of tables will have it.
    return " ".join(", ".join([str(selection.measure), *values]).split())


def obstacle(selection: Selection) -> str:
    """Why this cannot go on a map, if it cannot."""
    if selection.snapshot.key is None:
        return (
            "EpiDesk has borders for countries and US counties only, and these rows name neither."
        )
    if selection.measure is None or selection.rows[selection.measure].isna().all():
        return "There are no numbers to map."
    if repeated := selection.repeated:
        return f"A map needs one row a place, but there are several for {listing(repeated, 3)}."
    return ""


def to_map(selection: Selection) -> Analysis:
    if reason := obstacle(selection):
        raise InputError(reason)
    key = selection.snapshot.key
    borders = "world_borders"
    if key == "fips":
        is_recent = county_files.has_planning_regions(selection.rows[key])
        borders = "us_county_borders_2023" if is_recent else "us_county_borders"
    data = MapData(
        borders=Source(sample=borders),
        table=table(selection),
        border_key=key,
        table_key=key,
        name="name",
        model="normal",
        value=_value_column(selection),
        cases=None,
        population=None,
    )
    return DiseaseMap(data=data)


def to_standardization(selection: Selection) -> Analysis:
    columns = AgeColumns(age="age", cases=("deaths",), population=("population",), group="place")
    return Standardization(source=table(selection), columns=columns, populations=())


def to_inequality(outcome: Selection, ranking: Snapshot, by: Deprivation) -> Analysis:
    if reason := obstacle(outcome):
        raise InputError(reason)
    column = next((name for name in ranking.measures if name.endswith(by.ending)), None)
    if column is None:
        raise InputError(f"{ranking.title} has no column for {by.title}. Rank by something else.")
    ranks = table_of(ranking)[["fips", "place", *ranking.measures]]
    credit = " ".join([ranking.data.credit, *ranking.notes])
    return Inequality(
        source=table(_with_population(outcome, ranking)),
        measure="value",
        outcome=_value_column(outcome),
        population="population",
        ranking=as_source(ranks, ranking.title, credit, ranking.warnings),
        deprivation=column,
        higher_is_deprived=by.higher_is_deprived,
        key="fips",
        ranking_key="fips",
    )


def _with_population(outcome: Selection, ranking: Snapshot) -> Selection:
    """The outcome's own, or else that of the table to rank by."""
    if "population" in outcome.rows:
        return outcome
    ranks = table_of(ranking)
    if "population" not in ranks:
        raise InputError(
            "Neither table has the counties' populations. Rank by social vulnerability."
        )
    people = outcome.rows["fips"].map(ranks.set_index("fips")["population"])
    notes = (*outcome.snapshot.notes, f"Populations are from {ranking.title}.")
    return replace(
        outcome,
        rows=outcome.rows.assign(population=people),
        snapshot=outcome.snapshot.model_copy(update={"notes": notes}),
    )
