"""One analysis as a Word document: the words, then the tables, then the figures."""

import io
import re
from collections.abc import Iterable
from typing import NamedTuple

from docx.document import Document
from docx.shared import Emu, Mm

from ... import __version__
from ...analyses.base import Result
from ...analyses.result_tables import Table
from ..printed import clean, printed
from . import paper
from .fitting import fitted, shortened
from .tables import table_element

MOST_ROWS = 200
_TALLEST = Mm(225)
"""Leaves room on the page for a heading and the caption."""


class Illustration(NamedTuple):
    title: str
    description: str
    """For those who cannot see it."""
    png: bytes
    width_mm: float


def report(result: Result, illustrations: Iterable[Illustration]) -> bytes:
    analysis = result.analysis
    document = paper.blank(analysis.TITLE)
    document.add_paragraph(analysis.TITLE, "Title")
    document.add_paragraph(clean(result.summary), "Summary")
    if result.reading:
        document.add_paragraph(clean(result.reading))
    _section(document, "Warnings", result.warnings)
    _section(document, "Data", [*(x.attribution() for x in analysis.sources()), *result.notes])
    _section(document, "Methods", [f"{result.method} The analysis used EpiDesk {__version__}."])
    _section(document, "References", result.references, "Reference")
    for number, table in enumerate(result.tables, 1):
        _table(document, number, table)
    for number, illustration in enumerate(illustrations, 1):
        _figure(document, number, illustration)
    if document.element.body[-2].tag.endswith("}tbl"):
        document.add_paragraph(style="Table Note")  # Word wants a paragraph last.
    return paper.as_bytes(document)


def _section(document: Document, title: str, lines: Iterable[str], style: str = "Normal") -> None:
    for index, line in enumerate(lines):
        if index == 0:
            document.add_heading(title)
        document.add_paragraph(clean(line), style)


def _caption(document: Document, label: str, number: int, title: str, style: str) -> None:
    """Numbered by a field, so that Word can renumber it in a manuscript."""
    caption = document.add_paragraph(style=style)
    caption.add_run(f"{label} ").bold = True
    paper.add_field(caption, f"SEQ {label} \\* ARABIC", str(number), bold=True)
    caption.add_run(".").bold = True
    caption.add_run(f" {clean(title)}")


def _table(document: Document, number: int, table: Table) -> None:
    shown = shortened(printed(table, min(table.report_rows or MOST_ROWS, MOST_ROWS)))
    layout = fitted(shown.columns, paper.UPRIGHT.pt, paper.SIDEWAYS.pt)
    parts, notes = (layout.parts, shown.notes) if len(table.frame) else ((), ("No rows.",))
    paper.turn(document, is_landscape=layout.is_landscape and bool(parts))
    if number == 1:
        document.add_heading("Tables")
    title = re.sub(r"^Table 1\b[.:,]? ?", "", shown.title) or "Characteristics"
    _caption(document, "Table", number, title, "Caption")
    for place, part in enumerate(parts, 1):
        if place > 1:
            document.add_paragraph(f"Table {number}, further columns", "Caption")
        has_notes = bool(notes) and place == len(parts)
        element = table_element(part, title, layout.size, has_notes=has_notes)
        document.element.body.sectPr.addprevious(element)
    for note in notes:
        document.add_paragraph(note, "Table Note")


def _figure(document: Document, number: int, illustration: Illustration) -> None:
    paper.turn(document, is_landscape=False)
    if number == 1:
        document.add_heading("Figures").paragraph_format.page_break_before = True
    run = document.add_paragraph(style="Figure").add_run()
    picture = run.add_picture(io.BytesIO(illustration.png), width=Mm(illustration.width_mm))
    if (scale := min(_TALLEST / picture.height, paper.UPRIGHT / picture.width)) < 1:
        picture.width = Emu(int(picture.width * scale))
        picture.height = Emu(int(picture.height * scale))
    for side in "TBLR":  # Or LibreOffice adds its own gap, and pushes the figure into the margin.
        picture._inline.set(f"dist{side}", "0")
    picture._inline.docPr.set("descr", clean(illustration.description))
    _caption(document, "Figure", number, illustration.title, "Figure Caption")
