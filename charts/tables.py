"""A result's table as people read it."""

import math
from collections.abc import Iterable
from html import escape

import pandas as pd

from core.analyses.result_tables import Table, holds_p_values
from core.wording import number, p_number


def as_text(frame: pd.DataFrame) -> pd.DataFrame:
    """A blank stands for a number that does not exist or does not apply."""

    def cells(name: str) -> list[str]:
        if not pd.api.types.is_numeric_dtype(frame[name]):
            return ["" if pd.isna(cell) else str(cell) for cell in frame[name]]
        show = p_number if holds_p_values(name) else number
        return ["" if math.isnan(cell) else show(cell) for cell in frame[name].astype(float)]

    return pd.DataFrame({name: cells(name) for name in frame}, columns=frame.columns)


def as_html(table: Table, button: str = "") -> str:
    """`button` is HTML for the end of the caption's line."""
    frame = table.for_readers
    styles = [' class="number"' * pd.api.types.is_numeric_dtype(frame[name]) for name in frame]

    def row(tag: str, cells: Iterable[str]) -> str:
        pairs = zip(styles, cells, strict=True)
        return f"<tr>{''.join(f'<{tag}{style}>{escape(x)}</{tag}>' for style, x in pairs)}</tr>"

    body = "".join(row("td", cells) for cells in as_text(frame).itertuples(index=False))
    return (
        f'<div class="epi-scroll" tabindex="0">{button}'
        f'<table class="epi-table" id="{table.name}">'
        f"<caption>{escape(table.title)}</caption><thead>{row('th', frame.columns)}</thead>"
        f"<tbody>{body}</tbody></table></div>"
    )
