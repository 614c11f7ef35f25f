"""The Word report, read back with python-docx, and the formats of the spreadsheets."""

import io
import math
import zipfile
from dataclasses import replace

import docx
import openpyxl
import pandas as pd
import pytest
from docx.shared import Mm
from PIL import Image

import core
from charts import images
from charts.catalog import figures
from charts.downloads import downloads, word_path
from core.analyses.calculators.options import Fourfold
from core.analyses.result_tables import Table, table
from core.exports.digits import with_interval
from core.exports.printed import printed, verbatim
from core.exports.spreadsheets import to_xlsx
from core.exports.word.report import Illustration, report
from tests.sharing.documents import cells_of, fits_its_pages, text_of

NAN, INF = math.nan, math.inf
RESULT = Fourfold(a=30, b=70, c=10, d=90, confidence=0.9).compute()


def opened(content):
    return docx.Document(io.BytesIO(content))


def with_tables(*tables):
    return opened(report(replace(RESULT, tables=tables), []))


def columns(shown):
    return {column.heading: column.cells for column in shown.columns}


@pytest.mark.parametrize(
    ("numbers", "text"),
    [
        ((1.3912, 0.9874, 1.9601), "1.39 (0.99 to 1.96)"),
        ((1.3912, 0.9996, 1.9601), "1.39 (0.9996 to 1.96)"),
        ((1.3912, 1.0041, 1.9601), "1.39 (1.004 to 1.96)"),
        ((0.9671, 0.9576, 0.9768), "0.967 (0.958 to 0.977)"),
        ((0.61, -0.00042, 1.22), "0.61 (−0.00042 to 1.22)"),
        ((666.67, 407.22, 1029.61), "666.7 (407.2 to 1,029.6)"),
        ((103, 54, 126), "103 (54 to 126)"),
        ((INF, 2.304, INF), "∞ (2.30 to ∞)"),
        ((52.5, 43, NAN), "52.50 (43.00 to undefined)"),
        ((-0.0, -1.5, 1.5), "0.00 (−1.50 to 1.50)"),
        ((1, NAN, NAN), "1"),
        ((NAN, NAN, NAN), ""),
    ],
)
def test_rounding_never_hides_which_side_of_no_effect_a_limit_is_on(numbers, text):
    assert with_interval(*map(float, numbers)) == text


def test_limits_join_their_own_estimate_and_no_other_column():
    names = "Year,Crude,Crude lower,Crude upper,Ratio,Lower,Upper,p,Wald lower,Wald upper,Rows"
    row = 1974, 2, 1.5, 3, 1.39, 0.99, 1.96, 0.0502, 0.9, 2.1, 1974
    title = "Ratios of 50% confidence, with 90% credible limits"
    assert columns(printed(table("t", title, names.split(","), [row]), 9)) == {
        "Year": ["1974"],
        "Crude (90% CrI)": ["2.00 (1.50 to 3.00)"],
        "Ratio (90% CrI)": ["1.39 (0.99 to 1.96)"],
        "p": ["0.0502"],
        "Wald 90% CrI": ["0.90 to 2.10"],
        "Rows": ["1,974"],
    }
    share = table("t", "95% confidence", ["Risk (%)", "Lower", "Upper"], [(7, 5, 9)])
    assert columns(printed(share, 9)) == {"Risk, % (95% CI)": ["7 (5 to 9)"]}
    stray = table("t", "Rates", ["Rows", "Rate lower", "Rate upper"], [(7, 0.5, 1.5)])
    assert columns(printed(stray, 9)) == {"Rows": ["7"], "Rate limits": ["0.50 to 1.50"]}


def test_data_are_copied_unrounded():
    data = table("t", "Rows", ["id", "dose"], [(123456789, 0.000043210987), (2, NAN)])
    assert columns(verbatim(data, 9)) == {"id": ["123456789", "2"], "dose": ["4.3210987e-05", ""]}


def test_the_report_has_the_words_a_journal_table_and_figures_at_their_width():
    content = downloads(RESULT)[word_path(RESULT)].make()
    document = opened(content)
    for words in (RESULT.summary, RESULT.reading, RESULT.method, *RESULT.references):
        assert words in text_of(document)
    first = document.tables[0]
    assert cells_of(first)[0] == ["Measure", "Estimate (90% CI)", "Method"]
    # 3 × exp(∓1.645 × √(1/30 − 1/100 + 1/10 − 1/100))
    assert ["Risk ratio", "3.00 (1.72 to 5.22)", "Wald"] in cells_of(first)
    assert text_of(first._tbl.getprevious()) == "Table 1. Measures, with 90% confidence limits"
    rules = first._tbl.xpath(".//w:tblBorders/* | w:tr[1]/w:tc[1]//w:tcBorders/*")
    assert [rule.tag.partition("}")[2] for rule in rules] == ["top", "bottom", "bottom"]
    assert len(first._tbl.xpath("w:tr[1]//w:tblHeader")) == 1
    drawn = figures(RESULT).values()
    for number, (shape, figure) in enumerate(zip(document.inline_shapes, drawn, strict=True), 1):
        assert shape.width.mm == pytest.approx(images.width_mm(figure))
        assert figure.title in shape._inline.docPr.get("descr")
        assert f"Figure {number}. {figure.title}" in text_of(document)
    assert {x.date_time[0] for x in zipfile.ZipFile(io.BytesIO(content)).infolist()} == {1980}


def test_a_wide_table_turns_the_page_and_a_wider_one_comes_in_parts():
    def wide(count):
        cells = {f"Group {i}": ["1,234 (56.7%)"] for i in range(count)}
        return Table("t", "Table 1", pd.DataFrame({"Characteristic": ["Men"], **cells}))

    document = with_tables(wide(11), wide(2), wide(40))
    assert [x.page_width > x.page_height for x in document.sections] == [False, True, False, True]
    assert fits_its_pages(document)
    headings = [cells_of(part)[0] for part in document.tables[2:]]
    assert {row[0] for row in headings} == {"Characteristic"}
    assert [name for row in headings for name in row[1:]] == [f"Group {i}" for i in range(40)]
    assert "Table 1. Table 1" not in text_of(document)


def test_what_is_cut_is_said():
    long = pd.DataFrame({"Names": ["Ashe; " * 400] + ["Anson"] * 1233, "Cases": range(1234)})
    document = with_tables(Table("t", "Regions", long), Table("u", "Alerts", long.head(0)))
    for note in ("The first 200 of 1,234 rows", "Text is cut at 500 characters", "No rows."):
        assert note in text_of(document)


def test_users_text_stays_text():
    typed = '</w:t><w:fldSimple w:instr="DATE"/> &amp; {DATE} \x13DATE\x15\x00 肺がん\t\ud800'
    shown = '</w:t><w:fldSimple w:instr="DATE"/> &amp; {DATE} �DATE�� 肺がん �'
    frame = pd.DataFrame([[typed]], columns=pd.Index([typed], dtype=object), dtype=object)
    words = {"summary": typed, "reading": typed, "warnings": (typed,), "notes": (typed,)}
    result = replace(RESULT, tables=(Table("t", typed, frame),), method=typed, **words)
    Image.new("L", (10, 30)).save(png := io.BytesIO(), "png")
    document = opened(report(result, [Illustration(typed, typed, png.getvalue(), 175)]))
    assert cells_of(document.tables[0]) == [[shown], [shown]]
    assert text_of(document).count(shown) == 9
    (picture,) = document.inline_shapes
    assert picture._inline.docPr.get("descr") == shown
    assert (picture.width, picture.height) == pytest.approx((Mm(75), Mm(225)), abs=1)
    fields = document.element.xpath("//w:fldSimple/@w:instr | //w:instrText")
    assert fields == ["SEQ Table \\* ARABIC", "SEQ Figure \\* ARABIC"]


def test_a_spreadsheet_shows_few_digits_and_keeps_them_all():
    rows = [(1974, 12345, 1 / 3, 0.0502), (2012, 7, 1234.56789, 3e-9), (2020, 0, 0.00123456, 0.5)]
    content = to_xlsx(table("t", "Rates", ["Year", "Cases", "Rate", "p"], rows))
    cells = list(openpyxl.load_workbook(io.BytesIO(content)).active.iter_rows(min_row=2))
    assert [tuple(cell.value for cell in row) for row in cells] == rows
    assert [[cell.number_format for cell in row] for row in cells] == [
        ["0", "#,##0", "#,##0.00", "0.0000"],
        ["0", "#,##0", "#,##0.00", "0.00E+00"],
        ["0", "#,##0", "#,##0.0000", "0.000"],
    ]


def test_a_styled_figure_keeps_its_width_and_gives_its_title_to_the_caption():
    style = {"name": "forest_plot", "columns": 1, "title": {"text": "肺がん & smoking"}}
    result = Fourfold(figures=[style]).compute()
    document = opened(downloads(result)[word_path(result)].make())
    assert [shape.width.mm for shape in document.inline_shapes] == [85, 175]
    assert "Figure 1. 肺がん & smoking" in text_of(document)
    titled = Image.open(io.BytesIO(images.png(figures(result)["forest_plot"])))
    assert document.inline_shapes[0].height.inches < titled.height / 300 - 0.1


def test_a_report_has_the_clusters_that_tell_and_alerts_in_words():
    scan = {"prospective": True, "max_periods": 6, "replicates": 99}
    options = {"data": {"table": {"sample": "germany_outbreak"}}, "scan": scan}
    result = core.run(core.analysis({"kind": "over_time", "alert_recurrence": 1} | options))
    p = result.table("clusters_over_time")["p"]
    document = opened(report(result, []))
    assert f"The first {(p <= 0.05).sum() + 10} of {len(p)} rows." in text_of(document)
    assert "relative_risk" in result.table("alerts")
    headings = [cell for one in document.tables for cell in cells_of(one)[0]]
    assert "First date" in headings
    assert not any("_" in heading for heading in headings)
