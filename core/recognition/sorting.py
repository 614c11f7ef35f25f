"""Files that came together, parted into the data sets that they make up."""

import re
import zipfile
from dataclasses import dataclass, field
from io import BytesIO

from ..analyses import saving
from ..analyses.base import Analysis
from ..dag.dag import Dag
from ..dag.edge_list import HEADERS
from ..dag.statements import graph_type
from ..errors import InputError, ReadingError
from ..files import archives, formats, limits
from ..files.shapes import simple_features, wkt
from ..files.source import DataFile, Source
from ..files.tables import named_by_labels
from ..files.text import decode
from ..prepare.loading import load_sheet

_MAP_PARTS = {*formats.SHAPE_SUFFIXES, *formats.PART_SUFFIXES} - {".dbf"}
_BESIDE_SHAPEFILE = (".dbf", ".sbn", ".sbx", ".qix", ".qpj", ".qmd", ".fix", ".xml")
_DIAGRAMS = (".dag", ".dagitty", ".dot", ".gv", ".r")
_PLACED_VARIABLE = r" [EOAU\d]+ @-?[\d.]+,-?[\d.]+\s*$"
"""A line of DAGitty's old model code."""
_LONGEST_DIAGRAM = 500_000


@dataclass
class Pile:
    saved: list[tuple[str, Analysis]] = field(default_factory=list)
    diagrams: list[tuple[str, str]] = field(default_factory=list)
    """Each file's name and text."""
    study: Source = field(default_factory=Source)
    """SaTScan's files, where a parameter file is among them."""
    borders: Source = field(default_factory=Source)
    tables: list[Source] = field(default_factory=list)
    """Files with the same columns are one table."""
    faults: list[str] = field(default_factory=list)


def sort(files: tuple[DataFile, ...]) -> Pile:
    pile, loose = Pile(), list[DataFile]()
    for file in files:
        try:
            limits.check_size(file.name, len(file.content))
            if _is_saved(file):
                pile.saved.append((file.name, saving.from_file(file)))
            else:
                loose += _opened(file)
        except InputError as error:
            pile.faults.append(str(error))
    if ".prm" in formats.suffixes(Source(files=tuple(loose))):
        pile.study = Source(files=tuple(loose))
        return pile
    parts = [file for file in loose if _is_of_map(file, loose)]
    pile.borders = Source(files=tuple(parts)).labelled()
    catalogs = tuple(file for file in loose if file.suffix == ".sas7bcat")
    layouts: dict[object, Source] = {}
    for file in (x for x in loose if x not in parts and (x not in catalogs or len(loose) == 1)):
        try:
            if (text := _diagram(file)) is not None:
                pile.diagrams.append((file.name, text))
                continue
            own = (file, *catalogs) if file.suffix == ".sas7bdat" else (file,)
            layout = _layout(Source(files=own))
            before = layouts.get(layout, Source()).files
            layouts[layout] = Source(files=tuple(dict.fromkeys((*before, *own))))
        except InputError as error:
            pile.faults.append(str(error))
    pile.tables = [named_by_labels(table).labelled() for table in layouts.values()]
    if pile.borders.is_empty and (drawn := next(filter(_holds_shapes, pile.tables), None)):
        pile.borders, pile.tables = drawn, [x for x in pile.tables if x is not drawn]
    return pile


def _holds_shapes(table: Source) -> bool:
    """Points in well-known text do not count: many a line list has them."""
    try:
        has_areas = any(wkt.shape_columns(load_sheet(table)).values())
    except ReadingError:
        return False
    return has_areas or any(map(simple_features.is_held_by, table.files))


def _is_saved(file: DataFile) -> bool:
    """A browser or a mail program may have renamed it."""
    if file.suffix == saving.SUFFIX or not zipfile.is_zipfile(BytesIO(file.content)):
        return file.suffix == saving.SUFFIX
    return "analysis.json" in archives.open_archive(file.name, file.content).namelist()


def _opened(file: DataFile) -> list[DataFile]:
    """An archive stays whole, as a page would have it, unless it holds a map and tables too."""
    members = formats.unpacked((file,))
    parts = [one for one in members if _is_of_map(one, members)]
    rest = [one for one in members if one not in parts and one.suffix in formats.TABLE_SUFFIXES]
    return parts + rest if parts and rest and ".prm" not in {x.suffix for x in parts} else [file]


def _is_of_map(file: DataFile, among: list[DataFile]) -> bool:
    if file.suffix in _BESIDE_SHAPEFILE:
        return any(x.suffix == ".shp" and x.stem == file.stem.removesuffix(".shp") for x in among)
    return not _MAP_PARTS.isdisjoint(formats.suffixes(Source(files=(file,))))


def _layout(table: Source) -> object:
    try:
        return frozenset(load_sheet(named_by_labels(table)).frame)
    except ReadingError:
        return table.title  # a page will ask how to read it


def _diagram(file: DataFile) -> str | None:
    """Any two columns could be arrows, so only a heading such as "from, to" makes them so."""
    is_named = file.suffix in _DIAGRAMS
    if not is_named and (len(file.content) > _LONGEST_DIAGRAM or file.content[:2] == b"PK"):
        return None
    try:
        text = decode(file.name, file.content, None)[0]
    except InputError:
        if is_named:
            raise
        return None
    lines = [x for x in map(str.strip, text.splitlines()) if x and not x.startswith(("#", "//"))]
    arrows = sum(bool(re.search(r"->|<-|[↔→←]", x)) and not re.search(r"[\t,]", x) for x in lines)
    is_headed = bool(lines) and " ".join(re.findall(r"\w+", lines[0].lower())) in HEADERS
    is_code = re.search(rf"\b(?:dagitty|dagify)\(|{_PLACED_VARIABLE}", text, re.MULTILINE)
    if not (is_named or is_headed or is_code or arrows > len(lines) / 2 or graph_type(text)):
        return None
    try:
        if len(text) > _LONGEST_DIAGRAM:
            raise InputError(f"It is above the limit of {_LONGEST_DIAGRAM:,} characters.")
        if not Dag.parse(text).names:
            raise InputError("It has no variables.")
    except InputError as error:
        if is_headed and not is_named:
            return None  # such as times from and to
        raise InputError(f"{file.name} cannot be read as a causal diagram. {error}") from None
    return text
