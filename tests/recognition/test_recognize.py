import io
import zipfile
from pathlib import Path

import pytest

from core.analyses import saving
from core.analyses.base import nested
from core.analyses.registry import class_of, run, validated
from core.files.source import DataFile
from core.recognition.finding import recognize, unused
from core.recognition.match import proposal

SAMPLES = Path(__file__).parents[2] / "sample_data"
AGES = "age,deaths,population\n0-39,4,9000\n40-64,30,5000\n65+,90,2000\n"
DAYS = "date,cases\n" + "".join(f"2024-03-{day:02},{day * 7 % 11}\n" for day in range(1, 29))
STATES = "state,deaths,population\nOhio,40,9000\nIowa,9,3000\nUtah,7,2500\nTexas,99,20000\n"
SATSCAN = {
    "a.prm": "AnalysisType=1\nCaseFile=a.cas\nPopulationFile=a.pop\nCoordinatesFile=a.geo",
    "a.geo": "A 50 6\nB 51 7",
    "a.cas": "A 9 2000\nB 1 2000",
    "a.pop": "A 2000 400\nB 2000 600",
}


def files(texts):
    return tuple(DataFile(name=name, content=text.encode()) for name, text in texts.items())


def sample(name):
    return DataFile.open(SAMPLES / name)


def zipped(*members):
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w") as archive:
        for member in members:
            archive.writestr(member.name, member.content)
    return DataFile(name="all.zip", content=stream.getvalue())


def opened(match):
    return match.saved or validated(nested(proposal(match.kind, match.given)))


@pytest.mark.parametrize(
    ("name", "kind"),
    [
        ("oswego_outbreak.csv", "line_list"),
        ("whickham_smoking.csv", "line_list"),
        ("veteran_lung_cancer.csv", "survival"),
        ("germany_meningococcal_cases.csv", "over_time"),
        ("british_doctors.csv", "standardization"),
        ("north_carolina_sids.geojson", "disease_map"),
    ],
)
def test_a_sample_goes_to_its_own_page(name, kind):
    assert recognize((sample(name),)).matches[0].kind == kind


@pytest.mark.parametrize(
    ("text", "kind", "why"),
    [
        (AGES, "standardization", "ages in “age”, cases in “deaths”"),
        (DAYS, "over_time", "dates in “date”"),
        ("quintile,cases,population\n1,90,1000\n2,60,1000\n3,30,1000", "inequality", "“quintile”"),
        ("dag { smoking -> cancer }", "dag", "2 variables"),
        ("smoking -> tar\ntar -> cancer", "dag", "3 variables"),
        ("from,to\nsmoking,cancer", "dag", "2 variables"),
    ],
)
def test_the_page_that_is_offered_gives_a_result(text, kind, why):
    best = recognize(files({"data.txt": text})).matches[0]
    assert best.kind == kind
    assert why in best.why
    assert run(opened(best)).summary


def test_a_table_of_regions_gets_the_borders_that_match():
    best = recognize(files({"deaths.csv": STATES})).matches[0]
    assert opened(best).data.borders.sample == "us_state_borders"
    assert "“state” places rows in 4 regions of" in best.why


def test_small_numbers_are_not_taken_for_prefectures_or_states():
    text = "district code,deaths,population\n1,40,9000\n2,9,3000\n4,7,2500\n5,99,20000\n"
    best = recognize(files({"deaths.csv": text})).matches[0]
    assert (best.kind, best.given["data.borders"].is_empty) == ("disease_map", True)
    assert "drop the map too" in best.why


@pytest.mark.parametrize("pack", [lambda *both: both, lambda *both: (zipped(*both),)])
def test_a_map_and_its_table_each_take_their_place(pack):
    text = "county,cases,population\nAshe,4,900\nSurry,9,3000\nWake,7,2500\n"
    both = pack(*files({"cases.csv": text}), sample("north_carolina_sids.geojson"))
    data = opened(recognize(both).matches[0]).data
    assert (data.table.title, data.table_key, data.cases) == ("cases.csv", "county", "cases")
    assert data.borders.title == "north_carolina_sids.geojson"


def test_a_saved_analysis_is_known_under_any_name():
    saved = class_of("screening").example()
    (match,) = recognize((DataFile(name="mail.zip", content=saving.to_file(saved)),)).matches
    assert match.saved == saved


def test_a_parameter_file_brings_its_settings_or_names_what_is_missing():
    assert opened(recognize(files(SATSCAN)).matches[0]).scan.shape == "circular"
    alone = recognize(files({"a.prm": SATSCAN["a.prm"]}))
    assert not alone.matches
    assert "a.cas" in alone.faults[0]


@pytest.mark.parametrize(
    ("name", "content", "cause"),
    [
        ("empty.csv", "", "empty"),
        ("map.geojson", '{"type": "FeatureColl', "map.geojson"),
        ("old.epidesk", "text", "not a saved analysis"),
        ("loop.dag", "dag { a -> b -> a }", "loop.dag cannot be read as a causal diagram"),
    ],
)
def test_an_unreadable_file_gets_its_cause_and_spoils_no_other(name, content, cause):
    found = recognize(files({name: content, "ages.csv": AGES}))
    assert cause in found.faults[0]
    assert found.matches[0].kind == "standardization"


def test_a_table_that_is_left_aside_is_named():
    found = recognize((*files({"ages.csv": AGES}), sample("veteran_lung_cancer.csv")))
    assert {"standardization", "survival"} <= {match.kind for match in found.matches}
    assert len(unused(found.matches[0], found)) == 1


def test_a_table_that_holds_areas_is_the_map():
    drawn = DataFile.open(Path(__file__).parents[1] / "files" / "saved" / "shapes.RData")
    squares = (f'{x},"POLYGON(({i} 0,{i + 1} 0,{i + 1} 1,{i} 0))"' for i, x in enumerate("ABC"))
    (written,) = files({"areas.csv": "name,wkt\n" + "\n".join(squares)})
    table = files({"counts.csv": "name,deaths,population\nA,9,100\nB,1,120\nC,2,90"})
    for borders in (drawn, written):
        best = recognize((*table, borders)).matches[0]
        assert (best.what, best.given["data.borders"].files) == ("a map and its table", (borders,))


def test_numbered_row_names_are_no_places():
    rows = "".join(f"{100 + i * 7},{i % 5},{i * 3 % 11}\n" for i in range(40))
    found = recognize(files({"trial.csv": f"Row name,base,fits\n{rows}"}))
    assert found.matches[0].kind == "line_list"


def test_dagittys_old_code_is_a_diagram_under_any_name():
    code = "x E @-1.5,0\r\ny O @1,0\r\nz 1 @0,1\r\n\r\nx y\r\nz x y"
    assert recognize(files({"model.txt": code})).matches[0].kind == "dag"
