import io
import json
from datetime import date

import pytest
import xlsxwriter
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from typer.testing import CliRunner

from app.cli import cli
from app.climate.exports.models import NoaaAnswer
from tests.climate.weather import PRECIPITATION, TEMPERATURE, monthly
from tests.helpers import answered, refused, warning_codes

URL = "/v1/climate/import"
MONTHS = list(zip(range(1, 13), TEMPERATURE, PRECIPITATION, strict=True))


def summary(years=(1990,), dated="{year}-{month:02}", station="X1"):
    rows = [
        f'{station},"TEST, TX US",29.5,{dated.format(year=year, month=month)},{rain}.0,{heat}.0,{heat + 5},{heat - 5}'
        for year in years
        for month, heat, rain in MONTHS
    ]
    return "\n".join(["STATION,NAME,LATITUDE,DATE,PRCP,TAVG,TMAX,TMIN", *rows]) + "\n"


def normals():
    rows = [f"X1,{month:02}, 29.5,  {heat * 1.8 + 32},  {rain / 25.4}" for month, heat, rain in MONTHS]
    return "\n".join(["STATION,DATE,LATITUDE,MLY-TAVG-NORMAL,MLY-PRCP-NORMAL", *rows])


def workbook():
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"default_date_format": "mmm-yy"}) as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, ["LATITUDE", "DATE", "TAVG", "PRCP"])
        for month, heat, rain in MONTHS:
            sheet.write_row(month, 0, [29.5, date(1990, month, 1), heat, rain])
    return content.getvalue()


@pytest.fixture(scope="module")
def typed_in(client):
    return answered(client.post("/v1/climate/thornthwaite", json=monthly()))["index"]


@pytest.mark.parametrize(
    "content",
    [
        summary(),
        summary(dated="{year}-{month:02}-01T00:00:00"),
        summary(dated="{month}/1/{year}"),
        summary(dated="01.{month:02}.{year}"),
        summary(dated="{year}{month:02}"),
        summary().replace(",", ";").replace(".", ",").encode("utf-16"),
        "Ordered from NCEI\n\n" + summary().lower(),
        summary().replace(",11.0,", ",-9999,"),
        summary() + summary(),
        normals(),
        workbook(),
    ],
    ids=range(11),
)
def test_a_file_gives_what_its_values_give(client, typed_in, content):
    assert answered(client.post(URL, content=content))["index"] == approx(typed_in)


def test_incomplete_years_are_named_and_left_out(client, typed_in):
    content = summary([1990, 1991, 1993]).replace("1991-03,60.0", "1991-03,").replace("1991-07,70.0", "1991-07,-9999")
    answer = answered(client.post(URL, files={"file": ("x.csv", content)}))
    assert answer["incomplete_years"] == [
        {"year": 1991, "missing_months": [3, 7]},
        {"year": 1992, "missing_months": list(range(1, 13))},
    ]
    assert [(year["year"], year["index"]) for year in answer["years"]] == [(y, approx(typed_in)) for y in (1990, 1993)]
    assert "1991-1992" in next(each for each in answer["warnings"] if each["code"] == "incomplete_years")["message"]
    assert NoaaAnswer.model_validate(answer).station_name == "TEST, TX US"


def test_the_store_is_not_carried_across_a_gap(client, typed_in):
    content = summary([1990, 1992]).replace("1990-12,50.0", "1990-12,500")
    assert answered(client.post(URL, content=content))["years"][1]["index"] == approx(typed_in)


def test_what_the_caller_gives_wins(client):
    query = {"station": "x2", "first_year": 1991, "latitude": 35, "file_units": "si", "units": "si"}
    answer = answered(client.post(URL, params=query, content=summary() + summary([1990, 1991], station="X2")))
    assert (answer["station"], answer["latitude"], answer["annual"]["precipitation"]) == ("X2", 35, approx(825))
    assert [year["year"] for year in answer["years"]] == [1991]
    assert warning_codes(answer) == {"short_record"}


def test_a_trace_is_no_rain(client):
    answer = answered(client.post(URL, content=summary().replace("-01,45.0", "-01,T").replace("-02,45.0", "-02,-7777")))
    assert [month["precipitation"] for month in answer["water_balance"][:2]] == [0, 0]


COLD_OR_DRY = "DATE,LATITUDE,TAVG,PRCP\n" + "\n".join(f"1990-{month},70,{heat + 8},1.2" for month, heat, _ in MONTHS)


@pytest.mark.parametrize(
    ("content", "query", "field", "words"),
    [
        ("a,b\n1,2", {}, "file", "NOAA's columns"),
        (summary().replace("PRCP", "SNOW"), {}, "file", "no PRCP"),
        (summary().replace("TMAX", "TAVG"), {}, "file", "two columns"),
        (summary().replace("LATITUDE", "ELEVATION"), {}, "latitude", "give the station's"),
        (summary() + summary(station="X2"), {}, "station", "'X1' TEST, TX US; 'X2'"),
        (summary(), {"station": "X9"}, "station", "'X1'"),
        (summary(dated="{year}-01-{month:02}"), {"tenths": False}, "file", "needs every day's precipitation"),
        (summary(dated="Jan-90"), {}, "file", "four digits"),
        (summary() + "Checked,,,,825", {}, "file", "Line 14 has no DATE"),
        (summary().replace('"', ""), {}, "file", "Line 2 has more cells"),
        (summary().replace("-05,100.0", "-05,lots"), {}, "file", "Line 6, PRCP"),
        (summary().replace(",25.0,", ",250,"), {}, "file", "Line 6: a month's temperature"),
        (summary().replace("-05,100.0", "-05,"), {}, "file", "1990, lacks temperature or precipitation in months 5"),
        (summary().replace("1990-05", "1990-04"), {}, "file", "Lines 5 and 6"),
        (summary(), {"first_year": 2000}, "first_year", "covers 1990 to 1990"),
        (summary(), {"file_units": "us"}, "file", "no month above"),
        (normals(), {"last_year": 2000}, "last_year", "Normals"),
        (COLD_OR_DRY, {}, "file_units", "US or SI"),
    ],
    ids=range(18),
)
def test_a_bad_file_is_refused_with_its_cause(client, content, query, field, words):
    assert words in refused(client.post(URL, params=query, content=content))[field]


@given(
    st.integers(0, 600),
    st.integers(0, 30),
    st.binary(max_size=8) | st.text("0123456789,-.e\n", max_size=8).map(str.encode),
)
def test_a_damaged_file_is_read_or_refused(client, start, length, junk):
    content = summary().encode()
    assert client.post(URL, content=content[:start] + junk + content[start + length :]).status_code in (200, 422)


def test_the_commands(tmp_path, typed_in):
    (path := tmp_path / "summary.csv").write_text(summary([1990, 1992]))
    table = CliRunner().invoke(cli, ["climate", "import", str(path)]).stdout
    assert f"{typed_in:.1f}\nMean" in table
    assert "Left out for missing months: 1991" in table
    as_json = CliRunner().invoke(cli, ["climate", "import", str(path), "--json"]).stdout
    assert json.loads(as_json)["index"] == approx(typed_in)
    assert "San Antonio, TX 78201" in CliRunner().invoke(cli, ["climate", "lookup", "78201"]).stdout
    failed = CliRunner().invoke(cli, ["climate", "lookup", "Springfield"])
    assert (failed.exit_code, failed.stderr[:13]) == (2, "error: place:")
