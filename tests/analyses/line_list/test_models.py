"""Matched sets, counts, measurements and clusters, from the upload to the sentence.

Figures are from R 4.5.3: survival::clogit, MASS::glm.nb, lm and sandwich::vcovCL.
"""

import numpy as np
import pandas as pd
import pytest

import core
from core.analyses.line_list import matching
from core.analyses.result_tables import limits
from core.files.samples import SAMPLES
from tests.analyses.asking import answered, calm, questions, repeated, suggested

INFERTILITY = pd.read_csv(SAMPLES["infertility"].path)
DENMARK = pd.read_csv(SAMPLES["denmark"].path)
MATCHED_ODDS_RATIO = 7.2854231, 3.6513570, 14.5363463


def first(result):
    return limits(result.details.comparison.adjusted[0].estimate)


def modelled(table, **options):
    return suggested("line_list", table, focus="regression", **options)


def test_a_matched_file_opens_on_its_conditional_model():
    asked = suggested("line_list", INFERTILITY)
    assert (asked.matched_by, asked.design) == ("stratum", "case_control")
    assert asked.covariates == ("spontaneous", "induced")
    result = calm(asked)
    assert first(result) == pytest.approx(MATCHED_ODDS_RATIO)
    assert not result.warnings
    assert "82 of 1:2 and 1 of 1:1" in result.method
    alike = INFERTILITY.groupby("stratum")[list(asked.covariates)].nunique().eq(1).all(axis=1)
    assert f"In {alike.sum()} of the 83 matched sets, all members are alike" in result.notes[-1]


@pytest.mark.parametrize("name", ["grp", "id"])
def test_sets_under_a_name_that_says_nothing_get_one_question(name):
    asked = suggested("line_list", INFERTILITY.rename(columns={"stratum": name}))
    assert asked.matched_by is None and len(questions(asked)) == 1
    assert first(calm(answered(asked, f"Match by {name}"))) == pytest.approx(MATCHED_ODDS_RATIO)


def test_households_ages_and_a_surveys_strata_are_not_taken_for_sets():
    for seed in range(100):
        random = np.random.default_rng(seed)
        size, risk = random.choice([30, 100, 600]), random.choice([0.1, 0.3, 0.5])
        groups = {"household": np.arange(size) // 3, "couple": np.arange(size) // 2}
        groups |= {"age": random.integers(20, 70, size), "stratum": np.arange(size) // 30}
        case = pd.Series(1.0 * (random.random(size) < risk))
        assert matching.likely_sets(pd.DataFrame(groups), case) is None


def test_sets_that_lose_their_case_are_counted():
    table = INFERTILITY.assign(induced=INFERTILITY["induced"].mask(INFERTILITY.index < 10))
    result = calm(suggested("line_list", table))
    assert result.warnings[1].startswith("Left out 10 matched sets (20 rows) with no case")
    assert "(73 sets). Used 218 of 248 rows" in result.reading
    rest = calm(suggested("line_list", INFERTILITY[INFERTILITY["stratum"] > 10]))
    assert first(result) == pytest.approx(first(rest))


def test_a_code_for_no_match_is_named():
    table = INFERTILITY.assign(stratum=INFERTILITY["stratum"].mask(lambda x: x > 70, 999))
    (warning,) = calm(modelled(table, matched_by="stratum")).warnings
    assert warning.startswith("The set in which stratum is 999 has 38 rows")


def test_counted_rows_in_sets_give_the_model_of_their_people():
    names = ["set", "ill", "ate"]
    cells = [(s, y, x, 3 + s + 4 * y * x) for s in range(3) for y in (0, 1) for x in (0, 1)]
    options = {"matched_by": "set", "covariates": ("ate",)}
    counted = modelled(pd.DataFrame(cells, columns=[*names, "n"]), count="n", **options)
    assert first(calm(counted)) == pytest.approx(
        first(calm(modelled(repeated(names, *cells), **options)))
    )


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"covariates": ("induced", "age")}, "same for all members .* Leave age out"),
        ({"covariates": ("induced", "stratum")}, "stratum is the matched sets"),
        ({"design": "cohort", "model": "robust_poisson"}, "Matched sets give odds ratios only"),
        ({"clustered_by": "education", "covariates": ("education",)}, "education is the clusters"),
        ({"matched_by": "nothing"}, "There is no column nothing"),
        ({"matched_by": None, "model": "negative_binomial"}, "case holds only 0 and 1"),
    ],
)
def test_what_cannot_go_together_is_named(options, message):
    with pytest.raises(core.InputError, match=message):
        core.run(modelled(INFERTILITY, **options))


def test_overdispersed_counts_are_offered_the_negative_binomial_and_stay_warned_of():
    asked = modelled(DENMARK, outcome="deaths", covariates=("sex", "age"), model="poisson")
    result = calm(answered(asked, "Use the negative binomial model"))
    assert first(result)[0] == pytest.approx(1.4919, abs=5e-5)
    assert "α was 0.750" in result.method and not result.warnings
    (warning,) = calm(answered(asked, "Keep the Poisson model")).warnings
    assert "intervals are too narrow" in warning


def test_counts_with_no_person_time_are_not_called_rates():
    asked = modelled(DENMARK, outcome="deaths", covariates=("age", "sex"), person_time=None)
    result = calm(answered(asked, "Compare counts"))
    assert result.summary.startswith("The mean count ratio for age")
    assert np.log(first(result)[0]) == pytest.approx(0.04702077783)
    assert calm(answered(asked, "Compare rates, by person_years")).summary.startswith("The rate")


def test_counts_with_no_overdispersion_are_told_to_be_poisson():
    table = pd.read_csv(SAMPLES["british_doctors"].path)
    result = calm(modelled(table, outcome="coronary_deaths", covariates=("smoker", "age")))
    assert first(result) == pytest.approx((1.42551854, 1.1549837, 1.75942146))
    assert "α is estimated as 0" in result.warnings[0]


def test_a_measurement_gets_a_linear_model():
    table = pd.read_csv(SAMPLES["wcgs"].path, usecols=["sbp0", "dibpat0", "age0", "height0"])
    options = {"outcome": "sbp0", "covariates": ("dibpat0", "age0")}
    result = calm(answered(suggested("line_list", table, **options), "It is a measurement"))
    assert first(result) == pytest.approx((1.888669295, 0.8453053424, 2.9320332474))
    assert result.summary.startswith("The difference in means") and not result.warnings
    clustered = calm(modelled(table, clustered_by="height0", **options))
    value, _, upper = first(clustered)
    assert (upper - value) / 2.10092204 == pytest.approx(0.5581710247)  # t on 18 degrees
    assert clustered.warnings[0].startswith("There are only 19 clusters")


def test_people_entered_twice_are_no_more_precise_as_clusters():
    once = pd.read_csv(SAMPLES["whickham"].path).rename_axis("id").reset_index()
    twice = answered(modelled(pd.concat([once, once])), "Allow for it, with cluster-robust errors")
    assert first(calm(twice)) == pytest.approx(first(calm(modelled(once, clustered_by="id"))))


def test_a_column_that_the_sets_share_can_modify_an_effect():
    table = INFERTILITY.assign(older=INFERTILITY["age"] > 30)
    pair = "spontaneous", "older"
    result = calm(modelled(table, covariates=pair, interaction=pair))
    halves = [first(calm(modelled(x, covariates=pair[:1]))) for _, x in table.groupby("older")]
    found = [limits(one.estimate) for one in result.details.comparison.adjusted]
    assert np.ravel(found) == pytest.approx(np.ravel(halves))


def test_a_ratio_far_from_that_of_the_overall_rates_is_not_shown_calmly():
    counts = answered(modelled(DENMARK), "deaths counts events")
    result = calm(answered(counts, "Compare rates, by person_years"))
    totals = DENMARK.groupby("sex").sum()
    rates = totals["deaths"] / totals["person_years"]
    assert first(result)[0] > 1.2 * rates["male"] / rates["female"]
    assert "far from those of the overall rates" in result.warnings[0]
