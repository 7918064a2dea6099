"""No refusal is a dead end: each choice that a reader offers, once made, leads to an answer."""

import io
import json
from functools import partial

import pytest
import xlsxwriter

from app.batches.lot_sheet.lots import read_lots
from app.climate.exports.calculation import index_from_export
from app.climate.exports.models import NoaaRequest
from app.core.calculation import run
from app.core.errors import DoubtChoice, InputError
from app.core.working import Working
from app.lab.importing import import_file, refusal
from app.lab.options import ImportOptions, with_choice
from app.soil.charts.from_sheet import chart_from_sheet
from tests.lab.helpers import RED, ags4, struck, styled, workbook

# What a person might type for a choice that has no value of its own.
TYPED = {"assumed_plastic_limit": "22", "ground_level": "0", "encoding": "cp1254", "latitude": "60"}
TYPED_UNDER = {
    "LL": "71",
    "PL": "26",
    "PI": "45",
    "Depth (ft)": "3",
    "Boring": "B-9",
    "the depth": "3",
    "the boring": "B-9",
    "-200": "95",
    "Clay": "40",
    "Dry density (pcf)": "90",
}
PLACE = "Boring,Depth (ft),"
GOOD = PLACE + "LL,PL,{}\nB-1,8,60,22\nB-1,2,71,26,{}"


def with_hidden_row():
    out = io.BytesIO()
    with xlsxwriter.Workbook(out, {"in_memory": True}) as book:
        sheet = book.add_worksheet()
        for line, row in enumerate([["Depth (ft)", "LL", "PL"], [1, 25, 20], [5, 71, 26]]):
            sheet.write_row(line, 0, row)
        sheet.set_row(1, options={"hidden": True})
    return out.getvalue()


REFUSED = {
    "unknown depth": "Boring,Tiefe (m),LL,PL\nB-1,2,71,26",
    "depth with more words": "Boring,Depth (below slab),LL,PL\nB-1,2,71,26",
    "two depths": "Boring,Depth (ft),Top (ft),LL,PL\nB-1,2,3,71,26",
    "depth in kPa": "Boring,Depth (kPa),LL,PL\nB-1,2,71,26",
    "two columns": GOOD.format("Liquid limit", "50"),
    "PI alone": PLACE + "PI\nB-1,2,45",
    "fractions": PLACE + "LL,PL\nB-1,2,0.71,0.26",
    "fractions beside PI": PLACE + "LL,PL,PI\nB-1,2,0.71,0.26,45",
    "all void": PLACE + "LL,PL,Note\nB-1,2,71,26,void",
    "all treated": PLACE + "LL,PL,Note\nB-1,2,41,26,lime treated",
    "limits in no order": PLACE + "Atterberg\nB-1,2,71-26-45",
    "no depth on the row": PLACE + "LL,PL\nB-1,,71,26",
    "no boring on the row": PLACE + "LL,PL\n,2,71,26",
    "non-plastic clay": PLACE + "PL,USCS\nB-1,2,NP,CH",
}
DOUBTED = {
    "unreadable": PLACE + "LL,PL\nB-1,8,60,22\nB-1,2,7l,26",
    "footnote": GOOD.format("-200", "90*"),
    "bound": GOOD.format("-200", "<90"),
    "possible column": GOOD.format("200", "90"),
    "jar swell": GOOD.format("Free swell", "80"),
    "unit that does not fit": GOOD.format("Suction (ft)", "4"),
    "no unit": GOOD.format("Swell pressure", "4000"),
    "clay of no size": GOOD.format("Clay", "40"),
    "two decimal marks": GOOD.format("Swell pressure (psf)", '"1,250"'),
    "retained": GOOD.format("Retained #40,Retained #200", "5,9"),
    "swell's sign": GOOD.format("Swell", "-3"),
    "inconsistent limits": GOOD.format("PI", "60"),
    "inconsistent grading": GOOD.format("-200,Clay", "50,80"),
    "inconsistent weights": GOOD.format("Wet density (pcf),Dry density (pcf)", "100,120"),
    "one test void": GOOD.format("Note", "swell test void"),
    "treated title": "Lime treated soil\n" + GOOD.format("", ""),
    "zeros": PLACE + "LL,PL\nB-1,8,60,22\nB-1,2,0,0",
    "high LL beside NP": PLACE + "LL,PL\nB-1,8,60,22\nB-1,2,71,NP",
    "untested sand": PLACE + "LL,PL,USCS\nB-1,0-4,,,SP\nB-1,12-14,71,26,CH",
    "no unit of depth": "Boring,Depth,LL,PL\nB-1,2,71,26",
    "restart": "Depth (ft),LL,PL\n4,71,26\n1,31,17",
    "boring by its values": "Ref,Depth (ft),LL,PL\nBH1,1,71,26\nBH2,4,31,17",
    "date": PLACE + "LL,PL\nB-1,2-Jan,71,26",
    "code page": (PLACE + "LL,PL\nForêt,2,71,26").encode("cp1252"),
    "struck row": workbook(Lab=[["Depth (ft)", "LL", "PL"], struck(1, 25, 20), [5, 71, 26]]),
    "red row": workbook(Lab=[["Depth (ft)", "LL", "PL"], styled(RED, 1, 25, 20), [5, 71, 26]]),
    "red value": workbook(Lab=[["Depth (ft)", "LL", "PL"], [1, *styled(RED, 25), 20], [5, 71, 26]]),
    "red by a legend": workbook(Lab=[["Depth (ft)", "LL", "PL"], styled(RED, 1, 25, 20), [5, 71, 26], ["Red = void"]]),
    "swapped limits": PLACE + "LL,PL,PI\nB-1,2,71,48,23\nB-1,5,58,37,21",
    "swapped in one cell": PLACE + "LL-PL-PI\nB-1,2,71-48-23\nB-1,5,58-37-21",
    "name on the last row": PLACE + "LL,PL\nB-1,4,31,17\n,1,71,26\nB-2,4,60,22",
    "name that may be centred": PLACE + "LL,PL\nB-1,1,31,17\n,2,71,26\nB-2,4,60,22\n,6,60,22",
    "side by side": ",B-1,,B-2\nDepth (ft),LL,PL,LL,PL\n2,60,22,7l,26",
    "turned": "Boring,B-1,B-2\nDepth (ft),2,2\nLL,60,7l\nPL,22,26",
    "hidden": with_hidden_row(),
    "AGS heave": ags4(LLPL=["LLPL_LL LLPL_PL", (1, 71, 26)], CONG=["CONG_SATH", (1, 3)]),
}


def read_for_design(content, options):
    """As the study does, refuse a file that gives no layers."""
    lab = run(partial(import_file, content), options)
    if not any(profile.layers for profile in lab.profiles):
        raise refusal(lab, "No boring has layers.")
    return lab


def typed(choice):
    return TYPED.get(choice.option) or next((text for name, text in TYPED_UNDER.items() if name in choice.label), None)


def leads_to_an_answer(read, make, options, choice, steps=3):
    """A file may need a second choice after the first."""
    try:
        return bool(read(options := make(options, choice)))
    except InputError as error:
        others = [
            each
            for each in error.choices
            if (each.option, each.key) != (choice.option, choice.key) or each.option == "ignore"
        ]
        return steps > 0 and any(leads_to_an_answer(read, make, options, each, steps - 1) for each in others)


def assert_no_dead_end(read, make, options):
    with pytest.raises(InputError) as caught:
        read(options)
    assert caught.value.cause
    assert caught.value.choices
    for choice in caught.value.choices:
        assert leads_to_an_answer(read, make, options, choice), choice


def as_bytes(content):
    return content.encode() if isinstance(content, str) else content


@pytest.mark.parametrize("name", REFUSED)
def test_every_choice_of_a_refused_laboratory_file_leads_to_layers(name):
    read = partial(read_for_design, as_bytes(REFUSED[name]))
    assert_no_dead_end(read, lambda options, choice: with_choice(options, choice, typed(choice)), ImportOptions())


def test_a_sheet_that_is_not_there_offers_those_that_are():
    read = partial(read_for_design, DOUBTED["struck row"])
    assert_no_dead_end(read, with_choice, ImportOptions(sheet="Results"))


@pytest.mark.parametrize("name", DOUBTED)
def test_every_choice_of_a_doubt_gives_an_answer_and_one_settles_it(name):
    content = as_bytes(DOUBTED[name])
    doubts = read_for_design(content, ImportOptions()).doubts
    assert doubts
    for doubt in doubts:
        settles = []
        for choice in doubt.choices:
            text = typed(choice) or TYPED_UNDER.get(doubt.heading)
            after = read_for_design(content, with_choice(ImportOptions(), choice, text))
            settles.append(
                all(
                    (each.code, each.line, each.column) != (doubt.code, doubt.line, doubt.column)
                    for each in after.doubts
                )
            )
        # Where the choices are all the readings, any one of them must do.
        assert settles and (any(settles) if doubt.open_ended else all(settles)), doubt


def with_field(options, choice):
    return options | {choice.option: choice.value or TYPED[choice.option]}


def weather(headings, row):
    return "\n".join([headings, *(row.format(month=month, heat=44 - 3 * abs(7 - month)) for month in range(1, 13))])


@pytest.mark.parametrize(
    "text",
    [
        weather("Month,Temperature (°F),Precipitation (in)", "{month},{heat},2"),
        weather("Month,Latitude,TAVG,PRCP", "{month},60,{heat},2"),
        weather("Month,Temperature (°F),Rain gauge (in)", "{month},{heat},2"),
        weather("Month,Temperature (°F),Mean temp (°F),Rain (in)", "{month},{heat},50,2"),
        weather("Station,Month,Temperature (°F),Rain (in)", "A,{month},{heat},2\nB,{month},{heat},3"),
        weather("DATE,MLY-TAVG-NORMAL,MLY-PRCP-NORMAL", "{month},{heat}0,200"),
    ],
)
def test_every_choice_of_a_refused_file_of_weather_leads_to_an_index(text):
    assert_no_dead_end(
        lambda options: run(partial(index_from_export, text.encode()), NoaaRequest(**options)), with_field, {}
    )


@pytest.mark.parametrize("text", ["Index,e_m (ft)\n0,4\n20,4", "Index,Suction,Edge e_m (ft)\n0,3.5,4\n20,3.2,5"])
def test_every_choice_of_a_refused_chart_leads_to_a_chart(text):
    assert_no_dead_end(
        lambda options: chart_from_sheet(text.encode(), options["kind"], "us", Working())["points"],
        with_field,
        {"kind": None},
    )


@pytest.mark.parametrize(
    ("kind", "text"),
    [
        ("soil/parameters", 'Lot,Thickness (ft),LL,PL,"Owner, name",LL (oven dried)\n1,9,71,26,Ann,60'),
        ("soil/parameters", "Lot,Thickness (ft),LL,PL,Liquid limit\n1,9,71,26,60"),
        ("soil/parameters", "Lot,Thickness (ft),LL,PL,Note\n1,2,25,20,void\n1,9,71,26"),
        ("soil/parameters", "Lot,Depth (ft),LL,PL\n1,4,71,26\n1,1,31,17"),
        ("soil/parameters", "Lot,Depth (ft),LL,PL,200\n1,4,71,26,90"),
        ("soil/parameters", "Lot,Depth (ft),PI\n1,4,45"),
        ("soil/parameters", "Lot,Depth (ft),LL,PL\n1,2,71,48\n1,5,58,37"),
        ("slab/design", "Lot,Boring,Depth (ft),LL,PL\n1,B-1,4,71,26\n1,B-2,1,31,17"),
    ],
)
def test_every_choice_of_a_refused_sheet_or_lot_leads_to_a_request(kind, text):
    def read(options):
        reading = options["reading"].model_dump_json(exclude_defaults=True)
        (lot,), _ = read_lots(text.encode(), options["kind"], {}, options["ignore"], 9, reading)
        for error in lot.errors:
            raise InputError("", "", cause=error["cause"], choices=[DoubtChoice(**each) for each in error["choices"]])
        return json.loads(lot.request)

    def make(options, choice):
        if choice.option in options:
            return with_field(options, choice)
        return options | {"reading": with_choice(options["reading"], choice, typed(choice))}

    assert_no_dead_end(read, make, {"kind": kind, "ignore": "", "reading": ImportOptions()})
