"""The figures are from R: glm, lm, coxph and clogit, with a numerical gradient for RERI."""

from functools import partial

import pandas as pd
import pytest

import core
from charts.regression import model_figures
from core.analyses.models import compare
from core.analyses.models.options import ModelOptions
from core.files.samples import FOLDER
from core.models import regression
from tests.analyses.models.asking import close, row, run


def two_factors(cells, **options):
    """`cells` has the cases and the people of each combination."""
    people = [
        (a, b, int(place < cases))
        for (a, b), (cases, size) in cells.items()
        for place in range(size)
    ]
    rows = pd.DataFrame(people, columns=["a", "b", "ill"])
    pair = {"covariates": ["a", "b"], "interaction": ["a", "b"]}
    return run(rows, outcome="ill", case_values=["1"], **pair, **options)


@pytest.fixture(scope="module")
def wcgs():
    return run("wcgs", covariates=["dibpat0", "arcus0", "age0"], interaction=["dibpat0", "arcus0"])


def test_each_effect_is_given_within_the_levels_of_the_other_and_never_alone(wcgs):
    effects = wcgs.table("regression").set_index("Term")
    assert dict(effects["Adjusted"][:4]) == pytest.approx(
        {
            "dibpat0, where arcus0 = 0": 2.69293336,
            "dibpat0, where arcus0 = 1": 1.66370789,
            "arcus0, where dibpat0 = 0": 1.89900862,
            "arcus0, where dibpat0 = 1": 1.17321715,
        }
    )
    assert list(effects.index[4:]) == ["age0 (per unit)"]
    crude, adjusted = (1.74422389, 1.13391483, 2.68302071), (1.66370789, 1.07838387, 2.56673342)
    assert list(effects.iloc[1, :6]) == close(*crude, *adjusted)
    assert wcgs.details.comparison.counts[1] == ((67, 506, None), (35, 435, None))
    assert wcgs.details.comparison.counts[4] == ((255, 3152, None), None)


def test_the_forest_heads_each_effect_over_its_levels(wcgs):
    plot = model_figures(wcgs.details.comparison, "regression")["regression"]
    columns = plot.y.ticks.values(), plot.counts["Events/rows"], plot.right_ticks.values()
    assert list(zip(*columns, strict=True))[:3] == [
        ("dibpat0", "", ""),
        ("where arcus0 = 0", "110/1,082", "2.69 (1.87 to 3.88)"),
        ("where arcus0 = 1", "67/506", "1.66 (1.08 to 2.57)"),
    ]


def test_the_joint_table_the_test_and_reri_match_r(wcgs):
    both = row(wcgs, "joint_effects", "dibpat0 = 1, arcus0 = 1")
    assert both[:5] == close(67, 506, 3.15939561, 2.10374929, 4.7447577)
    product = row(wcgs, "interaction", "Ratio of odds ratios")
    assert product[3:] == close(0.350733718, 1.088241834, 0.0954725875)
    assert row(wcgs, "interaction", "RERI")[2:5] == close(-0.432546368, -1.69184945, 0.826756715)
    assert "p = 0.095" in wcgs.summary
    assert "RERI is −0.433 (95% CI −1.69 to 0.827)" in wcgs.summary
    assert not any("common" in line for line in wcgs.warnings)


def test_a_number_is_read_at_its_quartiles():
    pair = ["dibpat0", "age0"]
    result = run("wcgs", covariates=pair, interaction=pair, units=[("age0", 10)])
    effect = partial(row, result, "regression")
    assert effect("dibpat0, where age0 = 42")[:3] == close(2.09348427, 1.41174287, 3.10444377)
    per_decade = effect("age0 (per 10 units), where dibpat0 = 1")
    assert per_decade[:3] == close(2.05252645, 1.56830049, 2.68626124)
    both, neither, *reri, _ = row(result, "interaction", "RERI")
    assert (both, neither) == ("dibpat0 = 1, age0 = 50", "dibpat0 = 0, age0 = 42")
    assert reri == close(0.991453832, 0.28928025, 1.69362742)
    assert "p = 0.674" in result.summary


def test_a_cox_model_tests_several_levels_together():
    pair = ["trt", "celltype"]
    result = run("veteran", "survival", covariates=[*pair, "karno"], interaction=pair)
    squamous = row(result, "hazard_ratios", "trt: 2 vs 1, where celltype = squamous")
    assert squamous[3:6] == close(0.718044107, 0.331103887, 1.55717695)
    assert row(result, "interaction", "All 3 product terms")[-1:] == close(0.0766391431)
    measures = result.table("interaction").set_index(["Measure", "Of"]).sort_index()
    large = measures.loc[("RERI", "trt = 2, celltype = large")].to_numpy().ravel()
    assert list(large[1:4]) == close(0.389488212, -0.260304205, 1.03928063)


def test_a_linear_model_has_f_tests_and_no_reri():
    rows = pd.read_csv(FOLDER / "nhefs_quit_smoking.csv").dropna(subset="wt82_71")
    columns = rows[["qsmk", "exercise"]].astype(str).astype("category").assign(age=rows["age"])
    asked = ModelOptions(
        kind="",
        splines=("age",),
        spline_references=(("age", 40),),
        interaction=("qsmk", "exercise"),
    )
    fit = partial(regression.fit, rows["wt82_71"].to_numpy(), family="linear")
    found = compare(columns, asked, fit, measure="Difference in means", model="", confidence=0.95)
    within, (curve,) = found.adjusted[2].estimate, found.curves
    assert (within.value, within.lower, within.upper) == close(3.29323095, 1.94058346, 4.64587845)
    assert (curve.listed[60].lower, curve.listed[60].upper) == close(-5.84727509, -3.83453393)
    assert (found.joint.test.p, curve.non_linearity.p) == close(0.732580759, 1.47764562e-07)
    _, cells, measures, *_ = found.tables("regression")
    assert list(cells.frame.iloc[0, 1:3]) == [len(rows.query("qsmk == 0 and exercise == 0")), 0]
    assert list(measures.frame.iloc[0, 3:6]) == close(0.92343235, -1.53196932, 3.37883402)
    assert "RERI" not in found.sentence() + found.method()
    assert "additive interaction" in found.sentence()
    plots = model_figures(found, "regression")
    assert (plots["spline_1"].y.log, plots["joint_effects"].x.log) == (False, False)


def test_a_preventive_factor_gives_the_reri_of_its_opposite():
    risks = {(0, 0): (10, 200), (1, 0): (20, 200), (0, 1): (30, 200), (1, 1): (90, 200)}
    harmful = two_factors(risks, model="robust_poisson")
    flipped = two_factors({(1 - a, b): x for (a, b), x in risks.items()}, model="robust_poisson")
    wanted = row(harmful, "interaction", "RERI")
    assert wanted[2] == pytest.approx(9 - 2 - 3 + 1)
    recoded = row(flipped, "interaction", "RERI, from the lowest risk")
    assert recoded[:2] == ["a = 0, b = 1", "a = 1, b = 0"]
    assert recoded[2:] == close(*wanted[2:])
    assert row(flipped, "interaction", "RERI")[2] == pytest.approx(1.5 - 0.5 - 4.5 + 1)
    assert "RERI is 5" in flipped.summary
    assert "lowest risk" in flipped.summary
    assert "lowest risk" not in harmful.summary + harmful.method


@pytest.mark.parametrize(("design", "warns"), [("cohort", True), ("case_control", False)])
def test_reri_from_odds_ratios_of_a_common_outcome_is_doubted(design, warns):
    risks = {(0, 0): (10, 50), (1, 0): (20, 50), (0, 1): (25, 50), (1, 1): (40, 50)}
    result = two_factors(risks, design=design)
    assert any("outcome is common" in line for line in result.warnings) == warns


@pytest.mark.parametrize(
    ("cell", "fault"),
    [((0, 0), "are no rows"), ((0, 30), "are no events"), ((30, 30), "Every row is a case")],
)
def test_a_cell_that_allows_no_estimate_is_named(cell, fault):
    with pytest.raises(core.InputError, match=rf"{fault} with \(a = 1, b = 0\), so"):
        two_factors({(0, 0): (5, 30), (1, 0): cell, (0, 1): (8, 30), (1, 1): (9, 30)})


def test_a_matching_factor_can_modify_an_effect_and_has_none_of_its_own():
    result = run(
        "infertility",
        matched_by="stratum",
        covariates=["spontaneous", "induced", "age"],
        interaction=["spontaneous", "age"],
    )
    young = row(result, "regression", "spontaneous (per unit), where age = 28")
    assert young[3:6] == close(6.21076256, 2.93677465, 13.1346719)
    assert row(result, "interaction", "Ratio of odds ratios")[-1:] == close(0.328292679)
    assert not any(term.startswith("age") for term in result.table("regression")["Term"])
    assert "RERI" not in result.summary
    assert "joint_effects" not in [one.name for one in result.tables]


def test_so_can_the_strata_of_a_cox_model():
    pair = ["trt", "celltype"]
    result = run("veteran", "survival", covariates=pair, interaction=pair, strata=["celltype"])
    squamous = row(result, "hazard_ratios", "trt: 2 vs 1, where celltype = squamous")
    assert squamous[:3] == close(0.544381308, 0.250829466, 1.18148403)
