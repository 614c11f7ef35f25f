"""Line lists that could be read wrongly. Expected ratios are worked by hand."""

import numpy as np
import pandas as pd
import pytest

import core
from core.analyses.line_list.onward import stratified
from core.analyses.line_list.options import LineList
from tests.analyses.asking import (
    CASES,
    DAYS,
    answered,
    calm,
    questions,
    repeated,
    suggested,
    uploaded,
)


def meal(ill="yes", well="no", ate="yes", not_ate="no", *further, names=("ill", "salad")):
    """16 of 20 who ate fell ill, against 2 of 20: a risk ratio of 8 and an odds ratio of 36."""
    return repeated(
        names, (ill, ate, 16), (well, ate, 4), (ill, not_ate, 2), (well, not_ate, 18), *further
    )


def top(result):
    return result.details.exposures[0]


@pytest.mark.parametrize(
    ("ate", "not_ate"),
    [("Checked", "Unchecked"), ("ate", "did not eat"), ("gegessen", "nicht gegessen"), ("S", "N")],
)
def test_the_exposed_are_found_by_meaning(ate, not_ate):
    result = calm(suggested("line_list", meal(ate=ate, not_ate=not_ate)))
    assert top(result).effect.value == pytest.approx(8)
    assert f"salad compares {ate} with {not_ate}" in result.reading


def test_a_program_from_before_keeps_its_reference_level():
    source = uploaded(meal(ate="Checked", not_ate="Unchecked"))
    found = top(core.run(LineList(source=source, exposures=("salad",))))
    assert (found.contrast.label, found.effect.value) == ("salad: Unchecked vs Checked", 0.125)


def test_words_that_we_do_not_know_follow_the_outcome():
    asked = suggested("line_list", meal("bai", "ez", "bai", "ez"))
    assert top(calm(answered(asked, "bai is a case"))).effect.value == pytest.approx(8)


def test_words_that_we_do_not_know_are_asked_about():
    table = meal(ate="bai", not_ate="ez").assign(rice=["bai", "ez"] * 20)
    result = calm(answered(suggested("line_list", table), "bai means yes"))
    assert top(result).effect.value == pytest.approx(8)


def test_the_user_can_set_the_unexposed_value():
    steps = [{"step": "order", "column": "salad", "values": ["yes"]}]
    result = calm(suggested("line_list", meal("Y", "N", "Y", "N"), **{"source.steps": steps}))
    assert top(result).effect.value == pytest.approx(1 / 8)
    assert "The association is protective: 87.5% lower risk." in result.summary
    assert "no row has" not in " ".join(result.notes)


GRADED = repeated(
    ("ill", "dose"),
    *[(1, "lots", 18), (0, "lots", 2), (1, "some", 10), (0, "some", 10)],
    *[(1, "none", 2), (0, "none", 18)],
)


def test_ordered_levels_are_each_compared_with_the_lowest():
    asked = suggested("line_list", GRADED.assign(site="A"))
    table = calm(asked).table("attack_rates")
    assert dict(zip(table["Exposure"], table["Risk ratio"], strict=True)) == pytest.approx(
        {"dose: lots vs none": 9, "dose: some vs none": 5}
    )
    assert list(table["Missing"]) == [0, 0]
    (stratum,) = stratified(asked, top(calm(asked)), "site").strata
    assert (stratum.a, stratum.b, stratum.c, stratum.d) == (18, 2, 2, 18)
    model = calm(suggested("line_list", GRADED, focus="regression")).table("regression")
    assert list(model["Crude"]) == pytest.approx([9, 81])


@pytest.mark.parametrize(("yes", "no", "code"), [(1, 0, 9), (1, 0, -99), ("oui", "non", "NSP")])
def test_an_unknown_answer_is_neither_an_amount_nor_an_exposure(yes, no, code):
    table = meal(yes, no, yes, no, (no, code, 2), (code, yes, 1))
    found = top(calm(suggested("line_list", table)))
    assert (found.effect.value, found.missing) == (pytest.approx(8), 2)
    model = calm(suggested("line_list", table, focus="regression"))
    assert model.details.comparison.crude[0].estimate.value == pytest.approx(36)
    assert f"“{code}” (2 rows) counts as unknown" in " ".join(model.notes)


def test_a_number_that_may_be_a_code_is_asked_about():
    table = meal().assign(cups=[0, 1, 2, 3, 9] * 8)
    asked = suggested("line_list", table, focus="regression", covariates=("cups",))
    assert "Used 32 of 40 rows" in calm(answered(asked, "It means unknown")).reading
    assert "Used all 40 rows" in calm(answered(asked, "It is a real value")).reading


def test_columns_that_are_not_compared_are_named():
    result = calm(suggested("line_list", meal().assign(age=range(20, 60), diarrhoea=meal()["ill"])))
    assert top(result).contrast.column == "salad"
    assert "so not compared: age and diarrhoea." in result.notes[-1]


def test_letter_case_is_merged_only_when_asked():
    asked = suggested("line_list", meal(ate="Bb", not_ate="BB"), focus="table_one")
    assert len(core.run(asked).table("table_one")) == 4
    assert len(calm(answered(asked, "Merge them")).table("table_one")) == 3


def test_one_person_does_not_name_the_food():
    table = repeated(
        ("ill", "mustard", "chicken"),
        *[(1, 1, 1, 1), (1, 0, 1, 13), (1, 0, 0, 6), (0, 0, 1, 8), (0, 0, 0, 22)],
    )
    result = calm(suggested("line_list", table))
    assert top(result).contrast.column == "chicken"
    # Koopman's score limits for 1, 0, 19, 30, and then Wald's.
    mustard = result.table("attack_rates").iloc[1]
    assert list(mustard[["Lower", "Upper"]]) == pytest.approx([0.52, 3.78], abs=0.005)
    assert list(mustard[["Wald lower", "Wald upper"]]) == pytest.approx([1.81, 3.67], abs=0.005)


def test_controls_make_it_a_case_control_study():
    asked = suggested("line_list", meal("case", "control", names=("status", "salad")))
    assert top(calm(asked)).effect.value == pytest.approx(36)


def test_a_whole_number_of_controls_per_case_is_asked_about():
    asked = suggested("line_list", meal(1, 0, 1, 0, (0, 0, 14), names=("case", "salad")))
    assert "Odds ratio" in calm(answered(asked, "It is case-control")).table("attack_rates")


@pytest.mark.parametrize(
    "further",
    [{}, {"outcome": ["Death", "Recover", None] * 4}, {"case": ["confirmed", "probable"] * 6}],
)
def test_a_list_of_cases_gets_its_curve_and_table_one(further):
    curve = calm(suggested("line_list", CASES.assign(**further)))
    assert curve.summary.startswith("12 cases began between 1 May 2023 and 12 May 2023.")
    table = calm(suggested("line_list", CASES.assign(**further), focus="table_one"))
    assert table.table("table_one").loc[0, "All"] == "12"


def test_a_curve_of_deaths_only_is_questioned():
    source = uploaded(CASES.assign(outcome=["Death", "Recover"] * 6))
    options = {"outcome": "outcome", "case_values": ("Death",), "onset": "first_ill"}
    asked = LineList(source=source, focus="curve", onset_time=None, **options)
    assert core.run(asked).summary.startswith("6 cases")
    assert calm(answered(asked, "Every row is a case")).summary.startswith("12 cases")


def test_a_birth_date_is_no_onset():
    assert suggested("line_list", CASES.drop(columns="first_ill")).onset is None


def test_the_outcome_can_be_told_by_who_has_an_onset():
    table = CASES.assign(gaixo=[1, 0] * 6, first_ill=DAYS.where([True, False] * 6))
    assert suggested("line_list", table).outcome == "gaixo"


@pytest.mark.parametrize("slip", ["soon", "31/02/2023", "2203-05-04"])
def test_one_bad_date_costs_only_its_own_row(slip):
    result = calm(suggested("line_list", CASES.assign(first_ill=[*DAYS[:-1], slip])))
    assert result.summary.startswith("11 cases")
    assert slip in result.warnings[0]


def test_a_date_a_year_off_is_asked_about():
    asked = suggested("line_list", CASES.assign(first_ill=[*DAYS[:-1], "2022-05-12"]))
    assert calm(answered(asked, "Leave it out")).summary.startswith("11 cases")


def test_the_order_of_day_and_month_is_asked_unless_another_column_tells():
    table = pd.DataFrame({"onset": ["3/4/2020", "5/4/2020"]})
    assert "3 Apr" in calm(answered(suggested("line_list", table), "Day first")).summary
    assert "4 Mar" in calm(suggested("line_list", table.assign(seen="5/13/2020"))).summary


@pytest.mark.parametrize("name", ["n", "Freq", "Anzahl", "kopurua"])
@pytest.mark.parametrize("focus", ["attack_rates", "table_one", "regression"])
def test_a_table_of_counts_gives_what_its_people_would(name, focus):
    tally = meal().value_counts().rename(name).reset_index()
    counted, listed = (calm(suggested("line_list", x, focus=focus)) for x in (tally, meal()))
    pd.testing.assert_frame_equal(counted.tables[0].frame, listed.tables[0].frame)


def test_running_totals_are_asked_about():
    asked = suggested("line_list", {"date": DAYS, "cases": np.arange(1, 13) ** 2})
    result = calm(answered(asked, "It is a running total"))
    assert list(result.details.curve.counts) == list(range(1, 24, 2))


def test_repeated_people_are_asked_about():
    asked = suggested("line_list", pd.concat([CASES, CASES.head(3)]))
    assert calm(answered(asked, "Keep each one's first row")).summary.startswith("12 cases")


def test_a_tiny_reference_level_is_questioned():
    table = meal().assign(ward=["A"] * 2 + ["B", "C", "C"] * 12 + ["A"] * 2)
    asked = suggested("line_list", table, focus="regression", covariates=("ward",))
    assert "The reference level of ward, A, has only 4 people" in questions(asked)[0].text
    assert "the reference is ward = C" in calm(answered(asked, "Compare with C")).reading


@pytest.mark.parametrize(("spread", "warned"), [(0, False), (40, True)])
def test_overdispersion_is_warned_of(spread, warned):
    deaths = np.tile([100 - spread, 100 + spread, 103, 97], 3)
    table = {"deaths": deaths, "years": 1000, "town": np.repeat(["A", "B", "C"], 4)}
    options = {"outcome": "deaths", "case_values": (), "covariates": ("town",)}
    asked = suggested(
        "line_list", table, focus="regression", model="poisson", person_time="years", **options
    )
    # Pearson's statistic is 3 × (2 × 40² + 2 × 3²) / 100 on 9 degrees of freedom.
    assert ("(dispersion 10.73)" in " ".join(core.run(asked).warnings)) == warned


@pytest.mark.parametrize(("ate", "not_ate"), [("-1", "0"), ("E+", "E-"), ("✓", "✗")])
def test_signs_tell_the_exposed(ate, not_ate):
    result = calm(suggested("line_list", meal(ate=ate, not_ate=not_ate)))
    assert top(result).effect.value == pytest.approx(8)


@pytest.mark.parametrize("word", ["Maybe", "Can't say", "No idea", "Do not recall", "No lo sé"])
def test_a_hedge_is_no_exposure(word):
    table = meal("yes", "no", "yes", "no", ("yes", word, 3))
    assert [x.effect.value for x in calm(suggested("line_list", table)).details.exposures] == [8]


@pytest.mark.parametrize(("values", "ratio"), [(("Yes",), 8), (("Yes", "Maybe"), 22 / 26 / 0.1)])
def test_a_saved_analysis_may_name_the_cases_as_they_are_written(values, ratio):
    source = uploaded(meal("Yes", "No", "yes", "no", ("Maybe", "yes", 6)))
    asked = LineList(source=source, case_values=values, exposures=("salad",))
    assert top(core.run(asked)).effect.value == pytest.approx(ratio)


@pytest.mark.parametrize("code", ["2", "-1"])
def test_a_third_code_does_not_hide_an_exposure(code):
    table = meal("1", "0", "1", "0", ("0", code, 3)).assign(rice=lambda x: x.index % 2)
    assert top(core.run(suggested("line_list", table))).effect.value == pytest.approx(8)


@pytest.mark.parametrize("name", ["not_ill", "healthy", "survived"])
def test_an_outcome_named_for_the_spared_has_its_cases_at_zero(name):
    table = meal("0", "1", names=(name, "salad"))
    assert top(calm(suggested("line_list", table))).effect.value == pytest.approx(8)


def test_a_site_called_case_is_no_outcome():
    table = meal(names=("outcome", "salad")).assign(site=["Case", "Leeds", "York", "Hull"] * 10)
    assert suggested("line_list", table).outcome == "outcome"


def test_a_cross_table_may_omit_an_empty_cell():
    table = "ill,salad,sex,w\n1,1,m,16\n0,1,m,1\n0,1,f,3\n1,0,m,1\n1,0,f,1\n0,0,m,8\n0,0,f,10"
    assert top(calm(suggested("line_list", table))).effect.value == pytest.approx(8)


@pytest.mark.parametrize(("tick", "blank"), [("x", None), ("Ticked", "Blank")])
def test_a_box_that_is_not_ticked_means_no(tick, blank):
    result = calm(suggested("line_list", meal(ate=tick, not_ate=blank)))
    assert top(result).effect.value == pytest.approx(8)
    assert "so a blank counts as no" in " ".join(result.notes)


@pytest.mark.parametrize(("yes", "no", "third"), [(1, 0, 3), (1, 2, 3)])
def test_a_third_code_is_asked_about(yes, no, third):
    table = meal(yes, no, yes, no, (no, third, 2))
    asked = suggested("line_list", table, focus="regression", case_values=("1",))
    model = calm(answered(asked, "It means unknown")).details.comparison
    assert model.crude[0].estimate.value == pytest.approx(36)


def test_an_incomplete_cross_table_is_counted_by_its_weights():
    table = "ill,salad,sex,weight\nyes,yes,m,30\nno,yes,m,10\nyes,no,f,5\nno,no,f,35\n"
    assert top(calm(suggested("line_list", table))).effect.value == pytest.approx(6)


def test_a_combined_column_is_the_outcome_and_its_parts_are_no_exposures():
    table = meal().rename(columns={"ill": "itch"}).assign(rash="no")
    steps = [{"step": "combine", "name": "def1", "columns": ["itch", "rash"]}]
    asked = suggested("line_list", table, **{"source.steps": steps})
    assert (asked.outcome, asked.exposures) == ("def1", ("salad",))


def test_blanks_beside_yes_alone_are_asked_about():
    asked = suggested("line_list", meal(not_ate=None))
    assert top(calm(answered(asked, "A blank is no"))).effect.value == pytest.approx(8)
    with pytest.raises(core.InputError, match="Everyone has the same value of salad"):
        core.run(answered(asked, "A blank is missing"))


def test_a_wrong_year_in_one_row_of_twenty_still_gives_a_curve():
    onsets = [f"{2205 if i % 20 == 7 else 2025}-03-{1 + i % 28:02}" for i in range(100)]
    result = core.run(suggested("line_list", {"onset": onsets, "sex": ["f", "m"] * 50}))
    assert result.summary.startswith("95 cases began between 1 Mar 2025 and 28 Mar 2025")
    assert "Each was taken for a slip" in result.warnings[0]


def test_the_well_who_skipped_the_symptoms_can_be_counted():
    table = repeated(
        ["diarrhoea", "onset", "veal", "jointpain"],
        ("yes", "2024-03-02", "yes", "yes", 12),
        ("yes", "2024-03-03", "no", "no", 2),
        ("no", "2024-03-03", "yes", "no", 2),
        ("", "", "yes", "", 6),
        ("", "", "no", "", 18),
    )
    asked = answered(suggested("line_list", table, outcome="diarrhoea"), "They were not ill")
    assert asked.exposures == ("veal",)
    # 12 of 20 against 2 of 20.
    assert "6.00 times the risk" in calm(asked).summary


def test_people_with_no_outcome_and_no_onset_are_not_called_cases():
    result = calm(suggested("line_list", {"class": range(12, 0, -1), "age": range(6, 30, 2)}))
    assert result.summary == "The list holds 12 people."
    assert "case" not in result.reading


def test_rows_numbered_with_a_slip_are_no_counts():
    numbers = [*range(1, 21), *range(20, 40)]
    table = {"Number": numbers, "onset": ["2024-03-02", "2024-03-03"] * 20}
    assert calm(suggested("line_list", table)).summary.startswith("40 cases")


def test_matset_numbers_matched_sets():
    table = {"matset": sorted([*range(12)] * 3), "case": [1, 0, 0] * 12, "smoker": [1, 0] * 18}
    assert suggested("line_list", table).matched_by == "matset"


def test_a_row_a_day_is_asked_about_where_a_column_could_count_the_cases():
    table = {"date": DAYS, "in_bed": [3, 8, 26, 76, 225, 298, 258, 233, 189, 128, 68, 29]}
    asked = suggested("line_list", table)
    result = calm(answered(asked, "Count by in_bed"))
    assert result.summary.startswith("1,541 cases are dated between")
    assert result.summary.endswith("The peak, 298, was on 6 May 2023.")
    assert result.details.dated_by == "date"


def test_a_list_that_names_its_one_disease_holds_only_cases():
    table = {"onset": DAYS, "sex": ["f", "m"] * 6, "disease": "varicella"}
    assert calm(suggested("line_list", table)).summary.startswith("12 cases began")


def test_a_diagnosis_that_the_well_lack_is_asked_about_before_the_refusal():
    table = meal("measles", None).assign(onset=lambda x: x["ill"].map({"measles": "2024-03-01"}))
    asked = suggested(
        "line_list", table, case_values=("measles",), focus="attack_rates", cases_only=False
    )
    assert top(calm(answered(asked, "They were not ill"))).effect.value == pytest.approx(8)
