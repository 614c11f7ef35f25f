"""The files of statistical packages, and older spreadsheets. R wrote its own: see saved/make.R."""

import datetime
import gzip
import lzma
import os
import tempfile
from pathlib import Path

import geopandas
import pandas as pd
import pyreadstat
import pytest
import shapely

from core import InputError, read_map, read_table
from core.files import limits
from core.files.child import read_apart
from core.files.source import DataFile, Source
from core.files.tables import load_table, named_by_labels, read_file

pytestmark = pytest.mark.slow

SAVED = Path(__file__).parent / "saved"


def cells(values):
    return [None if pd.isna(value) else value for value in values]


@pytest.fixture
def survey(tmp_path):
    frame = pd.DataFrame(
        {
            "dose": [3, 1, 2, 9, 1, 1],
            "income": [10, -1, 30, 40, -2, 60],
            "age": [20, 31, 42, 53, 64, 90],
            "visits": [0, 1, 2, 3, 4, 77],
            "town": ["Århus", "zz", "Bath", "Bath", "東京", "Bath"],
            "stay": [3600.0, 108_000, 0, 0, 0, 0],
            "onset": [datetime.date(2024, 3, 25)] * 6,
        }
    )
    pyreadstat.write_sav(
        frame,
        path := tmp_path / "survey.sav",
        column_labels={"dose": "Daily dose"},
        variable_value_labels={
            "dose": {1: "Some", 2: "More", 3: "Lots", 9: "Refused"},
            "income": {-1: "Not asked"},
            "age": {90: "90 or older"},
            "visits": {77: "Ei osaa sanoa"},
        },
        missing_ranges={"dose": [9], "income": [{"lo": -9, "hi": -1}], "town": ["zz"]},
        variable_format={"stay": "TIME8"},
    )
    return path


def test_spss_keeps_labels_order_and_declared_missing_values(survey):
    sheet = read_file(survey, {})
    assert cells(sheet.frame["dose"]) == ["Lots", "Some", "More", None, "Some", "Some"]
    assert sheet.orders["dose"] == ("Some", "More", "Lots")
    assert sheet.titles == {"dose": "Daily dose"}
    assert cells(sheet.frame["income"]) == [10, None, 30, 40, None, 60]
    assert cells(sheet.frame["town"])[:2] == ["Århus", None]
    assert sheet.why_missing("dose", 4) == "9 Refused (declared missing)"
    assert "In column dose, “9 Refused” (1) counts as missing, as the file declares." in sheet.notes
    assert cells(sheet.as_text()["income"])[:2] == ["10", None]
    assert list(sheet.frame["age"]) == [20, 31, 42, 53, 64, 90]
    assert sheet.frame["visits"][6] == "Ei osaa sanoa"
    assert list(sheet.frame["stay"][:2]) == [1, 30]
    assert sheet.frame["onset"][1] == "2024-03-25"


def test_stata_keeps_titles_and_labelled_gaps(tmp_path):
    pyreadstat.write_dta(
        pd.DataFrame({"ill": [1, "a", 0]}),
        path := tmp_path / "study.dta",
        column_labels=["Fell ill"],
        variable_value_labels={"ill": {0: "well", 1: "ill", "a": "Refused"}},
        missing_user_values={"ill": ["a"]},
    )
    table = read_table(path)
    assert cells(table["ill"]) == ["ill", None, "well"]
    assert table.attrs["titles"] == {"ill": "Fell ill"}
    assert table.attrs["orders"] == {"ill": ["well", "ill"]}
    assert "“.a Refused” (1)" in table.attrs["notes"][0]


def transport(tmp_path, name, frame, version=5):
    path = tmp_path / f"{name}.xpt"
    titles = {"n": "Cases"}
    pyreadstat.write_xport(
        frame, path, table_name=name, file_format_version=version, column_labels=titles
    )
    return path.read_bytes()


@pytest.mark.parametrize("version", [5, 8])
def test_sas_transport_with_two_tables_and_western_letters(tmp_path, save, version):
    first = transport(tmp_path, "ONE", pd.DataFrame({"n": [0, 2.5], "t": ["Cafe", "b"]}), version)
    second = transport(tmp_path, "TWO", pd.DataFrame({"n": [7, 8, 9]}), version)
    path = save("both.xpt", first.replace(b"Cafe", b"Caf\xe9") + second[240:])
    table = read_table(path)
    assert table.to_dict("list") == {"n": [0, 2.5], "t": ["Café", "b"]}
    assert table.attrs["titles"] == {"n": "Cases"}
    assert table.attrs["notes"][0] == "Read the table ONE, one of 2."
    assert list(read_table(path, sheet="TWO")["n"]) == [7, 8, 9]


def test_a_transport_file_cut_within_a_row_is_refused(tmp_path, save):
    whole = transport(tmp_path, "ONE", pd.DataFrame({"n": range(1, 41), "a": 1.1, "b": 2.2}))
    with pytest.raises(InputError, match="cut short"):
        read_table(save("cut.xpt", whole[:-80]))


def test_r_data_frame():
    table = read_table(SAVED / "study.rds")
    assert {name: cells(table[name])[:3] for name in table} == {
        "id": [1, 2, 3],
        "dose": ["low", "high", None],
        "sex": ["m", "f", "f"],
        "ill": ["TRUE", "FALSE", None],
        "n": [1, None, 3],
        "weight": [1.5, None, 2.25],
        "town": ["Århus", "東京", None],
        "code": [11, None, 13],
        "onset": ["2024-03-25", None, "1950-01-01"],
        "seen": ["2024-03-25 00:30:00", None, "2024-03-26 12:00:00"],
        "smokes": ["Never", "Daily", None],
        "stay": [1, 2, 3],
    }
    assert table.attrs["orders"] == {"dose": ["low", "mid", "high"], "smokes": ["Never", "Daily"]}
    assert table.attrs["titles"] == {"smokes": "Smokes tobacco"}
    assert "Left out column visits, which holds lists or a matrix." in table.attrs["notes"]


def test_r_workspace_offers_its_data_frames():
    assert read_file(SAVED / "workspace.RData", {}).sheets == ("towns", "study")
    towns = read_table(SAVED / "workspace.RData", sheet="towns")
    assert towns.to_dict("list") == {"Row name": ["Ashe", "Bath"], "people": [10, 20]}


def test_r_data_with_an_object_that_cannot_be_parsed_is_not_called_damaged():
    with pytest.raises(InputError, match="save the table alone"):
        read_table(SAVED / "with_bytes.rds")


def test_rs_simple_features_are_a_map_whatever_coordinates_the_table_has():
    areas = read_map(SAVED / "shapes.RData")
    assert shapely.area(areas.geometry).tolist() == [11, 6, 5] and areas.crs.is_geographic
    assert areas.total_bounds.tolist() == [10, 50, 21, 53] and areas["cases"].tolist() == [9, 1, 2]
    assert not [note for note in areas.attrs["notes"] if "Left out" in note]
    wells = read_map(SAVED / "shapes.RData", sheet="wells")
    assert (wells.crs.to_epsg(), wells.geometry.y.tolist()) == (27700, [3e5, 31e4])
    with pytest.raises(InputError, match="LINESTRING"):
        read_map(SAVED / "shapes.RData", sheet="river")


def ods(rows):
    names = " ".join(
        f'xmlns:{x}="urn:oasis:names:tc:opendocument:xmlns:{x}:1.0"' for x in ("office", "table")
    )
    return {
        "mimetype": "application/vnd.oasis.opendocument.spreadsheet",
        "META-INF/manifest.xml": "<manifest/>",
        "content.xml": f"<office:document-content {names}><office:body><office:spreadsheet>"
        f'<table:table table:name="Data">{rows}</table:table>'
        "</office:spreadsheet></office:body></office:document-content>",
    }


def ods_row(value, rows=1, columns=1):
    return (
        f'<table:table-row table:number-rows-repeated="{rows}"><table:table-cell '
        f'table:number-columns-repeated="{columns}" {value}/></table:table-row>'
    )


def test_older_and_open_spreadsheets(zipped):
    assert read_table(SAVED / "old_excel.xls").shape == (30, 2)
    rows = ods_row('office:string-value="cases"') + ods_row('office:value="1.374"', rows=2)
    assert read_table(zipped(ods(rows), "a.ods")).to_dict("list") == {"cases": [1.374, 1.374]}


def test_a_small_ods_cannot_unfold_without_limit(zipped):
    with pytest.raises(InputError, match=r"limit|damaged"):
        read_table(zipped(ods(ods_row('office:value="1"', 1_000_000, 16_000)), "a.ods"))


TOWNS = geopandas.GeoDataFrame(
    {"town": ["東京都", "大阪府", "京都府"], "cases": [1, 2, 3]},
    geometry=[shapely.box(x, 0, x + 1, 1) for x in range(3)],
    crs=4326,
)


def test_dbase_table_without_its_deleted_rows(save, shapefile_parts):
    content = bytearray(shapefile_parts(TOWNS, encoding="cp932")[".dbf"])
    content[int.from_bytes(content[8:10], "little")] = ord("*")
    sheet = load_table(Source(files=(DataFile.open(save("t.dbf", bytes(content))),)))
    assert sheet.frame.to_dict("list") == {"town": ["大阪府", "京都府"], "cases": [2, 3]}
    assert "Left out 1 row that the file marks as deleted." in sheet.notes


def test_a_shapefile_needs_no_temporary_folder(zipped, shapefile_parts, monkeypatch, tmp_path):
    path = zipped({f"map{suffix}": part for suffix, part in shapefile_parts(TOWNS).items()})
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path / "absent"))
    assert list(read_map(path)["cases"]) == [1, 2, 3]


def test_files_cut_short_are_refused(save, survey, shapefile_parts):
    dbf = save("whole.dbf", shapefile_parts(TOWNS)[".dbf"])
    for path in (survey, dbf, SAVED / "study.rds", SAVED / "old_excel.xls"):
        content = path.read_bytes()
        with pytest.raises(InputError, match="damaged"):
            read_table(save(f"cut{path.suffix}", content[: len(content) * 3 // 4]))


class Crash:
    """Ends the process that unpickles it, as a C reader might."""

    def __reduce__(self):
        return os.abort, ()


def test_a_reader_that_dies_is_a_damaged_file():
    with pytest.raises(InputError, match=r"a\.sav cannot be read as SPSS: it is damaged"):
        read_apart("SPSS", len, DataFile(name="a.sav", content=b""), Crash())


def test_a_reader_is_stopped_at_its_time_limit(monkeypatch):
    monkeypatch.setattr(limits, "READER_SECONDS", -1)
    monkeypatch.setattr("core.files.child._START", "import time; time.sleep(600)")
    with pytest.raises(InputError, match="was not read within"):
        read_table(SAVED / "study.rds")


@pytest.mark.parametrize(("suffix", "pack"), [(".gz", gzip.compress), (".xz", lzma.compress)])
def test_compressed_streams_are_read_within_the_limit(save, monkeypatch, suffix, pack):
    path = save(f"table.csv{suffix}", pack(b"a,b\n" + b"1,2\n" * 500))
    assert read_table(path).shape == (500, 2)
    monkeypatch.setattr(limits, "MAX_UNPACKED_BYTES", 1_000)
    with pytest.raises(InputError, match="unpacks to at least"):
        read_table(path)


def test_too_many_columns_are_refused_in_the_child_too(tmp_path):
    wide = pd.DataFrame([range(limits.MAX_COLUMNS + 1)]).add_prefix("v")
    pyreadstat.write_sav(wide, tmp_path / "wide.zsav", compress=True)
    with pytest.raises(InputError, match="limit of 2,000 columns"):
        read_table(tmp_path / "wide.zsav")


def test_eurostat_dimensions_flags_and_gaps(save):
    text = "unit,geo\\TIME_PERIOD\t2020 \t2021 \nNR,AT\t1.374 s\t: c\nNR,BE\t12 bep\t7 \n"
    sheet = read_file(save("demo.tsv", text), {})
    assert {name: cells(values) for name, values in sheet.frame.items()} == {
        "unit": ["NR", "NR"],
        "geo": ["AT", "BE"],
        "2020": [1.374, 12],
        "2021": [None, 7],
        "unit,geo\\TIME_PERIOD": ["NR,AT", "NR,BE"],
    }
    assert sheet.why_missing("2021", 2) == ": c"
    assert "Eurostat's flags (bep and s) on 2 values were set aside." in sheet.notes


@pytest.mark.parametrize("years", ["", "年度,2020,2021\n"])
def test_codes_above_labels(years):
    text = f"code,A1101,A4200\n{years}地域コード,人口総数,死亡数\nR01,900,9\nR02,800,8\n"
    source = Source(typed=text)
    assert list(load_table(source).frame["A4200"]) == [9, 8]
    assert load_table(source).titles["A4200"] == "死亡数"
    assert list(load_table(named_by_labels(source)).frame["死亡数"]) == [9, 8]
    assert named_by_labels(source, [("A4200",)]) == source


def test_an_answer_in_the_first_row_is_no_label():
    text = "id,Q101,Q102\na,refused,refused\nb,1,2\nc,2,1\n"
    assert len(load_table(Source(typed=text)).frame) == 3


RUSSIAN = (
    "Московская область,Республика Татарстан,Краснодарский край,Свердловская область,"
    "Нижегородская область,Приморский край,Самарская область,Республика Карелия,Тверская область,"
    "Ставропольский край,Новосибирская область,Алтайский край"
)


@pytest.mark.parametrize("encoding", ["cp1251", "koi8_r", "cp866"])
def test_another_script_is_detected_from_enough_words(save, encoding):
    names = RUSSIAN.split(",")
    path = save("t.csv", "area,n\n" + "".join(f"{name},1\n" for name in names), encoding)
    assert list(read_table(path)["area"]) == names


@pytest.mark.parametrize("encoding", ["mac_cyrillic", "iso8859_5"])
def test_a_lookalike_encoding_is_still_asked_about(save, encoding):
    text = "area,n\n" + "".join(f"{name},1\n" for name in RUSSIAN.split(","))
    with pytest.raises(InputError, match="Choose its encoding"):
        read_table(save("t.csv", text, encoding))
