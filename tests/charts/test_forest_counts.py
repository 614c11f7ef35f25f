"""A forest plot's counts, against the same counts worked out from the data in pandas."""

from pathlib import Path

import pandas as pd
import pytest

import core
from charts.catalog import figures
from charts.enlarge import TYPE_PX, enlarged
from charts.plot import Plot
from charts.to_plotly import to_plotly
from core.analyses.registry import KINDS, class_of
from core.files.source import DataFile, Source

SAMPLES = Path(__file__).parents[2] / "sample_data"
NHEFS = pd.read_csv(SAMPLES / "nhefs_quit_smoking.csv")
# Rows that lack a covariate must be missing from the counts too.
GAPPED = NHEFS.assign(age=NHEFS["age"].mask(NHEFS.index % 7 == 0))
USED = GAPPED.dropna(subset="age")
SOURCE = Source(files=(DataFile(name="gapped.csv", content=GAPPED.to_csv(index=False).encode()),))


def forests(kind, **options):
    found = figures(core.run(core.analysis({"kind": kind, **options})))
    return [x for x in found.values() if isinstance(x, Plot) and x.right_ticks]


def counts(kind, **options):
    return forests(kind, **options)[0].counts


def model(**options):
    return forests("line_list", **{"focus": "regression", "source": SOURCE, **options})


def deaths(rows):
    return f"{rows['death'].sum():,}/{len(rows):,}"


WITHOUT_FORESTS = {"disease_map", "over_time"}
"""Their scans are slow."""
EXAMPLES = [(kind, dict(class_of(kind).example())) for kind in KINDS if kind not in WITHOUT_FORESTS]
OTHER_VIEWS = [
    *(("bias", {"method": x}) for x in ("confounder", "selection", "misclassification")),
    *(("standardization", {"method": x}) for x in ("crude", "indirect")),
    *(("dag", {"focus": x}) for x in ("data", "simulate")),
    ("lesson", {"focus": "simpson"}),
    ("lesson", {"focus": "interval", "ask": True}),
    ("line_list", {"focus": "regression"}),
    ("survival", {"focus": "cox", "splines": ["karno"]}),
]


def test_every_forest_of_the_examples_has_counts_for_its_rows():
    plots = [
        x for kind, options in EXAMPLES + OTHER_VIEWS for x in forests(**options | {"kind": kind})
    ]
    assert len(plots) >= 23
    for plot in plots:
        assert plot.counts, plot.title
        for cells in plot.counts.values():
            assert len(cells) == len(plot.right_ticks) and any(cells), plot.title


def test_calculators_show_what_was_typed():
    table = {"a": 30, "b": 70, "c": 10, "d": 190}
    assert {x: set(y) for x, y in counts("two_by_two", **table).items()} == {
        "Exposed cases/all": {"30/100"},
        "Unexposed cases/all": {"10/200"},
    }
    assert set(counts("two_by_two", **table, design="case_control")["Cases exposed/all"]) == {
        "30/40"
    }
    assert counts("matched", only_case_exposed=12, only_control_exposed=5) == {
        "Pairs, only case exposed": ["12"] * 3,
        "Pairs, only control exposed": ["5"] * 3,
    }
    assert counts("frequency", cases=7, people=20) == {"Cases/all": ["7/20"] * 4}
    rate = counts("frequency", measure="incidence_rate", cases=7, person_time=1234.5)
    assert rate == {"Cases/person-time": ["7/1,234.5"] * 4}


def test_a_corrected_ratio_has_the_corrected_counts():
    groups = [f"{x}_{y}" for x in ("exposed", "unexposed") for y in ("cases", "non_cases")]
    chances = {f"selected_{x}": p for x, p in zip(groups, (0.8, 0.5, 0.4, 1), strict=True)}
    assert counts(
        "bias", method="selection", design="cohort", a=30, b=70, c=10, d=190, **chances
    ) == {
        "Exposed cases/all": ["30/100", "37.5/177.5"] * 2,
        "Unexposed cases/all": ["10/200", "25/215"] * 2,
    }


def test_standardized_rates_count_only_the_chosen_ages():
    rows = pd.read_csv(SAMPLES / "denmark_mortality.csv").query("40 <= age < 70")
    ages = {"age_from": 40, "age_to": 69}
    sums = rows.groupby("year").sum(numeric_only=True).loc[[1974, 2012]]
    first, last = (f"{x.deaths:,}/{x.person_years:,.0f}" for x in sums.itertuples())
    assert counts("standardization", **ages) == {"Cases/population": [first, "", last, ""]}
    assert counts("standardization", method="crude", **ages) == {"Cases/population": [first, last]}
    by_age = rows.groupby(["year", "age"])[["deaths", "person_years"]].sum()
    then, now = by_age.loc[1974], by_age.loc[2012]
    expected = (then["deaths"] / then["person_years"] * now["person_years"]).sum()
    assert counts("standardization", method="indirect", **ages) == {
        "Observed/expected": [f"{now['deaths'].sum():,}/{expected:,.1f}"]
    }


def test_a_rate_model_has_person_time():
    rows = pd.read_csv(SAMPLES / "british_doctors.csv").groupby("smoker").sum(numeric_only=True)
    no, yes = (f"{x.coronary_deaths}/{x.person_years:,}" for x in rows.itertuples())
    (plot,) = model(
        source=Source(sample="british_doctors"),
        model="poisson",
        outcome="coronary_deaths",
        case_values=[],
        person_time="person_years",
        covariates=["smoker"],
    )
    assert plot.counts == {"Events/person-time": [yes], "Reference events/person-time": [no]}


def test_a_linear_model_has_the_rows_at_each_level_and_a_spline_all_rows():
    (plot,) = model(model="linear", outcome="wt82_71", covariates=["qsmk", "age"], splines=["age"])
    kept, quit, everyone = (f"{n:,}" for n in (*USED.groupby("qsmk").size(), len(USED)))
    assert plot.counts["Rows"][::2] == [quit, everyone, everyone]
    assert plot.counts["Reference rows"][::2] == [kept, "", ""]


def test_joint_effects_with_a_number_rest_on_the_rows_of_their_category():
    pair = ["qsmk", "age"]
    _, joint = model(outcome="death", case_values=["1"], covariates=pair, interaction=pair)
    assert joint.counts == {"Events/rows": [deaths(x) for _, x in USED.groupby("qsmk")] * 2}


@pytest.mark.parametrize("exposure", ["qsmk", "exercise"])
def test_a_diagrams_estimates_have_the_complete_rows_at_each_level(exposure):
    found = counts(
        "dag",
        focus="data",
        source=SOURCE,
        text="dag { X [exposure] Y [outcome] Z -> X -> Y Z -> Y }",
        columns=[("X", exposure), ("Y", "death"), ("Z", "age")],
        as_categories=[exposure],
    )
    first, *others = (deaths(x) for _, x in USED.groupby(exposure))
    assert found == {"Events/rows": others * 2, "Reference events/rows": [first] * 2 * len(others)}


def test_the_lesson_on_age_bands_has_each_bands_deaths():
    women = pd.read_csv(SAMPLES / "whickham_smoking.csv").query("smoker == 'Yes'")
    women = women.assign(death=women["outcome"] == "Dead")
    bands = [deaths(x) for _, x in women.groupby(women["age"] >= 65)]
    found = counts("lesson", focus="simpson", age_bands=2)
    assert found["Smokers dead/all"] == [deaths(women), *bands, ""]


def test_columns_of_counts_widen_with_a_lessons_type():
    usual = to_plotly(forests("lesson", focus="simpson")[0])
    note, large = usual.layout.annotations[-1], enlarged(usual).layout
    growth = TYPE_PX / note.font.size
    assert large.annotations[-1].xshift == pytest.approx(growth * note.xshift)
    assert large.yaxis.ticklabelstandoff == round(growth * usual.layout.yaxis.ticklabelstandoff)
