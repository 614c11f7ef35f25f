"""Labels reach every page's words, and change nothing else."""

import io
import re

import numpy as np
import pandas as pd
import pytest

import core
from charts.catalog import figures
from charts.maps import layers
from charts.plot import Plot
from core.analyses import saving
from core.analyses.disease_map import methods
from core.analyses.line_list.options import LineList
from core.analyses.renewing import _in_place_of
from core.analyses.survival.options import Survival
from core.files import tables
from core.files.datasets import edited
from core.files.labels import Labeller, with_columns, with_values
from core.files.mentions import Mentions
from core.files.sheet import Sheet
from core.files.source import DataFile, Labels, Source
from core.prepare.loading import labels_of, load_sheet
from tests.analyses.asking import typed

RAW = "zq"
"""In every raw name and worded value here, and in no label."""


def stata(**columns):
    """With a label for each column in the file, and one for each worded value in the source."""
    frame, stream = pd.DataFrame(columns).add_prefix(RAW), io.BytesIO()
    titles = {name: f"The {name.removeprefix(RAW)}" for name in frame}
    frame.to_stata(stream, write_index=False, variable_labels=titles)
    values = {
        name: {x: f"Kind {x.removeprefix(RAW)}" for x in frame[name].unique() if RAW in x}
        for name in frame.select_dtypes(exclude="number")
    }
    file = DataFile(name="study.dta", content=stream.getvalue())
    return Source(files=(file,), labels=Labels(from_data=True, values=values))


def cohort(size=300):
    random = np.random.default_rng(1)

    def words(*levels):
        return random.choice([RAW + level for level in levels], size)

    return stata(
        end=words("ill", "well", "gone"),
        arm=words("a", "b"),
        site=words("x", "y", "z"),
        age=np.where(np.arange(size) < 3, np.nan, random.normal(50, 10, size)),
        rare=np.where(np.arange(size) < 8, "zqa", "zqb"),
        mass=random.normal(70, 9, size),
        span=random.uniform(20, 90, size),
        begin=random.uniform(0, 10, size),
        visits=random.negative_binomial(2, 0.3, size),
        home=np.arange(size) // 5,
        onset=random.choice(pd.date_range("2024-03-01", periods=20).strftime("%Y-%m-%d"), size),
    )


def counts():
    cells = pd.MultiIndex.from_product(
        [range(9), ["zqf", "zqm"], ["0-39", "40+"], [2020, 2021, 2022]],
        names=["area", "sex", "band", "year"],
    ).to_frame(index=False)
    area, random = cells["area"], np.random.default_rng(2)
    cases = random.poisson(30, len(cells))
    return stata(**cells, cases=cases, people=9_000 + cells.index, poor=area**2 / 10)


def places():
    area = np.arange(9)
    return stata(
        area=area, x=area % 3 + 0.5, y=area // 3 + 0.5, poor=area**2 / 10, level=area % 4 + 0.5,
        cases=20 + area, people=9_000 * area, error=np.where(area == 4, np.nan, 0.1),
    )  # fmt: skip


PEOPLE = {"source": cohort(), "outcome": "zqend", "case_values": ["zqill"]}
MODEL = PEOPLE | {"focus": "regression", "covariates": ["zqarm", "zqsite", "zqage"]}
TERMS = {"splines": ["zqage"], "interaction": ["zqarm", "zqsite"]}
TIMES = {"source": PEOPLE["source"], "time": "zqspan", "event": "zqend", "event_values": ["zqill"]}
COX = TIMES | {"focus": "cox", "covariates": ["zqarm", "zqsite", "zqage"]}
RIVALS = {"group": "zqarm", "competing_values": ["zqgone"], "horizon": 50, "entry": "zqbegin"}
DIAGRAM = {
    "source": PEOPLE["source"],
    "focus": "data",
    "text": "dag { E [exposure] O [outcome] A -> E A -> O S -> E S -> O E -> O }",
    "columns": [("E", "zqarm"), ("O", "zqend"), ("A", "zqage"), ("S", "zqsite")],
    "case_values": ["zqill"],
    "marginal": True,
}
RATES = {
    "source": counts(),
    "columns": {"age": "zqband", "cases": ["zqcases"], "population": ["zqpeople"]}
    | {"group": "zqsex"},
    "populations": [],
    "reference": "zqm",
}
POINTS = places().model_copy(
    update={"reading": places().reading.model_copy(update={"x_column": "zqx", "y_column": "zqy"})}
)
MAP = {
    "borders": POINTS,
    "table": counts(),
    "name": "zqarea",
    "border_key": "zqarea",
    "table_key": "zqarea",
    "cases": "zqcases",
    "population": "zqpeople",
    "adjust_for": ["zqsex"],
}
GAPS = {"source": places(), "deprivation": "zqpoor", "groups": 3}
ASKED = {
    "attack rates": ("line_list", PEOPLE | {"exposures": ["zqarm", "zqsite"]}),
    "curve": (
        "line_list",
        PEOPLE | {"focus": "curve", "onset": "zqonset", "onset_time": None, "stacked_by": "zqsite"},
    ),
    **{
        f"{layout} table": (
            "line_list",
            PEOPLE
            | {"focus": "table_one", "described": ["zqage", "zqsite"], "described_by": "zqarm"}
            | {"table_layout": layout},
        )
        for layout in ("full", "journal")
    },
    "logistic": ("line_list", MODEL | TERMS | {"clustered_by": "zqhome"}),
    "matched": ("line_list", MODEL | {"matched_by": "zqhome", "units": [("zqage", "sd")]}),
    "few in the reference": ("line_list", MODEL | {"covariates": ["zqarm", "zqrare"]}),
    "linear": ("line_list", MODEL | {"model": "linear", "outcome": "zqmass"}),
    "counts": (
        "line_list",
        MODEL | {"model": "negative_binomial", "outcome": "zqvisits", "person_time": "zqspan"},
    ),
    "kaplan-meier": ("survival", TIMES | {"group": "zqarm", "horizon": 50}),
    "incidence": ("survival", TIMES | RIVALS),
    "cox": ("survival", COX | TERMS | {"clustered_by": "zqhome"}),
    "causes": ("survival", COX | RIVALS | {"covariates": ["zqarm"], "strata": ["zqsite"]}),
    "diagram": ("dag", DIAGRAM),
    "diagram of means": (
        "dag",
        DIAGRAM | {"columns": [*DIAGRAM["columns"][::2], ("O", "zqmass"), ("S", "zqsite")]},
    ),
    **{x: ("standardization", RATES | {"method": x}) for x in ("direct", "indirect", "crude")},
    "trends": (
        "standardization",
        RATES
        | {"columns": RATES["columns"] | {"further_groups": ["zqyear"]}, "reference": "zqm, 2020"},
    ),
    "gap in rates": (
        "inequality",
        GAPS | {"measure": "rate", "outcome": "zqcases", "population": "zqpeople"},
    ),
    "gap in values": (
        "inequality",
        GAPS
        | {"measure": "value", "outcome": "zqlevel", "population": "zqpeople"}
        | {"standard_error": "zqerror"},
    ),
    "map": (
        "disease_map",
        {"data": MAP, "view": {"measure": "bym2", "covariates": ["zqpoor"]}}
        | {"scan": {"replicates": 9}},
    ),
    "map of values": (
        "disease_map",
        {"data": {"borders": POINTS, "name": "zqarea", "model": "normal", "value": "zqlevel"}}
        | {"scan": {"replicates": 9}},
    ),
    "over time": (
        "over_time",
        {"data": MAP | {"count_rows": False}, "time": {"date": "zqyear", "unit": "year"}}
        | {"scan": {"replicates": 9, "model": "poisson"}},
    ),
}


def unlabelled(options):
    if isinstance(options, dict):
        return {name: unlabelled(value) for name, value in options.items()}
    return options.unlabelled() if isinstance(options, Source) else options


def printed(result):
    """What is said of a file's cells also has their names, in brackets after the labels."""
    yield from (result.summary, result.reading, result.method)
    buttons = (choice.label for doubt in result.doubts for choice in doubt.choices)
    for line in (*result.notes, *result.warnings, *buttons):
        yield re.sub(rf"((?:The|Kind) (\w+)) \({RAW}\2\)", r"\1", line)
    yield from (table.title + table.frame.to_csv() for table in result.tables)
    yield from (repr(x) if isinstance(x, Plot) else x.title for x in figures(result).values())


@pytest.mark.parametrize(("kind", "options"), ASKED.values(), ids=list(ASKED))
def test_a_page_prints_labels_and_the_same_numbers(kind, options):
    labelled, plain = (
        core.run(core.analysis({"kind": kind} | x)) for x in (options, unlabelled(options))
    )
    assert re.findall(f".{{0,50}}{RAW}.{{0,30}}", "\n".join(printed(labelled))) == []
    assert RAW in "".join(printed(plain))
    for one, other in zip(labelled.tables, plain.tables, strict=True):
        np.testing.assert_array_equal(*(x.frame.select_dtypes("number") for x in (one, other)))


def test_pages_open_on_labels_and_defaults_keep_the_raw_names():
    assert core.run(LineList.example()).table("attack_rates").iloc[0, 0] == "Vanilla ice cream"
    assert core.run(LineList()).table("attack_rates").iloc[0, 0] == "vanilla.ice.cream"
    assert "for Test treatment" in core.run(Survival.example()).summary
    assert "for trt 2" in core.run(Survival()).summary


def test_a_suggestion_uses_the_labels_of_its_file(tmp_path):
    (path := tmp_path / "study.dta").write_bytes(PEOPLE["source"].files[0].content)
    options = {"outcome": "zqend", "case_values": ["zqill"], "exposures": ["zqarm"]}
    assert (
        "The arm: zqb vs zqa" in core.run(core.suggest("line_list", options, source=path)).summary
    )


def test_one_label_for_two_merges_nothing():
    frame = pd.DataFrame({"a": list("xyz"), "b": 1, "Same": 2, "Same (a)": 3})
    labels = Labels(columns={"a": "Same", "b": "Same"}, values={"a": {"x": "z", "y": "z"}})
    words = Labeller(Sheet(frame), labels)
    worded = words.frame(frame.astype({"a": "category"}))
    assert list(worded) == ["Same (a) (a)", "Same (b)", "Same", "Same (a)"]
    assert list(worded.iloc[:, 0]) == ["z (x)", "z (y)", "z"]
    assert (words.raw_column("Same (b)"), words.raw_value("a", "z (y)")) == ("b", "y")


@pytest.mark.parametrize("answers", [["Y", "N"], ["Y", "N", "Y", "N", "Y", "99"], ["Y", None]])
def test_a_label_finds_its_value_under_any_spelling(answers):
    source = typed(id=range(6 * len(answers)), ate=answers * 6)
    source = source.model_copy(update={"labels": Labels(values={"ate": {"Y": "Ate it"}})})
    assert labels_of(source).values("ate", ["Y", "yes", "no"]) == ["Ate it", "Ate it", "no"]


def test_labels_outlast_steps_links_files_and_new_data():
    steps = [{"step": "keep", "column": "celltype", "values": ["large", "adeno"]}]
    labels = {"from_data": True, "columns": {"name": "A", "sha256": "B"}}
    labels["values"] = {"trt": {"2": "=New <b>"}}
    asked = Survival(source={"sample": "veteran", "steps": steps, "labels": labels})
    groups = core.run(asked).table("median_survival")["Group"]
    assert list(groups) == ["Standard treatment", "=New <b>"]
    assert saving.from_link(saving.to_link(asked)) == asked
    assert saving.from_file(DataFile(name="a", content=saving.to_file(asked))) == asked
    assert _in_place_of(asked.source, asked.source.contents(), ()).labels == asked.source.labels


def test_a_recoded_value_loses_the_label_of_its_old_code():
    swap = {"step": "recode", "column": "trt", "pairs": [("1", "2"), ("2", "1")]}
    labels = labels_of(Source(sample="veteran", steps=[swap]).labelled())
    assert labels.group("trt", "1") == "Treatment 1"


def test_editing_cells_keeps_the_labels_that_came_with_them():
    sheet = load_sheet(source := Source(sample="veteran").labelled())
    labels = labels_of(edited(source, sheet.as_text(), sheet))
    assert (labels.column("karno"), labels.value("trt", 2)) == ("Karnofsky score", "Test treatment")


def test_an_edit_keeps_only_what_differs_and_an_empty_label_is_the_name():
    sheet = load_sheet(source := Source(sample="veteran").labelled())
    labels = with_columns(source.labels, sheet, {"trt": "Treatment", "karno": "", "age": "Age"})
    labels = with_values(labels, sheet, "trt", {"1": "Standard treatment", "2": "Test treatment"})
    assert labels == Labels(from_data=True, columns={"karno": "", "age": "Age"})
    assert Labeller(sheet, labels).columns(["trt", "karno"]) == ["Treatment", "karno"]


def test_a_row_of_units_does_not_replace_the_names():
    text = "age,mass,height\nyears,kg,cm\n30,70,170\n40,80,180\n"
    assert (
        labels_of(Source(typed=text, labels=Labels(from_data=True))).column("mass") == "mass (kg)"
    )


def test_a_new_label_repeats_no_reading_and_no_scan(monkeypatch):
    kind, options = ASKED["map"]
    before = core.run(core.analysis({"kind": kind} | options))
    monkeypatch.setattr(tables, "read_sheet", None)
    monkeypatch.setattr(methods, "load_regions", None)
    table = MAP["table"].model_copy(update={"labels": Labels(columns={"zqcases": "Deaths"})})
    after = core.run(core.analysis({"kind": kind} | options | {"data": MAP | {"table": table}}))
    assert after.details.scan is before.details.scan
    assert "Cases: Deaths," in after.reading


@pytest.mark.parametrize(
    ("kind", "options", "message"),
    [
        ("survival", TIMES | {"time": "zqarm"}, "Column The arm (zqarm) "),
        ("survival", TIMES | {"entry": "zqmass"}, "must be after column The mass (zqmass), but"),
        ("survival", TIMES | {"event_values": ["x"]}, "among Kind gone (zqgone), Kind ill (zqill)"),
        ("line_list", MODEL | {"splines": ["zqarm"]}, "Column The arm"),
        ("disease_map", {"data": MAP | {"population": None}}, "in column The cases (zqcases) "),
    ],
)
def test_an_error_gives_the_label_and_the_name(kind, options, message):
    with pytest.raises(core.InputError, match=re.escape(message)):
        core.run(core.analysis({"kind": kind} | options))


def test_a_question_is_asked_in_labels_and_answered_in_names():
    with pytest.raises(core.InputError) as raised:
        core.run(LineList(**PEOPLE | {"case_values": [], "exposures": ["zqarm"]}))
    doubt = raised.value.doubt
    assert doubt.text == str(raised.value)
    assert doubt.text.startswith("Column The end (zqend) does not show which value is a case.")
    buttons = {choice.label: choice.updates for choice in doubt.choices}
    assert buttons["Kind ill (zqill) is a case"] == {"case_values": ("zqill",)}


@pytest.mark.parametrize(
    ("message", "expected"),
    [
        ("Column age is empty.", "Column Age at entry (age) is empty."),
        ("Column age group is empty.", "Column Band (age group) is empty."),
        ("Column age.2 is empty, column ages too.", "Column age.2 is empty, column ages too."),
        ("In columns id, mass and age.", "In columns id, mass (kg) and Age at entry (age)."),
        ("Column mass (kg) is a label already.", "Column mass (kg) is a label already."),
        ("The first age is above the last.", "The first age is above the last."),
        ("Columns a and b swapped their names.", "Columns a and b swapped their names."),
    ],
)
def test_only_the_mention_of_a_column_gets_its_label_and_only_once(message, expected):
    labels = {"age": "Age at entry", "age group": "Band", "mass": "mass (kg)", "id": "id"}
    mentions = Mentions(labels | {"a": "b", "b": "a"})
    assert mentions.text(message) == mentions.text(expected) == expected


def test_steps_are_told_in_labels():
    steps = [
        {"step": "keep", "column": "trt", "values": ["2"]},
        {"step": "range", "column": "karno", "low": "50"},
    ]
    result = core.run(Survival(source=Source(sample="veteran", steps=steps).labelled(), group=None))
    assert (
        "we kept the rows where Treatment is Test treatment (69 rows left out); kept the rows "
        "where Karnofsky score is at least 50 ("
    ) in result.method
    assert "Kept the rows where Treatment is Test treatment: 68 of 137 rows remain." in result.notes


@pytest.mark.parametrize("name", ["map", "over time"])
def test_regions_go_by_their_labels_and_only_for_whoever_gave_them(name):
    kind, options = ASKED[name]
    labels = Labels(values={"zqarea": {str(x): f"Ward {x}" for x in range(9)}})
    data = options["data"] | {"borders": POINTS.model_copy(update={"labels": labels})}
    for asked, is_labelled in (
        (options, False),
        (options | {"data": data}, True),
        (options, False),
    ):
        result = core.run(core.analysis({"kind": kind} | asked))
        assert ("Ward " in result.tables[0].frame.to_csv()) is is_labelled
        if kind == "disease_map":
            assert ("Ward " in "".join(layers.values(result).tooltips)) is is_labelled
