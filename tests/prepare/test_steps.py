"""Each step on a small table, worked by hand."""

import pytest

import core
from core.files import limits
from core.files.source import Source
from core.prepare.loading import load_atlas, load_sheet
from tests.prepare.tables import cells, prepared, source

TOTALS = """place,day,total,note
A,2020-03-02,5,x
A,2020-03-01,2,y
B,2020-03-01,4,x
A,2020-03-03,4,
B,2020-03-02,10,y
"""
RATIO = {"step": "arithmetic", "name": "n", "left": "total", "operator": "/"}


@pytest.mark.parametrize(
    ("step", "column", "expected", "told"),
    [
        ({"step": "keep", "column": "total", "values": [4, 7]}, "total", [4, 4], "no row has 7"),
        ({"step": "drop", "column": "note", "values": ["x", ""]}, "total", [2, 10], "2 of 5 rows"),
        (
            {"step": "range", "column": "total", "low": 4, "high": 5},
            "total",
            [5, 4, 4],
            "from 4 to 5",
        ),
        (
            {"step": "range", "column": "day", "low": "2020-03-02", "keep": False},
            "total",
            [2, 4],
            "at least",
        ),
        (
            {"step": "drop_repeats", "columns": ["place"], "keep": "last"},
            "total",
            [4, 10],
            "last row",
        ),
        (
            {"step": "keep_latest", "periods": ["day"], "within": ["place"]},
            "total",
            [4, 10],
            "1 row from before",
        ),
        (
            {"step": "missing", "column": "total", "values": [4]},
            "total",
            [5, 2, None, None, 10],
            "(2 rows)",
        ),
        (
            {"step": "recode", "column": "note", "pairs": [["x", 1], ["y", 1], ["", 0]]},
            "note",
            [1, 1, 1, 0, 1],
            "x to 1",
        ),
        (
            {"step": "bands", "name": "n", "column": "total", "cuts": [4, 5, 10]},
            "n",
            ["5-9", "<4", "4", "4", "10+"],
            "at 4, 5 and 10",
        ),
        (
            {"step": "bands", "name": "n", "column": "total", "cuts": [2.5, 5]},
            "n",
            ["5+", "<2.5", "2.5 to <5", "2.5 to <5", "5+"],
            "bands",
        ),
        (RATIO | {"number": 2}, "n", [2.5, 1, 2, 2, 5], "total divided by 2"),
        (RATIO | {"number": 0}, "n", [None] * 5, "in 5 rows it has no finite value"),
        (
            {
                "step": "new_cases",
                "name": "n",
                "column": "total",
                "date": "day",
                "within": ["place"],
            },
            "n",
            [2, 2, 4, 0, 6],
            "falls in 1 row (row 5)",
        ),
        (
            {"step": "group_sum", "by": ["note"], "columns": ["total"]},
            "total",
            [9, 12, 4],
            "5 rows became 3",
        ),
        (
            {"step": "group_sum", "by": ["place"], "rows_to": "n"},
            "n",
            [3, 2],
            "number of rows as n",
        ),
    ],
)
def test_a_step_does_what_it_says(step, column, expected, told):
    sheet = prepared(TOTALS, step)
    assert cells(sheet, column) == expected
    assert told in sheet.notes[-1]


@pytest.mark.parametrize(
    ("step", "fault"),
    [
        (
            {"step": "keep", "column": "place", "values": ["C"]},
            "leaves no row: column place holds A and B",
        ),
        ({"step": "keep", "column": "plaice", "values": ["A"]}, "no column plaice"),
        ({"step": "range", "column": "total", "low": "5", "high": "4"}, "runs backwards"),
        ({"step": "range", "column": "total", "low": "1,5"}, "“1,5” is not a number"),
        ({"step": "range", "column": "day", "low": "03/02/2020"}, "Write it like 2024-03-25"),
        ({"step": "bands", "name": "n", "column": "total", "cuts": [5, 5]}, "cuts must rise"),
        (
            {"step": "bands", "name": "note", "column": "total", "cuts": [5]},
            "a column note already",
        ),
        ({"step": "combine", "name": "n", "columns": ["place"]}, "which value is yes"),
        (RATIO | {"right": "__import__('os')"}, "no column __import__"),
        (RATIO | {"right": "note"}, "must hold numbers"),
        ({"step": "new_cases", "name": "n", "column": "total", "date": "day"}, "repeats a date"),
        ({"step": "count", "column": "note"}, "must hold numbers"),
    ],
)
def test_a_step_that_cannot_run_names_its_cause(step, fault):
    with pytest.raises(core.InputError, match=rf"Step 2 cannot run\. .*{fault}"):
        prepared(TOTALS, {"step": "missing", "column": "total"}, step)


SYMPTOMS = "fever,rash,cough\n1,Yes,x\n1,No,\n0,No,\n9,No,\n9,Yes,x\n0,Don't know,\n"


@pytest.mark.parametrize(
    ("how", "expected"),
    [
        ("any", ["yes", "yes", "no", None, "yes", None]),
        ("all", ["yes", "no", "no", "no", None, "no"]),
        ("at_least", ["yes", "no", "no", "no", "yes", "no"]),
    ],
)
def test_an_unknown_symptom_matters_only_where_it_could_decide(how, expected):
    step = {"step": "combine", "name": "case", "how": how, "columns": ["fever", "rash", "cough"]}
    sheet = prepared(SYMPTOMS, step)
    assert cells(sheet, "case") == expected
    assert "in cough, nobody says no, so an empty cell counted as no" in sheet.notes[-1]


def test_the_values_that_count_as_yes_can_be_named():
    step = {"step": "combine", "name": "case", "columns": ["a", "b"], "yes": [1]}
    assert cells(prepared("a,b\n1,2\n2,2\n2,1\n", step), "case") == ["yes", "no", "yes"]


def test_time_between_dates_leaves_a_backward_span_empty():
    step = {"step": "time_between", "name": "days", "start": "a", "end": "b"}
    sheet = prepared("a,b\n01/02/2020,13/02/2020\n05/03/2020,04/03/2020\n", step)
    assert cells(sheet, "days") == [12, None]
    assert "where b comes first, in 1 row (row 3)" in sheet.notes[-1]


def test_age_is_in_completed_years():
    table = {"born": ["2000-02-28", "2000-02-29", "2000-03-01", "2022-01-01"], "id": range(4)}
    step = {"step": "age_at", "name": "age", "birth": "born", "on": "2021-02-28"}
    assert cells(prepared(table, step), "age") == [21, 20, 20, None]


def test_a_missing_code_goes_into_no_sum_or_band():
    table = "area,cases\nA,5\nA,-999\nB,7\nB,<5\nC,1\nC,2\n"
    summed = prepared(table, {"step": "group_sum", "by": ["area"], "columns": ["cases"]})
    assert cells(summed, "cases") == [None, None, 3]
    assert "-999 in column cases counted as missing" in summed.notes[-1]
    banded = prepared(table, {"step": "bands", "name": "n", "column": "cases", "cuts": [5]})
    assert cells(banded, "n")[:2] == ["5+", None]


def test_a_withheld_count_keeps_its_reason_through_steps_until_it_is_recoded():
    long = {"step": "to_rows", "columns": ["2020", "2021"], "names_to": "year", "values_to": "n"}
    table = "area,2020,2021\nA,5,Suppressed\nB,<3,8\n"
    assert list(prepared(table, long).labels("n")) == ["5", "<3", "Suppressed", "8"]
    sheet = prepared(table, long, {"step": "recode", "column": "n", "pairs": [["<3", "1"]]})
    assert (cells(sheet, "n"), cells(sheet, "year")) == ([5, 1, None, 8], [2020, 2020, 2021, 2021])
    assert list(sheet.reasons["n"]) == ["Suppressed"]


def test_bands_and_a_given_order_set_the_reference_level():
    table = {"ill": [0, 1, 0, 1, 1, 1, 0, 0] * 5, "age": [3, 4, 9, 10, 70, 80, 66, 12] * 5}
    steps = [{"step": "bands", "name": "band", "column": "age", "cuts": [5, 65]}]
    for further, first in (
        ([], "<5"),
        ([{"step": "order", "column": "band", "values": ["65+"]}], "65+"),
    ):
        asked = core.suggest(
            "line_list", {"source": source(table, *steps, *further), "exposures": ["band"]}
        )
        assert {one.contrast.against for one in core.run(asked).details.exposures} == {first}


PEOPLE = source(
    "code,year,pop\n01,2020,100\n01,2021,110\n02,2020,200\n03,2020,300\n", name="pop.csv"
)
CASES = "area,year,cases\n1,2020,5\n2,2020,6\n1,2021,7\n9,2020,8\n"


def test_a_join_says_what_found_no_match():
    sheet = prepared(
        CASES, {"step": "join", "table": PEOPLE, "by": ["area", "year"], "to": ["code", "year"]}
    )
    assert cells(sheet, "pop") == [100, 200, 110, None]
    assert (
        "1 row found no match (9 / 2020); 1 row of pop.csv went unused (03 / 2020)"
        in sheet.notes[-1]
    )


def test_a_join_that_would_multiply_rows_is_refused_until_its_table_is_filtered():
    step = {"step": "join", "table": PEOPLE, "by": ["area"], "to": ["code"]}
    with pytest.raises(core.InputError, match="several rows for 01, so joining would multiply"):
        prepared(CASES, step)
    one_year = Source(
        files=PEOPLE.files, steps=[{"step": "keep", "column": "year", "values": [2020]}]
    )
    sheet = prepared(CASES, step | {"table": one_year})
    assert (cells(sheet, "pop"), cells(sheet, "year (2)")[2]) == ([100, 200, 100, None], 2020)


def test_tables_are_stacked_by_name_whether_by_a_step_or_as_files():
    first, second = "n,area\n1,A\n<5,B\n", source("area,n\nC,3\n", name="more.csv")
    both = Source(files=(*source(first).files, *second.files))
    for sheet in (prepared(first, {"step": "stack", "tables": [second]}), load_sheet(both)):
        assert list(sheet.labels("n")) == ["1", "<5", "3"]
        assert cells(sheet, "File") == ["table.csv", "table.csv", "more.csv"]
    with pytest.raises(core.InputError, match="only one of them has the column n, area, code"):
        prepared(first, {"step": "stack", "tables": [PEOPLE]})


@pytest.mark.parametrize(
    "step",
    [
        {"step": "count", "column": "total"},
        {"step": "to_rows", "columns": ["total", "note"]},
        {"step": "stack", "tables": [source(TOTALS)]},
    ],
)
def test_a_step_that_would_pass_the_limits_is_refused(step, monkeypatch):
    prepared(TOTALS)
    monkeypatch.setattr(limits, "MAX_ROWS", 9)
    with pytest.raises(core.InputError, match="more than the limit of 9 rows"):
        prepared(TOTALS, step)


def test_a_map_keeps_the_shapes_of_its_rows_and_makes_no_new_ones():
    kept = {"step": "keep", "column": "county", "values": ["Surry", "Anson"]}
    whole, atlas = (load_atlas(Source(sample="north_carolina", steps=x)) for x in ([], [kept]))
    chosen = whole.sheet.frame["county"].isin(kept["values"]).to_numpy()
    assert list(atlas.shapes.geometry) == list(whole.shapes.geometry[chosen])
    with pytest.raises(core.InputError, match="no shapes"):
        load_atlas(Source(sample="north_carolina", steps=[{"step": "group_sum", "by": ["county"]}]))


def test_a_joined_table_joins_no_further():
    inner = Source(typed=CASES, steps=[{"step": "stack", "tables": [Source(typed=CASES)]}])
    with pytest.raises(core.InputError, match="cannot join or stack others"):
        core.suggest("line_list", {"source.steps": [{"step": "stack", "tables": [inner]}]})


def test_age_bands_join_by_their_bounds():
    people = source("Age,pop\n85+,3\n0 to 79,1\n80–84 years,2\n")
    step = {"step": "join", "table": people, "by": ["age"], "to": ["Age"]}
    assert cells(prepared("age,n\n0-79,5\n80-84,6\n85,7\n", step), "pop") == [1, 2, 3]
