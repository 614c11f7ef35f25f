"""A matched study's exposures, against R 4.2.2's mantelhaen.test(correct = FALSE)."""

import pandas as pd
import pytest
from statsmodels.stats.proportion import proportion_confint

import core
from charts.catalog import figures
from core.files.samples import SAMPLES
from tests.analyses.asking import calm, suggested

INFERTILITY = pd.read_csv(SAMPLES["infertility"].path)


def ranked(table, **options):
    asked = suggested("line_list", table, matched_by="stratum", **options)
    return calm(asked.model_copy(update={"focus": "attack_rates"}))


def pairs(**foods):
    """Each food has, for each pair, whether the case and the control ate it."""
    count = len(next(iter(foods.values())))
    table = {"pair": [i // 2 for i in range(2 * count)], "case": [1, 0] * count}
    return pd.DataFrame(
        table | {x: [int(y) for one in ate for y in one] for x, ate in foods.items()}
    )


def test_each_set_is_a_stratum():
    result = ranked(INFERTILITY, exposures=("spontaneous", "parity"))
    rows = result.table("attack_rates").set_index("Exposure")
    assert rows.loc["spontaneous: 2 vs 0", ["Odds ratio", "p"]].tolist() == pytest.approx(
        [6.083333333, 1.015694097e-05]
    )
    assert rows.loc["spontaneous: 1 vs 0", ["Odds ratio", "p"]].tolist() == pytest.approx(
        [2.5, 0.004969757111]
    )
    assert "6.08 times the odds" in result.summary and "matched by stratum" in result.reading


def test_many_exposures_open_on_their_ranking_with_wilsons_limits_for_pairs():
    even = ["10", "01", "11", "00"] * 6
    table = pairs(
        beef=even,
        egg=even[::-1],
        salt=["11", "00"] * 12,
        veal=["10"] * 4 + ["00"] * 20,
        pork=["10"] * 18 + ["01"] * 3 + ["11"] * 3,
    )
    result = calm(suggested("line_list", table))
    top = result.table("attack_rates").iloc[0]
    shares = proportion_confint(18, 21, method="wilson")
    assert top[["Exposure", "Sets that differ", "Odds ratio"]].tolist() == ["pork", 21, 6]
    assert [top["Lower"], top["Upper"]] == pytest.approx([x / (1 - x) for x in shares])
    assert result.warnings == (
        "Under 10 sets differ in veal, so the limits and p-value are rough.",
    )
    assert figures(result)["attack_rates"].x.title.startswith("Matched odds ratio")


def test_rows_outside_a_usable_set_are_counted_and_add_nothing():
    cut = INFERTILITY.assign(stratum=INFERTILITY["stratum"].mask(INFERTILITY.index < 10))
    result, rest = ranked(cut), ranked(INFERTILITY[INFERTILITY["stratum"] > 10])
    assert result.warnings[0].startswith("Left out 30 rows with no stratum, or in a set")
    assert "Used 218 of 248 rows" in result.reading
    pd.testing.assert_frame_equal(result.table("attack_rates"), rest.table("attack_rates"))


def test_what_the_sets_were_matched_on_is_refused():
    with pytest.raises(core.InputError, match="No case differs from its own controls"):
        ranked(INFERTILITY, exposures=("age",), as_categories=("age",))
