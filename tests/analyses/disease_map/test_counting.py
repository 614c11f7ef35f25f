"""Lists of cases, absent regions, a second table and direct standardization."""

import json
from collections import Counter

import numpy as np
import pandas as pd
import pytest
import shapely
from geopandas import GeoSeries

import cli
import core
from core.analyses.registry import run
from core.analyses.saving import to_file
from core.errors import InputError
from tests.analyses.disease_map.maps import (
    answered,
    observed,
    proposed,
    question,
    shaped,
    strip,
    table,
    upload,
)

PEOPLED = strip(population=[1000, 2000, 3000, 4000])
BARE = strip(kind=["x"] * 4)
PLACES = "aaaabbcccd"


def two_tables(cases, people, **options):
    return proposed(BARE, cases, data__populations=people, **options)


def column(result, name):
    return list(result.table("regions")[name])


@pytest.mark.parametrize(
    ("header", "row"),
    [
        ("Kreis,Alter,Geschlecht", lambda i, x: (x, 20 + i % 3, "mw"[i % 2])),
        ("case_id,district,died,weight", lambda i, x: (f"p{i}", x, i % 2, 60 + i)),
        ("発症日,市区町村", lambda i, x: (f"2024-03-{10 + i}", x)),
        ("caso,municipio,edad", lambda i, x: (i + 1, x, 20 + 7 * i)),
        ("症例番号,市区町村,年齢", lambda i, x: (7 * i % 11 + 500, x, 20 + 7 * i)),
        ("municipio,ano", lambda i, x: (x, 2020 + i % 2)),
    ],
)
def test_a_list_is_counted_by_name(header, row):
    rows = [row(i, x) for i, x in enumerate([*PLACES, "elsewhere"])]
    result = run(proposed(PEOPLED, table(header, rows)))
    assert observed(result) == Counter(PLACES)
    key = result.analysis.data.table_key
    assert any(f"10 found a region by {key}, and 1 found none" in x for x in result.notes)
    assert not result.doubts


def test_a_number_that_may_be_the_count_is_asked_about():
    rows = [(x, 2015 + i, 5 + i % 7) for i, x in enumerate(PLACES)]
    asked = proposed(PEOPLED, table("name,year,tapaukset", rows))
    assert observed(answered(asked, "tapaukset counts"))["a"] == 5 + 6 + 7 + 8


def test_values_by_year_are_no_list():
    rows = [(x, year, 5 + i) for i, x in enumerate("abcd") for year in (2020, 2021)]
    assert not proposed(PEOPLED, table("name,year,tapaukset", rows)).data.count_rows


def test_repeated_people_and_non_cases_are_asked_about():
    twice = table("id,name", [(f"p{max(i, 1)}", x) for i, x in enumerate(PLACES)])
    assert observed(answered(proposed(PEOPLED, twice), "Count each id once"))["a"] == 3
    mixed = table("name,ill", [(x, "no" if i < 2 else "yes") for i, x in enumerate(PLACES)])
    assert observed(answered(proposed(PEOPLED, mixed), "Only ill yes"))["a"] == 2


@pytest.mark.parametrize("header", ["lon,lat", "Länge,Breite", "経度,緯度"])
def test_points_are_counted_as_by_their_cells(header):
    points = np.random.default_rng(3).uniform((0, 0), (4.4, 1), (200, 2))
    result = run(proposed(PEOPLED, table(header, points)))
    cells = np.bincount(points[:, 0].astype(int))
    assert column(result, "Observed") == list(cells[:4])
    assert any(f"Left out {cells[4]} rows outside every area" in x for x in result.warnings)


def test_a_point_on_a_border_counts_once_and_one_without_coordinates_is_told():
    rows = [(1, 0.5), (0.5, 0.5), (1.5, 0.5), (2.5, 0.5), (3.5, 0.5), ("", 0.5)]
    result = run(proposed(PEOPLED, table("lon,lat", rows)))
    assert column(result, "Observed") == [2, 1, 1, 1]
    assert "Left out 1 row with no coordinates (row 7)." in result.warnings


def test_swapped_coordinates_are_asked_about():
    rows = [(0.5, x) for x in (1.5, 1.6, 2.5, 3.5)]
    result = answered(proposed(PEOPLED, table("lon,lat", rows), data__absent="zero"), "Swap")
    assert column(result, "Observed") == [0, 2, 1, 1]


def test_degrees_are_counted_into_a_projected_map():
    boxes = GeoSeries([shapely.box(9 + i, 50, 10 + i, 51) for i in range(3)], crs=4326)
    rows = [{"name": name, "population": 900} for name in "abc"]
    borders = shaped(rows, boxes.to_crs(25832))
    points = table("lon,lat", [(9.5, 50.5), (10.5, 50.5), (10.4, 50.2), (11.5, 50.5)])
    asked = proposed(borders, points, data__borders__reading__crs=25832)
    assert column(run(asked), "Observed") == [1, 2, 1]


def test_villages_with_counts_are_summed_into_areas():
    rows = [(f"v{i}", i / 2 + 0.25, 0.5, i, 100 + i) for i in range(8)]
    result = run(proposed(BARE, table("village,lon,lat,cases,population", rows)))
    assert column(result, "Observed") == [1, 5, 9, 13]
    assert column(result, "Population") == [201, 205, 209, 213]


def test_an_absent_region_is_asked_about():
    asked = proposed(PEOPLED, table("name,cases", [("a", 5), ("b", 6), ("d", 9)]))
    assert observed(run(asked)) == {"a": 5, "b": 6, "d": 9}
    assert column(answered(asked, "They had no cases"), "Expected") == [2, 4, 6, 8]


def test_unnamed_counts_and_people_are_found_where_absent_means_zero():
    borders = strip(asukkaat=[1000, 2000, 3000, 4000])
    rows = table("kunta,tapaukset", [("a", 5), ("b", 6), ("d", 9)])
    assert column(run(proposed(borders, rows, data__absent="zero")), "Expected") == [2, 4, 6, 8]


def test_the_map_may_hold_the_cases_and_a_table_their_populations():
    people = table("name,Total", zip("dcba", (400, 300, 200, 100), strict=True))
    result = run(proposed(strip(deaths=[4, 9, 2, 5]), data__populations=people))
    assert column(result, "Expected") == [2, 4, 6, 8]


def test_totals_among_the_populations_count_nobody_twice():
    cases = table("name,age", zip(PLACES, [3, 70, 80, 40, 66, 12, 90, 30, 65, 64], strict=True))
    sizes = {"0-64": 300, "65+": 100, "Total": 400}
    rows = [(x, age, n * i) for i, x in enumerate("abcd", 1) for age, n in sizes.items()]
    result = run(two_tables(cases, table("name,age,population", rows)))
    assert column(result, "Population") == [400, 800, 1200, 1600]
    cells = result.details.regions.cells
    assert list(np.bincount(cells.stratum, cells.cases)) == [5, 5]


def test_a_suppressed_count_is_not_zero():
    rows = table("name,cases", [("a", 5), ("b", "<5"), ("d", 9)])
    result = run(proposed(PEOPLED, rows, data__absent="zero"))
    assert (observed(result), result.doubts) == ({"a": 5, "c": 0, "d": 9}, ())


@pytest.mark.parametrize("order", [1, -1])
@pytest.mark.parametrize(
    ("cases", "people"),
    [("cases", "population"), ("Fälle", "Einwohner"), ("tapaukset", "väestö"), ("n", "Total")],
)
def test_two_files_are_sorted_out(cases, people, order, tmp_path):
    (one := tmp_path / "one.csv").write_text(f"name,{cases}\na,5\nb,7\nc,2\nd,11")
    (other := tmp_path / "other.csv").write_text(f"region,{people}\nd,400\nc,300\nb,200\na,100")
    result = run(core.suggest("disease_map", {"data.borders": BARE}, table=[one, other][::order]))
    assert column(result, "Observed") == [5, 7, 2, 11]
    assert column(result, "Population") == [100, 200, 300, 400]


def test_two_files_are_sorted_out_for_the_example_map(tmp_path):
    (one := tmp_path / "one.csv").write_text("county,cases\nAshe,5\nSurry,7")
    (other := tmp_path / "other.csv").write_text("county,population\nSurry,400\nAshe,300")
    assert column(run(core.suggest("disease_map", table=[one, other])), "Population") == [300, 400]


def test_m_beside_h_is_a_woman():
    cases = table("name,sexo", zip(PLACES, "HMMMHMHMMH", strict=True))
    rows = [(x, sex, n + ord(x)) for x in "abcd" for sex, n in (("M", 100), ("F", 900))]
    cells = run(two_tables(cases, table("name,sex,population", rows))).details.regions.cells
    by_sex = dict(zip(cells.labels["sexo"], np.bincount(cells.stratum, cells.cases), strict=True))
    assert by_sex == {"F": 6, "M": 4}


def test_only_the_years_and_sex_of_the_cases_are_at_risk():
    cases = table("name,Jahr,sex,cases", [(x, y, "F", 3) for x in "abcd" for y in (2020, 2021)])
    rows = [
        (x, year, sex, size + year - 2020)
        for x in "abcd"
        for year in range(2019, 2023)
        for sex, size in (("Female", 100), ("Male", 700))
    ]
    result = run(two_tables(cases, table("name,year,sex,population", rows)))
    assert column(result, "Population") == [201] * 4
    assert [one.key for one in result.doubts] == ["periods:Jahr"]


def test_cases_of_a_year_without_populations_are_asked_about():
    cases = table("name,year,cases", [(x, y, 3) for x in "abcd" for y in (2020, 2021, 2022)])
    people = table("name,year,population", [(x, y, y) for x in "abcd" for y in (2020, 2021)])
    assert "no-populations:year" in [x.key for x in run(two_tables(cases, people)).doubts]


@pytest.fixture
def town():
    """A list of cases with exact ages, and the people by band and sex."""
    random = np.random.default_rng(7)
    cells = [(x, age, sex) for x in "abcd" for age in ("0-39", "40-64", "65+") for sex in "FM"]
    people = pd.DataFrame(cells, columns=["name", "band", "sex"])
    people["n"] = random.integers(500, 5000, len(people))
    cases = pd.DataFrame(
        {
            "name": random.choice([*"abcd"], 400),
            "age": random.integers(0, 95, 400),
            "sex": random.choice([*"FM"], 400),
        }
    )
    band = pd.cut(cases["age"], [0, 40, 65, 200], right=False, labels=["0-39", "40-64", "65+"])
    events = cases.groupby(["name", band.rename("band"), "sex"], observed=False).size()
    spelt = people.replace({"F": "Female", "M": "Male"}).to_numpy()
    sources = table("name,age,sex", cases.to_numpy()), table("name,age_group,sex,pop", spelt[::-1])
    return sources, events.to_numpy().reshape(4, 6), people["n"].to_numpy().reshape(4, 6)


def test_a_list_is_adjusted_by_the_second_tables_strata(town):
    sources, events, people = town
    result = run(two_tables(*sources))
    assert result.analysis.data.adjust_for == ("age", "sex")
    assert column(result, "Expected") == pytest.approx(people @ (events.sum(0) / people.sum(0)))


def test_a_case_of_no_stratum_is_asked_about():
    cases = table("name,sex", [*zip(PLACES, "FMFMFMFMFM", strict=True), ("a", "")])
    rows = [(x, sex, 100 + ord(x) + ord(sex)) for x in "abcd" for sex in "FM"]
    asked = two_tables(cases, table("name,sex,population", rows))
    assert not question(asked).assumed
    assert observed(answered(asked, "Leave those rows out")) == Counter(PLACES)
    assert observed(answered(asked, "Do not adjust"))["a"] == 5


def test_direct_rates_to_the_whole_map_and_to_a_standard(town):
    sources, events, people = town
    rates = 1e5 * events / people
    result = run(two_tables(*sources, view__measure="direct"))
    assert result.details.values == pytest.approx(rates @ people.sum(0) / people.sum())
    european = np.array([0.47, 0.335, 0.195])  # Eurostat's 2013 standard, summed into the bands
    sexes = people.reshape(-1, 2).sum(0) / people.sum()
    result = run(two_tables(*sources, view__measure="direct", view__standard="European 2013"))
    assert result.details.values == pytest.approx(rates @ np.outer(european, sexes).ravel())
    first = core.direct_standardization(events[0], people[0], np.outer(european, sexes).ravel())
    row = result.table("standardized_rates").iloc[0]
    assert (row["Lower"], row["Upper"]) == pytest.approx((first.rate.lower, first.rate.upper))


def test_a_region_with_an_empty_stratum_has_no_direct_rate():
    rows = [(x, age, 25, 900 + ord(x) + len(age)) for x in "abcd" for age in ("0-64", "65+")]
    rows[1] = "a", "65+", 0, 0
    result = run(proposed(BARE, table("name,age,cases,population", rows), view__measure="direct"))
    assert list(np.isnan(result.details.values)) == [True, False, False, False]
    assert any("no standardized rate in 1 region: a." in line for line in result.warnings)


def test_direct_rates_need_strata():
    rows = table("name,cases", [(x, 5 + ord(x) % 3) for x in "abcd"])
    with pytest.raises(InputError, match="Choose those columns under “Adjust for”"):
        run(proposed(PEOPLED, rows, view__measure="direct"))


def test_a_saved_analysis_repeats_from_the_command_line(town, tmp_path):
    (cases, people), events, _ = town
    cases = upload("cases.csv", cases.files[0].content.decode().replace("\na,", "\nAy,"))
    options = {
        "data__pairs": [["Ay", "a"]],
        "view__measure": "direct",
        "view__standard": "Segi World 1960",
    }
    asked = two_tables(cases, people, **options)
    (saved := tmp_path / "map.epidesk").write_bytes(to_file(asked))
    assert core.open_analysis(saved) == asked
    assert cli.main(["run", str(saved), "--out", str(tmp_path)]) == 0
    record = json.loads((tmp_path / "results/disease_map.json").read_text())
    rates = pd.read_csv(tmp_path / "results/standardized_rates.csv")
    assert record["summary"] == run(asked).summary
    assert list(rates["Cases"]) == list(events.sum(1))
    assert list(rates["Rate"]) == pytest.approx(run(asked).details.values)


def test_a_code_that_the_points_bear_out_beats_a_centre_outside_its_area():
    borders = strip(MZ=list(range(7001, 7011)))
    rows = [(7001 + i, 0.5 + i + (i == 3), 0.5, 10 + 3 * i, 1000) for i in range(10)]
    result = run(proposed(borders, table("MOD_Z,lon,lat,cases,population", rows)))
    assert column(result, "Observed") == list(range(10, 40, 3))


def test_cases_spread_over_columns_get_a_question_unless_one_was_chosen():
    parts = {"cases_home": [1, 0, 2, 0], "cases_work": [9, 4, 4, 5], "population": [900] * 4}
    asked = proposed(strip(**parts))
    doubt = question(asked)
    assert doubt.text.startswith("Besides column cases_home, cases_work also counts cases")
    assert column(run(core.answer(asked, doubt, "Use cases_work")), "Observed") == [9, 4, 4, 5]
    assert not run(proposed(strip(**parts), data__cases="cases_home")).doubts


@pytest.mark.parametrize(
    "names", [("cases_2019", "cases_2020"), ("new_cases", "new_deaths"), ("all_cases", "cases_men")]
)
def test_periods_totals_and_other_outcomes_are_no_parts(names):
    counts = dict(zip(names, ([9, 4, 4, 5], [1, 0, 2, 0]), strict=True))
    assert not run(proposed(strip(**counts, population=[900] * 4))).doubts


@pytest.mark.parametrize("names", [("elevation", "size"), ("peaks", "t50_fid")])
def test_heights_and_feature_numbers_are_not_guessed_to_be_counts(names):
    columns = dict(zip(names, ([3, 5, 4, 6], [2100, 2350, 2210, 2400]), strict=True))
    assert proposed(strip(**columns)).data.cases is None


def test_capitals_run_together_with_a_year_keep_their_meaning():
    data = proposed(
        strip(HOUSES=[40, 90, 70, 60], CASES20=[3, 5, 4, 6], POP20=[99, 300, 200, 150])
    ).data
    assert (data.cases, data.population) == ("CASES20", "POP20")
