"""A Word table where Times New Roman is missing, and LibreOffice takes DejaVu Serif."""

import pytest
from matplotlib.font_manager import FontProperties
from matplotlib.textpath import text_to_path

import core
from core.exports.printed import printed
from core.exports.word import paper
from core.exports.word.fitting import PADDING, fitted


def width_of(text, size, weight="normal"):
    font = FontProperties(family="DejaVu Serif", size=size, weight=weight)
    return text_to_path.get_text_width_height_descent(text, font, False)[0]


@pytest.mark.parametrize(
    "options",
    [
        {"kind": "line_list"},
        {"kind": "dag", "focus": "data"},
        {"kind": "design"},
        {"kind": "disease_map", "scan": {"replicates": 9}},
    ],
)
def test_no_word_or_number_is_broken(options):
    for table in core.run(core.analysis(options)).tables:
        layout = fitted(printed(table, 40).columns, paper.UPRIGHT.pt, paper.SIDEWAYS.pt)
        for part in layout.parts:
            for column, width in zip(part.columns, part.widths, strict=True):
                words = {(x, "normal") for cell in column.cells for x in cell.split() if x != "✗"}
                for word, weight in words | {(x, "bold") for x in column.heading.split()}:
                    assert width_of(word, layout.size, weight) <= width - 2 * PADDING, word
