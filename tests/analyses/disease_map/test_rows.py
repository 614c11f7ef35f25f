"""What a row of a map's table is. The right figures follow from how each table is built."""

import pytest

from core import InputError, run
from core.files.source import Source
from tests.analyses.disease_map.maps import (
    answered,
    mapped,
    observed,
    proposed,
    question,
    strip,
    table,
)

NAMES = "abcdef"
BORDERS = strip(id=range(6))
PEOPLED = strip(population=[50_000] * 6)


def by_sex(header, labels):
    """Region i has 10 + i cases in the first group and 21 + 2i in the second."""
    rows = []
    for i, name in enumerate(NAMES):
        parts = [(10 + i, 1000 + 70 * i), (21 + 2 * i, 1100 + 90 * i)]
        parts.append(tuple(map(sum, zip(*parts, strict=True))))
        rows += [(name, label, *part) for label, part in zip(labels, parts, strict=False)]
    return table(header, rows)


BOTH = {name: 31 + 3 * i for i, name in enumerate(NAMES)}


@pytest.mark.parametrize("sample", ["north_carolina", "new_york", "tokyo", "us_counties"])
def test_no_sample_is_asked_anything(sample):
    result = run(proposed(Source(sample=sample)))
    assert not result.doubts
    assert result.reading.startswith("A row is a region. Cases: ")


@pytest.mark.parametrize(
    ("header", "labels"),
    [
        ("name,sex,cases,population", ("Male", "Female", "Persons")),
        ("name,sex,cases,population", ("M", "F", "T")),
        ("name,Dim1,cases,population", ("MLE", "FMLE", "BTSX")),
        ("name,Geschlecht,Fälle,Einwohner", ("männlich", "weiblich", "Insgesamt")),
        ("name,sexo,óbitos,população", (1, 2, 0)),
        ("name,性別,死亡数,人口", ("男", "女", "総数")),
        ("name,sukupuoli,tapaukset,väestö", ("miehet", "naiset", "kaikki")),
        ("name,sex,cases,population", ("M", "F", "")),
    ],
)
def test_totals_beside_their_parts_count_nobody_twice(header, labels):
    result = run(proposed(BORDERS, by_sex(header, labels)))
    assert observed(result) == BOTH
    assert result.details.regions.population[0] == 2100
    assert not result.warnings


def test_totals_stand_in_for_suppressed_parts_on_request():
    rows = [(x, sex, n, 900 + n) for x in NAMES for sex, n in (("M", 4), ("F", 7))]
    rows[0] = ("a", "M", "Suppressed", 904)
    rows += [(x, "Persons", 11, 1811) for x in NAMES]
    analysis = proposed(BORDERS, table("name,sex,cases,population", rows))
    assert observed(answered(analysis, "Use only")) == dict.fromkeys(NAMES, 11)
    assert "a" not in observed(answered(analysis, "Use the parts"))


def test_a_label_and_its_code_are_one_stratum():
    rows = [
        (x, code, sex, 9 + i + code, 900 + 31 * i + 7 * code)
        for i, x in enumerate(NAMES)
        for code, sex in ((1, "Male"), (2, "Female"))
    ]
    result = run(proposed(BORDERS, table("name,sex_cd,sex,deaths,population", rows)))
    assert result.analysis.data.adjust_for == ("sex",)
    assert not result.warnings
    assert result.reading == (
        "A row is one region and sex. Cases: deaths, out of population, adjusted for sex. "
        "Used: 12 rows, 6 regions."
    )


def yearly(column, periods):
    rows = [
        (x, period, (7 * i + 5 * j) % 11 + 1, 1000 + i)
        for j, period in enumerate(periods)
        for i, x in enumerate(NAMES)
    ]
    return table(f"name,{column},cases,population", rows)


@pytest.mark.parametrize(
    ("column", "periods", "last"),
    [
        ("Year", (2021, 2019, 2020), "2021"),
        ("vuosi", (2021, 2019, 2020), "2021"),
        ("when", ("2020-W10", "2020-W9", "2020-W8"), "2020-W10"),
        ("fecha", ("13/02/2021", "14/01/2021", "15/12/2020"), "13/02/2021"),
        ("month", ("March", "January", "February"), "March"),
    ],
)
def test_pooled_periods_are_asked_about(column, periods, last):
    analysis = proposed(BORDERS, yearly(column, periods))
    assert analysis.data.adjust_for == ()
    assert f"to {last}." in question(analysis).noticed
    one = answered(analysis, f"Only {last}")
    assert observed(one)["a"] == 1
    assert one.reading.endswith(f"Used: {column} {last} only; 6 rows, 6 regions.")
    assert observed(answered(analysis, "Pool them all"))["a"] == 1 + 6 + 11


def test_weeks_can_share_their_population():
    analysis = proposed(BORDERS, yearly("week", (1, 2, 3)))
    assert answered(analysis, "Pool them, with").details.regions.population[0] == 1000


def test_causes_can_share_their_population():
    analysis = proposed(BORDERS, yearly("cause", ("stroke", "cancer", "injury")))
    result = answered(analysis, "The same people")
    assert (observed(result)["a"], result.details.regions.population[0]) == (18, 1000)


def test_a_map_of_values_asks_for_one_year():
    rows = [(x, year, i + year / 10_000) for i, x in enumerate(NAMES) for year in (2020, 2021)]
    result = answered(proposed(BORDERS, table("name,year,rate", rows)), "Only 2021")
    assert result.details.values[1] == 1.2021


@pytest.mark.parametrize(
    ("header", "dates"),
    [
        ("name,date,cases", ["2021-03-01", "2021-03-02", "2021-03-03", "2021-03-04"]),
        ("name,Datum,Fälle", ["30.03.2021", "31.03.2021", "01.04.2021", "02.04.2021"]),
        ("name,semana,casos", [8, 9, 10, 11]),
        ("name,year,cumulative cases", [2018, 2019, 2020, 2021]),
    ],
)
def test_running_totals_are_never_summed_unasked(header, dates):
    rows = [
        (x, date, (j + 1) * (10 + i)) for i, x in enumerate(NAMES) for j, date in enumerate(dates)
    ]
    # The last region stops reporting early, and the file runs from new to old.
    analysis = proposed(PEOPLED, table(header, rows[-2::-1]))
    with pytest.raises(InputError, match="running"):
        run(analysis)
    assert list(observed(answered(analysis, "Running")).values()) == [40, 44, 48, 52, 56, 45]
    assert observed(answered(analysis, "New cases"))["a"] == 100


def test_running_totals_of_smaller_places_are_summed_at_their_last_date():
    rows = [
        (f"2021-03-0{day}", f"{x}{town}", x, day * town)
        for x in NAMES
        for town in (1, 2, 3)
        for day in (1, 2, 3)
    ]
    result = answered(proposed(PEOPLED, table("date,county,name,cases", rows)), "Running")
    assert observed(result) == dict.fromkeys(NAMES, 18)
    assert not result.warnings


@pytest.mark.parametrize("rate", ["Age Adjusted Rate", "age_std", "Taux standardisé sur l'âge"])
def test_a_rate_is_no_covariate(rate):
    rows = [
        (x, sex, 10 * n + i, 900 + n + i, 1.37 * n + i)
        for i, x in enumerate(NAMES)
        for n, sex in ((1, "F"), (2, "M"))
    ]
    analysis = proposed(BORDERS, table(f"name,sex,deaths,population,{rate}", rows))
    assert analysis.data.adjust_for == ("sex",)


def test_a_rate_chosen_as_a_covariate_is_refused():
    rows = [(x, s, 9, 900 + n, 1.5 * n) for x in NAMES for n, s in ((1, "F"), (2, "M"))]
    data = table("name,sex,deaths,population,age rate", rows)
    analysis = proposed(BORDERS, data, data__adjust_for=("sex", "age rate"))
    assert answered(analysis, "Do not adjust").analysis.data.adjust_for == ("sex",)


PEOPLE = [1_000, 3_000, 9_000, 27_000, 81_000, 243_000]


@pytest.mark.parametrize("name", ["deaths_100k", "Fälle je 100.000", "Inzidenz", "deaths"])
def test_counts_are_preferred_to_their_rate(name):
    counts = [7, 20, 61, 170, 555, 1700]
    rates = [round(1e5 * n / p, 1) for n, p in zip(counts, PEOPLE, strict=True)]
    borders = strip(**{name: rates, "n": counts, "population": PEOPLE})
    assert proposed(borders).data.cases == "n"


def test_a_rate_named_like_a_count_is_asked_about():
    analysis = proposed(strip(deaths=[7.5, 6.1, 8.2, 7.7, 6.9, 7.3], population=PEOPLE))
    assert answered(analysis, "It is a rate").details.values[0] == 7.5


def test_unnamed_counts_are_told_by_size_but_two_sexes_are_not():
    data = proposed(strip(n=PEOPLE, y=[7, 20, 61, 170, 555, 1700])).data
    assert (data.cases, data.population) == ("y", "n")
    assert proposed(strip(m=PEOPLE, f=[x + 50 for x in PEOPLE])).data.cases is None


@pytest.mark.parametrize("name", ["income", "tests", "cases", "rainfall"])
def test_not_every_large_number_is_a_population(name):
    borders = strip(deaths=[9, 7, 8, 3, 2, 4], **{name: PEOPLE})
    assert proposed(borders).data.population is None


def test_the_population_is_that_of_the_cases():
    names = ["deaths_male", "deaths_2021", "pop_male", "pop_2020", "pop_2021"]
    data = proposed(strip(**dict.fromkeys(names, PEOPLE))).data
    assert (data.cases, data.population) == ("deaths_2021", "pop_2021")
    assert proposed(data.borders, data__cases="deaths_male").data.population == "pop_male"


def test_later_guesses_follow_what_the_user_has_set():
    borders = strip(cases=[1] * 6, births=[50, 60, 70, 80, 90, 99], population=PEOPLE)
    assert proposed(borders).data.population == "births"
    assert proposed(borders, data__cases="births").data.population == "population"
    rows = [(x, y, 3, 90) for x, y in zip(NAMES, range(5, -1, -1), strict=True)]
    data = table("name,unit,cases,population", rows)
    assert proposed(BORDERS, data, data__table_key="unit").data.border_key == "id"


@pytest.mark.parametrize("column", ["cases", "population", "value"])
@pytest.mark.parametrize("code", [-999, -9999, -99])
def test_codes_for_missing_are_no_amounts(column, code):
    columns = {"cases": [3, 4, 5, 6, 8, 2], "population": [500] * 6}
    columns = {"value": [0.3, -0.4, 0.5, 0.1, 0.9, 0.2]} if column == "value" else columns
    columns[column][2] = code
    result = run(proposed(strip(**columns)))
    assert result.details.regions.names == list("abdef")
    assert any(f"{code} was taken as a code for missing" in note for note in result.notes)


def test_a_lone_9999_is_asked_about():
    analysis = proposed(strip(cases=[3, 4, 9999, 6, 8, 2], population=[50_000] * 6))
    assert "c" not in observed(run(analysis))
    assert observed(answered(analysis, "It is a real"))["c"] == 9999


@pytest.mark.parametrize("empty", [None, 0, "n/a"])
def test_one_empty_population_stops_nothing(empty):
    result = mapped(strip(cases=[1, 2, 3], population=[10, empty, 10]), scan__replicates=19)
    assert observed(result) == {"a": 1, "c": 3}
    assert "Left out 1 region with no data: b." in result.warnings


def test_a_stratum_with_no_population_anywhere_is_left_out():
    ages = (("0-64", 3, 900), ("65+", 9, 200), ("Not Stated", 1, "Not Applicable"))
    rows = [(x, *age) for x in NAMES for age in ages]
    result = run(proposed(BORDERS, table("name,age,deaths,population", rows)))
    assert observed(result) == dict.fromkeys(NAMES, 12)
    assert "6 rows, with 6 cases, where column age is Not Stated" in result.warnings[0]


@pytest.mark.parametrize(
    ("options", "limit"),
    [
        ({"scan__max_regions": 2}, "2 regions"),
        ({"scan__max_fraction": 0.25}, "25% of the population"),
        ({"scan__shape": "flexible", "scan__k": 2}, "the 2 nearest regions"),
        ({}, None),
    ],
)
def test_a_cluster_at_the_size_limit_says_so(options, limit):
    borders = strip(cases=[90, 80, 70, *[10] * 7], population=[1000] * 10)
    said = mapped(borders, scan__replicates=99, **options).warnings
    assert [f"at the size limit of {limit}" in line for line in said] == [True] * bool(limit)


def test_both_counts_of_hot_spots_need_their_z():
    def result(fdr):
        options = {"view__focus": "local", "local__statistic": "getis_ord", "local__fdr": fdr}
        return mapped(Source(sample="north_carolina"), scan__replicates=0, **options)

    plain, controlled = result(False), result(True)
    spots = sum(label in ("hot", "cold") for label in plain.details.local.label)
    assert spots < (plain.details.local.p_value <= 0.05).sum()
    assert f"({spots} before controlling" in controlled.summary


@pytest.mark.parametrize(
    "columns",
    [
        {"STATEFP": [39] * 6, "CNTYIDFP": range(39001, 39013, 2)},
        {"PR": [24] * 6, "CDU": range(2401, 2419, 3)},
        {"N03_007": [33101, 33102, 33202, 33204, 33346, 33681]},
    ],
)
def test_the_codes_in_a_file_of_borders_are_not_mapped_as_data(columns):
    with pytest.raises(InputError, match="These are borders so far"):
        mapped(strip(**columns))
