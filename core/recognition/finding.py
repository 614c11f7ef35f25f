"""From some files to the pages that suit them."""

from dataclasses import dataclass, replace

from ..analyses.disease_map.suggest_joins import sorted_tables
from ..analyses.satscan.convert import from_satscan
from ..dag.dag import Dag
from ..errors import InputError, QuestionError, ReadingError
from ..files.formats import suffixes
from ..files.source import DataFile, Source
from ..prepare.loading import load_sheet
from ..wording import counted, listing
from . import places, tables
from .match import Fit, Match, ranked
from .sorting import Pile, sort

_TABLE_PAGES = ("line_list", "survival", "standardization", "inequality")


@dataclass(frozen=True)
class Finding:
    matches: tuple[Match, ...]
    """The likeliest first."""
    faults: tuple[str, ...]
    """Why a file cannot be read."""
    tables: tuple[Source, ...]
    """Every table that can, whether or not a match uses it."""


def recognize(files: tuple[DataFile, ...]) -> Finding:
    """What the files seem to be. It asks the code with which each page guesses its columns.

    >>> found = recognize((DataFile.open("sample_data/veteran_lung_cancer.csv"),))
    >>> found.matches[0].kind, found.matches[0].why
    ('survival', 'Found the time in “time” and the event in “status”.')
    """
    pile = sort(files)
    found = [
        Match(x.kind, Fit.TELLING, "a saved analysis", f"{name} was made by Save.", saved=x)
        for name, x in pile.saved
    ]
    if pile.saved[1:]:
        found = [replace(x, variant=name) for x, (name, _) in zip(found, pile.saved, strict=True)]
    found += [_diagram(name, text, pile) for name, text in pile.diagrams]
    readable = [table for table in pile.tables if _is_settled(table, found)]
    cases, people = _cases_and_people(readable)
    try:
        found += _study(pile.study) + _mapped(pile.borders, cases, people)
    except InputError as error:
        pile.faults.append(str(error))
    if pile.borders.is_empty and not cases.is_empty:
        found += _of_tables(readable, cases, people)
    else:
        found += [replace(x, fit=min(x.fit, Fit.LIKELY)) for x in _beside_map(pile, cases)]
    return Finding(tuple(ranked(found)), tuple(pile.faults), tuple(readable))


def unused(match: Match, finding: Finding) -> list[str]:
    """The names of the tables that a match leaves aside."""
    used = {x for one in match.given.values() if isinstance(one, Source) for x in one.files}
    return [table.title for table in finding.tables if used.isdisjoint(table.files)]


def _diagram(name: str, text: str, pile: Pile) -> Match:
    dag = Dag.parse(text)
    why = f"It has {counted(len(dag.names), 'variable')}: {listing(dag.names, 4)}."
    given = {"text": text} | ({"source": pile.tables[0]} if pile.tables else {})
    variant = name if pile.diagrams[1:] else ""
    return Match("dag", Fit.TELLING, "a causal diagram", why, given, variant=variant)


def _is_settled(table: Source, found: list[Match]) -> bool:
    """A table that can be read in two ways goes to any page, which asks."""
    try:
        load_sheet(table)
    except ReadingError as error:
        found += _any_page(table, f"{error} The page will ask.")
        return False
    return True


def _any_page(table: Source, why: str) -> list[Match]:
    return [Match(kind, Fit.POSSIBLE, "a table", why, {"source": table}) for kind in _TABLE_PAGES]


def _cases_and_people(readable: list[Source]) -> tuple[Source, Source]:
    if len(readable) == 2:
        try:
            both = sorted_tables(Source(files=(*readable[0].files, *readable[1].files)))
        except InputError:
            both = None
        if both:
            first, second = readable if both[0].files[0] in readable[0].files else readable[::-1]
            return first, second
    return next(iter(readable), Source()), Source()


def _study(study: Source) -> list[Match]:
    if study.is_empty:
        return []
    why = "It has a parameter file, whose settings are taken over."
    try:
        asked = from_satscan(study.files)
    except QuestionError as error:
        # The page asks, and then moves to the other one if the study is over time.
        given = {"data.borders": study}
        return [Match("disease_map", Fit.TELLING, "a SaTScan study", f"{why} {error}", given)]
    return [Match(asked.kind, Fit.TELLING, "a SaTScan study", why, saved=asked)]


def _mapped(borders: Source, cases: Source, people: Source) -> list[Match]:
    if borders.is_empty:
        return []
    try:
        found = places.on_map(borders, cases, people)
    except ReadingError as error:
        given = {"data.borders": borders, "data.table": cases, "data.populations": people}
        return [Match("disease_map", Fit.TELLING, "a map", f"{error} The page will ask.", given)]
    if suffixes(borders) >= {".geo", ".cas"}:
        try:
            asked = from_satscan(borders.files)
        except InputError:
            return found  # they have no dates
        what, why = "SaTScan's files", "The cases are dated, and there is no parameter file."
        maps = [match for match in found if match.kind == "disease_map"]
        return [Match(asked.kind, Fit.TELLING, what, why, saved=asked), *maps]
    return found


def _beside_map(pile: Pile, cases: Source) -> list[Match]:
    if not cases.is_empty:
        return tables.matches(cases)
    ranking = None if pile.borders.is_empty else tables.deprivation({"source": pile.borders})
    return [ranking] if ranking else []


def _of_tables(readable: list[Source], cases: Source, second: Source) -> list[Match]:
    found = tables.matches(cases) + places.without_map(cases, second)
    found.sort(key=lambda match: match.kind == "line_list")  # nearly any table could be one
    if not second.is_empty:
        pairs = tables.with_ranking(cases, second), tables.with_ranking(second, cases)
        if pair := pairs[0] or pairs[1]:
            found = [pair, *(match for match in found if match.kind != pair.kind)]
    for other in (table for table in readable if table is not cases):
        best = ranked(tables.matches(other))[:1]
        found += [replace(x, fit=Fit.POSSIBLE, variant=other.title) for x in best]
    frame = load_sheet(cases).frame
    size = f"{counted(len(frame), 'row')} and {counted(frame.shape[1], 'column')}"
    # The names that look like places may be those of studies or of people.
    if all(x.kind == "disease_map" and x.given["data.borders"].is_empty for x in found):
        found += _any_page(cases, f"It has {size}, whose names suggest no page.")
    return found
