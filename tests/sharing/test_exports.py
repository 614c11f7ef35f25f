import io
import warnings

import docx
import openpyxl
import pandas as pd
import pytest
from PIL import Image

from charts import images
from charts.catalog import figures
from charts.downloads import downloads, everything
from core.analyses.calculators.options import Fourfold
from core.analyses.dag.options import DagAnalysis
from core.analyses.registry import KINDS, class_of
from core.exports.records import python_lines
from core.exports.word.report import MOST_ROWS, report
from tests.analyses.disease_map.maps import mapped, strip
from tests.sharing.documents import fits_its_pages
from tests.sharing.strict import strict_json

MARKUP = "<img src=x onerror=alert(1)>"


@pytest.mark.parametrize("kind", KINDS)
def test_every_kind_gives_strict_json_a_word_report_and_python_that_repeats_it(kind, as_installed):
    result = class_of(kind)().compute()
    record = strict_json(downloads(result)[f"results/{result.analysis.FILE_STEM}.json"].make())
    assert record["summary"] == result.summary
    document = docx.Document(io.BytesIO(report(result, [])))
    assert [len(one.rows) - 1 for one in document.tables] == [
        min(len(x.frame), x.report_rows or MOST_ROWS) for x in result.tables if len(x.frame)
    ]
    assert fits_its_pages(document)
    exec(python_lines(result.analysis), names := {})
    for ours, theirs in zip(result.tables, names["result"].tables, strict=True):
        pd.testing.assert_frame_equal(ours.frame, theirs.frame)


def test_users_text_stays_text_in_every_file():
    borders = strip(name=[MARKUP, "=1+1", "c", "d"], cases=[30, 1, 2, 1], population=[100] * 4)
    files = everything(mapped(borders))
    assert MARKUP.encode() not in files["reports/disease_map.html"]
    assert b"&lt;img src=x" in files["reports/disease_map.html"]
    assert b"\n'=1+1," in files["results/regions.csv"]
    cell = openpyxl.load_workbook(io.BytesIO(files["results/regions.xlsx"])).active["A3"]
    assert (cell.value, cell.data_type) == ("=1+1", "s")
    assert (
        strict_json(files["results/spatial_clusters.geojson"])["features"][0]["properties"]["Names"]
        == MARKUP
    )
    diagram = everything(DagAnalysis(text=f'"{MARKUP}" -> "$\\\\frac$"').compute())
    assert f'label="{MARKUP}"'.encode() in diagram["results/dag.dot"]
    assert MARKUP.encode() not in diagram["figures/dag_diagram.svg"]


def test_figures_are_300_dpi_and_have_every_japanese_glyph():
    with warnings.catch_warnings():
        warnings.simplefilter("error")  # Matplotlib warns of each glyph that it draws as a box
        for analysis in (Fourfold(outcome="肺がん"), DagAnalysis(text="喫煙 -> 肺がん")):
            for figure in figures(analysis.compute()).values():
                assert Image.open(io.BytesIO(images.png(figure))).info["dpi"] == pytest.approx(
                    (300, 300), abs=0.01
                )
