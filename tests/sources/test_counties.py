from functools import partial

import pytest

from core import InputError
from core.analyses.disease_map.regions import load_regions
from core.analyses.public_data import onward
from core.analyses.public_data.options import PublicData
from core.files.source import DataFile
from core.sources import cdc, places
from tests.sources import replies
from tests.sources.loopback import Answer

PLACES = "/cdc/resource/swc5-untb.json"


def uploaded(focus, text):
    file = DataFile(name="mine.csv", content=text.encode())
    return PublicData(focus=focus, **{focus: {"uploaded": True}}).with_upload(file).compute()


def test_places_gives_one_kind_of_value_for_counties_only(ask, services):
    result = ask("places", measure="OBESITY", age_adjusted=False)
    rows = result.table("public_data_rows")
    assert list(rows["fips"]) == replies.COUNTIES
    assert list(rows["Obesity among adults, crude (%)"]) == [28.5 + n for n in range(12)]
    assert "Left out 1 row with no county's code: 59." in result.notes
    assert "no values for AK, AR" in result.warnings[0]
    assert "test release" in result.analysis.sources()[0].credit
    assert services.seen[-1].options["$order"] == ":id"


def test_places_refuses_rows_of_another_measure(ask, services):
    services.routes[PLACES] = lambda x: replies.socrata(replies.PLACES_ROWS, x | {"$where": ""})
    with pytest.raises(InputError, match="other measures"):
        ask("places")


def test_searches_and_empty_answers(ask, services):
    assert list(places.search("obes", "swc5-untb").titles) == ["OBESITY"]
    assert cdc.search("drugs & deaths").titles == {"bi63-dtpu": "Deaths by county"}
    assert services.seen[-1].options["q"] == "drugs & deaths"
    assert "no rows" in ask("places", measure="NONE").summary
    assert "no rows" in ask("cdc", conditions=[("year", "=", "1800")]).summary


def test_cdc_rows_keep_gaps_and_map_once_narrowed(ask, services):
    services.first = [Answer({}, 202)]
    assert "several" in onward.obstacle(ask("cdc").details)
    result = ask("cdc", {"narrowed": [("year", "2017")]})
    rows = result.table("public_data_rows")
    assert list(rows["fips"]) == replies.COUNTIES
    assert list(rows["deaths"].fillna(-1)) == [-1, *range(2, 13)]
    assert onward.obstacle(result.details) == ""


@pytest.mark.parametrize("connecticut", [("09001", "09003"), ("09110", "09120")])
def test_connecticut_is_mapped_as_counties_or_as_planning_regions(connecticut):
    codes = ("01001", *connecticut)
    rows = "".join(f"{code},County {n},XX,0.{n + 1},1000\n" for n, code in enumerate(codes))
    result = uploaded("svi", f"FIPS,LOCATION,ST_ABBR,RPL_THEMES,E_TOTPOP\n{rows}")
    assert len(load_regions(onward.to_map(result.details).data).names) == len(codes)


def test_zip_codes_are_not_taken_for_counties(ask, services):
    services.routes["/cdc/api/views/bi63-dtpu.json"] = replies.metadata("Zips", zip="text")
    assert ask("cdc").analysis.snapshot.key is None


def serve_cdc(services, rows):
    types = {name: "text" for row in rows for name in row}
    services.routes["/cdc/api/views/bi63-dtpu.json"] = replies.metadata("Rows", **types)
    services.routes["/cdc/resource/bi63-dtpu.json"] = partial(replies.socrata, rows)


def test_county_codes_do_not_overwrite_another_fips_column(ask, services):
    serve_cdc(services, [{"fips": "01", "county_fips": "1001"}])
    result = ask("cdc")
    row = result.table("public_data_rows").iloc[0].to_dict()
    assert row == {"fips (as published)": "01", "county_fips": "1001", "fips": "01001"}
    assert "Column fips was renamed fips (as published)." in result.notes


def test_narrowing_to_empty_cells_is_stated(ask, services):
    serve_cdc(services, [{"state": "a"}, {"state": "b", "footnote": "few"}])
    result = ask("cdc", {"narrowed": [("footnote", "")]})
    assert result.summary == "Rows (footnote: not stated): 1 row."
    assert "Narrowed to footnote: not stated." in onward.table(result.details).credit


def test_filters_that_drop_more_than_they_seem_to_say_so(ask):
    assert "zip holds text" in ask("cdc", conditions=[("zip", ">=", "9")]).warnings[0]
    assert "zip is empty" in " ".join(ask("cdc", conditions=[("zip", "!=", "9")]).notes)
    assert ask("cdc", conditions=[("deaths", ">=", "9")]).warnings == ()


def test_cdc_filters_are_escaped_and_checked(ask, services):
    ask("cdc", conditions=[("zip", "!=", "O'Brien"), ("deaths", ">=", "2")])
    assert services.seen[-1].options["$where"] == "`zip` != 'O''Brien' AND `deaths` >= 2"
    for condition, message in [
        (("deaths", "=", "1 OR 2"), "holds numbers"),
        (("x", "=", "1"), "no column"),
    ]:
        with pytest.raises(InputError, match=message):
            ask("cdc", conditions=[condition])


def test_cdc_errors_and_cap(ask, services, monkeypatch):
    services.first = [
        Answer({"code": "dataset.missing", "error": True, "message": "Not found"}, 404),
        Answer({"errorCode": "query.soql.no-such-column", "message": "No such column: x"}, 400),
    ]
    for message in ("no such data set", "No such column: x"):
        with pytest.raises(InputError, match=message):
            ask("cdc")
    monkeypatch.setenv("EPIDESK_MAX_ROWS", "15")
    result = ask("cdc")
    assert len(result.table("public_data_rows")) == 15
    assert "first 15 of 24 rows" in result.warnings[0]


def test_minus_999_is_missing(ask):
    result = ask("svi")
    assert "from 0 in County 0, Alabama to 0.550 in County 11, Alabama, among 12" in result.summary
    assert "2 cells, for Gap County" in result.notes[0]


def test_a_resaved_state_file_gets_its_zeros_back_and_a_warning(services):
    result = uploaded("svi", "FIPS,R_PL_THEMES\n1001,0.2\n1003,0.4\n")
    assert list(result.table("public_data_rows")["fips"]) == ["01001", "01003"]
    assert "leading zero" in result.notes[0]
    assert "within that state" in result.warnings[0]
    assert "Uploaded on" in result.analysis.sources()[0].credit
    assert services.seen == []


@pytest.mark.parametrize(
    ("focus", "text", "message"),
    [
        ("svi", "FIPS,RPL_THEMES\n01001020100,0.2\n", "census tracts"),
        ("svi", "FIPS,RPL_THEMES\n01001,20\n", "not from 0 to 1"),
        ("svi", "FIPS,RPL_THEMES\n01001,high\n", "holds text"),
        ("svi", "FIPS,RPL_THEMES\n01001,0.1\n1001,0.2\n", "repeats the counties 01001"),
        ("svi", replies.RANKINGS, "not a Social Vulnerability"),
        ("rankings", replies.SVI, "not an analytic file"),
        ("rankings", replies.RANKINGS[:-8], "cut short"),
    ],
    ids=range(7),
)
def test_a_wrong_file_is_refused(focus, text, message):
    with pytest.raises(InputError, match=message):
        uploaded(focus, text)


def test_rankings_keep_counties_and_their_flags(ask):
    result = ask("rankings")
    rows = result.table("public_data_rows").set_index("fips")
    assert list(rows.index) == [*replies.COUNTIES, "35039"]
    assert list(rows.loc["01003"])[2:] == [5100, 4000, 7000, "unreliable"]
    assert "“unreliable” and “suppressed”" in result.warnings[0]
    assert uploaded("rankings", replies.RANKINGS).summary == result.summary


def test_a_repeated_column_keeps_its_own_label_and_is_told():
    result = uploaded(
        "rankings",
        "FIPS,State,Name,Year,Smoking raw value,Obesity raw value\n"
        "fipscode,state,county,year,v009_rawvalue,v009_rawvalue\n"
        "01001,AL,One,2025,0.1,0.4\n",
    )
    assert result.table("public_data_rows")["Smoking (v009)"].item() == 0.1
    assert "Several columns are named v009_rawvalue" in result.warnings[0]


@pytest.mark.parametrize(
    ("outcome", "by", "step"),
    [("places", "svi", 1), ("rankings", "svi", 100), ("places", "income", 1)],
)
def test_inequality_joins_by_fips_and_ranks_the_right_way(outcome, by, step, ask):
    by = onward.DEPRIVATIONS[by]
    analysis = onward.to_inequality(ask(outcome).details, ask(by.focus).analysis.snapshot, by)
    # Twelve equal counties, each one step worse than the one before.
    assert analysis.compute().details.slope_index.value == pytest.approx(12 * step)
    assert ["Licence" in source.credit for source in analysis.sources()] == [True, True]
