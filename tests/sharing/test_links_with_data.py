import io
import json
import zlib
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import core
from core import InputError
from core.analyses import saving
from core.analyses.base import fields_of
from core.analyses.public_data.options import PublicData
from core.analyses.registry import KINDS, class_of
from core.analyses.trimming import in_use, search
from core.analyses.trimming.contents import parts_of
from core.files.maps import load_map, pack_map
from core.files.packed import pack_table
from core.files.source import DataFile, Source
from core.files.tables import load_table
from tests.analyses.disease_map.maps import strip
from tests.sharing.test_released import FOLDER
from tests.sources import replies

SAMPLES = Path(__file__).parents[2] / "sample_data"
SECRET = "Zq_x"
"""In every column, sheet and label that must stay behind. Base64 cannot spell it."""


def file_of(name, frame):
    return DataFile(name=name, content=frame.to_csv(index=False).encode())


def with_secrets(name):
    """A sample as an upload, with a column of names and one of withheld numbers."""
    if name.endswith(".csv"):
        frame = pd.read_csv(SAMPLES / name, dtype="str", keep_default_na=False)
        frame[f"{SECRET} note"] = [f"{SECRET}{n}" for n in range(len(frame))]
        frame[f"{SECRET} viral load"] = ["<50", *(["70"] * (len(frame) - 1))]
        return Source(files=(file_of(name, frame),))
    document = json.loads((SAMPLES / name).read_text("utf-8")) | {"name": SECRET}
    for feature in document["features"]:
        feature["properties"][f"{SECRET} note"] = SECRET
    return Source(files=(DataFile(name=name, content=json.dumps(document).encode()),))


def shared(asked, **options):
    """The reader's copy, its columns, and all that travelled. Its tables must be the maker's."""
    original = core.run(asked)
    bundle = saving.to_bundle(search.trimmed(original, **options).analysis)
    copy = saving.from_bundle(bundle)
    result = core.run(copy)
    assert result.summary == original.summary
    for ours, theirs in zip(original.tables, result.tables, strict=True):
        pd.testing.assert_frame_equal(ours.frame, theirs.frame, check_exact=True)
    sent = zlib.decompress(bundle[2:]).decode()
    assert SECRET not in sent
    return copy, [list(part.cells) for part in parts_of(copy)], sent


def asking(kind, **options):
    return class_of(kind)(**options)


def outbreak(**options):
    return asking("line_list", source=with_secrets("oswego_outbreak.csv"), **options)


@pytest.mark.parametrize(
    ("kind", "name", "options", "columns"),
    [
        ("line_list", "oswego_outbreak.csv", {"exposures": ["milk"]}, "ill milk"),
        ("line_list", "oswego_outbreak.csv", {"focus": "curve"}, "ill onset.date onset.time"),
        ("survival", "veteran_lung_cancer.csv", {"focus": "cox"}, "trt time status karno age"),
        (
            "standardization",
            "denmark_mortality.csv",
            {},
            "year sex age deaths person_years",
        ),
        ("inequality", "tokyo_mortality.geojson", {}, "deaths expected unemployment"),
        (
            "dag",
            "nhefs_quit_smoking.csv",
            {"focus": "data"},
            "age wt71 smokeintensity qsmk sex wt82_71 smokeyrs",
        ),
    ],
)
def test_only_the_columns_in_use_travel(kind, name, options, columns):
    _, (kept,), _ = shared(asking(kind, source=with_secrets(name), **options))
    assert set(kept) == set(columns.split())


def test_every_kind_with_data_says_which_options_name_columns():
    for kind in KINDS.keys() - {"public_data"}:
        values = dict(fields_of(class_of(kind)()))
        sources = {path for path, value in values.items() if isinstance(value, Source)}
        assert sources == set(" ".join(in_use._NAMING.get(kind, {})).split())


def test_a_map_keeps_its_very_shapes():
    borders = with_secrets("north_carolina_sids.geojson")
    copy, kept, _ = shared(
        asking("disease_map", data={"borders": borders}, scan={"replicates": 99})
    )
    assert set(*kept) == {"county", "sids_1974_78", "births_1974_78"}
    before, after = load_map(borders).shapes, load_map(copy.data.borders).shapes
    assert list(after.geometry.to_wkb()) == list(before.geometry.to_wkb())
    assert after.crs == before.crs


@pytest.mark.parametrize(
    ("model", "columns"),
    [("poisson", "c p"), ("bernoulli", "c n p"), ("normal", "v"), ("exponential", "t e")],
)
def test_a_map_leaves_behind_the_columns_of_its_other_models(model, columns):
    borders = strip(
        c=[9, 1, 2, 1], p=[50] * 4, n=[20] * 4, v=[1.5, 2, 7, 3], t=[4, 9, 2, 6], e=[1, 0, 1, 1]
    )
    roles = {"cases": "c", "population": "p", "controls": "n", "value": "v", "time": "t"}
    data = {"borders": borders, "name": "name", "model": model, "event": "e", **roles}
    asked = asking("disease_map", data=data | {"event_values": ["1"]}, scan={"replicates": 0})
    assert set(*shared(asked)[1]) == {"name", *columns.split()}


def test_the_maps_name_column_does_not_bring_along_the_names_of_cases():
    cases = pd.read_csv(SAMPLES / "germany_meningococcal_cases.csv", dtype="str")
    table = Source(files=(file_of("cases.csv", cases.assign(name=SECRET)),))
    scan = {"replicates": 0, "shape": "time"}
    _, kept, _ = shared(asking("over_time", data={"table": table}, scan=scan))
    assert set(*kept) == {"district", "date"}


def test_a_county_table_keeps_one_measure():
    upload = DataFile(name="a.csv", content=replies.RANKINGS.encode())
    asked = PublicData(focus="rankings", rankings={"uploaded": True}).with_upload(upload)
    first, *others = asked.snapshot.measures
    assert others and saving.needs_data_link(asked)
    _, (kept,), sent = shared(asked)
    assert first in kept and not any(name in sent for name in others)


def test_other_tabs_keep_their_columns_only_on_request():
    asked = outbreak(exposures=("milk",), covariates=("cakes",), described=("age",))
    assert search.has_other_tabs(asked)
    copy, kept, _ = shared(asked, other_tabs=True)
    assert set(*kept) == {"ill", "milk", "cakes", "age", "onset.date", "onset.time"}
    curve = {"focus": "curve"}
    curves = (core.run(one.model_copy(update=curve)).summary for one in (asked, copy))
    assert len(set(curves)) == 1


def test_an_upload_that_the_result_does_not_read_stays_behind():
    copy, kept, _ = shared(asking("standardization", own=with_secrets("british_doctors.csv")))
    assert kept == [] and saving.to_link(copy).startswith("1.")


def test_other_sheets_labels_and_answers_stay_behind():
    people = pd.read_csv(SAMPLES / "oswego_outbreak.csv").assign(**{SECRET: 1})
    with pd.ExcelWriter(stream := io.BytesIO()) as book:
        people.to_excel(book, sheet_name=f"{SECRET} cases", index=False)
        people.to_excel(book, sheet_name=f"{SECRET} contacts")
    labels = {"columns": {"milk": "Raw milk", "sex": SECRET}, "values": {"sex": {"M": SECRET}}}
    source = Source(files=(DataFile(name="a.xlsx", content=stream.getvalue()),), labels=labels)
    mentions = {"as_categories": [SECRET], "units": [(SECRET, 2)], "settled": [f"blank:{SECRET}"]}
    copy, _, _ = shared(asking("line_list", source=source, exposures=["milk"], **mentions))
    assert parts_of(copy)[0].remarks == ("These labels go too: “Raw milk”.",)


def test_steps_keep_their_columns_and_the_rows_that_they_drop():
    ages = pd.DataFrame({"sex": ["F", "M"], "milk": ["yes", "no"], "age": SECRET, SECRET: 1})
    steps = [
        {"step": "range", "column": "age", "low": "18"},
        {"step": "join", "table": Source(files=(file_of("b.csv", ages),)), "by": ["sex"]},
    ]
    source = Source(**dict(with_secrets("oswego_outbreak.csv")) | {"steps": steps})
    copy, kept, _ = shared(asking("line_list", source=source, exposures=["milk (2)"]))
    assert list(map(set, kept)) == [{"age", "sex", "ill", "milk"}, {"sex", "milk"}]
    main, joined = parts_of(copy)
    assert len(main.cells) == 75 and "Every row goes" in main.remarks[0] and not joined.remarks


def test_stacked_tables_keep_the_names_that_mark_their_rows():
    first = with_secrets("veteran_lung_cancer.csv")
    second = Source(files=(DataFile(name="b.csv", content=first.files[0].content),))
    source = Source(files=first.files, steps=[{"step": "stack", "tables": [second]}])
    _, kept, _ = shared(asking("survival", source=source, group="File"))
    assert kept == [["time", "status"]] * 2


def test_a_column_that_no_option_names_goes_if_the_result_needs_it():
    rows = pd.DataFrame({"a": 1, "visit": np.arange(8) // 2, "b": 2, "x": [*"yyyynnnn"]})
    rows["ill"] = [*"yynnyyyy"]
    source = Source(files=(file_of("a.csv", pd.concat([rows, rows.assign(visit=9)])),))
    source = Source(files=source.files, steps=[{"step": "drop_repeats"}])
    asked = asking("line_list", source=source, exposures=["x"], case_values=["y"])
    assert search.trimmed(core.run(asked)).unnamed == ("visit",)


def test_no_link_is_made_that_differs_in_the_last_digit():
    result = core.run(asking("survival", source=with_secrets("veteran_lung_cancer.csv")))
    frame = result.tables[0].frame.copy()
    name = frame.select_dtypes("float").columns[0]
    frame[name] = np.nextafter(frame[name], np.inf)
    other = replace(result, tables=(replace(result.tables[0], frame=frame), *result.tables[1:]))
    with pytest.raises(InputError, match="would not give this very result"):
        search.trimmed(other)


def test_a_packed_table_reads_back_as_it_was_read():
    text = "fips;dose;deaths;word\n01001;1,234;<5;NA\n\n01003;0,1;7;=1+1\n01005;;12;日本\n"
    sheet = load_table(Source(typed=text))
    file = DataFile(name="a.zip", content=pack_table(sheet, list(sheet.frame)))
    again = load_table(Source(files=(file,)))
    pd.testing.assert_frame_equal(again.frame, sheet.frame, check_exact=True)
    assert again.labels("deaths").tolist() == ["<5", "7", "12"]


@pytest.mark.parametrize(
    "change",
    [
        {"rows": [[1, 99]]},
        {"rows": [[1, 50], [1, 50]]},
        {"shapes": ["AAAA"] * 100},
        {"neighbors": [[100]] * 100},
        {"columns": [{"name": "a", "integers": ["x"]}]},
    ],
)
def test_damaged_packed_data_are_refused(change):
    fields = json.loads(pack_map(load_map(Source(sample="north_carolina")), ["county"])) | change
    content = json.dumps(fields, separators=(",", ":")).encode()
    with pytest.raises(InputError, match="damaged"):
        load_map(Source(files=(DataFile(name="a", content=content),)))


def test_a_link_with_data_cut_anywhere_is_refused():
    copy, _, _ = shared(outbreak(exposures=("milk",)))
    link = saving.as_link(saving.to_bundle(copy))
    assert saving.from_link(link) == copy
    for length in range(len(link)):
        with pytest.raises(InputError, match="cut short or changed"):
            saving.from_link(link[:length])


@pytest.mark.parametrize("name", ["line_list", "disease_map"])
def test_a_released_link_with_data_opens_and_gives_its_numbers(name):
    case = json.loads((FOLDER / "format_2.json").read_text("utf-8"))[name]
    analysis = saving.from_link(case["link"])
    assert [list(part.cells) for part in parts_of(analysis)] == case["columns"]
    table = core.run(analysis).table(case["table"])
    assert dict(table.iloc[0][list(case["first_row"])]) == pytest.approx(case["first_row"])


def test_rs_simple_features_go_as_shapes_and_not_as_their_coordinates():
    path = Path(__file__).parents[1] / "files" / "saved" / "shapes.RData"
    copy = search.trimmed(core.run(core.suggest("disease_map", borders=path))).analysis.data.borders
    assert load_map(copy).shapes.geometry.equals(core.read_map(path).geometry)
    assert "x" not in load_map(copy).sheet.frame
