"""Observed and expected cases, against SaTScan and against plain arithmetic."""

import numpy as np
import pandas as pd
import pytest

import core
from core.prepare.loading import load_sheet
from tests.analyses.asking import answered, calm, questions, uploaded
from tests.analyses.over_time.tables import (
    PEOPLE,
    POINTS,
    census_study,
    counts,
    days,
    grid,
    listed,
    scanned,
)

MARCH = days("2021-03-01", 30)
BARE = uploaded(POINTS)


@pytest.mark.parametrize(
    ("dates", "llrs"),
    [
        (["2019", "2020", "2022"], [310.754825, 44.441445]),
        (["2019-11", "2020-04", "2020-09"], [396.570911, 65.421264]),
        (["2020-02-10", "2020-02-11", "2020-06-30"], [408.827380, 75.845980]),
    ],
)
def test_censuses_and_a_covariate_give_satscans_clusters(dates, llrs):
    """The figures are SaTScan 10.3's."""
    asked = core.suggest("over_time", census_study(dates)[-1] | {"scan.replicates": 0})
    assert (asked.data.adjust_for, asked.time.population_date) == (("sex",), "date")
    found = core.run(asked).details.clusters[:2]
    assert [one.llr for one in found] == pytest.approx(llrs, abs=1e-6)


def test_months_expect_cases_by_their_days():
    frame = counts(["2020-01", "2020-02", "2020-03", "2020-04"], "month")
    shares = np.outer(PEOPLE, [31, 29, 31, 30])
    expected = calm(scanned(frame)).details.expected
    assert expected == pytest.approx(shares / shares.sum() * frame["cases"].sum())


def test_a_population_repeated_in_every_row_is_the_maps():
    frame = counts(MARCH)
    own = frame.assign(population=np.repeat(PEOPLE, 30))
    assert calm(scanned(own, BARE)).details.expected == pytest.approx(
        calm(scanned(frame)).details.expected
    )


@pytest.mark.parametrize("prefix", ["", "pop_"])
def test_populations_with_a_column_for_each_year_are_those_with_a_row_for_each(prefix):
    frame = counts(range(2010, 2014), "year")
    wide = POINTS[["place"]].assign(**{"2010": PEOPLE, "2013": PEOPLE[::-1]})
    long = wide.melt("place", var_name="year", value_name="population")
    wide = wide.rename(columns=lambda name: prefix * name.isdigit() + name)
    one, other = (scanned(frame, BARE, data__populations=uploaded(x)) for x in (wide, long))
    expected = calm(answered(one, "Use every year")).details.expected
    assert expected == pytest.approx(calm(other).details.expected)
    assert expected[0, 3] > 1.5 * expected[0, 0]


def test_expected_counts_beside_the_cases_are_each_rows_own():
    frame = counts(MARCH).assign(expected=np.arange(180) % 7 + 1.5)
    given = frame["expected"].to_numpy().reshape(6, 30)
    found = calm(scanned(frame, BARE)).details.expected
    assert found == pytest.approx(given / given.sum() * frame["cases"].sum())


def test_rows_of_totals_count_nobody_twice():
    parts = [counts(MARCH, mean=mean).assign(sex=sex) for sex, mean in (("f", 4), ("m", 7))]
    total = parts[0].assign(sex="Total", cases=parts[0]["cases"] + parts[1]["cases"])
    observed = core.run(scanned(pd.concat([*parts, total]))).details.observed
    assert observed.tolist() == grid(total).tolist()


@pytest.mark.parametrize("model", ["poisson", "poisson_by_period", "permutation"])
@pytest.mark.parametrize("shape", ["cylinder", "echelon"])
def test_as_of_is_the_scan_of_that_days_files(model, shape):
    _, cases, people, options = census_study(["2020-01-10", "2020-04-01", "2020-09-01"])
    options = {x: options[x] for x in options if x.startswith("data")}
    options |= {"time.unit": "week", "scan.model": model, "scan.shape": shape, "time.end": None}
    options |= {"scan.prospective": True, "scan.max_periods": 4, "scan.replicates": 19}
    then = {
        "data.table": uploaded(cases[cases["date"] <= "2020-05-11"]),
        "data.populations": uploaded(people[people["date"] <= "2020-05-11"]),
    }
    rerun = core.run(core.suggest("over_time", options | {"time.as_of": "2020-05-11"})).details
    early = core.run(core.suggest("over_time", options | then)).details
    assert rerun.expected == pytest.approx(early.expected)
    assert rerun.clusters and rerun.clusters == early.clusters
    assert (rerun.last_day, early.last_day) == ("2020-12-27", "2020-05-11")


def test_as_of_never_takes_part_of_a_months_count():
    frame = counts([f"2020-{month:02}" for month in range(1, 9)], "month")
    details = calm(scanned(frame, time__as_of="2020-05-20")).details
    assert details.observed.tolist() == grid(frame, "month")[:, :4].tolist()


def test_the_permutation_model_needs_no_population_and_allows_for_weekdays():
    frame = counts(days("2021-03-01", 35))
    asked, cells = scanned(frame, BARE), grid(frame)
    assert (asked.scan.model, asked.scan.weekday) == ("permutation", True)
    expected = calm(asked).details.expected
    for day in range(7):
        own = cells[:, day::7]
        assert expected[:, day::7] == pytest.approx(np.outer(own.sum(1), own.sum(0)) / own.sum())
    poisson = scanned(frame, BARE, scan__model="poisson")
    calm(answered(poisson, "Use the permutation model, which needs none"))


def test_the_permutation_model_keeps_to_each_covariate():
    parts = [counts(MARCH, mean=mean).assign(sex=sex) for sex, mean in (("f", 1), ("m", 7))]
    asked = scanned(pd.concat(parts), BARE, data__adjust_for=("sex",), scan__weekday=False)
    wanted = sum(np.outer(x.sum(1), x.sum(0)) / x.sum() for x in map(grid, parts))
    assert calm(asked).details.expected == pytest.approx(wanted)


def test_a_list_with_only_coordinates_needs_no_map():
    frame = counts(MARCH, mean=2)
    points = listed(frame).merge(POINTS)[["date", "x", "y"]]
    result = calm(scanned(points, None))
    assert result.details.observed.tolist() == grid(frame).tolist()
    as_map = core.suggest("over_time", {"data.borders": uploaded(points), "scan.replicates": 0})
    assert calm(as_map).details.observed.sum() == len(points)
    assert result.details.clusters == calm(scanned(frame, BARE)).details.clusters


def test_rows_with_no_place_are_scanned_in_time():
    cases = [5] * 20 + [15] * 3 + [5] * 7
    result = calm(scanned({"date": MARCH, "cases": cases}, None, scan__prospective=False))
    best = result.details.clusters[0]
    assert (best.first, best.last, best.expected) == (20, 22, pytest.approx(18))
    assert best.llr == pytest.approx(45 * np.log(45 / 18) + 135 * np.log(135 / 162))
    assert "from 21 Mar 2021 to 23 Mar 2021, has 45 cases" in result.summary


@pytest.mark.parametrize("is_wide", [False, True])
def test_running_totals_become_new_cases_on_request(is_wide):
    frame = counts(MARCH)
    totals = frame.assign(cases=frame.groupby("place")["cases"].cumsum())
    if is_wide:
        totals = totals.pivot_table("cases", "place", "date").astype(int).reset_index()
    with pytest.raises(core.InputError, match="running"):
        core.run(asked := scanned(totals))
    details = calm(answered(asked, "Running totals: use their rises")).details
    assert details.observed.tolist() == grid(frame).tolist()


def test_a_withheld_count_is_no_zero():
    frame = counts(MARCH).astype({"cases": object})
    frame.loc[33, "cases"] = "<5"
    result = core.run(scanned(frame))
    assert np.argwhere(result.details.expected == 0).tolist() == [[1, 3]]
    assert any("missing or withheld in 1 row, of B" in line for line in result.warnings)


def test_a_row_that_a_full_table_lacks_is_asked_about():
    asked = scanned(counts(MARCH, mean=1).drop(index=33))
    assert np.argwhere(core.run(asked).details.expected == 0).tolist() == [[1, 3]]
    assert calm(answered(asked, "They had no cases")).details.expected.all()


def test_a_region_that_joins_later_had_no_data_before():
    frame = counts(MARCH, mean=1).query("place != 'F' or date > '2021-03-20'")
    expected = core.run(scanned(frame, time__as_of="2021-03-15")).details.expected
    assert expected.all(axis=1).tolist() == [True] * 5 + [False]


def test_a_year_among_its_months_is_not_counted_again():
    months = counts([f"2020-{month:02}" for month in range(1, 13)], "period")
    result = core.run(scanned(pd.concat([months, counts(["2020"], "period", mean=72)])))
    assert result.details.observed.tolist() == grid(months, "period").tolist()
    assert any("“2020” in row" in line for line in result.warnings)


def test_a_list_that_covers_part_of_the_map_is_asked_about():
    frame = listed(counts(MARCH, mean=2))
    asked = scanned(frame[frame["place"] < "E"])
    assert calm(answered(asked, "They have no data: leave them out")).details.names == list("ABCD")


def test_repeated_rows_are_asked_about():
    frame = counts(MARCH)
    assert [x.key for x in questions(scanned(pd.concat([frame, frame[:3]])))] == ["same-period"]


def test_the_cases_of_rows_with_no_region_are_told():
    frame = counts(MARCH).assign(cases=2).replace({"place": {"F": "Nowhere"}})
    told = "hold 60 cases, 16.7% of all. The place with the most is Nowhere."
    assert any(told in line for line in core.run(scanned(frame)).warnings)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"time__date": "cases"}, "date"),
        ({"time__date": None}, "Choose the column for the date"),
        ({"time__unit": "year"}, "only one year"),
        ({"time__start": "2022-01-01"}, "after its end"),
        ({"time__as_of": "2020-01-01"}, "nothing to scan as of"),
        ({"time__start": "2020-01-01", "time__end": "2020-02-01"}, "No row lies within"),
        ({"time__end": "31 March"}, "not valid"),
        ({"time__start": "0001-01-01", "time__end": "9999-01-01", "time__unit": "day"}, "limit"),
    ],
)
def test_bad_options_are_refused_by_name(options, message):
    with pytest.raises(core.InputError, match=message):
        core.run(scanned(counts(MARCH), **options))


def weekly_totals(within):
    weeks = [f"{year}-W{week}" for year in (2021, 2022) for week in range(1, 53)]
    frame = counts(weeks, "period")
    frame[["year", "week"]] = frame["period"].str.split("-W", expand=True)
    new = frame.pop("cases")
    return frame.assign(Todesfaelle=new.groupby([frame[x] for x in within]).cumsum()), new


@pytest.mark.parametrize(
    ("dated_by", "within"),
    [
        (["period"], ["place"]),
        (["year", "week"], ["place"]),
        (["year", "week"], ["place", "year"]),
    ],
)
def test_weekly_running_totals_give_their_rises(dated_by, within):
    frame, new = weekly_totals(within)
    asked = scanned(frame[["place", *dated_by, "Todesfaelle"]][::-1])
    asked = answered(asked, "Running totals: use their rises")
    assert load_sheet(asked.data.table).frame[asked.data.cases].tolist() == new.tolist()[::-1]
    assert f"{new.sum():,} cases" in core.run(asked).reading


def test_totals_for_the_year_to_date_are_not_lowered_to_the_next_january():
    frame, _ = weekly_totals(["place", "year"])
    (doubt,) = questions(scanned(frame[["place", "period", "Todesfaelle"]]))
    assert "start anew each year" in doubt.text
    assert [x.label for x in doubt.choices] == ["They are new cases"]


def test_daily_totals_by_year_month_and_date():
    frame = counts(days("2020-12-20", 30))
    when, new = pd.to_datetime(frame.pop("date")).dt, frame.pop("cases")
    totals = new.groupby(frame["place"]).cumsum()
    frame = frame.assign(year=when.year, month=when.month, date=when.day, testedPositive=totals)
    asked = answered(scanned(frame.assign(deaths=0)), "Running totals: use their rises")
    assert load_sheet(asked.data.table).frame[asked.data.cases].tolist() == new.tolist()
    assert "30 days (20 Dec 2020 to 18 Jan 2021)" in core.run(asked).reading


def test_daily_cases_spread_over_columns_get_a_question():
    table = {"date": MARCH, "cases_travel": [1, 0] * 15, "cases_home": [3, 5, 2] * 10}
    asked = core.suggest("over_time", {"data.table": uploaded(table)})
    assert "15 cases" in core.run(asked).reading
    assert "100 cases" in calm(answered(asked, "Use cases_home")).reading
