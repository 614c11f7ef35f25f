"""A table with three rules. It is written as XML: python-docx's cells are slow to fill."""

from html import escape
from typing import Any

from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls

from ..printed import Column
from .fitting import PADDING, Part, aligned, roomy

_ROWS_KEPT_TOGETHER = 25


def table_element(part: Part, title: str, size: float, *, has_notes: bool) -> Any:
    """The header row repeats on each page, and a short table stays on one."""
    rows = len(part.columns[0].cells)
    # Each row but the last holds on to the next; in a long table only those at the ends do.
    holds = [rows <= _ROWS_KEPT_TOGETHER or not 1 < row < rows - 2 for row in range(rows)]
    holds[-1:] = [has_notes][:rows]
    sized = list(zip(part.columns, part.widths, strict=True))
    head = "".join(_heading(column, width, size) for column, width in sized)
    body = zip(*(_cells(column, width, size, holds) for column, width in sized), strict=True)
    margins = "".join(f'<w:{x} w:w="{_twips(PADDING)}" w:type="dxa"/>' for x in ("left", "right"))
    return parse_xml(
        f"<w:tbl {nsdecls('w')}><w:tblPr>"
        f'<w:tblW w:w="{sum(map(_twips, part.widths))}" w:type="dxa"/>'
        f"<w:tblBorders>{_rule('top', 8)}{_rule('bottom', 8)}</w:tblBorders>"
        f'<w:tblLayout w:type="fixed"/><w:tblCellMar>{margins}</w:tblCellMar>'
        f'<w:tblLook w:val="0020" w:firstRow="1"/><w:tblCaption w:val="{escape(title[:250])}"/>'
        "</w:tblPr><w:tblGrid>"
        + "".join(f'<w:gridCol w:w="{_twips(width)}"/>' for width in part.widths)
        + f"</w:tblGrid><w:tr><w:trPr><w:cantSplit/><w:tblHeader/></w:trPr>{head}</w:tr>"
        + "".join(f"<w:tr><w:trPr><w:cantSplit/></w:trPr>{''.join(row)}</w:tr>" for row in body)
        + "</w:tbl>"
    )


def _twips(points: float) -> int:
    return int(20 * points)


def _rule(side: str, eighths: int) -> str:
    return f'<w:{side} w:val="single" w:sz="{eighths}" w:space="0" w:color="000000"/>'


def _heading(column: Column, width: float, size: float) -> str:
    frame = f'<w:tcBorders>{_rule("bottom", 4)}</w:tcBorders><w:vAlign w:val="bottom"/>'
    layout = "<w:keepNext/>" + '<w:jc w:val="center"/>' * (column.kind != "text")
    return _cell(column.heading, width, size, layout, frame, style="TableHeading")


def _cells(column: Column, width: float, size: float, holds: list[bool]) -> list[str]:
    layouts = ["<w:keepNext/>" * hold for hold in holds]
    if column.kind != "text":
        indents, reach = aligned(column.cells)[0], roomy(column.cells)
        centring = max(width - 2 * PADDING - reach * size, 0) / 2
        layouts = [
            f'{layout}<w:ind w:left="{_twips(centring + indent * size)}"/>'
            for layout, indent in zip(layouts, indents, strict=True)
        ]
    return [_cell(x, width, size, layout) for x, layout in zip(column.cells, layouts, strict=True)]


def _cell(
    text: str, width: float, size: float, layout: str, frame: str = "", style: str = "TableText"
) -> str:
    return (
        f'<w:tc><w:tcPr><w:tcW w:w="{_twips(width)}" w:type="dxa"/>{frame}</w:tcPr>'
        f'<w:p><w:pPr><w:pStyle w:val="{style}"/>{layout}</w:pPr>'
        f'<w:r><w:rPr><w:sz w:val="{round(2 * size)}"/></w:rPr>'
        f'<w:t xml:space="preserve">{escape(text)}</w:t></w:r></w:p></w:tc>'
    )
